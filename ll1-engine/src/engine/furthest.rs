//! The first token that no sentence has there, and the terminals that some sentence has.
//!
//! With one token of lookahead that is where the parser is stuck. A decision that looked further may
//! have seen the bad token and gone wrong before it: for `S -> a b | a c d` on `a c x`, a trial fails
//! at `x`, but the parser may be stuck at `c`. Then the last stretch is parsed again with the input
//! cut at the suspect token, and every way that gets there says what it expects.

use ll1_grammar::{TerminalId, TerminalSet};

use super::{Engine, Purpose, State, Stop, Stuck};
use crate::{Context, Cursor, Lexeme, Place};

/// How many guesses at the tokens beyond a cut are tried.
const MOST_WAYS: usize = 4096;

pub struct Failure {
    pub at: Cursor,
    pub why: Stuck,
    pub expected: TerminalSet,
    /// The parse at that token, on one of the ways that get there.
    pub state: State,
}

pub(super) fn find(engine: &mut Engine, stuck: &State, stop: &Stop) -> Failure {
    let (tried, peeked) = (engine.tried, engine.peeked);
    let is_in_trial = match stop.why {
        Stuck::TooDeep => tried.1 == Stuck::TooDeep,
        _ => tried.0.place() > stuck.at.place(),
    };
    let (mut at, why) = if is_in_trial { tried } else { (stuck.at, stop.why) };
    if why == Stuck::TooDeep || engine.looked() < at.place() {
        return Failure { at, why, expected: engine.expected_by(stuck), state: stuck.clone() };
    }
    let mut expected = engine.expected_at(&stop.before, at.place());
    while at.place() < peeked && !engine.is_cut(at) {
        let lexeme = engine.read_in(at, Context::Among(&expected));
        let further = engine.expected_at(&stop.before, lexeme.next.place());
        if further.is_empty() || lexeme.kind == TerminalId::END {
            break;
        }
        (at, expected) = (lexeme.next, further);
    }
    let mut state = stuck.clone();
    if state.at.place() != at.place() {
        engine.steer(&stop.before, at.place(), &mut |_, arrived| state = arrived.clone());
    }
    Failure { at, why, expected, state }
}

impl Engine<'_> {
    pub fn failure(&mut self, stuck: &State, stop: &Stop) -> Failure {
        match self.job.methods.find_furthest {
            Some(find) => find(self, stuck, stop),
            None => {
                let (expected, state) = (self.expected_by(stuck), stuck.clone());
                Failure { at: stuck.at, why: stop.why, expected, state }
            }
        }
    }

    /// The token at fault.
    pub fn culprit(&mut self, failure: &Failure) -> Lexeme {
        let Failure { at, expected, state, .. } = failure;
        self.read_in(*at, Context::Stuck(expected, &state.stack, self.job.tables))
    }

    pub fn expected_by(&self, state: &State) -> TerminalSet {
        let tables = self.job.tables;
        tables.terminals_where(|id| state.stack.expects(tables, id))
    }

    /// What can come at `cut` on any way from `before`. It is empty if no way gets there.
    pub fn expected_at(&mut self, before: &State, cut: Place) -> TerminalSet {
        let purpose = Purpose::Expect(TerminalSet::EMPTY);
        match self.cut_short(cut, purpose, &mut |engine| _ = engine.find_way(before, &|_| false)) {
            Purpose::Expect(expected) => expected,
            _ => TerminalSet::EMPTY,
        }
    }

    /// Runs `work` with trials and lookahead set so that the parse from `before` gets to `cut`, and
    /// tells it the state there. If no way does, it is not run.
    pub fn steer(&mut self, before: &State, cut: Place, work: &mut dyn FnMut(&mut Self, &State)) {
        self.cut_short(cut, Purpose::Steer, &mut |engine| {
            if let Some(arrived) = engine.find_way(before, &|state| state.at.place() >= cut) {
                work(engine, &arrived);
            }
        });
    }

    fn cut_short(
        &mut self,
        cut: Place,
        purpose: Purpose,
        work: &mut dyn FnMut(&mut Self),
    ) -> Purpose {
        let outer = (self.cut, core::mem::replace(&mut self.purpose, purpose));
        self.cut = cut.min(self.cut);
        self.guesses.clear();
        work(self);
        self.guesses.clear();
        self.set_cut(outer.0);
        core::mem::replace(&mut self.purpose, outer.1)
    }

    /// Parses on from `before` under one guess after another, until it stops as `is_wanted`.
    fn find_way(&mut self, before: &State, is_wanted: &dyn Fn(&State) -> bool) -> Option<State> {
        for _ in 0..MOST_WAYS {
            self.memory.forget_outcomes();
            let mut state = before.clone();
            self.run(&mut state, &mut ());
            if is_wanted(&state) {
                return Some(state);
            }
            self.guess_again().then_some(())?;
        }
        None
    }
}
