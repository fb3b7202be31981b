//! Random LL(1) grammars over overlapping terminals, both as ll1's notation and as plain BNF.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::lexicon::{DEFAULT_SKIP, Entry, Kind, LITERALS, SKIPS, TOKENS, literal};

#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Terminal(&'static str),
    /// A terminal that no action gets to see.
    Separator(&'static str),
    Rule(usize),
}

pub const END: &str = "$";
const WRITTEN_RULES: usize = 4;

pub struct Grammar {
    /// In the order declared.
    pub lexicon: Vec<Entry>,
    pub soft: Option<&'static str>,
    /// The written rules, and then those that lists and operators stand for.
    pub rules: Vec<Vec<Vec<Symbol>>>,
    pub notation: String,
}

impl Grammar {
    pub fn of(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        std::iter::repeat_with(|| Draft::grammar(&mut random)).find(Self::is_ll1).unwrap()
    }

    fn is_ll1(&self) -> bool {
        type Sets = Vec<BTreeSet<&'static str>>;
        const EMPTY: &str = "";
        let first_of = |first: &Sets, symbols: &[Symbol], after: &BTreeSet<&'static str>| {
            symbols.iter().rev().fold(after.clone(), |after, symbol| match *symbol {
                Symbol::Terminal(name) | Symbol::Separator(name) => [name].into(),
                Symbol::Rule(rule) if first[rule].contains(EMPTY) => {
                    &(&first[rule] - &[EMPTY].into()) | &after
                }
                Symbol::Rule(rule) => first[rule].clone(),
            })
        };
        let (mut first, mut follow): (Sets, Sets) =
            self.rules.iter().map(|_| Default::default()).collect();
        follow[0].insert(END);
        let mut before = Default::default();
        while std::mem::replace(&mut before, (first.clone(), follow.clone())) != before {
            for (rule, alternatives) in self.rules.iter().enumerate() {
                for symbols in alternatives {
                    let found = first_of(&first, symbols, &[EMPTY].into());
                    first[rule].extend(found);
                    for (index, symbol) in symbols.iter().enumerate() {
                        let Symbol::Rule(callee) = *symbol else { continue };
                        let found = first_of(&first, &symbols[index + 1..], &follow[rule]);
                        follow[callee].extend(found);
                    }
                }
            }
        }
        self.rules.iter().zip(&follow).all(|(alternatives, follow)| {
            let mut seen = BTreeSet::new();
            let mut selectors = alternatives.iter().flat_map(|it| first_of(&first, it, follow));
            !follow.is_empty() && selectors.all(|name| seen.insert(name))
        })
    }
}

struct Draft<'a> {
    random: &'a mut Rng,
    pool: Vec<Entry>,
    used: Vec<Entry>,
    rules: Vec<Vec<Vec<Symbol>>>,
}

