//! Earley's recogniser, which takes any grammar and shares nothing with the macro.

use std::collections::BTreeSet;

use super::model::{Alternative, Grammar, NAME, Symbol, Term};

pub const END: char = '$';

pub struct Recogniser {
    /// The first derives the start rule and [`END`].
    productions: Vec<(usize, Vec<Symbol>)>,
    named_rules: usize,
    rules: usize,
    soft: Option<char>,
}

/// The index of the first token that no sentence has there, and the tokens that one has.
pub type Stuck = (usize, BTreeSet<char>);

#[derive(Clone, Copy, PartialEq)]
struct Item {
    production: usize,
    dot: usize,
    origin: usize,
}

impl Recogniser {
    pub fn new(grammar: &Grammar) -> Self {
        let rules = grammar.rules.len();
        let productions = vec![(rules, vec![Symbol::Rule(0), Symbol::Token(END)])];
        let mut this =
            Self { productions, named_rules: rules, rules: rules + 1, soft: grammar.soft };
        for (id, rule) in grammar.rules.iter().enumerate() {
            rule.alternatives.iter().for_each(|one| this.add(id, &one.terms));
        }
        this
    }

    /// Whether each rule is reached, and derives a sentence.
    pub fn is_tidy(&self) -> bool {
        let (mut reached, mut derives) = (vec![false; self.rules], vec![false; self.rules]);
        reached[self.named_rules] = true;
        for _ in 0..self.rules {
            for (rule, symbols) in &self.productions {
                let mut calls = symbols.iter().filter_map(|symbol| match symbol {
                    Symbol::Rule(callee) => Some(*callee),
                    Symbol::Token(_) => None,
                });
                calls.clone().for_each(|callee| reached[callee] |= reached[*rule]);
                derives[*rule] |= calls.all(|callee| derives[callee]);
            }
        }
        !reached.contains(&false) && !derives.contains(&false)
    }

    /// Reads a soft keyword as a name only where it cannot come as itself.
    pub fn recognise(&self, tokens: &[char]) -> Result<(), Stuck> {
        self.run(tokens, |expected, keyword| !expected.contains(&keyword))
    }

    /// Whether it is a sentence under any reading of the soft keyword.
    pub fn may_accept(&self, tokens: &[char]) -> bool {
        self.run(tokens, |_, _| true).is_ok()
    }

    fn run(&self, tokens: &[char], passes: fn(&BTreeSet<char>, char) -> bool) -> Result<(), Stuck> {
        let mut sets = vec![vec![Item { production: 0, dot: 0, origin: 0 }]];
        for (index, &token) in tokens.iter().chain(&[END]).enumerate() {
            self.close(&mut sets);
            let wanted = sets[index].iter().filter_map(|&item| match self.next(item) {
                Some(Symbol::Token(wanted)) => Some((wanted, item)),
                _ => None,
            });
            let expected = wanted.clone().map(|(wanted, _)| wanted).collect();
            let is_name = self.soft == Some(token) && passes(&expected, token);
            let scanned: Vec<Item> = wanted
                .filter(|&(wanted, _)| wanted == token || is_name && wanted == NAME)
                .map(|(_, item)| Item { dot: item.dot + 1, ..item })
                .collect();
            if scanned.is_empty() {
                return Err((index, expected));
            }
            sets.push(scanned);
        }
        Ok(())
    }

    /// Predicts and completes in the last set until nothing changes, which also covers ε.
    fn close(&self, sets: &mut [Vec<Item>]) {
        let here = sets.len() - 1;
        let mut before = 0;
        while before < sets[here].len() {
            before = sets[here].len();
            let mut at = 0;
            while let Some(&item) = sets[here].get(at) {
                for new in self.consequences(item, sets) {
                    if !sets[here].contains(&new) {
                        sets[here].push(new);
                    }
                }
                at += 1;
            }
        }
    }

    fn consequences(&self, item: Item, sets: &[Vec<Item>]) -> Vec<Item> {
        match self.next(item) {
            Some(Symbol::Token(_)) => Vec::new(),
            Some(Symbol::Rule(rule)) => (0..self.productions.len())
                .filter(|&production| self.productions[production].0 == rule)
                .map(|production| Item { production, dot: 0, origin: sets.len() - 1 })
                .collect(),
            None => {
                let done = Some(Symbol::Rule(self.productions[item.production].0));
                let waiting = sets[item.origin].iter().filter(|&&other| self.next(other) == done);
                waiting.map(|&other| Item { dot: other.dot + 1, ..other }).collect()
            }
        }
    }

    fn next(&self, item: Item) -> Option<Symbol> {
        self.productions[item.production].1.get(item.dot).copied()
    }

    fn add(&mut self, rule: usize, terms: &[Term]) {
        let symbols = terms.iter().map(|term| self.lower(term)).collect();
        self.productions.push((rule, symbols));
    }

    fn lower(&mut self, term: &Term) -> Symbol {
        let rule = self.rules;
        self.rules += usize::from(!matches!(term, Term::Symbol(_)));
        match term {
            Term::Symbol(symbol) => return *symbol,
            Term::Sequence(terms) => self.add(rule, terms),
            Term::Choice(choices) => choices.iter().for_each(|one| self.add(rule, &one.terms)),
            Term::Optional(inner) => {
                self.add(rule, &[]);
                self.add(rule, std::slice::from_ref(inner));
            }
            Term::List(item, list) => {
                let (items, separator) = (self.rules, list.separator.map(Symbol::Token));
                self.rules += 1;
                let item = self.lower(item);
                let trailed: Vec<_> = [Symbol::Rule(items)].into_iter().chain(separator).collect();
                self.productions.extend([
                    (items, vec![item]),
                    (items, [&trailed[..], &[item]].concat()),
                    (rule, vec![Symbol::Rule(items)]),
                ]);
                self.productions.extend(list.may_trail.then_some((rule, trailed)));
                self.productions.extend(list.may_be_empty.then_some((rule, Vec::new())));
            }
        }
        Symbol::Rule(rule)
    }

    /// Whether one of the alternatives is exactly these symbols, with no named rule opened.
    pub fn fits(alternatives: &[Alternative], symbols: &[Symbol], soft: Option<char>) -> bool {
        // A rule is read as a token of its own: its digit.
        fn flatten(term: &Term) -> Term {
            match term {
                Term::Symbol(symbol) => Term::Symbol(Symbol::Token(letter(symbol))),
                Term::Optional(inner) => Term::Optional(Box::new(flatten(inner))),
                Term::List(item, list) => Term::List(Box::new(flatten(item)), *list),
                Term::Sequence(terms) => Term::Sequence(terms.iter().map(flatten).collect()),
                Term::Choice(choices) => Term::Choice(choices.iter().map(flatten_all).collect()),
            }
        }
        fn flatten_all(one: &Alternative) -> Alternative {
            Alternative { terms: one.terms.iter().map(flatten).collect(), ..*one }
        }
        fn letter(symbol: &Symbol) -> char {
            match *symbol {
                Symbol::Token(token) => token,
                Symbol::Rule(rule) => char::from(b'0' + rule as u8),
            }
        }
        let alternatives = alternatives.iter().map(flatten_all).collect();
        let rules = vec![super::model::Rule { alternatives, acts: false, recovers: false }];
        let flat = Grammar { rules, ways_out: Vec::new(), soft, in_arena: false };
        Self::new(&flat).may_accept(&symbols.iter().map(letter).collect::<Vec<_>>())
    }
}
