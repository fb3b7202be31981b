//! Decisions by several tokens, also where the input is cut short before they are made.
//!
//! With `Body -> Node*` and the input cut after `{%`, the list goes on if `if` comes next and stops
//! if `endif` does. So the parse is run once for each guess at the next token. Terminals that would
//! have led every decision the same way count as one guess, which leaves just a few.

use core::ptr;

use super::Engine;
use crate::source::{Context, Cursor};
use crate::tables::{Decision, Fork, Tables, TerminalId};
use crate::terminal::BitSet;

/// What one token beyond the cut is taken to be.
pub(super) struct Guess {
    terminal: TerminalId,
    /// The terminals not yet tried that no decision so far tells from it.
    alike: BitSet,
    untried: BitSet,
}

impl Guess {
    fn among(untried: BitSet, tables: &Tables) -> Option<Self> {
        let terminal = tables.terminal_ids().find(|&id| untried.contains(id))?;
        Some(Self { terminal, alike: untried.clone(), untried })
    }

    pub fn stands_for(&self, terminal: TerminalId) -> bool {
        self.alike.contains(terminal)
    }
}

/// Follows the forks from `fork` down, over the tokens from `at` on.
pub(super) fn look_ahead(
    engine: &mut Engine,
    mut fork: &'static Fork,
    mut at: Cursor,
) -> &'static Decision {
    let mut beyond_cut = 0;
    loop {
        engine.peeked = engine.peeked.max(at.place());
        let decision = if engine.is_cut(at) {
            beyond_cut += 1;
            engine.guess(fork, beyond_cut - 1)
        } else {
            let lexeme = engine.read_in(at, Context::Among(fork.in_play));
            at = lexeme.next;
            fork.on(lexeme.kind)
        };
        match decision {
            Decision::ByToken(deeper) => fork = deeper,
            settled => return settled,
        }
    }
}

impl Engine<'_> {
    fn guess(&mut self, fork: &'static Fork, distance: usize) -> &'static Decision {
        let tables = self.job.tables;
        if self.guesses.len() == distance {
            self.guesses.extend(Guess::among(BitSet::of(tables, &|_| true), tables));
        }
        let guess = &mut self.guesses[distance];
        let decision = fork.on(guess.terminal);
        let is_alike = |id| guess.alike.contains(id) && ptr::eq(fork.on(id), decision);
        guess.alike = BitSet::of(tables, &is_alike);
        decision
    }

    /// Moves on to the next guesses, the last token's first, and says whether there were any left.
    pub(super) fn guess_again(&mut self) -> bool {
        let tables = self.job.tables;
        while let Some(Guess { alike, untried, .. }) = self.guesses.pop() {
            let untried = BitSet::of(tables, &|id| untried.contains(id) && !alike.contains(id));
            if let Some(guess) = Guess::among(untried, tables) {
                self.guesses.push(guess);
                return true;
            }
        }
        false
    }
}
