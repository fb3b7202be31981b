//! What the generated functions of a grammar with classified tokens call.
//!
//! On repaired input none of it does anything, since recovery has classified each token already.

use alloc::boxed::Box;
use core::mem;

use ll1_grammar::TerminalId;
use ll1_grammar::classes::Effect;

use super::Driver;
use crate::{Memory, Predefined, Seekable};

impl<S: Seekable> Driver<S> {
    /// The same parse, which has not begun, with names from outside the text.
    pub fn defining(mut self, names: &[Predefined]) -> Self {
        self.memory = Some(Box::new(Memory::defining(&self.job(), names)));
        self
    }

    /// The terminal of the lookahead, which the lexer has given as `base`.
    pub fn classify(&mut self, base: TerminalId) -> TerminalId {
        let (job, span) = (self.job(), self.input.source.span());
        let name = self.input.source.text().and_then(|text| text.get(span.range()));
        let symbols = self.memory.get_or_insert_default().names.symbols(&job);
        match name.zip(symbols).filter(|_| !S::REPAIRED) {
            Some((name, symbols)) => symbols.classify(self.callers.names().version, base, name),
            None => base,
        }
    }

    /// Notes that the lookahead is a nameable token, and is about to be passed.
    #[inline]
    pub fn note_name(&mut self) {
        let span = self.input.source.span();
        self.callers.names_mut().latest = (span.start, span.end);
    }

    pub fn take_effect(&mut self, effect: Effect) {
        let (job, names) = (self.job(), self.callers.names_mut());
        let name = self.input.source.text().and_then(|it| it.get(names.latest.0..names.latest.1));
        let symbols = self.memory.get_or_insert_default().names.symbols(&job);
        if let Some(symbols) = symbols.filter(|_| !S::REPAIRED) {
            names.version = symbols.apply(names.version, effect, name.unwrap_or(""));
        }
    }

    /// Runs `work` with a new memory that has only this parse's symbol table.
    #[inline]
    pub fn with_names<T>(&mut self, work: impl FnOnce(&mut Self, &mut Memory) -> T) -> T {
        let mut memory = Memory::default();
        self.swap_names(&mut memory);
        let result = work(self, &mut memory);
        self.swap_names(&mut memory);
        result
    }

    #[inline]
    fn swap_names(&mut self, other: &mut Memory) {
        if let Some(own) = &mut self.memory {
            mem::swap(&mut own.names, &mut other.names);
        }
    }

    /// An error in a later match of `each` must be found with the names of the earlier ones.
    pub(super) fn note_start_of_match(&mut self) {
        let (at, version) = (self.cursor(), self.callers.names().version);
        self.memory.get_or_insert_default().names.note_start(at, version);
    }
}
