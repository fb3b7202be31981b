//! The stretch of the parse in which a repair is looked for.
//!
//! The mistake often lies before the token at which the parser gets stuck. So the last tokens up to
//! the error are parsed again, and the state before each of them is kept. Anything further back, as
//! far as the last recovery, can be visited by replaying the parse from a checkpoint.

use alloc::rc::Rc;
use alloc::vec::Vec;

use ll1_engine::{Engine, Failure, Journal, LOOK_BACK, Lexeme, State, Stop};

use super::log::Log;

/// One token, and the parse just before it.
pub(super) struct Site {
    pub state: Rc<State>,
    pub lexeme: Lexeme,
    /// Where to parse from after an edit of this token: before every decision that looked at it.
    pub base: Rc<State>,
}

pub(super) struct Window {
    pub failure: Failure,
    /// Never empty. The last is the token at fault.
    pub sites: Vec<Site>,
    checkpoints: Vec<Rc<State>>,
}

impl Window {
    /// Also takes `state` and `log` to the token at fault. A trial or lookahead may have left the
    /// parse stuck before that token, in another production than the one that reaches it.
    pub fn new(
        engine: &mut Engine,
        state: &mut State,
        log: &mut Log,
        stop: &Stop,
        failure: Failure,
    ) -> Self {
        // Each state comes with the furthest token that the decisions before it have looked at.
        let mut steps = Vec::new();
        engine.steer(&stop.before, failure.at.place(), &mut |engine, arrived| {
            *state = stop.before.clone();
            log.rewind(state.logged);
            engine.reset();
            while state.count < arrived.count {
                let lexeme = engine.read(state.at, &state.stack);
                if arrived.count - state.count < LOOK_BACK {
                    steps.push((Rc::new(state.clone()), lexeme, engine.looked()));
                }
                if engine.feed(state, &lexeme, log).is_err() {
                    break;
                }
            }
        });
        let lexeme = match state.at.place() == failure.at.place() {
            true => engine.culprit(&failure),
            false => engine.read(state.at, &state.stack),
        };
        steps.push((Rc::new(state.clone()), lexeme, engine.looked()));
        let site = |index: usize| {
            let (state, lexeme, _) = steps[index].clone();
            let unaffected = steps[..=index].iter().rfind(|(.., seen)| *seen < state.at.place());
            Site { base: unaffected.unwrap_or(&steps[0]).0.clone(), state, lexeme }
        };
        let sites = (0..steps.len()).map(site).collect();
        Self { failure, sites, checkpoints: core::mem::take(&mut log.checkpoints) }
    }

    /// The index of the token at fault.
    pub fn last(&self) -> usize {
        self.sites.len() - 1
    }

    /// The token at fault.
    pub fn culprit(&self) -> Lexeme {
        self.sites[self.last()].lexeme
    }

    /// Parses again from before the byte `from` up to the token at fault. It shows `visit` each token,
    /// after the base for an edit of it and the state before it.
    pub fn replay(
        &self,
        engine: &mut Engine,
        from: usize,
        mut visit: impl FnMut(&Engine, &Rc<State>, &State, Lexeme),
    ) {
        let skipped = self.checkpoints[1..].partition_point(|state| state.last.end < from);
        let mut checkpoints = &self.checkpoints[skipped..];
        let mut state = State::clone(&checkpoints[0]);
        while state.at.place() <= self.failure.at.place() && !state.stack.is_empty() {
            if checkpoints.get(1).is_some_and(|next| next.count == state.count) {
                checkpoints = &checkpoints[1..];
            }
            let lexeme = engine.read(state.at, &state.stack);
            visit(engine, &checkpoints[0], &state, lexeme);
            if engine.feed(&mut state, &lexeme, &mut ()).is_err() {
                break;
            }
        }
    }
}
