//! Edits that the text itself speaks for, by its quotes, spelling, indentation or line ends.
//!
//! Many edits let a parse go on. After `retrun total` an `=` between the two does as well as
//! `return` for the first. These are tried first, so they win such ties, and nothing more than ties.

mod closers;
mod quotes;
mod separators;
mod spelling;

use alloc::vec::Vec;

use ll1_runtime::internal::{Engine, Failure, Lexeme, State};

use super::proposal::{Change, Proposal};
use super::window::{Site, unaffected};

/// What is known of one error.
pub(super) struct Scene<'w> {
    pub failure: &'w Failure,
    pub window: &'w [Site],
    /// The parse after the last recovery. No edit can lie before that.
    pub resumed: &'w State,
}

impl<'w> Scene<'w> {
    /// The index in the window of the token at fault.
    pub fn last(&self) -> usize {
        self.window.len() - 1
    }

    pub fn propose(&self, index: usize, found: Lexeme, change: Change) -> Proposal<'w> {
        let base = &self.window[unaffected(self.window, index)].state;
        Proposal::new(base, &self.window[index].state, found, change)
    }

    /// The likeliest first.
    pub fn evidence(&self, engine: &mut Engine) -> Vec<Proposal<'w>> {
        let Some(text) = engine.text else { return Vec::new() };
        let mut proposals = quotes::proposals(self, engine, text);
        (0..self.last())
            .rev()
            .for_each(|it| proposals.extend(spelling::literals(self, engine, it)));
        proposals.extend(closers::proposals(self, engine, text));
        proposals.extend(closers::garbled(self, text));
        proposals.extend(closers::before_text(self, engine, text));
        proposals.extend(separators::proposals(self, engine, text));
        proposals.extend(self.swapped_separator(engine));
        proposals.extend(spelling::literals(self, engine, self.last()));
        proposals.extend(quotes::bare_word(self, engine));
        proposals.extend(spelling::distant_openers(self, engine));
        proposals
    }

    pub fn swapped_separator(&self, engine: &Engine) -> Option<Proposal<'w>> {
        separators::swapped(self, engine)
    }

    /// Shows `see` each token from `base` up to the one at fault, with the parse before it.
    fn replay(
        &self,
        engine: &mut Engine,
        base: &State,
        see: &mut dyn FnMut(&Engine, &State, Lexeme),
    ) {
        let mut state = base.clone();
        while state.at.place() <= self.failure.at.place() && !state.stack.is_empty() {
            let lexeme = engine.read(state.at, &state.stack);
            see(engine, &state, lexeme);
            if engine.feed(&mut state, &lexeme, &mut ()).is_err() {
                break;
            }
        }
    }
}
