//! Tells a cascade of errors from several mistakes.
//!
//! If text is read as something that it is not, as prose is when its comment has lost its opener,
//! then each repair gets only a few tokens further than the last. Such errors follow from the first.
//! So once a run of them is long enough, all but its first are taken back, and nothing more is
//! reported until a longer stretch has parsed.

use ll1_engine::Place;

use super::candidate::Candidate;
use super::recoverer::Recoverer;
use super::window::Window;

/// An error continues a run if it is at most this many tokens after the last.
const NEAR: usize = 3;
/// A run of this many errors is a cascade.
const LEAST_ERRORS: usize = 3;
/// A cascade ends where this many tokens parse.
pub(super) const CALM_TOKENS: usize = 12;

/// The latest errors, as long as each is near the one before.
pub(super) enum Run {
    None,
    Growing {
        /// The index of its first error.
        first: usize,
        /// The last place at which an error continues the run.
        reach: Place,
    },
    Cascade,
}

impl Recoverer<'_, '_> {
    /// Whether the error at the end of `window` is part of a cascade. If it is the one that shows
    /// this, the earlier errors of the cascade are taken back. Text that is no token starts none.
    pub(super) fn joins_cascade(&mut self, window: &Window) -> bool {
        let (at, is_invalid) = (window.failure.at, self.engine.is_invalid(&window.culprit()));
        let first = match self.run {
            Run::Cascade if self.state.count < self.quiet_until => return true,
            _ if !is_invalid && self.state.count < self.quiet_until => return false,
            Run::Growing { first, reach } if at.place() <= reach => first,
            _ if is_invalid => return false,
            _ => self.errors.len(),
        };
        if self.errors.len() - first + 1 < LEAST_ERRORS {
            self.run = Run::Growing { first, reach: self.ahead(at, NEAR) };
            return false;
        }
        while self.errors.len() > first + 1 {
            self.errors.pop();
            self.log.retract_error();
        }
        // The cascade shows that the repair of its first error was wrong.
        self.errors[first].1 = None;
        self.run = Run::Cascade;
        true
    }

    /// Ends the run after a repair that supplies a separator, since whoever leaves one out often does
    /// so again.
    pub(super) fn note_repair(&mut self, repair: &Candidate) {
        let tables = self.engine.job.tables;
        let last = repair.inserted().last().and_then(|kind| tables.terminal(kind).literal());
        let keeps_words = repair.is_insertion() || tables[repair.found.kind].structural;
        if keeps_words && matches!(last, Some("," | ";")) {
            self.run = Run::None;
        }
    }
}
