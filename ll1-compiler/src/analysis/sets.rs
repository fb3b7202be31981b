//! Nullable, FIRST and FOLLOW. Each rule starts with the terminals that its set has directly, and
//! then gathers those of the sets that it includes, in one pass over the graph of inclusions.

use super::{Shortest, TerminalSet};
use crate::bnf::{Bnf, Min, NonterminalId, Role, Step, Symbol, symbols};
use crate::grammar::TerminalId;
use crate::graph::{self, Graph};
use crate::index::IdVec;

pub struct Sets {
    pub shortest: Shortest,
    pub first: IdVec<NonterminalId, TerminalSet>,
    /// FOLLOW without the operators that follow their own operands, since levels settle those. An
    /// operator that is still in its own rule's set comes from outside, and is a real conflict.
    pub follow: IdVec<NonterminalId, TerminalSet>,
}

/// The terminals that are in two or more of the sets.
pub fn contested(sets: &[TerminalSet]) -> TerminalSet {
    let (mut seen, mut contested) = (TerminalSet::default(), TerminalSet::default());
    for set in sets {
        contested.add(&set.shared(&seen));
        seen.add(set);
    }
    contested
}

impl Sets {
    pub fn of(bnf: &Bnf) -> Self {
        let empty = || bnf.rules.map(|_| TerminalSet::default());
        let mut sets = Self { shortest: Shortest::of(bnf), first: empty(), follow: empty() };
        sets.first = sets.gather_first(bnf);
        sets.follow = sets.gather_follow(bnf);
        sets
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if self.shortest.is_nullable(rule))
    }

    pub fn all_nullable(&self, steps: &[Step]) -> bool {
        symbols(steps).all(|symbol| self.is_nullable(symbol))
    }

    /// The symbols that `steps` can start with, by position: up to the first that cannot be empty.
    pub fn leading<'a>(&'a self, steps: &'a [Step]) -> impl Iterator<Item = (usize, Symbol)> + 'a {
        let mut open = true;
        let all = steps.iter().enumerate().filter_map(|(at, step)| Some((at, step.symbol()?)));
        all.take_while(move |&(_, symbol)| std::mem::replace(&mut open, self.is_nullable(symbol)))
    }

    pub fn first_of(&self, steps: &[Step]) -> TerminalSet {
        let mut first = TerminalSet::default();
        self.leading(steps).for_each(|(_, symbol)| self.add_first(symbol, &mut first));
        first
    }

    pub fn add_first(&self, symbol: Symbol, set: &mut TerminalSet) {
        match symbol {
            Symbol::Terminal(terminal) => set.insert(terminal),
            Symbol::Rule(rule) => set.add(&self.first[rule]),
        }
    }

    pub fn can_start(&self, symbol: Symbol, terminal: TerminalId) -> bool {
        match symbol {
            Symbol::Terminal(own) => own == terminal,
            Symbol::Rule(rule) => self.first[rule].contains(terminal),
        }
    }

    /// Whether the steps can start with the terminal.
    pub fn can_begin(&self, steps: &[Step], terminal: TerminalId) -> bool {
        self.leading(steps).any(|(_, symbol)| self.can_start(symbol, terminal))
    }

    /// For each rule, the rules that it can end with.
    pub fn right_corners(&self, bnf: &Bnf) -> Graph<NonterminalId> {
        let mut corners = bnf.rules.map(|_| Vec::new());
        for (site, call) in bnf.calls().filter(|&(site, _)| self.all_nullable(bnf.after(site))) {
            corners[site.production.rule].push(call.rule);
        }
        corners
    }

    /// The terminals that can come right after a terminal, anywhere in the grammar.
    pub fn after(&self, bnf: &Bnf, terminal: TerminalId) -> TerminalSet {
        let mut after = TerminalSet::default();
        for (at, production) in bnf.productions() {
            for (index, step) in production.steps.iter().enumerate() {
                if matches!(*step, Step::Token(id, _) if id == terminal) {
                    let rest = &production.steps[index + 1..];
                    after.add(&self.first_of(rest));
                    if self.all_nullable(rest) {
                        after.add(&self.follow[at.rule]);
                    }
                }
            }
        }
        after
    }

    /// The textbook's FOLLOW, with the operators.
    pub fn whole_follow(&self, bnf: &Bnf, rule: NonterminalId) -> TerminalSet {
        let mut follow = self.follow[rule].clone();
        let is_loop = bnf.rules[rule].role == Role::Operators;
        if let Some(operators) = bnf.operators_of(rule).or(is_loop.then_some(rule)) {
            follow.add(&self.first[operators]);
        }
        follow
    }

    fn gather_first(&self, bnf: &Bnf) -> IdVec<NonterminalId, TerminalSet> {
        let mut direct = self.first.clone();
        let mut includes = bnf.rules.map(|_| Vec::new());
        for (at, production) in bnf.productions() {
            for (_, symbol) in self.leading(&production.steps) {
                match symbol {
                    Symbol::Terminal(terminal) => direct[at.rule].insert(terminal),
                    Symbol::Rule(rule) => includes[at.rule].push(rule),
                }
            }
        }
        graph::gather(&includes, direct, TerminalSet::add)
    }

    fn gather_follow(&self, bnf: &Bnf) -> IdVec<NonterminalId, TerminalSet> {
        let mut direct = self.follow.clone();
        let mut includes = bnf.rules.map(|_| Vec::new());
        bnf.starts.iter().for_each(|&start| direct[start].insert(TerminalId::END));
        let reachable = bnf.reachable();
        for (at, production) in bnf.productions().filter(|(at, _)| reachable[at.rule]) {
            let (mut after, mut at_end) = (TerminalSet::default(), true);
            for step in production.steps.iter().rev() {
                let Some(symbol) = step.symbol() else { continue };
                match step.as_call().map(|call| (call.rule, call.min)) {
                    Some((rule, Min::Operand { operators, .. })) => includes[rule].push(operators),
                    Some((rule, _)) => {
                        direct[rule].add(&after);
                        includes[rule].extend(at_end.then_some(at.rule));
                    }
                    None => {}
                }
                if !self.is_nullable(symbol) {
                    (after, at_end) = (TerminalSet::default(), false);
                }
                self.add_first(symbol, &mut after);
            }
        }
        graph::gather(&includes, direct, TerminalSet::add)
    }
}
