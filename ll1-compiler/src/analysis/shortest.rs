//! The shortest sentence of each rule. A rule without one derives nothing, and a rule whose
//! shortest is empty is nullable.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::bnf::{Bnf, NonterminalId, ProductionRef, Symbol, symbols};
use crate::index::IdVec;

pub struct Shortest(IdVec<NonterminalId, Option<(usize, ProductionRef)>>);

impl Shortest {
    /// Knuth's generalisation of Dijkstra's algorithm: a production enters the queue once all the
    /// rules that it calls are settled.
    pub fn of(bnf: &Bnf) -> Self {
        let mut shortest = Self(bnf.rules.map(|_| None));
        let mut users = bnf.rules.map(|_| Vec::new());
        let mut waiting = bnf.rules.map(|rule| vec![0; rule.productions.len()]);
        let mut ready = BinaryHeap::new();
        for (at, production) in bnf.productions() {
            for call in production.calls() {
                users[call.rule].push(at);
                waiting[at.rule][at.index] += 1;
            }
            if waiting[at.rule][at.index] == 0 {
                ready.push(Reverse((symbols(&production.steps).count(), at)));
            }
        }
        while let Some(Reverse((len, at))) = ready.pop() {
            if shortest.0[at.rule].is_some() {
                continue;
            }
            shortest.0[at.rule] = Some((len, at));
            for &user in &users[at.rule] {
                waiting[user.rule][user.index] -= 1;
                if waiting[user.rule][user.index] == 0 {
                    ready.push(Reverse((shortest.len(symbols(&bnf.production(user).steps)), user)));
                }
            }
        }
        shortest
    }

    /// The production with which the shortest sentence of a rule is derived.
    pub fn production(&self, rule: NonterminalId) -> Option<ProductionRef> {
        self.0[rule].map(|(_, at)| at)
    }

    pub fn is_nullable(&self, rule: NonterminalId) -> bool {
        matches!(self.0[rule], Some((0, _)))
    }

    /// The length of the shortest sentence of some symbols, or `usize::MAX` if they derive none.
    pub fn len(&self, symbols: impl IntoIterator<Item = Symbol>) -> usize {
        symbols.into_iter().fold(0, |total: usize, symbol| {
            total.saturating_add(match symbol {
                Symbol::Terminal(_) => 1,
                Symbol::Rule(rule) => self.0[rule].map_or(usize::MAX, |(len, _)| len),
            })
        })
    }
}
