//! Trial parses for `#[backtrack]`. Each decision is made once for each place and remembered, and
//! nested decisions wait on the heap, so neither time nor the stack can blow up.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;

use super::machine::{Choice, Fed, Machine, Stuck};
use super::predict::Call;
use super::tokens::Place;
use super::{Engine, Log};
use crate::tables::{BitSet, ProductionId};

#[derive(Default)]
pub(super) struct Trials {
    outcomes: BTreeMap<(Place, Call), Outcome>,
    furthest: (usize, Stuck),
    /// The token at which to collect what the trials expect.
    watched: Option<usize>,
    expected: BitSet,
}

/// How far one production got.
#[derive(Clone, Copy)]
struct Outcome {
    production: ProductionId,
    reached: Place,
    finished: bool,
}

/// A decision that is being made.
struct Decision {
    call: Call,
    start: Place,
    /// The productions after the one on trial, the next last.
    untried: Vec<ProductionId>,
    production: ProductionId,
    machine: Machine,
    at: Place,
    best: Option<Outcome>,
}

impl Trials {
    pub fn watching(index: usize) -> Self {
        Self { watched: Some(index), ..Self::default() }
    }

    pub fn any_ran(&self) -> bool {
        !self.outcomes.is_empty()
    }

    pub fn furthest(&self) -> (usize, Stuck) {
        self.furthest
    }

    pub fn into_expected(self) -> BitSet {
        self.expected
    }

    /// The production for the real parse. If none matched it is the one that got furthest, so that
    /// the error, and recovery, happen there.
    pub fn choice(&self, call: Call, place: Place) -> Choice {
        let outcome = self.outcomes.get(&(place, call));
        outcome.map_or(Choice::Unknown, |outcome| Choice::Expand(outcome.production))
    }
}

impl Engine<'_> {
    /// Tries the productions of `call` at `place`, and remembers the outcome.
    pub(super) fn decide(&mut self, call: Call, place: Place) {
        let mut open = vec![self.open_decision(call, place)];
        while let Some(decision) = open.last_mut() {
            match self.run_trial(decision) {
                Err(inner) => {
                    let place = decision.at;
                    open.push(self.open_decision(inner, place));
                }
                Ok(outcome) => {
                    if let Some(outcome) = self.judge(decision, outcome) {
                        let key = (decision.start, decision.call);
                        self.trials.outcomes.insert(key, outcome);
                        open.pop();
                    }
                }
            }
        }
    }

    fn open_decision(&mut self, call: Call, start: Place) -> Decision {
        let tables = self.job.tables;
        // A soft keyword that could follow the rule leaves nothing to try, so here it cannot.
        let kind = tables.reading(call.rule, self.tokens.kind(start), || false);
        let mut untried: Vec<_> = tables.candidates(call, kind).collect();
        untried.reverse();
        let first = ProductionId(tables.bnf[call.rule].productions.start);
        let production = untried.pop().unwrap_or(first);
        Decision {
            call,
            start,
            untried,
            production,
            machine: Machine::for_trial(tables, production, call.min),
            at: start,
            best: None,
        }
    }

    /// Runs the production on trial to its end, or to an inner decision that must come first.
    fn run_trial(&mut self, decision: &mut Decision) -> Result<Outcome, Call> {
        let (tables, mut log) = (self.job.tables, Log::OFF);
        loop {
            let at = decision.at;
            let kind = self.tokens.kind(at);
            let reached = Cell::new(at);
            let decided = |call| match self.trials.outcomes.get(&(at, call)) {
                None => Choice::Unknown,
                Some(inner) if !inner.finished => {
                    reached.set(inner.reached);
                    Choice::Fails
                }
                Some(inner) if inner.reached == at => Choice::MatchesNothing,
                Some(inner) => Choice::EndsAt(inner.reached),
            };
            let stuck = match decision.machine.feed(tables, kind, &decided, &mut log) {
                Fed::Undecided(call) => return Err(call),
                Fed::Matched => {
                    decision.at = at.next();
                    continue;
                }
                Fed::Jumped(end) => {
                    decision.at = end;
                    continue;
                }
                Fed::Finished => None,
                Fed::Stuck(why) => Some(why),
            };
            let trials = &mut self.trials;
            if at.index > trials.furthest.0 {
                trials.furthest = (at.index, stuck.unwrap_or_default());
            }
            if trials.watched.map(Place::of) == Some(at) {
                decision.machine.add_expected(tables, &mut trials.expected);
            }
            return Ok(Outcome {
                production: decision.production,
                reached: reached.get(),
                finished: stuck.is_none(),
            });
        }
    }

    /// The outcome of the whole decision, or `None` after putting the next production on trial.
    fn judge(&mut self, decision: &mut Decision, outcome: Outcome) -> Option<Outcome> {
        let tables = self.job.tables;
        let follow = tables.bnf[decision.call.rule].follow;
        if outcome.finished && tables.is_in(self.tokens.kind(outcome.reached), follow) {
            return Some(outcome);
        }
        let merit = |outcome: Outcome| (outcome.reached.index, outcome.finished);
        if decision.best.is_none_or(|best| merit(outcome) > merit(best)) {
            decision.best = Some(outcome);
        }
        let Some(next) = decision.untried.pop() else {
            return decision.best;
        };
        decision.production = next;
        decision.machine = Machine::for_trial(tables, next, decision.call.min);
        decision.at = decision.start;
        None
    }
}
