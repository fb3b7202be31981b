//! The same language as plain productions. A rule with precedence gets a copy for each position,
//! and any rule gets one for each set of tokens that is skipped in it.

use std::collections::{BTreeMap, BTreeSet};

use super::names::{Effect, effects_before};
use crate::grammar::names::Role;
use crate::grammar::terminal::{END, Set, Terminal};
use crate::grammar::{Alternative, Element, Grammar, Position, Region, Term};

#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Token(Terminal),
    Rule(usize),
    Effect(Effect),
}

pub struct Plain {
    /// The productions of each rule. The first rule derives the start rule and [`END`].
    pub rules: Vec<Vec<Vec<Symbol>>>,
    /// For each rule, the tokens that are skipped in it.
    pub skipped: Vec<Set>,
    /// The rules that stand for an element with `#[skip]` or `#[keep]`.
    pub regions: BTreeMap<usize, Region>,
    copies: BTreeMap<(usize, Position, Set), usize>,
}

impl Plain {
    pub fn new(grammar: &Grammar) -> Self {
        let (regions, copies) = Default::default();
        let mut plain = Self { rules: vec![Vec::new()], skipped: vec![0], regions, copies };
        let start = plain.copy(grammar, 0, Position::alone(0), 0);
        plain.rules[0].push(vec![start, Symbol::Token(END)]);
        for (productions, &skipped) in plain.rules.iter_mut().zip(&plain.skipped) {
            let is_skipped =
                |symbol: &Symbol| matches!(symbol, Symbol::Token(it) if it.is_in(skipped));
            productions.retain(|symbols| !symbols.iter().any(is_skipped));
        }
        let derives = plain.deriving(true);
        let is_dead = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(rule) if !derives[rule]);
        plain.rules.iter_mut().for_each(|all| all.retain(|symbols| !symbols.iter().any(is_dead)));
        plain
    }

    /// Whether each rule of `grammar` is reached, and derives a sentence.
    pub fn is_tidy(&self, grammar: &Grammar) -> bool {
        let reached: BTreeSet<_> = self.copies.keys().map(|(rule, ..)| rule).collect();
        let mut needed = self.copies.values().chain(self.regions.keys());
        reached.len() == grammar.rules.len() && needed.all(|&rule| !self.rules[rule].is_empty())
    }

    /// For each rule, whether it derives a sentence, which without `tokens` is the empty one.
    pub fn deriving(&self, tokens: bool) -> Vec<bool> {
        let mut derives = vec![false; self.rules.len()];
        loop {
            let is_done = |symbol: &Symbol| match *symbol {
                Symbol::Token(_) => tokens,
                Symbol::Rule(rule) => derives[rule],
                Symbol::Effect(_) => true,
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

    fn add(&mut self, productions: Vec<Vec<Symbol>>, skipped: Set) -> usize {
        self.rules.push(productions);
        self.skipped.push(skipped);
        self.rules.len() - 1
    }

    fn copy(&mut self, grammar: &Grammar, id: usize, position: Position, skipped: Set) -> Symbol {
        if let Some(&copy) = self.copies.get(&(id, position, skipped)) {
            return Symbol::Rule(copy);
        }
        let (copy, rule) = (self.add(Vec::new(), skipped), &grammar.rules[id]);
        self.copies.insert((id, position, skipped), copy);
        for alternative in &rule.alternatives {
            let Some(operands) = rule.operands(alternative, position) else { continue };
            let symbols =
                alternative.elements.iter().zip(operands).map(|(element, operand)| match operand {
                    Some(position) => self.copy(grammar, id, position, skipped),
                    None => self.element(grammar, element, skipped),
                });
            let symbols = with_effects(alternative, symbols);
            self.rules[copy].push(symbols);
        }
        Symbol::Rule(copy)
    }

    fn element(&mut self, grammar: &Grammar, element: &Element, outside: Set) -> Symbol {
        let skipped = element.skipped(outside);
        let symbol = self.lower(grammar, &element.term, element.role, skipped);
        let Some(region) = element.region else { return symbol };
        let rule = self.add(vec![vec![symbol]], skipped);
        self.regions.insert(rule, region);
        Symbol::Rule(rule)
    }

    fn lower(
        &mut self,
        grammar: &Grammar,
        term: &Term,
        role: Option<Role>,
        skipped: Set,
    ) -> Symbol {
        let productions = match term {
            Term::Token(token) if matches!(role, Some(Role::Defines(..) | Role::Binder)) => {
                vec![vec![Symbol::Token(*token), Symbol::Effect(Effect::Bind)]]
            }
            Term::Token(token) => return Symbol::Token(*token),
            Term::Rule(rule, min) => {
                return self.copy(grammar, *rule, Position::alone(*min), skipped);
            }
            Term::Optional(inner) => {
                vec![Vec::new(), vec![self.lower(grammar, inner, role, skipped)]]
            }
            Term::Group(alternatives) => {
                let lower = |one: &Alternative| {
                    with_effects(
                        one,
                        one.elements.iter().map(|it| self.element(grammar, it, skipped)),
                    )
                };
                alternatives.iter().map(lower).collect()
            }
            Term::List(item, list) => {
                let item = self.lower(grammar, item, role, skipped);
                let items = self.add(vec![vec![item]], skipped);
                let mut trailed = vec![Symbol::Rule(items)];
                trailed.extend(list.separator.map(Symbol::Token));
                self.rules[items].push([&trailed[..], &[item]].concat());
                let mut productions = vec![vec![Symbol::Rule(items)]];
                productions.extend(list.may_trail.then_some(trailed));
                productions.extend(list.may_be_empty.then(Vec::new));
                productions
            }
        };
        Symbol::Rule(self.add(productions, skipped))
    }
}

/// The symbols of an alternative's elements, with its effects on names among them.
fn with_effects(
    alternative: &Alternative,
    mut symbols: impl Iterator<Item = Symbol>,
) -> Vec<Symbol> {
    let boundary = |index| {
        effects_before(alternative, index).into_iter().map(Symbol::Effect).chain(symbols.next())
    };
    (0..=alternative.elements.len()).flat_map(boundary).collect()
}
