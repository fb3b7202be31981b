//! Questions about the shape of a grammar's rules, from which `roles` draws its conclusions.

use alloc::vec;
use alloc::vec::Vec;

use ll1_grammar::ebnf::{Alternative, Ebnf, Element, Repeat, Symbol};
use ll1_grammar::{Bnf, RuleId, TerminalId};

use super::Language;
use super::spelling::{Spelling, fixed_text};

/// How many rules deep a list is looked for at the start of another.
const MOST_WRAPPERS: usize = 3;

pub(super) struct Shapes {
    pub ebnf: &'static Ebnf,
    /// It has the FIRST sets, under the same numbers.
    bnf: &'static Bnf,
    spellings: Vec<(Spelling, &'static str)>,
    /// For each rule, whether it can start with a list that has commas.
    comma_lists: Vec<bool>,
}

impl Shapes {
    pub fn of(language: &Language) -> Self {
        let terminals = (0..language.written.terminals.len() as u32).map(TerminalId);
        let spellings = terminals.map(|id| (Spelling::of(language, id), fixed_text(language, id)));
        let (ebnf, bnf) = (language.ebnf.get(), &language.written.bnf);
        let mut shapes = Self {
            ebnf,
            bnf,
            spellings: spellings.collect(),
            comma_lists: vec![false; ebnf.rules.len()],
        };
        shapes.find_comma_lists();
        shapes
    }

    pub fn spelling(&self, terminal: TerminalId) -> Spelling {
        self.spellings[terminal.0 as usize].0
    }

    /// The spelling of an element that is one terminal, exactly once.
    pub fn fixed(&self, element: &Element) -> Option<Spelling> {
        let terminal = element.symbol.terminal().filter(|_| element.repeat == Repeat::Once)?;
        Some(self.spelling(terminal))
    }

    /// The text of an element that is a literal, and otherwise nothing.
    pub fn text(&self, element: &Element) -> &'static str {
        element.symbol.terminal().map_or("", |terminal| self.spellings[terminal.0 as usize].1)
    }

