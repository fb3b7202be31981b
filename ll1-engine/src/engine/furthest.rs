//! The first token that no sentence has there, and the terminals that some sentence has.
//!
//! With one token of lookahead that is where the parser is stuck. A decision that looked further may
//! have seen the bad token and gone wrong before it: for `S -> a b | a c d` on `a c x`, a trial fails
//! at `x`, but the parser may be stuck at `c`. Then the last stretch is parsed again with the input
//! cut at the suspect token, and every way that gets there says what it expects. After a scan over a
//! bracket group that token may be far ahead, and is found by a binary search.

use alloc::vec::Vec;

use ll1_grammar::{Stack, TerminalId, TerminalSet};

use super::{Branches, Engine, Purpose, State, Stop, Stuck};
use crate::{Context, Cursor, Lexeme, Place};

/// How many guesses at the tokens beyond a cut are tried.
const MOST_WAYS: usize = 4096;
/// How many more ways are tried for each bracket group that is open at the cut.
const WAYS_FOR_A_GROUP: usize = 32;

pub struct Failure {
    pub at: Cursor,
    pub why: Stuck,
    pub expected: TerminalSet,
    /// The parse at that token, on one of the ways that get there.
    pub state: State,
}

/// What the engine's observer is told while it works out what can come at a token.
pub enum Arrival<'a> {
    /// The stacks that it was told of so far were for another token.
    Forget,
    /// One way gets to the token with this stack.
    With(&'a Stack),
}

pub(super) fn find(engine: &mut Engine, stuck: &State, stop: &Stop) -> Failure {
    let (tried, peeked, scanned) = (engine.tried, engine.peeked, engine.scanned);
    let tables = engine.job.tables;
    let is_in_trial = match stop.why {
        Stuck::TooDeep => tried.1 == Stuck::TooDeep,
        _ => tried.0.place() > stuck.at.place(),
    };
    let (mut at, mut why) = if is_in_trial { tried } else { (stuck.at, stop.why) };
    if why == Stuck::TooDeep || engine.looked() < at.place() {
        return Failure { at, why, expected: engine.expected_by(stuck), state: stuck.clone() };
    }
    if at.place() < scanned {
        at = engine.last_reached(&stop.before, at, scanned);
    }
    let mut expected = engine.expected_at(&stop.before, at.place());
    while at.place() < peeked && !engine.is_cut(at) {
        // Only a parse that gets there knows which tokens are skipped.
        let lexeme = match tables.regions.as_ref().and_then(|_| engine.state_at(&stop.before, at)) {
            Some(state) => engine.read_in(at, Context::Stuck(&expected, &state.stack, tables)),
            None => engine.read_in(at, Context::Among(&expected)),
        };
        let further = engine.expected_at(&stop.before, lexeme.next.place());
        if further.is_empty() || lexeme.kind == TerminalId::END {
            break;
        }
        (at, expected) = (lexeme.next, further);
    }
    let steered = (stuck.at.place() != at.place()).then(|| engine.state_at(&stop.before, at));
    let state = steered.flatten().unwrap_or_else(|| stuck.clone());
    if stuck.at.place() < scanned && !engine.is_cut(at) {
        let culprit = engine.read_in(at, Context::Stuck(&expected, &state.stack, tables));
        why = engine.why_stuck(&stop.before, at, culprit.next);
    }
    Failure { at, why, expected, state }
}

