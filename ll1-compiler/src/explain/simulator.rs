//! Runs a sentence through a table's decisions, to tell whether the generated parser would take it.
//!
//! The table may still have conflicts. There the simulator follows every production, as if the
//! conflict will be fixed without losing a sentence.

use ll1_grammar::Level;

use super::examples::Sentence;
use crate::analysis::{Decision, TerminalSet};
use crate::bnf::{Min, NonterminalId, ProductionRef, Symbol};
use crate::grammar::{Grammar, TerminalId};
use crate::index::IdVec;
use crate::table::Table;

const MOST_STEPS: usize = 3000;
const MOST_NESTED_TRIALS: usize = 50;

/// The symbols still to be read, each with its minimum level. The next one is last.
type Goals = Vec<(Symbol, u32)>;

pub struct Simulator<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// For each rule, the tokens on which it still has a conflict.
    open: IdVec<NonterminalId, TerminalSet>,
    sentence: Vec<TerminalId>,
    steps_left: usize,
    nested: usize,
}

impl<'a> Simulator<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let Table { bnf, verdict, .. } = table;
        let mut open = bnf.rules.map(|_| TerminalSet::default());
        verdict.conflicts.iter().for_each(|it| open[it.rule()].add(&it.tokens));
        verdict.unjudged.iter().for_each(|&rule| open[rule] = grammar.terminals.ids().collect());
        Self { grammar, table, open, sentence: Vec::new(), steps_left: 0, nested: 0 }
    }

    /// `None` if it takes too long to tell.
    pub fn accepts(&mut self, sentence @ &Sentence { start, .. }: &Sentence) -> Option<bool> {
        (self.sentence, self.steps_left, self.nested) = (sentence.tokens(), MOST_STEPS, 0);
        let goals = vec![(Symbol::Terminal(TerminalId::END), 0), (Symbol::Rule(start), 0)];
        self.run(goals, 0, &|_| true)
    }

    fn token(&self, at: usize) -> TerminalId {
        self.sentence.get(at).copied().unwrap_or(TerminalId::END)
    }

    /// Whether the goals can be read from `at`, up to a token that `may_end` allows.
    fn run(
        &mut self,
        goals: Goals,
        at: usize,
        may_end: &dyn Fn(TerminalId) -> bool,
    ) -> Option<bool> {
        let mut pending = vec![(goals, at)];
        while let Some((mut goals, at)) = pending.pop() {
            self.steps_left = self.steps_left.checked_sub(1)?;
            let token = self.token(at);
            match goals.pop() {
                None if may_end(token) => return Some(true),
                Some((Symbol::Terminal(wanted), _)) if self.grammar.passes_as(token, wanted) => {
                    pending.push((goals, at + 1));
                }
                None | Some((Symbol::Terminal(_), _)) => {}
                Some((Symbol::Rule(rule), min)) if self.open[rule].contains(token) => {
                    for (production, written) in self.table.bnf.productions_of(rule) {
                        let goals = self.pushed(goals.clone(), production, min);
                        // Without this, left recursion would grow the goals for ever.
                        let needs = self.table.sets.shortest.len(goals.iter().map(|it| it.0));
                        if needs <= self.sentence.len() + 1 - at
                            && written.level.is_none_or(|level| level >= min)
                        {
                            pending.push((goals, at));
                        }
                    }
                }
                Some((Symbol::Rule(rule), min)) => {
                    let mut chosen = self.choose(rule, min, at, &goals);
                    if let [_, _, ..] = chosen {
                        chosen = self.first_that_fits(rule, min, at, chosen)?;
                    }
                    if let [index] = *chosen {
                        pending.push((self.pushed(goals, ProductionRef { rule, index }, min), at));
                    }
                }
            }
        }
        Some(false)
    }

    fn choose(&self, rule: NonterminalId, min: u32, start: usize, below: &Goals) -> &'a [usize] {
        // The ways to read the tokens so far. Those that take a soft keyword as itself come first.
        let mut readings = vec![Vec::new()];
        loop {
            let token = self.token(start + readings[0].len());
            readings = self.longer_readings(&readings, token, (rule, min), below);
            let walk = |tokens: &[TerminalId]| {
                tokens.iter().fold(&self.table.decisions[rule], |decision, &token| {
                    decision.step(token, Level(min), |it| self.can_come(it, below))
                })
            };
            // A token stays a keyword while some reading takes it so and the tree is undecided.
            let certain = readings[0].iter().enumerate().map(|(at, &best)| {
                let is_certain = readings.iter().all(|reading| reading[at] == best);
                if is_certain { best } else { self.token(start + at) }
            });
            let decision = match walk(&Vec::from_iter(certain)) {
                undecided @ Decision::ByToken(_) => undecided,
                _ => walk(&readings[0]),
            };
            let decision = match decision {
                Decision::ByGroups(tree) => self.by_groups(tree, start + 1, min),
                other => other,
            };
            match decision {
                Decision::Take(index) => return std::slice::from_ref(index),
                Decision::ByTrial(order) => return order,
                Decision::ByToken(_) => {}
                _ => return &[],
            }
        }
    }

    /// The leaf of a tree that passes over bracket groups, for the tokens from `at` on.
    fn by_groups(&self, mut decision: &'a Decision, mut at: usize, min: u32) -> &'a Decision {
        loop {
            while let Decision::PastGroup(group) = decision {
                let mut depth = 1;
                while depth > 0 && at < self.sentence.len() {
                    depth += usize::from(group.brackets.openers.contains(self.token(at)));
                    depth -= usize::from(group.brackets.closer == self.token(at));
                    at += 1;
                }
                decision = if depth == 0 { &group.then } else { &group.unclosed };
            }
            (decision, at) = (decision.step(self.token(at), Level(min), |_| false), at + 1);
            if !matches!(decision, Decision::ByToken(_) | Decision::PastGroup(_)) {
                return decision;
            }
        }
    }

    /// Adds a token to each reading. Lookahead that can pass the end of its rule reads a soft
    /// keyword as a name where the real callers allow only that, as the engine does.
    fn longer_readings(
        &self,
        readings: &[Vec<TerminalId>],
        token: TerminalId,
        (rule, min): (NonterminalId, u32),
        below: &Goals,
    ) -> Vec<Vec<TerminalId>> {
        let with = |reading: &Vec<_>, token| [reading, &[token][..]].concat();
        let mut longer = Vec::new();
        if self.table.verdict.asking_callers.contains(&rule) {
            let tokens = [Some(token), self.grammar.terminals[token].soft_as];
            let goals = [below, &[(Symbol::Rule(rule), min)][..]].concat();
            for reading in readings {
                longer.extend(tokens.iter().flatten().map(|&token| with(reading, token)));
            }
            longer.retain(|reading| self.can_start_with(goals.clone(), reading));
        }
        if longer.is_empty() { vec![with(&readings[0], token)] } else { longer }
    }

    /// Whether the goals can derive something that starts with exactly these terminals. The search
    /// is bounded, because the table may still have left recursion, and says yes at its bound.
    fn can_start_with(&self, goals: Goals, terminals: &[TerminalId]) -> bool {
        let mut pending = vec![(goals, terminals)];
        for _ in 0..MOST_STEPS {
            let Some((mut goals, rest)) = pending.pop() else { return false };
            let Some(&next) = rest.first() else { return true };
            match goals.pop() {
                // Only a trial runs without its callers, and anything may follow it.
                None => return true,
                Some((Symbol::Terminal(wanted), _)) if wanted == next => {
                    pending.push((goals, &rest[1..]));
                }
                Some((Symbol::Terminal(_), _)) => {}
                Some((Symbol::Rule(rule), min)) => {
                    for (production, written) in self.table.bnf.productions_of(rule) {
                        let goals = self.pushed(goals.clone(), production, min);
                        if written.level.is_none_or(|level| level >= min)
                            && self.can_come(next, &goals)
                        {
                            pending.push((goals, rest));
                        }
                    }
                }
            }
        }
        true
    }

    fn can_come(&self, keyword: TerminalId, goals: &Goals) -> bool {
        let sets = &self.table.sets;
        let mut next = goals.iter().rev().map(|goal| goal.0);
        let decisive = next.find(|&it| sets.can_start(it, keyword) || !sets.is_nullable(it));
        decisive.is_none_or(|symbol| sets.can_start(symbol, keyword))
    }

    fn first_that_fits(
        &mut self,
        rule: NonterminalId,
        min: u32,
        at: usize,
        order: &'a [usize],
    ) -> Option<&'a [usize]> {
        let (grammar, follow) = (self.grammar, self.table.sets.whole_follow(&self.table.bnf, rule));
        let may_end = |token| follow.iter().any(|wanted| grammar.passes_as(token, wanted));
        self.nested = Some(self.nested + 1).filter(|&nested| nested < MOST_NESTED_TRIALS)?;
        let mut fitting: &[usize] = &[];
        for index in order {
            let goals = self.pushed(Vec::new(), ProductionRef { rule, index: *index }, min);
            if self.run(goals, at, &may_end)? {
                // An operator that is too loose is left to an enclosing loop. To stop is the last way.
                let level = self.table.bnf.rules[rule].productions[*index].level;
                let is_too_loose = level.is_some_and(|level| level < min);
                fitting = if is_too_loose {
                    &order[order.len() - 1..]
                } else {
                    std::slice::from_ref(index)
                };
                break;
            }
        }
        self.nested -= 1;
        Some(fitting)
    }

    fn pushed(&self, mut goals: Goals, production: ProductionRef, inherited: u32) -> Goals {
        for step in self.table.bnf.production(production).steps.iter().rev() {
            let min = match step.as_call().map(|call| call.min) {
                Some(Min::Inherited) => inherited,
                Some(Min::Operand { level, .. }) => level,
                Some(Min::Any) | None => 0,
            };
            goals.extend(step.symbol().map(|symbol| (symbol, min)));
        }
        goals
    }
}
