//! The input as the engine sees it: perhaps cut short, and perhaps with one edit laid over it.

use alloc::vec::Vec;

use ll1_grammar::{Stack, TerminalId};
use ll1_runtime::Span;

use super::{Arrival, Engine, Purpose};
use crate::{Context, Cursor, Lexeme, Place};

/// A repair on trial: at `at` come the `inserted` tokens, and then what comes at `resume`.
///
/// The inserted tokens have no text, so the cursors between them differ only in `empties`.
#[derive(Clone)]
pub struct Edit {
    pub at: Cursor,
    pub inserted: Vec<TerminalId>,
    pub resume: Cursor,
}

/// A run of tokens that are likely to be read again.
#[derive(Default)]
pub(super) struct Tape {
    start: usize,
    lexemes: Vec<Lexeme>,
    /// The index after that of the last one read.
    head: usize,
}

impl Tape {
    #[inline]
    fn offset_before(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(self.start, |previous| self.lexemes[previous].next.offset)
    }

    #[inline]
    fn end(&self) -> usize {
        self.offset_before(self.lexemes.len())
    }

    /// Starts afresh at `offset` unless it holds more than the token there.
    pub fn forget_before(&mut self, offset: usize) {
        if self.offset_before(self.lexemes.len().saturating_sub(1)) <= offset {
            self.lexemes.clear();
            (self.start, self.head) = (offset, 0);
        }
    }

    #[inline]
    fn get(&mut self, offset: usize) -> Option<Lexeme> {
        if self.offset_before(self.head) != offset {
            let index = self.lexemes.partition_point(|lexeme| lexeme.next.offset <= offset);
            (self.offset_before(index) == offset).then_some(())?;
            self.head = index;
        }
        let lexeme = *self.lexemes.get(self.head)?;
        self.head += 1;
        Some(lexeme)
    }

    #[inline]
    fn put(&mut self, offset: usize, lexeme: Lexeme) {
        if offset > self.end() {
            self.forget_before(offset);
        }
        if offset == self.end() && lexeme.next.offset > offset {
            self.lexemes.push(lexeme);
            self.head = self.lexemes.len();
        }
    }
}

impl Engine<'_> {
    /// The token at `at`, where `stack` is what is still to be read.
    #[inline]
    pub fn read(&mut self, at: Cursor, stack: &Stack) -> Lexeme {
        if self.is_cut(at) {
            return self.arrive_at_cut(at, stack);
        }
        self.read_in(at, Context::Before(stack, self.job.tables))
    }

    /// The same for trials and repairs, which read the same stretch several times.
    #[inline]
    pub fn reread(&mut self, at: Cursor, stack: &Stack) -> Lexeme {
        if self.is_cut(at) || self.edit_at(at).is_some() {
            return self.read(at, stack);
        }
        self.memory.tape.get(at.offset).unwrap_or_else(|| {
            let lexeme = self.lex(at, Context::Before(stack, self.job.tables));
            if self.is_fixed() {
                self.memory.tape.put(at.offset, lexeme);
            }
            lexeme
        })
    }

    /// The token at `at`, be that before the cut or not.
    #[inline]
    pub fn read_in(&mut self, at: Cursor, context: Context) -> Lexeme {
        match self.edit_at(at) {
            None => self.lex(at, context),
            Some((None, resume)) => self.lex(resume, context),
            // Recovery asks on which line an opener stands, so even a made-up one lies in the range.
            Some((Some(kind), next)) => {
                let start = self.job.origin.offset;
                Lexeme { kind, span: Span::new(start, start), next }
            }
        }
    }

    /// The first token of the text from `at` on that is not skipped.
    #[inline]
    fn lex(&mut self, at: Cursor, context: Context) -> Lexeme {
        let mut lexeme = self.tokens.read(at, context);
        while self.job.tables.regions.is_some() && context.skips(lexeme.kind) {
            lexeme = self.tokens.read(lexeme.next, context);
        }
        match context {
            Context::Before(stack, _) | Context::Stuck(_, stack, _) => {
                self.classified(lexeme, stack)
            }
            _ => self.classified_in(lexeme, self.memory.names.version),
        }
    }

    /// Whether the token at an offset is the same whatever the parser has read before it.
    #[inline]
    pub fn is_fixed(&self) -> bool {
        let tables = self.job.tables;
        self.tokens.is_fixed() && tables.regions.is_none() && tables.classes.is_none()
    }

    /// Whether the engine sees each token just as the lexer gives it.
    pub(super) fn is_unaltered(&self) -> bool {
        let tables = self.job.tables;
        (self.cut == Place::PAST_THE_END && self.edit.is_none())
            && (tables.regions.is_none() && tables.classes.is_none())
    }

    /// A deletion just before the cut brings the cut nearer.
    #[inline]
    pub fn is_cut(&self, at: Cursor) -> bool {
        let deletion = self.edit_at(at).filter(|(inserted, _)| inserted.is_none());
        deletion.map_or(at, |(_, resume)| resume).place() >= self.cut
    }

    pub fn cut(&self) -> Place {
        self.cut
    }

    pub fn set_cut(&mut self, cut: Place) {
        self.cut = cut;
        self.memory.forget_outcomes();
    }

    pub fn set_edit(&mut self, edit: Option<Edit>) {
        let end = |Edit { at, inserted, .. }: &Edit| {
            inserted.iter().skip(1).fold(*at, |at, _| at.after_empty())
        };
        if let Some(last) = self.edit.iter().chain(&edit).map(end).max() {
            self.memory.forget_outcomes_up_to(last);
        }
        self.edit = edit;
    }

    /// If the edit applies at `at`, the token that it inserts there and the cursor to go on from.
    #[inline]
    fn edit_at(&self, at: Cursor) -> Option<(Option<TerminalId>, Cursor)> {
        let edit = self.edit.as_ref().filter(|edit| edit.at.offset == at.offset)?;
        match edit.inserted.get(at.empties.checked_sub(edit.at.empties)? as usize..)? {
            [] => edit.inserted.is_empty().then_some((None, edit.resume)),
            [last] => Some((Some(*last), edit.resume)),
            [kind, ..] => Some((Some(*kind), at.after_empty())),
        }
    }

    #[inline]
    fn arrive_at_cut(&mut self, at: Cursor, stack: &Stack) -> Lexeme {
        if let Purpose::Expect(expected) = &mut self.purpose {
            let (tables, guess) = (self.job.tables, self.guesses.first());
            let guessed =
                tables.terminal_ids().filter(|&id| guess.is_none_or(|it| it.stands_for(id)));
            expected.extend(guessed.filter(|&id| stack.expects(tables, id)));
            self.observe(Arrival::With(stack));
        }
        Lexeme { kind: TerminalId::INVALID, span: Span::default(), next: at }
    }
}
