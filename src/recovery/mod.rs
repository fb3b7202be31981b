//! Parsing to the end of the input, whatever errors it has.
//!
//! At each error, `window` goes over the tokens before it, `repair` looks for an edit, first
//! among those that have `evidence`, and if there is none `resync` skips ahead. `panic_mode` is the
//! textbook's way instead, and `lines` has what `layout` adds. The moves go into a `log`, from which
//! come the trace, the lossless tree and the `plan` for a typed tree.

mod evidence;
mod lines;
mod log;
pub mod mended;
mod panic_mode;
mod plan;
mod proposal;
mod recoverer;
mod repair;
mod resync;
mod window;

use alloc::vec::Vec;

use ll1_runtime::internal::{BitSet, Engine, Failure, Stuck};
use ll1_runtime::{Error, MAX_ERRORS, Recovery};

use crate::errors::too_many;
use evidence::Scene;
pub use log::{Event, Log};
use proposal::Change;
use recoverer::Recoverer;
use resync::QUIET_TOKENS;

/// Echoes are not reported but cost time, so they have a cap too.
const MOST_RECOVERIES: usize = 20 * MAX_ERRORS;

/// What a recovering parse found. The errors are not yet located.
pub struct Findings {
    pub errors: Vec<Error>,
    pub log: Log,
    /// What can come at the engine's cut, if it has one and the parse got there.
    pub expected_at_cut: BitSet,
}

pub fn recover(engine: &mut Engine, log: Log) -> Findings {
    let mut recoverer = Recoverer::new(engine, log);
    let expected_at_cut = recoverer.run(None).unwrap_or_default();
    recoverer.check_replacements();
    Findings { errors: recoverer.errors, log: recoverer.log, expected_at_cut }
}

/// The moves up to the first error that reaches the byte `offset`, and over the token at fault. A
/// repair of that error could read the text before `offset` in another way.
pub fn recover_up_to(engine: &mut Engine, offset: usize) -> Log {
    let mut recoverer = Recoverer::new(engine, Log::ON);
    recoverer.run(Some(offset));
    recoverer.log
}

impl Recoverer<'_, '_> {
    /// Parses to the end of the input. Each round recovers from one error, and there are at most
    /// [`MOST_RECOVERIES`] rounds.
    fn run(&mut self, up_to: Option<usize>) -> Option<BitSet> {
        for recoveries in 0.. {
            self.engine.reset();
            let resumed = self.state.clone();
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
            let window = self.arrive(&stop, &failure);
            let found = window[window.len() - 1].lexeme;
            if up_to.is_some_and(|offset| found.span.end >= offset) {
                self.log.skipped(&found);
                break;
            }
            self.go_on(&Scene { failure: &failure, window: &window, resumed: &resumed });
        }
        None
    }

    fn give_up(&mut self, mut failure: Failure) {
        // After a repair before the last error, this one must still not sort before that.
        failure.at = failure.at.max(self.last_error);
        let error = match failure.why {
            Stuck::TooDeep => self.engine.describe(&failure),
            _ => too_many(self.engine.culprit(&failure).span),
        };
        self.report(error);
        while !self.state.stack.is_empty() {
            self.pop();
        }
    }

    fn go_on(&mut self, scene: &Scene) {
        let failure = scene.failure;
        let culprit = self.engine.culprit(failure);
        let is_invalid = self.engine.is_invalid(&culprit);
        let is_echo = self.state.count < self.quiet_until && !is_invalid;
        let error = (!is_echo).then(|| self.engine.describe(failure));
        if let Some(error) = error.filter(|error| self.is_new(error)) {
            self.last_error = failure.at;
            match self.try_repair(error, scene) {
                Ok(error) => return self.errors.push(error),
                Err(error) => self.report(error),
            }
        }
        match self.engine.job.options.recovery {
            Recovery::Panic => self.panic_mode(),
            _ => {
                self.resynchronise();
                self.quiet_until = self.state.count + QUIET_TOKENS;
            }
        }
    }

    /// The error with its repair, or if none could be made, as it was.
    fn try_repair(&mut self, error: Error, scene: &Scene) -> Result<Error, Error> {
        let repairs = self.engine.job.options.recovery == Recovery::Repair;
        let Some(repair) = repairs.then(|| self.repair(scene)).flatten() else {
            return Err(error);
        };
        if let Change::Reindent(reindentation) = &repair.change {
            return Ok(self.reindented(error, repair.found.span, reindentation));
        }
        let is_shown = !repair.is_far_fetched(&scene.window[scene.last()].lexeme, self.engine);
        Ok(if is_shown { repair.attach(error, self.engine) } else { error })
    }
}