impl Draft<'_> {
    fn grammar(random: &mut Rng) -> Grammar {
        let mut pool: Vec<Entry> = LITERALS.map(literal).into_iter().chain(TOKENS).collect();
        random.shuffle(&mut pool);
        pool.truncate(13);
        let mut draft =
            Draft { random, pool, used: Vec::new(), rules: vec![Vec::new(); WRITTEN_RULES] };
        let written: String = (0..WRITTEN_RULES).map(|rule| draft.rule(rule)).collect();
        let Draft { random, used: mut lexicon, rules, .. } = draft;
        let has_raw_token = lexicon.iter().any(|it| it.is_raw);
        lexicon
            .extend(SKIPS.into_iter().filter(|it| random.bool() && (has_raw_token || !it.is_raw)));
        random.shuffle(&mut lexicon);

        let has = |name| lexicon.iter().any(|it| it.name == name);
        let soft = ["ab", "b1"].into_iter().find(|&word| has(word) && has("Name"));
        let mut notation = "#![contextual] #![state(crate::cases::check::Seen)] ".to_string();
        for Entry { name, kind, is_raw, regex, .. } in &lexicon {
            let raw = if *is_raw { "#[raw] " } else { "" };
            notation += &match kind {
                Kind::Literal => String::new(),
                // Raw text may cover all of a pattern, which ll1 refuses. No input has this addition.
                Kind::Token if has_raw_token && !is_raw => {
                    format!("token {name} = {:?}; ", format!("{regex}|#>{name}"))
                }
                Kind::Token => format!("{raw}token {name} = {regex:?}; "),
                Kind::Skip => format!("{raw}skip {regex:?}; "),
            };
        }
        notation.extend(soft.map(|word| format!("soft {word:?} as Name; ")));
        if !lexicon.iter().any(|it| it.kind == Kind::Skip && !it.is_raw) {
            lexicon.push(DEFAULT_SKIP);
        }
        Grammar { lexicon, soft, rules, notation: notation + &written }
    }

    fn rule(&mut self, rule: usize) -> String {
        let has_operators = rule > 0 && self.random.u8(..4) == 0;
        let count = self.random.usize(1..=3);
        let (mut written, operands): (Vec<_>, Vec<_>) =
            (0..count).map(|index| self.alternative(rule, index > 0, has_operators)).unzip();
        self.rules[rule] = operands;
        if has_operators {
            let operands = std::mem::take(&mut self.rules[rule]);
            let (operand, mut more) = (self.helper(operands), vec![vec![]]);
            let again = Symbol::Rule(self.rules.len());
            for (level, side) in [(1, "right"), (2, "left")] {
                let (text, name) = self.terminal();
                written.push(format!(
                    "#[{side}({level})] R{rule} x:{text} R{rule} => {{ state.note({name:?}, x) }}"
                ));
                more.push(vec![Symbol::Terminal(name), operand, again]);
            }
            self.rules[rule] = vec![vec![operand, self.helper(more)]];
        }
        format!("R{rule}: () -> {} ; ", written.join(" | "))
    }

    /// It calls an earlier rule only after a terminal, so there is no left recursion.
    fn alternative(
        &mut self,
        rule: usize,
        may_recurse: bool,
        is_operand: bool,
    ) -> (String, Vec<Symbol>) {
        let length = self.random.usize(usize::from(is_operand || !may_recurse)..=3);
        let (mut text, mut notes, mut symbols) = (String::new(), String::new(), Vec::new());
        for position in 0..length {
            let is_inside = position + 1 < length || !is_operand;
            let has_read = matches!(symbols[..], [Symbol::Terminal(_), ..]);
            let callees = if may_recurse && has_read { 0 } else { rule + 1 }..WRITTEN_RULES;
            let (item, symbol) = if is_inside && !callees.is_empty() && self.random.u8(..5) < 2 {
                let callee = self.random.usize(callees);
                (format!("R{callee}"), Symbol::Rule(callee))
            } else {
                let (item, name) = self.terminal();
                notes += &format!("state.note({name:?}, x{position}); ");
                (format!("x{position}:{item}"), Symbol::Terminal(name))
            };
            let (suffix, symbol) =
                if is_inside { self.repeated(symbol) } else { (String::new(), symbol) };
            text += &format!("{item}{suffix} ");
            symbols.push(symbol);
        }
        (format!("{text}=> {{ {notes}}}"), symbols)
    }

    fn repeated(&mut self, item: Symbol) -> (String, Symbol) {
        let again = Symbol::Rule(self.rules.len());
        match self.random.u8(..9) {
            0 => ("?".into(), self.helper(vec![vec![], vec![item]])),
            1 => ("*".into(), self.helper(vec![vec![], vec![item, again]])),
            2 => {
                let (text, name) = self.terminal();
                let more = self.helper(vec![vec![], vec![Symbol::Separator(name), item, again]]);
                (format!("* % {text}"), self.helper(vec![vec![], vec![item, more]]))
            }
            _ => (String::new(), item),
        }
    }

    fn helper(&mut self, alternatives: Vec<Vec<Symbol>>) -> Symbol {
        self.rules.push(alternatives);
        Symbol::Rule(self.rules.len() - 1)
    }

    /// How it is written, and its name.
    fn terminal(&mut self) -> (String, &'static str) {
        let entry @ Entry { name, kind, .. } = self.pool[self.random.usize(..self.pool.len())];
        if self.used.iter().all(|it| it.name != name) {
            self.used.push(entry);
        }
        (if kind == Kind::Literal { format!("{name:?}") } else { name.into() }, name)
    }
}
