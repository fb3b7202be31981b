//! Whole sentences that take one side of a conflict, the shortest first.
//!
//! A walk starts in the production, with no caller. It expands what is on its stack, and when that
//! is empty it picks a caller, whose earlier symbols become input before the conflict. Any walk is
//! made a sentence by the shortest way to finish.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::Explainer;
use crate::analysis::{Conflict, ConflictKind};
use crate::bnf::{NonterminalId, Symbol, symbols};
use crate::grammar::TerminalId;

const MOST_WALKS: usize = 3000;

/// A sentence, cut at a conflict.
#[derive(Clone, PartialEq, Eq)]
pub struct Sentence {
    pub start: NonterminalId,
    pub input: Vec<TerminalId>,
    /// What the production reads.
    pub own: Vec<TerminalId>,
    pub rest: Vec<TerminalId>,
}

impl Sentence {
    pub fn tokens(&self) -> Vec<TerminalId> {
        [&self.input[..], &self.own, &self.rest].concat()
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Walk {
    before: Vec<Symbol>,
    read: Vec<TerminalId>,
    /// How many of those tokens the production read, once it has ended.
    own: Option<usize>,
    /// The next symbol is last.
    stack: Vec<Symbol>,
    /// The rule that ends when the stack is empty.
    outermost: NonterminalId,
}

/// A start rule, and the shortest input before and after a use of some rule in it.
type Context = Option<(NonterminalId, Vec<TerminalId>, Vec<TerminalId>)>;

impl Explainer<'_> {
    /// A sentence for each side that goes on with `overlap`, in one context if that can be.
    pub(super) fn overlapping(
        &self,
        conflict: &Conflict,
        overlap: &[TerminalId],
    ) -> Option<[Sentence; 2]> {
        let example = |side| self.walk(conflict, side, overlap).next();
        let mut both = [example(0)?, example(1)?];
        for side in 0..2 {
            let moved = Sentence { own: both[side].own.clone(), ..both[1 - side].clone() };
            if [&moved.own[..], &moved.rest, &[TerminalId::END]].concat().starts_with(overlap) {
                both[side] = moved;
            }
        }
        Some(both)
    }

    /// Sentences that go on with `overlap`, or else with any token of the conflict.
    pub(super) fn walk(
        &self,
        conflict: &Conflict,
        side: usize,
        overlap: &[TerminalId],
    ) -> impl Iterator<Item = Sentence> {
        let is_empty = match conflict.kind {
            ConflictKind::FirstFirst => false,
            ConflictKind::FirstFollow => side == 1,
            ConflictKind::BothEmpty => true,
        };
        let firsts: Vec<_> = conflict.tokens.iter().collect();
        let steps = &self.bnf.production(conflict.productions[side]).steps;
        let (before, read, stack) = (Vec::new(), Vec::new(), symbols(steps).rev().collect());
        let first = Walk { before, read, own: None, stack, outermost: conflict.rule() };

        let mut queue = BinaryHeap::from([Reverse((0, 0, first))]);
        let (mut walks, mut contexts, mut found) = (0, HashMap::new(), Vec::new());
        std::iter::from_fn(move || {
            loop {
                let Reverse((_, _, walk)) = queue.pop().filter(|_| walks < MOST_WALKS)?;
                let wanted = match overlap.get(walk.read.len()) {
                    Some(token) => std::slice::from_ref(token),
                    None if walk.read.is_empty() => &firsts,
                    None => &[],
                };
                let sentence = wanted.is_empty().then(|| {
                    let context =
                        contexts.entry(walk.outermost).or_insert_with_key(|&it| self.context(it));
                    self.finish(&walk, context)
                });
                for next in self.steps_on(walk, wanted) {
                    let has_wrong_start = match (next.own, next.read.len()) {
                        (Some(0), _) => !is_empty,
                        (None, 1..) => is_empty,
                        _ => false,
                    };
                    if !has_wrong_start {
                        let unread = next.before.iter().chain(&next.stack).copied();
                        let len = self.sets.shortest.len(unread).saturating_add(next.read.len());
                        walks += 1;
                        queue.push(Reverse((len, walks, next)));
                    }
                }
                if let Some(sentence) = sentence.flatten().filter(|it| !found.contains(it)) {
                    found.push(sentence.clone());
                    return Some(sentence);
                }
            }
        })
    }

    /// The walks that are one move further on. If `wanted` has tokens, one of them must be next.
    fn steps_on(&self, mut walk: Walk, wanted: &[TerminalId]) -> Vec<Walk> {
        let reading = |symbol| {
            wanted.iter().copied().find(|&token| {
                let name = self.grammar.terminals[token].soft_as;
                [token].into_iter().chain(name).any(|it| self.sets.can_start(symbol, it))
            })
        };
        let mut next = Vec::new();
        match walk.stack.pop() {
            Some(symbol @ Symbol::Terminal(own)) => {
                if let Some(token) = reading(symbol).or(wanted.is_empty().then_some(own)) {
                    walk.read.push(token);
                    next.push(walk);
                }
            }
            Some(symbol @ Symbol::Rule(rule)) => {
                if wanted.is_empty() || self.sets.is_nullable(symbol) || reading(symbol).is_some() {
                    for production in &self.bnf.rules[rule].productions {
                        let mut inner = walk.clone();
                        inner.stack.extend(symbols(&production.steps).rev());
                        next.push(inner);
                    }
                }
            }
            None if walk.read.last() == Some(&TerminalId::END) => {}
            None => {
                walk.own = walk.own.or(Some(walk.read.len()));
                if self.bnf.starts.contains(&walk.outermost) {
                    next.push(Walk {
                        stack: vec![Symbol::Terminal(TerminalId::END)],
                        ..walk.clone()
                    });
                }
                for &site in &self.uses[walk.outermost] {
                    next.push(Walk {
                        before: symbols(self.before(site)).chain(walk.before.clone()).collect(),
                        stack: symbols(self.after(site)).rev().collect(),
                        outermost: site.production.rule,
                        ..walk.clone()
                    });
                }
            }
        }
        next
    }

    fn context(&self, rule: NonterminalId) -> Context {
        let sites = self.route(rule, None)?.sites;
        let before = self.sentence(sites.iter().rev().flat_map(|&it| symbols(self.before(it))))?;
        let after = self.sentence(sites.iter().flat_map(|&it| symbols(self.after(it))))?;
        Some((sites.last().map_or(rule, |site| site.production.rule), before, after))
    }

    fn finish(&self, walk: &Walk, context: &Context) -> Option<Sentence> {
        let (start, before, after) = context.as_ref()?;
        let input = [&before[..], &self.sentence(walk.before.iter().copied())?].concat();
        let mut own = [&walk.read[..], &self.sentence(walk.stack.iter().rev().copied())?].concat();
        let mut rest = own.split_off(walk.own.unwrap_or(own.len()));
        rest.retain(|&token| token != TerminalId::END);
        rest.extend(after);
        Some(Sentence { start: *start, input, own, rest })
    }
}
