//! How the engine keeps the symbol table, and classifies tokens by it.
//!
//! The stack names the version of the table, so whatever restores a stack restores the definitions.

use alloc::boxed::Box;
use alloc::string::String;

use ll1_grammar::classes::{Effect, Version};
use ll1_grammar::naming::KindId;
use ll1_grammar::{Goal, Stack};

use super::{Engine, Memory};
use crate::symbols::Symbols;
use crate::{Cursor, Job, Lexeme};

/// A name from outside the text.
pub type Predefined = (KindId, String);

/// What a [`Memory`] knows of names.
#[derive(Default)]
pub struct NameMemory {
    symbols: Option<Box<dyn Symbols>>,
    /// The version by which lookahead classifies, since it reads without a stack.
    pub(super) version: Version,
    /// Where the last two matches of `each` began, and the version there.
    starts: [(Cursor, Version); 2],
}

impl NameMemory {
    /// The symbol table, if the grammar classifies tokens.
    #[inline]
    pub fn symbols(&mut self, job: &Job) -> Option<&mut dyn Symbols> {
        let (new, classes) = (job.methods.new_symbols?, job.tables.classes.as_ref()?);
        Some(&mut **self.symbols.get_or_insert_with(|| new(classes)))
    }

    pub(crate) fn note_start(&mut self, at: Cursor, version: Version) {
        self.starts = [(at, version), self.starts[0]];
    }

    pub(super) fn version_at(&self, origin: Cursor) -> Version {
        self.starts.iter().find(|it| it.0 == origin).map_or(Version::default(), |it| it.1)
    }
}

impl Memory {
    /// The memory for a parse that knows these names from the start.
    #[inline]
    pub fn defining(job: &Job, names: &[Predefined]) -> Self {
        let mut memory = Self::default();
        if let Some(symbols) = memory.names.symbols(job) {
            names.iter().for_each(|(kind, name)| symbols.predefine(*kind, name));
        }
        memory
    }
}

impl Engine<'_> {
    /// The memory for another parse with the same names from outside the text.
    #[inline]
    pub fn new_memory(&self) -> Memory {
        let symbols = self.memory.names.symbols.as_ref();
        Memory::defining(&self.job, symbols.map_or(&[], |symbols| symbols.predefined()))
    }

    /// The lexeme as it is classified before this stack.
    #[inline]
    pub fn classified(&mut self, lexeme: Lexeme, stack: &Stack) -> Lexeme {
        self.classified_in(lexeme, stack.names().version)
    }

    /// A token that recovery made up has no text, and stays what it is.
    #[inline]
    pub(super) fn classified_in(&mut self, mut lexeme: Lexeme, version: Version) -> Lexeme {
        if self.job.methods.new_symbols.is_some() {
            self.reclassify(&mut lexeme, version);
        }
        lexeme
    }

    #[inline(never)]
    fn reclassify(&mut self, lexeme: &mut Lexeme, version: Version) {
        let name = self.text.and_then(|text| text.get(lexeme.span.range()));
        if let Some((name, symbols)) =
            name.filter(|name| !name.is_empty()).zip(self.memory.names.symbols(&self.job))
        {
            lexeme.kind = symbols.classify(version, lexeme.kind, name);
        }
    }

    #[inline(never)]
    pub(super) fn take_effect(&mut self, stack: &mut Stack, effect: Effect) {
        let (names, text) = (stack.names_mut(), self.text.unwrap_or(""));
        if let Some(symbols) = self.memory.names.symbols(&self.job) {
            let name = text.get(names.latest.0..names.latest.1).unwrap_or("");
            names.version = symbols.apply(names.version, effect, name);
        }
    }

    /// Notes a token that has been matched, and takes the effects that come right after it. The next
    /// token is then read with the class that it will most likely keep.
    #[inline(never)]
    pub(super) fn note_name(&mut self, stack: &mut Stack, lexeme: &Lexeme) {
        if self.job.tables.classes.as_ref().is_some_and(|it| it.nameable.contains(lexeme.kind)) {
            stack.names_mut().latest = (lexeme.span.start, lexeme.span.end);
        }
        while let Some(Goal::Effect(effect)) = { stack.goals().next() } {
            stack.pop();
            self.take_effect(stack, effect);
        }
    }

    /// Keeps the symbol table in step with a goal that recovery has popped without reading it. Scopes
    /// still close, and a name that is missing defines nothing.
    pub fn note_given_up(&mut self, stack: &mut Stack, goal: Goal) {
        let Some(classes) = &self.job.tables.classes else { return };
        match goal {
            Goal::Effect(effect) => self.take_effect(stack, effect),
            Goal::Token(terminal) if !classes.nameable.contains(terminal) => {}
            Goal::Token(_) | Goal::Call(_) => stack.names_mut().latest = (0, 0),
            Goal::Unchained(_) => {}
        }
    }
}
