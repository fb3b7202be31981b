//! Whole sentences that take one side of a conflict, the shortest first.
//!
//! This is a best-first search over partial derivations. One starts inside the side's production
//! and has no caller yet. It expands the symbols on its stack, and when the stack is empty it picks
//! a caller, whose earlier symbols become input before the conflict. Once a partial derivation has
//! read the wanted tokens, the shortest way to finish it gives a sentence.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::Deriver;
use crate::analysis::{Conflict, ConflictKind};
use crate::bnf::{NonterminalId, Symbol, symbols};
use crate::grammar::TerminalId;

const MOST_PARTIALS: usize = 3000;

/// A sentence of the rule `start`, in three parts.
#[derive(Clone, PartialEq, Eq)]
pub struct Sentence {
    pub start: NonterminalId,
    /// The tokens before the decision.
    pub input: Vec<TerminalId>,
    /// The tokens that the chosen production reads.
    pub own: Vec<TerminalId>,
    pub rest: Vec<TerminalId>,
}

impl Sentence {
    pub fn tokens(&self) -> Vec<TerminalId> {
        [&self.input[..], &self.own, &self.rest].concat()
    }

    pub fn len(&self) -> usize {
        self.input.len() + self.own.len() + self.rest.len()
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Partial {
    /// The symbols before the decision.
    before: Vec<Symbol>,
    /// The tokens from the decision on.
    read: Vec<TerminalId>,
    /// How many of those tokens the production has read, once it has ended.
    own: Option<usize>,
    /// The symbols still to be read, with the next one last.
    stack: Vec<Symbol>,
    /// The rule that ends when the stack is empty.
    outermost: NonterminalId,
}

pub struct Sentences<'a> {
    deriver: &'a Deriver<'a>,
    /// The tokens that must come at the decision. If there are none, any of `firsts` will do.
    overlap: &'a [TerminalId],
    firsts: Vec<TerminalId>,
    /// Whether the production must match nothing. Otherwise it must match something.
    is_empty: bool,
    /// Ordered by the length of the shortest completion, and then by age.
    queue: BinaryHeap<Reverse<(usize, usize, Partial)>>,
    queued: usize,
    /// For each rule, the shortest sentence around it, with the rule's own part left empty.
    contexts: HashMap<NonterminalId, Option<Sentence>>,
    found: Vec<Sentence>,
}

/// A sentence for each side that has the `overlap` at the decision. They differ only in the
/// production's own part, if they can.
pub fn overlapping(
    deriver: &Deriver,
    conflict: &Conflict,
    overlap: &[TerminalId],
) -> Option<[Sentence; 2]> {
    let example = |side| Sentences::new(deriver, conflict, side, overlap).next();
    let mut both = [example(0)?, example(1)?];
    for side in 0..2 {
        let moved = Sentence { own: both[side].own.clone(), ..both[1 - side].clone() };
        if [&moved.own[..], &moved.rest, &[TerminalId::END]].concat().starts_with(overlap) {
            both[side] = moved;
        }
    }
    Some(both)
}

impl<'a> Sentences<'a> {
    pub fn new(
        deriver: &'a Deriver,
        of: &Conflict,
        side: usize,
        overlap: &'a [TerminalId],
    ) -> Self {
        let is_empty = match of.kind {
            ConflictKind::FirstFirst => false,
            ConflictKind::FirstFollow => side == 1,
            ConflictKind::BothEmpty => true,
        };
        let (before, read, contexts, found) = Default::default();
        let stack = deriver.bnf.symbols(of.productions[side]).rev().collect();
        let first = Partial { before, read, own: None, stack, outermost: of.rule() };
        let (firsts, queue) = (of.tokens.iter().collect(), [Reverse((0, 0, first))].into());
        Self { deriver, overlap, firsts, is_empty, queue, queued: 0, contexts, found }
    }

