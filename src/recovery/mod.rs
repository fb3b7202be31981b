//! Error recovery: parses to the end of the input, whatever errors it has.
//!
//! The table-driven engine runs until it is stuck. Recovery then reports the error, changes the
//! state of the parse so that it can go on, and runs the engine again. It has three ways to do that:
//!
//! - [`search`] looks for a repair, which changes one token at or before the error, or finishes one
//!   line. It tries each [`candidate`] by parsing on, beginning with those that have [`evidence`] in
//!   the text.
//! - If there is no repair, [`resync`] skips to a token that an open rule can take.
//! - [`panic_mode`] is the textbook's method, which the user can choose in place of those two.
//!
//! Errors that only follow from another form a [`cascade`], and are not reported.
//!
//! Every move goes into the [`log`]. The trace, the lossless tree and the [`plan`] for a
//! [`typed_tree`] are all made from that.

mod candidate;
mod cascade;
mod evidence;
mod layout;
mod line;
mod log;
mod panic_mode;
mod plan;
mod recoverer;
mod resync;
mod search;
mod shortest;
mod suggestion;
mod text;
pub mod typed_tree;
mod window;

use alloc::vec::Vec;

use ll1_engine::{Engine, Failure, Stuck};
use ll1_grammar::{TerminalId, TerminalSet};
use ll1_runtime::{Error, MAX_ERRORS, Recovery};

use crate::errors::too_many;
use cascade::CALM_TOKENS;
pub use log::{Event, Log};
use recoverer::Recoverer;
use resync::QUIET_TOKENS;
use suggestion::Suggestion;
use window::Window;

/// Cascading errors are not reported, but they cost time, so all recoveries together have a cap.
const MOST_RECOVERIES: usize = 20 * MAX_ERRORS;

/// What a recovering parse found. The errors have no line and column yet.
pub struct Findings {
    pub errors: Vec<Error>,
    pub log: Log,
    /// What can come at the engine's cut, if it has one and the parse got there.
    pub expected_at_cut: TerminalSet,
}

pub fn recover(engine: &mut Engine, log: Log) -> Findings {
    let mut recoverer = Recoverer::new(engine, log);
    let expected_at_cut = recoverer.run(None).unwrap_or_default();
    let Recoverer { errors, log, .. } = recoverer;
    Findings { errors: suggestion::attach_all(engine, errors), log, expected_at_cut }
}

/// The moves up to the first error that reaches the byte `offset`, and over the token at fault. That
/// error is not repaired, since a repair could read the text before `offset` in another way.
pub fn recover_up_to(engine: &mut Engine, offset: usize) -> Log {
    let mut recoverer = Recoverer::new(engine, Log::ON);
    recoverer.run(Some(offset));
    recoverer.log
}

impl Recoverer<'_, '_> {
    /// Parses to the end of the input, or to the engine's cut, where it returns what can come next.
    /// Each round recovers from one error, and there are at most [`MOST_RECOVERIES`] rounds.
    fn run(&mut self, up_to: Option<usize>) -> Option<TerminalSet> {
        for recoveries in 0.. {
            self.engine.reset();
            self.log.restart_checkpoints(&self.state);
            let stop = self.engine.run(&mut self.state, &mut self.log)?;
            let failure = self.engine.failure(&self.state, &stop);
            if self.engine.is_cut(failure.at) {
                return Some(failure.expected);
            }
            let is_exhausted = self.errors.len() >= MAX_ERRORS || recoveries == MOST_RECOVERIES;
            if is_exhausted || failure.why == Stuck::TooDeep {
                self.give_up(failure);
                break;
            }
            let window = Window::new(self.engine, &mut self.state, &mut self.log, &stop, failure);
            if up_to.is_some_and(|offset| window.culprit().span.end >= offset) {
                self.log.skipped(&window.culprit());
                break;
            }
            self.recover_from(&window);
        }
        None
    }

    /// Reports a last error and empties the stack.
    fn give_up(&mut self, mut failure: Failure) {
        // A repair may have moved the parse back before the last error, but errors stay in order.
        failure.at = failure.at.max(self.last_error);
        // In another context, what was trivia before the last error can be a token.
        let last_start = self.errors.last().map_or(0, |(error, _)| error.span().start);
        let mut culprit = self.engine.culprit(&failure);
        while culprit.span.start < last_start && culprit.kind != TerminalId::END {
            failure.at = culprit.next;
            culprit = self.engine.culprit(&failure);
        }
        let error = match failure.why {
            Stuck::TooDeep => self.engine.describe(&failure),
            _ => too_many(culprit.span),
        };
        self.report(error);
        while !self.state.stack.is_empty() {
            self.pop();
        }
    }

    /// Reports the error at the end of `window`, unless it follows from the last, and gets past it.
    fn recover_from(&mut self, window: &Window) {
        let (failure, method) = (&window.failure, self.engine.job.options.recovery);
        let is_in_cascade = method == Recovery::Repair && self.joins_cascade(window);
        let is_quiet =
            self.state.count < self.quiet_until && !self.engine.is_invalid(&window.culprit());
        let error = (!is_in_cascade && !is_quiet).then(|| self.engine.describe(failure));
        if let Some(error) = error.filter(|error| self.is_new(error)) {
            self.last_error = failure.at;
            if method == Recovery::Repair
                && let Some(repair) = self.repair(window)
            {
                self.note_repair(&repair);
                let suggestion =
                    Suggestion::of(self.engine, &repair, &window.culprit(), &self.state);
                return self.errors.push((error, suggestion));
            }
            self.report(error);
        }
        if method == Recovery::Panic {
            return self.panic_mode();
        }
        self.resynchronise(is_in_cascade);
        self.quiet_until =
            self.state.count + if is_in_cascade { CALM_TOKENS } else { QUIET_TOKENS };
    }
}
