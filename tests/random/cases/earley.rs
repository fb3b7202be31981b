//! Earley's recogniser, which takes any grammar.

use std::collections::BTreeSet;

use super::model::{END, Grammar, NAME};
use super::plain::{Plain, Symbol};

pub struct Recogniser {
    plain: Plain,
    nullable: Vec<bool>,
    soft: Option<char>,
}

/// How a soft keyword is read where it can come as itself. Elsewhere it is a name.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Keyword,
    Either,
}

pub struct Verdict {
    pub accepts: bool,
    /// Whether a part of the input was matched in two ways, which shows the grammar to be ambiguous.
    pub is_ambiguous: bool,
    /// What can come at each index, up to the end or to the first token that no sentence has there.
    pub expected: Vec<BTreeSet<char>>,
}

impl Verdict {
    /// The index of the token that is wrong, and what could be there.
    pub fn stuck(&self) -> Option<(usize, BTreeSet<char>)> {
        let last = self.expected.len() - 1;
        (!self.accepts).then(|| (last, self.expected[last].clone()))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    rule: usize,
    production: usize,
    dot: usize,
    origin: usize,
}

impl Item {
    fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

/// The items at one index that wait for a symbol.
type Waiting = Vec<(Symbol, Item)>;

impl Recogniser {
    pub fn new(grammar: &Grammar) -> Self {
        let plain = Plain::new(grammar);
        Self { nullable: plain.deriving(false), plain, soft: grammar.soft }
    }

    pub fn recognise(&self, tokens: &[char], reading: Reading) -> Verdict {
        let mut verdict = Verdict { accepts: false, is_ambiguous: false, expected: Vec::new() };
        let mut chart = Vec::new();
        let mut scanned = vec![Item { rule: 0, production: 0, dot: 0, origin: 0 }];
        for &token in tokens.iter().chain(&[END]) {
            let waiting = self.close(scanned, &chart, &mut verdict);
            let wanted = waiting.iter().filter_map(|&(symbol, item)| match symbol {
                Symbol::Token(wanted) => Some((wanted, item)),
                Symbol::Rule(_) => None,
            });
            let here: BTreeSet<_> = wanted.clone().map(|(wanted, _)| wanted).collect();
            let is_name =
                self.soft == Some(token) && (reading == Reading::Either || !here.contains(&token));
            let matching =
                wanted.filter(|&(wanted, _)| wanted == token || is_name && wanted == NAME);
            scanned = matching.map(|(_, item)| item.advanced()).collect();
            verdict.expected.push(here);
            if scanned.is_empty() {
                return verdict;
            }
            chart.push(waiting);
        }
        Verdict { accepts: true, ..verdict }
    }

    /// Predicts and completes. A rule that can be empty is also stepped over when it is predicted.
    fn close(&self, mut pending: Vec<Item>, chart: &[Waiting], verdict: &mut Verdict) -> Waiting {
        let (mut seen, mut predicted) = (BTreeSet::new(), vec![false; self.nullable.len()]);
        let mut waiting = Waiting::new();
        while let Some(item) = pending.pop() {
            if !seen.insert(item) {
                verdict.is_ambiguous = true;
                continue;
            }
            let Some(&symbol) = self.plain.rules[item.rule][item.production].get(item.dot) else {
                let callers = chart.get(item.origin).into_iter().flatten();
                let callers = callers.filter(|(symbol, _)| *symbol == Symbol::Rule(item.rule));
                pending.extend(callers.map(|(_, caller)| caller.advanced()));
                continue;
            };
            waiting.push((symbol, item));
            let Symbol::Rule(rule) = symbol else { continue };
            pending.extend(self.nullable[rule].then(|| item.advanced()));
            if !std::mem::replace(&mut predicted[rule], true) {
                let fresh = |production| Item { rule, production, dot: 0, origin: chart.len() };
                pending.extend((0..self.plain.rules[rule].len()).map(fresh));
            }
        }
        waiting
    }
}
