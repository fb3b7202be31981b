//! Looks for one sentence with two derivations. Finding none proves nothing.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::Explainer;
use super::example::Route;
use crate::analysis::{Conflict, TerminalSet};
use crate::bnf::{NonterminalId, ProductionRef, Symbol, symbols};
use crate::grammar::TerminalId;

const MOST_STATES: usize = 1500;
const MOST_GROWTH: usize = 24;

pub struct Ambiguity {
    pub sentence: Vec<TerminalId>,
    /// The sentence bracketed by each of its two trees.
    pub trees: [String; 2],
}

/// Two parsers that have read the same input. Each stack has its top last.
type Stacks = [Vec<Symbol>; 2];

#[derive(Clone)]
struct State {
    stacks: Stacks,
    /// How many tokens both have read.
    read: usize,
    /// The state before this one, and the move from it.
    link: Option<(usize, DerivationStep)>,
}

#[derive(Clone, Copy)]
enum DerivationStep {
    Expand(usize, ProductionRef),
    /// Both have this symbol on top, and read its shortest sentence.
    Read(Symbol),
}

impl Explainer<'_> {
    /// Runs one parser down each production of the conflict, in step, until their stacks agree.
    pub fn ambiguity(&self, conflict: &Conflict, route: &Route) -> Option<Ambiguity> {
        let context: Vec<_> =
            route.sites.iter().rev().flat_map(|&site| symbols(self.after(site)).rev()).collect();
        let stacks = conflict.productions.map(|production| self.pushed(&context, production));
        let (moves, rest) = self.unify(stacks)?;
        let derive = |side: usize| {
            let mut derivation = self.derive_up_to(route)?;
            derivation.push(conflict.productions[side]);
            for &step in &moves {
                match step {
                    DerivationStep::Expand(own, production) => {
                        derivation.extend((own == side).then_some(production))
                    }
                    DerivationStep::Read(symbol) => {
                        derivation.extend(self.derive_shortest([symbol].into_iter())?.1)
                    }
                }
            }
            derivation.extend(self.derive_shortest(rest.iter().rev().copied())?.1);
            Some(derivation)
        };
        self.bracketed([derive(0)?, derive(1)?])
    }

    /// With `E -> E α` and `E -> β E`, the sentence `β e α` has two trees.
    pub fn operator_ambiguity(&self, rule: NonterminalId) -> Option<Ambiguity> {
        let own = Some(Symbol::Rule(rule));
        let form = |at| symbols(&self.bnf.production(at).steps).collect::<Vec<_>>();
        let operators =
            || self.bnf.productions_of(rule).map(|(at, _)| at).filter(|&at| form(at).len() > 1);
        let left = operators().find(|&at| form(at).first().copied() == own)?;
        let ends_with_own = |at: &ProductionRef| form(*at).last().copied() == own;
        let right = [left].into_iter().chain(operators()).find(ends_with_own)?;
        let shortest = |form: &[Symbol]| Some(self.derive_shortest(form.iter().copied())?.1);
        let (before, after) = (shortest(form(right).split_last()?.1)?, shortest(&form(left)[1..])?);
        let operand = shortest(&[own?])?;
        let route = self.route(rule, None)?;
        let head = self.derive_up_to(&route)?;
        let tail =
            self.derive_shortest(route.sites.iter().flat_map(|&site| symbols(self.after(site))))?.1;
        self.bracketed([
            [&head[..], &[left, right], &before, &operand, &after, &tail].concat(),
            [&head[..], &[right], &before, &[left], &operand, &after, &tail].concat(),
        ])
    }

    fn derive_up_to(&self, route: &Route) -> Option<Vec<ProductionRef>> {
        let mut derivation = Vec::new();
        for &site in route.sites.iter().rev() {
            derivation.push(site.production);
            derivation.extend(self.derive_shortest(symbols(self.before(site)))?.1);
        }
        Some(derivation)
    }

    fn pushed(&self, below: &[Symbol], production: ProductionRef) -> Vec<Symbol> {
        below.iter().copied().chain(symbols(&self.bnf.production(production).steps).rev()).collect()
    }

    /// The moves that make the stacks equal, shortest sentence first, and what is then on them.
    fn unify(&self, start: Stacks) -> Option<(Vec<DerivationStep>, Vec<Symbol>)> {
        let most_symbols = start[0].len().max(start[1].len()) + MOST_GROWTH;
        let len = |stack: &[Symbol]| self.sets.shortest.len(stack.iter().copied());
        let mut seen = HashSet::from([start.clone()]);
        let mut states = vec![State { stacks: start, read: 0, link: None }];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        while states.len() < MOST_STATES {
            let Reverse((_, index)) = queue.pop()?;
            let State { stacks, read, link } = states[index].clone();
            if stacks[0] == stacks[1] {
                let links = std::iter::successors(link, |&(earlier, _)| states[earlier].link);
                let mut moves: Vec<_> = links.map(|(_, step)| step).collect();
                moves.reverse();
                return Some((moves, stacks[0].clone()));
            }
            for step in self.moves(&stacks) {
                let (mut next, mut read) = (stacks.clone(), read);
                match step {
                    DerivationStep::Expand(side, production) => {
                        next[side] = self.pushed(stacks[side].split_last()?.1, production)
                    }
                    DerivationStep::Read(symbol) => {
                        next.iter_mut().for_each(|stack| _ = stack.pop());
                        read = len(&[symbol]).saturating_add(read);
                    }
                }
                if next.iter().all(|stack| stack.len() <= most_symbols)
                    && self.may_agree(&next)
                    && seen.insert(next.clone())
                {
                    queue.push(Reverse((
                        len(&next[0]).max(len(&next[1])).saturating_add(read),
                        states.len(),
                    )));
                    states.push(State { stacks: next, read, link: Some((index, step)) });
                }
            }
        }
        None
    }

    fn moves(&self, stacks: &Stacks) -> Vec<DerivationStep> {
        let tops = [stacks[0].last().copied(), stacks[1].last().copied()];
        let mut moves: Vec<_> =
            tops[0].filter(|_| tops[0] == tops[1]).map(DerivationStep::Read).into_iter().collect();
        let expandable = tops.iter().enumerate().find_map(|(side, top)| match top {
            Some(Symbol::Rule(rule)) => Some((side, *rule)),
            _ => None,
        });
        if let Some((side, rule)) = expandable {
            moves.extend(
                self.bnf
                    .productions_of(rule)
                    .map(|(production, _)| DerivationStep::Expand(side, production)),
            );
        }
        moves
    }

    fn may_agree(&self, stacks: &Stacks) -> bool {
        let [left, right] = stacks.each_ref().map(|stack| {
            let mut first = TerminalSet::default();
            for &symbol in stack.iter().rev() {
                self.sets.add_first(symbol, &mut first);
                if !self.sets.is_nullable(symbol) {
                    return first;
                }
            }
            first.insert(TerminalId::END);
            first
        });
        left.overlaps(&right)
    }
}
