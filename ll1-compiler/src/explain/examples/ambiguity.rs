//! Looks for one sentence with two parse trees. Ambiguity is undecidable, so the search is bounded,
//! and to find nothing proves nothing.
//!
//! Two parsers start at a conflict with the same stack, and each takes one side. They then read
//! the same input in step. If their stacks ever become equal, any way to finish the one finishes
//! the other too, and the sentence has two leftmost derivations.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::deriver::CallPath;
use super::parse_tree::ParseTree;
use super::{Constituent, Deriver};
use crate::analysis::{Conflict, TerminalSet};
use crate::bnf::{NonterminalId, ProductionRef, Symbol, symbols};
use crate::grammar::TerminalId;

const MOST_STATES: usize = 1500;
/// How many symbols a stack may grow by.
const MOST_GROWTH: usize = 24;
/// A longer sentence proves as much, but nobody would read it.
const LONGEST_SENTENCE: usize = 60;

pub struct Ambiguity {
    pub sentence: Vec<TerminalId>,
    pub trees: [Vec<Constituent>; 2],
}

/// The stacks of the two parsers, each with its top last.
type StackPair = [Vec<Symbol>; 2];

#[derive(Clone)]
struct PairState {
    stacks: StackPair,
    /// How many tokens both parsers have read.
    read: usize,
    /// The index of the state before this one, and the move that led here.
    link: Option<(usize, PairMove)>,
}

#[derive(Clone, Copy)]
enum PairMove {
    /// The parser with this index replaces the rule on top of its stack with a production.
    Expand(usize, ProductionRef),
    /// Both have this symbol on top, and read its shortest sentence.
    Read(Symbol),
}

impl Ambiguity {
    /// A sentence that reaches the conflict by `path`, and can take either side of it.
    pub fn at_conflict(deriver: &Deriver, conflict: &Conflict, path: &CallPath) -> Option<Self> {
        let context: Vec<_> = deriver.right_of(&path.sites).into_iter().rev().collect();
        let stacks = conflict.productions.map(|production| pushed(deriver, &context, production));
        let (moves, mut rest) = unify(deriver, stacks)?;
        rest.reverse();
        let from_conflict = |side: usize| {
            let mut derivation = vec![conflict.productions[side]];
            for &step in &moves {
                match step {
                    PairMove::Expand(own, at) => derivation.extend((own == side).then_some(at)),
                    PairMove::Read(symbol) => derivation.extend(deriver.derivation(&[symbol])?),
                }
            }
            Some([derivation, deriver.derivation(&rest)?].concat())
        };
        Self::checked(deriver, path, [from_conflict(0)?, from_conflict(1)?])
    }

    /// With `E -> E α` and `E -> β E`, the sentence `β e α` has two trees.
    pub fn of_operators(deriver: &Deriver, rule: NonterminalId) -> Option<Self> {
        let (bnf, own) = (deriver.bnf, Symbol::Rule(rule));
        let form = |at| bnf.symbols(at).collect::<Vec<_>>();
        let operators = || bnf.productions_of(rule).map(|it| it.0).filter(|&at| form(at).len() > 1);
        let left = operators().find(|&at| form(at).starts_with(&[own]))?;
        let right = [left].into_iter().chain(operators()).find(|&at| form(at).ends_with(&[own]))?;
        let path = deriver.path_to(rule, None)?;
        let beta = deriver.derivation(form(right).split_last()?.1)?;
        let rest = [&[own], &form(left)[1..], &deriver.right_of(&path.sites)].concat();
        let rest = deriver.derivation(&rest)?;
        let leaning_left = [&[left, right], &beta[..], &rest].concat();
        let leaning_right = [&[right], &beta[..], &[left], &rest].concat();
        Self::checked(deriver, &path, [leaning_left, leaning_right])
    }

