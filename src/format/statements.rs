//! Finds the lists of statements in a grammar.
//!
//! Statements stand one after another, or with `;` or line breaks between them. So do the words of a
//! command and the suffixes of an expression, so the place decides: statements are what such a list
//! holds at the top of a file, in braces, or before a closing keyword. The same rule is then a
//! statement in any other list too, as in `"case" Expr ":" Statement*`.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use ll1_grammar::RuleId;
use ll1_grammar::ebnf::{Alternative, AlternativeId, Element, Repeat};

use super::shapes::Shapes;
use super::spelling::{Bracket, Spelling};

pub(super) struct Statements {
    /// The elements that are statements by their place, each as its alternative and position.
    placed: Vec<(AlternativeId, usize)>,
    is_statement: Vec<bool>,
    /// Whether a rule is statements and little else, as `Block -> Statement* Return?` is.
    is_block: Vec<bool>,
}

impl Statements {
    pub fn of(shapes: &Shapes, start: RuleId) -> Self {
        let (ebnf, none) = (shapes.ebnf, vec![false; shapes.ebnf.rules.len()]);
        let whole = |rule| ebnf.alternatives_of(rule).map(|(id, it)| (id, 0..it.elements.len()));
        let mut bodies: Vec<_> = whole(start).collect();
        for (id, alternative) in ebnf.rule_ids().flat_map(|rule| ebnf.alternatives_of(rule)) {
            bodies.extend(enclosed(shapes, alternative).into_iter().map(|range| (id, range)));
        }
        let mut seen = none.clone();
        let mut found = Self { placed: Vec::new(), is_statement: none.clone(), is_block: none };
        while let Some((id, range)) = bodies.pop() {
            for position in range.clone() {
                let elements = &ebnf[id].elements;
                let rule = elements[position].symbol.rule();
                if is_sequence(shapes, &elements[range.start..=position]) {
                    found.add(id, position, rule);
                } else if let Some(rule) = rule.filter(|_| !elements[position].is_list())
                    && !core::mem::replace(&mut seen[rule.0 as usize], true)
                {
                    match recursive_sequence(shapes, rule) {
                        Some((id, position)) => {
                            found.add(id, position, ebnf[id].elements[position].symbol.rule())
                        }
                        None if ebnf[rule].alternatives.len() == 1 => bodies.extend(whole(rule)),
                        None => {}
                    }
                }
            }
        }
        if let Some((id, position)) = recursive_sequence(shapes, start) {
            found.add(id, position, ebnf[id].elements[position].symbol.rule());
        }
        found.placed.sort_unstable();
        while let Some(rule) = ebnf.rule_ids().find(|&rule| found.is_new_block(shapes, rule)) {
            found.is_block[rule.0 as usize] = true;
        }
        found
    }

    fn add(&mut self, id: AlternativeId, position: usize, item: Option<RuleId>) {
        self.placed.push((id, position));
        item.into_iter().for_each(|rule| self.is_statement[rule.0 as usize] = true);
    }

    fn is_new_block(&self, shapes: &Shapes, rule: RuleId) -> bool {
        let alternatives = || shapes.ebnf.alternatives_of(rule);
        let has_statements = |(id, it): (_, &Alternative)| {
            (0..it.elements.len()).any(|position| self.holds_statements(shapes, id, position))
        };
        let has_no_words = |(_, it): (_, &Alternative)| {
            it.elements.iter().all(|it| shapes.fixed(it).is_none_or(Spelling::is_terminator))
        };
        !self.is_block[rule.0 as usize]
            && alternatives().all(has_no_words)
            && alternatives().any(has_statements)
    }

    /// Whether each match of an element's symbol is one statement of a sequence.
    pub fn is_item(&self, shapes: &Shapes, id: AlternativeId, position: usize) -> bool {
        let element = &shapes.ebnf[id].elements[position];
        self.placed.binary_search(&(id, position)).is_ok()
            || is_plain_list(shapes, element) && self.is_statement(element)
    }

    /// Whether an element is a sequence of statements, or a rule that is one.
    pub fn holds_statements(&self, shapes: &Shapes, id: AlternativeId, position: usize) -> bool {
        let element = &shapes.ebnf[id].elements[position];
        let is_block = |rule: RuleId| self.is_block[rule.0 as usize] && !element.is_list();
        self.is_item(shapes, id, position) || element.symbol.rule().is_some_and(is_block)
    }

    pub fn is_statement(&self, element: &Element) -> bool {
        element.symbol.rule().is_some_and(|rule| self.is_statement[rule.0 as usize])
    }
}

/// The positions of the elements in braces, and of those between the last two keywords.
fn enclosed(shapes: &Shapes, alternative: &Alternative) -> Vec<Range<usize>> {
    let elements = &alternative.elements;
    let is_brace =
        |at: usize| shapes.fixed(&elements[at]) == Some(Spelling::Opener(Bracket::Curly));
    let braces = shapes.brackets(alternative).into_iter().filter(|&(opener, _)| is_brace(opener));
    let mut ranges: Vec<_> = braces.map(|(opener, closer)| opener + 1..closer).collect();
    let word_before = |end: usize| {
        elements[..end]
            .iter()
            .rposition(|it| shapes.fixed(it).is_some_and(|it| it != Spelling::Semicolon))
    };
    let closer = elements.iter().rposition(|it| shapes.fixed(it) == Some(Spelling::Keyword));
    if let Some(closer) = closer.filter(|_| shapes.has_closing_keyword(alternative)) {
        ranges.push(word_before(closer).map_or(0, |opener| opener + 1)..closer);
    }
    ranges
}

fn is_plain_list(shapes: &Shapes, element: &Element) -> bool {
    element.is_list()
        && !shapes.starts_with(element.symbol, Spelling::is_terminator)
        && element.separator().is_none_or(|it| shapes.starts_with(it, Spelling::is_terminator))
}

/// Whether the last of these elements is a list that does not just continue what stands before it.
fn is_sequence(shapes: &Shapes, elements: &[Element]) -> bool {
    let Some((list, before)) = elements.split_last() else { return false };
    let starts_afresh = |before: &Element| match shapes.fixed(before) {
        Some(spelling) => spelling.is_terminator(),
        None => {
            before.repeat != Repeat::Once
                || shapes.is_led_by_keyword(before.symbol)
                || shapes.starts_with(before.symbol, Spelling::is_terminator)
        }
    };
    let is_clause = shapes.is_led_by_keyword(list.symbol) && !shapes.ends_with_operations(elements);
    is_plain_list(shapes, list) && (is_clause || before.last().is_none_or(starts_afresh))
}

/// The item of a list that is written as a textbook would: `List -> Item List | ε`, or leaning left.
fn recursive_sequence(shapes: &Shapes, rule: RuleId) -> Option<(AlternativeId, usize)> {
    let is_own = |element: &Element| element.symbol.rule() == Some(rule);
    let is_item =
        |element: &Element| element.symbol.rule().is_some() && !shapes.is_mark(element.symbol);
    shapes.ebnf.alternatives_of(rule).find_map(|(id, alternative)| {
        let solid = alternative.elements.iter().enumerate();
        let mut solid =
            solid.filter(|(_, it)| !shapes.fixed(it).is_some_and(Spelling::is_terminator));
        match (solid.next()?, solid.next()?, solid.next()) {
            ((at, item), (_, own), None) | ((_, own), (at, item), None)
                if is_own(own)
                    && !is_own(item)
                    && is_item(item)
                    && shapes.ebnf[rule].alternatives.len() == 2 =>
            {
                Some((id, at))
            }
            _ => None,
        }
    })
}