    /// Whether every terminal that the symbol can start with passes the test.
    pub fn starts_with(&self, symbol: Symbol, test: impl Fn(Spelling) -> bool) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => test(self.spelling(terminal)),
            Symbol::Rule(rule, _) => {
                let first = &self.bnf[rule].first;
                !first.is_empty() && first.iter().all(|terminal| test(self.spelling(terminal)))
            }
        }
    }

    /// Whether the symbol is a sign or a keyword, or a choice of them such as `("+" | "-")`.
    pub fn is_mark(&self, symbol: Symbol) -> bool {
        let is_single =
            |it: &Alternative| matches!(&it.elements[..], [only] if self.fixed(only).is_some());
        self.starts_with(symbol, |it| it.is_sign() || it == Spelling::Keyword)
            && symbol.rule().is_none_or(|rule| self.ebnf[rule].alternatives.iter().all(is_single))
    }

    /// Whether the symbol is a phrase that always starts with a keyword, such as `("else" Block)`.
    pub fn is_led_by_keyword(&self, symbol: Symbol) -> bool {
        self.starts_with(symbol, |it| it == Spelling::Keyword) && !self.is_mark(symbol)
    }

    /// Whether the last of these elements repeats an operator and an operand like the one before it,
    /// as in `Term ("+" Term)*`.
    pub fn ends_with_operations(&self, elements: &[Element]) -> bool {
        let [.., first, list] = elements else { return false };
        let is_operation = |it: &Alternative| matches!(&it.elements[..], [mark, operand] if self.is_operator(mark.symbol) && operand.symbol == first.symbol);
        list.is_list()
            && list
                .symbol
                .rule()
                .is_some_and(|rule| self.ebnf[rule].alternatives.iter().all(is_operation))
    }

    /// Whether the symbol could be an operator with a space on each side.
    pub fn is_operator(&self, symbol: Symbol) -> bool {
        self.is_mark(symbol) && !self.starts_with(symbol, |it| it == Spelling::Dot)
    }

    pub fn is_nullable(&self, element: &Element) -> bool {
        element.is_optional()
            || element.symbol.rule().is_some_and(|it| self.bnf[it].empty.is_some())
    }

    /// Whether a match of these elements can start with one of `rule`, at any depth.
    pub fn can_start_with(&self, elements: &[Element], rule: RuleId) -> bool {
        let (mut pending, mut seen) = (vec![elements], Vec::new());
        while let Some(elements) = pending.pop() {
            for element in elements {
                if let Some(first) = element.symbol.rule() {
                    if first == rule {
                        return true;
                    }
                    if let Err(at) = seen.binary_search(&first) {
                        seen.insert(at, first);
                        pending.extend(
                            self.ebnf[first].alternatives.iter().map(|it| &it.elements[..]),
                        );
                    }
                }
                if !self.is_nullable(element) {
                    break;
                }
            }
        }
        false
    }

    /// Whether the element is a list with commas, or a rule that can be little else.
    pub fn is_comma_list(&self, element: &Element) -> bool {
        match element.separator() {
            Some(separator) => self.starts_with(separator, is_comma),
            None => element.symbol.rule().is_some_and(|rule| self.comma_lists[rule.0 as usize]),
        }
    }

    fn find_comma_lists(&mut self) {
        let starts_with_list = |shapes: &Self, alternative: &Alternative| match &alternative
            .elements[..]
        {
            [_, more, ..] if more.is_list() && shapes.starts_with(more.symbol, is_comma) => true,
            [first, ..] => shapes.is_comma_list(first),
            [] => false,
        };
        for _ in 0..MOST_WRAPPERS {
            let rules = self.ebnf.rules.iter();
            self.comma_lists = rules
                .map(|rule| rule.alternatives.iter().any(|it| starts_with_list(self, it)))
                .collect();
        }
    }

    /// The positions of each opening bracket of an alternative and of its closer.
    ///
    /// Besides `( )`, `[ ]` and `{ }`, these are a `<` and a `>`, and one sign at both ends.
    pub fn brackets(&self, alternative: &Alternative) -> Vec<(usize, usize)> {
        let elements = &alternative.elements[..];
        if let [first, _, .., last] = elements
            && self.fixed(first).is_some_and(Spelling::is_sign)
            && (first.symbol, first.repeat) == (last.symbol, last.repeat)
        {
            return vec![(0, elements.len() - 1)];
        }
        let (mut pairs, mut open, mut angle) = (Vec::new(), Vec::new(), None);
        for (position, element) in elements.iter().enumerate() {
            match (self.fixed(element), self.text(element)) {
                (Some(Spelling::Opener(_)), _) => open.push(position),
                (Some(Spelling::Closer(_)), _) => pairs.extend(open.pop().zip(Some(position))),
                (Some(_), "<" | "</" | "<?" | "<!") => angle = Some(position),
                (Some(_), ">" | "/>" | "?>") => {
                    let opener = angle.take().filter(|&opener| open.last() < Some(&opener));
                    pairs.extend(opener.zip(Some(position)));
                }
                _ => {}
            }
        }
        pairs
    }

    /// Whether the alternative ends with a keyword that closes something, as `end` does.
    pub fn has_closing_keyword(&self, alternative: &Alternative) -> bool {
        let solid = alternative.elements.iter();
        let mut solid =
            solid.filter(|it| !self.starts_with(it.symbol, Spelling::is_terminator)).rev();
        solid.next().is_some_and(|last| self.fixed(last) == Some(Spelling::Keyword))
            && solid.next().is_some_and(|before| before.symbol.rule().is_some() || before.is_list())
    }
}

fn is_comma(spelling: Spelling) -> bool {
    matches!(spelling, Spelling::Comma | Spelling::Semicolon)
}