    /// The tokens of which one must be read next. There are none once the wanted tokens are read.
    fn wanted(&self, partial: &Partial) -> &[TerminalId] {
        match self.overlap.get(partial.read.len()) {
            Some(token) => std::slice::from_ref(token),
            None if partial.read.is_empty() => &self.firsts,
            None => &[],
        }
    }

    /// The partial derivations that are one move further on.
    fn successors(&self, mut partial: Partial) -> Vec<Partial> {
        let Deriver { grammar, bnf, sets, call_sites } = self.deriver;
        let wanted = self.wanted(&partial);
        let wanted_first = |symbol| {
            wanted.iter().copied().find(|&token| {
                let name = grammar.terminals[token].soft_as;
                [token].into_iter().chain(name).any(|it| sets.can_start(symbol, it))
            })
        };
        let mut next = Vec::new();
        match partial.stack.pop() {
            Some(symbol @ Symbol::Terminal(own)) => {
                if let Some(token) = wanted_first(symbol).or(wanted.is_empty().then_some(own)) {
                    partial.read.push(token);
                    next.push(partial);
                }
            }
            Some(symbol @ Symbol::Rule(rule)) => {
                if wanted.is_empty() || sets.is_nullable(symbol) || wanted_first(symbol).is_some() {
                    for production in &bnf.rules[rule].productions {
                        let mut inner = partial.clone();
                        inner.stack.extend(symbols(&production.steps).rev());
                        next.push(inner);
                    }
                }
            }
            None if partial.read.last() == Some(&TerminalId::END) => {}
            None => {
                partial.own.get_or_insert(partial.read.len());
                if bnf.starts.contains(&partial.outermost) {
                    let stack = vec![Symbol::Terminal(TerminalId::END)];
                    next.push(Partial { stack, ..partial.clone() });
                }
                next.extend(call_sites[partial.outermost].iter().map(|&site| Partial {
                    before: symbols(bnf.before(site)).chain(partial.before.clone()).collect(),
                    stack: symbols(bnf.after(site)).rev().collect(),
                    outermost: site.production.rule,
                    ..partial.clone()
                }));
            }
        }
        next.retain(|it| match (it.own, it.read.len()) {
            (Some(0), _) => self.is_empty,
            (None, 1..) => !self.is_empty,
            _ => true,
        });
        next
    }

    /// The shortest sentence that completes a partial derivation.
    fn finish(&mut self, partial: &Partial) -> Option<Sentence> {
        let deriver = self.deriver;
        let context = self.contexts.entry(partial.outermost).or_insert_with(|| {
            let path = deriver.path_to(partial.outermost, None)?;
            let input = deriver.sentence(&deriver.left_of(&path.sites))?;
            let rest = deriver.sentence(&deriver.right_of(&path.sites))?;
            Some(Sentence { start: path.start, input, own: Vec::new(), rest })
        });
        let mut sentence = context.clone()?;
        let unread: Vec<_> = partial.stack.iter().rev().copied().collect();
        sentence.input.extend(deriver.sentence(&partial.before)?);
        sentence.own = [partial.read.clone(), deriver.sentence(&unread)?].concat();
        if let Some(own) = partial.own {
            let beyond = sentence.own.drain(own..).filter(|&token| token != TerminalId::END);
            sentence.rest.splice(..0, beyond);
        }
        Some(sentence)
    }
}

impl Iterator for Sentences<'_> {
    type Item = Sentence;

    fn next(&mut self) -> Option<Sentence> {
        while self.queued < MOST_PARTIALS {
            let Reverse((_, _, partial)) = self.queue.pop()?;
            let sentence = self.wanted(&partial).is_empty().then(|| self.finish(&partial));
            for next in self.successors(partial) {
                let unread = next.before.iter().chain(&next.stack).copied();
                let len = self.deriver.sets.shortest.len(unread).saturating_add(next.read.len());
                self.queued += 1;
                self.queue.push(Reverse((len, self.queued, next)));
            }
            if let Some(sentence) = sentence.flatten().filter(|it| !self.found.contains(it)) {
                self.found.push(sentence.clone());
                return Some(sentence);
            }
        }
        None
    }
}