impl Engine<'_> {
    pub fn failure(&mut self, stuck: &State, stop: &Stop) -> Failure {
        self.observe(Arrival::Forget);
        let failure = match self.job.methods.find_furthest {
            Some(find) => find(self, stuck, stop),
            None => {
                let (expected, state) = (self.expected_by(stuck), stuck.clone());
                Failure { at: stuck.at, why: stop.why, expected, state }
            }
        };
        self.observe(Arrival::With(&failure.state.stack));
        failure
    }

    pub(super) fn observe(&mut self, arrival: Arrival) {
        if let Some(observer) = &mut self.observer {
            observer(arrival);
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
        self.observe(Arrival::Forget);
        let purpose = Purpose::Expect(TerminalSet::EMPTY);
        match self.cut_short(cut, purpose, &mut |engine| {
            _ = engine.find_way(before, &|_| false, &mut |_, _| {})
        }) {
            Purpose::Expect(expected) => expected,
            _ => TerminalSet::EMPTY,
        }
    }

    /// Runs `work` with trials and lookahead set so that the parse from `before` gets to `cut`, and
    /// tells it the state there. If no way does, it is not run.
    pub fn steer(&mut self, before: &State, cut: Place, work: &mut dyn FnMut(&mut Self, &State)) {
        self.cut_short(cut, Purpose::Steer, &mut |engine| {
            let has_arrived = |state: &State| state.at.place() >= cut;
            if let Some(arrived) = engine.find_way(before, &has_arrived, &mut |_, _| {}) {
                engine.branches.stop_pruning();
                work(engine, &arrived);
            }
        });
    }

    /// The last cursor from `at` up to `limit` that some way from `before` gets to. It looks twice as
    /// far each time, so that it lexes little beyond the error.
    fn last_reached(&mut self, before: &State, at: Cursor, limit: Place) -> Cursor {
        let mut cursors = Vec::from([at]);
        loop {
            let (known, mut last) = (cursors.len(), cursors[cursors.len() - 1]);
            while cursors.len() < 2 * known && last.place() < limit {
                let lexeme = self.read_in(last, Context::Anything);
                if lexeme.kind == TerminalId::END || lexeme.kind == TerminalId::INVALID {
                    break;
                }
                last = lexeme.next;
                cursors.push(last);
            }
            if cursors.len() == known || self.state_at(before, last).is_none() {
                let unknown = cursors.get(known..cursors.len() - 1).unwrap_or_default();
                let reached = unknown.partition_point(|&it| self.state_at(before, it).is_some());
                return cursors[known - 1 + reached];
            }
        }
    }

    /// The parse at a cursor, on one of the ways from `before` that get there.
    fn state_at(&mut self, before: &State, at: Cursor) -> Option<State> {
        let mut state = None;
        self.steer(before, at.place(), &mut |_, arrived| state = Some(arrived.clone()));
        state
    }

    /// Why no way from `before` takes the token between two cursors. The production that a scan
    /// chose may have failed for another reason than those that get this far.
    fn why_stuck(&mut self, before: &State, at: Cursor, next: Cursor) -> Stuck {
        let mut reason = Stuck::Unexpected;
        self.cut_short(next.place(), Purpose::Steer, &mut |engine| {
            engine.find_way(before, &|_| false, &mut |stuck, why| {
                reason = if stuck == at.place() { reason.max(why) } else { reason };
            });
        });
        reason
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
        self.branches = Branches::default();
        self.set_cut(outer.0);
        core::mem::replace(&mut self.purpose, outer.1)
    }

    /// Parses on from `before` in one way after another, until it gets to a state that `is_wanted`.
    /// It tells `on_stuck` where and why each of the others ends.
    fn find_way(
        &mut self,
        before: &State,
        is_wanted: &dyn Fn(&State) -> bool,
        on_stuck: &mut dyn FnMut(Place, Stuck),
    ) -> Option<State> {
        let (mut ways, mut most_groups) = (0, 0);
        while ways < MOST_WAYS + WAYS_FOR_A_GROUP * most_groups {
            self.memory.forget_outcomes();
            let mut state = self.branches.latest_state().unwrap_or(before).clone();
            loop {
                if is_wanted(&state) {
                    return Some(state);
                } else if state.stack.is_empty() {
                    break;
                } else if let Err(why) = self.read_one_token(&mut state) {
                    on_stuck(state.at.place(), why);
                    break;
                }
            }
            (ways, most_groups) = (ways + 1, most_groups.max(self.branches.len()));
            self.guess_again().then_some(())?;
        }
        None
    }

    /// One move of a way. If it fails, the stack is left half changed.
    fn read_one_token(&mut self, state: &mut State) -> Result<(), Stuck> {
        self.branches.before_token(state);
        let (lexeme, mut lowest) = (self.read(state.at, &state.stack), usize::MAX);
        let measure = |stack: &Stack| lowest = lowest.min(stack.frames().len());
        let outcome = self.advance(state, &lexeme, &mut (), measure);
        self.branches.note_unseen(lowest.saturating_sub(1));
        outcome
    }
}
