//! Makes a prefix under `#[backtrack]` agree with `parse` on the text that it takes.
//!
//! A trial succeeds only if the token after it can follow the rule, so it depends on text beyond its
//! own match. For `S -> "a" S? "b"+` on `a a b b a`, the inner list stops after one `b`, because the
//! last `a` cannot follow the second. That yields the prefix `a a b b`, which `parse` refuses. So the
//! end of the prefix is found first, and the real parse runs with trials and lookahead that see
//! the end of input there.

use ll1_grammar::Stack;

use super::{Engine, Progress};
use crate::{Cursor, Place};

/// Once the trials see the end, the match can come out at another length, and is then measured again.
const MOST_ROUNDS: usize = 8;

impl Engine<'_> {
    /// Where trials must see the end of input, in a match of the start rule from `origin`.
    pub(crate) fn end_of_prefix(&mut self, origin: Cursor) -> Place {
        (self.job.origin, self.job.end) = (origin, Place::PAST_THE_END);
        for _ in 0..MOST_ROUNDS {
            self.memory.forget_outcomes();
            match self.match_start_rule() {
                Some(end) if end != self.job.end => self.job.end = end,
                _ => break,
            }
        }
        self.memory.forget_outcomes();
        self.job.end
    }

    /// The place after the last token of the match, if there is one.
    fn match_start_rule(&mut self) -> Option<Place> {
        // The oldest frame is the end of input, which a prefix does not need.
        let is_unfinished = |stack: &Stack| stack.frames().len() > 1;
        let mut state = self.start();
        while is_unfinished(&state.stack) {
            let lexeme = self.read(state.at, &state.stack);
            while is_unfinished(&state.stack) {
                match self.decided_step(&mut state, &lexeme) {
                    Progress::Matched => {
                        state.at = lexeme.next;
                        break;
                    }
                    Progress::Stuck(_) => return None,
                    Progress::Expanded(_) | Progress::Passed | Progress::Undecided(..) => {}
                }
            }
        }
        Some(state.at.place())
    }
}
