//! The same language as plain productions. A rule with precedence gets a copy for each position.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::terminal::{END, Terminal};
use crate::grammar::{Alternative, Grammar, Position, Term};

#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Token(Terminal),
    Rule(usize),
}

pub struct Plain {
    /// The productions of each rule. The first rule derives the start rule and [`END`].
    pub rules: Vec<Vec<Vec<Symbol>>>,
    copies: BTreeMap<(usize, Position), usize>,
}

impl Plain {
    pub fn new(grammar: &Grammar) -> Self {
        let mut plain = Self { rules: vec![Vec::new()], copies: BTreeMap::new() };
        let start = plain.copy(grammar, 0, Position::alone(0));
        plain.rules[0].push(vec![start, Symbol::Token(END)]);
        plain
    }

    /// Whether each rule of `grammar` is reached, and derives a sentence.
    pub fn is_tidy(&self, grammar: &Grammar) -> bool {
        let reached: BTreeSet<_> = self.copies.keys().map(|(rule, _)| rule).collect();
        reached.len() == grammar.rules.len() && !self.deriving(true).contains(&false)
    }

    /// For each rule, whether it derives a sentence, which without `tokens` is the empty one.
    pub fn deriving(&self, tokens: bool) -> Vec<bool> {
        let mut derives = vec![false; self.rules.len()];
        loop {
            let is_done = |symbol: &Symbol| match *symbol {
                Symbol::Token(_) => tokens,
                Symbol::Rule(rule) => derives[rule],
            };
            let rules = self.rules.iter();
            let next: Vec<_> =
                rules.map(|all| all.iter().any(|one| one.iter().all(is_done))).collect();
            if next == derives {
                return derives;
            }
            derives = next;
        }
    }

    fn add(&mut self, productions: Vec<Vec<Symbol>>) -> usize {
        self.rules.push(productions);
        self.rules.len() - 1
    }

    fn copy(&mut self, grammar: &Grammar, id: usize, position: Position) -> Symbol {
        if let Some(&copy) = self.copies.get(&(id, position)) {
            return Symbol::Rule(copy);
        }
        let (copy, rule) = (self.add(Vec::new()), &grammar.rules[id]);
        self.copies.insert((id, position), copy);
        for alternative in &rule.alternatives {
            let Some(operands) = rule.operands(alternative, position) else { continue };
            let symbols = alternative.terms().zip(operands).map(|(term, operand)| match operand {
                Some(position) => self.copy(grammar, id, position),
                None => self.lower(grammar, term),
            });
            let symbols = symbols.collect();
            self.rules[copy].push(symbols);
        }
        Symbol::Rule(copy)
    }

    fn lower(&mut self, grammar: &Grammar, term: &Term) -> Symbol {
        let productions = match term {
            Term::Token(token) => return Symbol::Token(*token),
            Term::Rule(rule, min) => return self.copy(grammar, *rule, Position::alone(*min)),
            Term::Optional(inner) => vec![Vec::new(), vec![self.lower(grammar, inner)]],
            Term::Group(alternatives) => {
                let lower =
                    |one: &Alternative| one.terms().map(|term| self.lower(grammar, term)).collect();
                alternatives.iter().map(lower).collect()
            }
            Term::List(item, list) => {
                let item = self.lower(grammar, item);
                let items = self.add(vec![vec![item]]);
                let mut trailed = vec![Symbol::Rule(items)];
                trailed.extend(list.separator.map(Symbol::Token));
                self.rules[items].push([&trailed[..], &[item]].concat());
                let mut productions = vec![vec![Symbol::Rule(items)]];
                productions.extend(list.may_trail.then_some(trailed));
                productions.extend(list.may_be_empty.then(Vec::new));
                productions
            }
        };
        Symbol::Rule(self.add(productions))
    }
}