    /// Takes two ways to continue a leftmost derivation at the end of `path`. It claims an
    /// ambiguity only if they give one sentence and two different trees.
    fn checked(deriver: &Deriver, path: &CallPath, ways: [Vec<ProductionRef>; 2]) -> Option<Self> {
        let mut shared = Vec::new();
        for &site in path.sites.iter().rev() {
            shared.push(site.production);
            shared.extend(deriver.derivation(&Vec::from_iter(symbols(deriver.bnf.before(site))))?);
        }
        let [left, right] = ways.map(|way| ParseTree::of(deriver, &[&shared[..], &way].concat()));
        let (ParseTree { sentence, constituents }, right) = (left?, right?);
        let trees = [constituents, right.constituents];
        (sentence == right.sentence && sentence.len() <= LONGEST_SENTENCE && trees[0] != trees[1])
            .then_some(Self { sentence, trees })
    }
}

fn pushed(deriver: &Deriver, below: &[Symbol], production: ProductionRef) -> Vec<Symbol> {
    below.iter().copied().chain(deriver.bnf.symbols(production).rev()).collect()
}

/// The moves that make the stacks equal, and what is then on them. Short sentences are tried first.
fn unify(deriver: &Deriver, start: StackPair) -> Option<(Vec<PairMove>, Vec<Symbol>)> {
    let most_symbols = start[0].len().max(start[1].len()) + MOST_GROWTH;
    let len = |stack: &[Symbol]| deriver.sets.shortest.len(stack.iter().copied());
    let mut seen = HashSet::from([start.clone()]);
    let mut states = vec![PairState { stacks: start, read: 0, link: None }];
    let mut queue = BinaryHeap::from([Reverse((0, 0))]);
    while states.len() < MOST_STATES {
        let Reverse((_, index)) = queue.pop()?;
        let PairState { stacks, read, link } = states[index].clone();
        if stacks[0] == stacks[1] {
            let links = std::iter::successors(link, |&(earlier, _)| states[earlier].link);
            let mut moves: Vec<_> = links.map(|(_, step)| step).collect();
            moves.reverse();
            return Some((moves, stacks[0].clone()));
        }
        for step in moves(deriver, &stacks) {
            let (mut next, mut read) = (stacks.clone(), read);
            match step {
                PairMove::Expand(side, production) => {
                    next[side] = pushed(deriver, stacks[side].split_last()?.1, production);
                }
                PairMove::Read(symbol) => {
                    next.iter_mut().for_each(|stack| _ = stack.pop());
                    read = len(&[symbol]).saturating_add(read);
                }
            }
            if next.iter().all(|stack| stack.len() <= most_symbols)
                && first_of(deriver, &next[0]).overlaps(&first_of(deriver, &next[1]))
                && seen.insert(next.clone())
            {
                let shortest = len(&next[0]).max(len(&next[1])).saturating_add(read);
                queue.push(Reverse((shortest, states.len())));
                states.push(PairState { stacks: next, read, link: Some((index, step)) });
            }
        }
    }
    None
}

/// Only the first parser with a rule on top expands it, since the order makes no difference.
fn moves(deriver: &Deriver, stacks: &StackPair) -> Vec<PairMove> {
    let tops = [stacks[0].last().copied(), stacks[1].last().copied()];
    let mut moves = Vec::from_iter(tops[0].filter(|_| tops[0] == tops[1]).map(PairMove::Read));
    let (side, rule) = match tops {
        [Some(Symbol::Rule(rule)), _] => (0, rule),
        [_, Some(Symbol::Rule(rule))] => (1, rule),
        _ => return moves,
    };
    moves.extend(deriver.bnf.productions_of(rule).map(|(at, _)| PairMove::Expand(side, at)));
    moves
}

/// The tokens that a parser with this stack can read next.
fn first_of(Deriver { sets, .. }: &Deriver, stack: &[Symbol]) -> TerminalSet {
    let mut first = TerminalSet::default();
    for &symbol in stack.iter().rev() {
        sets.add_first(symbol, &mut first);
        if !sets.is_nullable(symbol) {
            return first;
        }
    }
    first.insert(TerminalId::END);
    first
}
