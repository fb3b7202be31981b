//! The input's tokens by index, lexed no further than the engine has looked.

use alloc::string::String;
use alloc::vec::Vec;

use crate::Span;
use crate::lex::Lexeme;
use crate::tables::TerminalId;

pub(crate) struct Tokens<'a> {
    /// Absent when a user's own lexer keeps the text to itself.
    pub text: Option<&'a str>,
    /// Tokens from this index on read as invalid.
    pub(super) cut: Option<usize>,
    lexemes: &'a mut dyn Iterator<Item = Lexeme>,
    seen: Vec<(TerminalId, Span)>,
    reasons: Vec<(usize, String)>,
}

/// A place in the input: before token `index`, with perhaps a made-up token to take first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub index: usize,
    pub inserted: Option<TerminalId>,
}

impl Place {
    pub fn of(index: usize) -> Self {
        let inserted = None;
        Self { index, inserted }
    }

    pub fn next(self) -> Self {
        Self::of(self.index + usize::from(self.inserted.is_none()))
    }
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: Option<&'a str>, lexemes: &'a mut dyn Iterator<Item = Lexeme>) -> Self {
        Self { text, cut: None, lexemes, seen: Vec::new(), reasons: Vec::new() }
    }

    /// Token `index`, or the end of input if there are fewer.
    pub fn get(&mut self, index: usize) -> (TerminalId, Span) {
        loop {
            match (self.seen.get(index), self.seen.last()) {
                (Some(&token), _) | (None, Some(&token @ (TerminalId::END, _))) => return token,
                _ => self.lex_one(),
            }
        }
    }

    pub(super) fn kind(&mut self, place: Place) -> TerminalId {
        match place.inserted {
            Some(kind) => kind,
            None if self.is_cut(place.index) => TerminalId::INVALID,
            None => self.get(place.index).0,
        }
    }

    pub(super) fn is_cut(&self, index: usize) -> bool {
        self.cut.is_some_and(|cut| index >= cut)
    }

    /// Whether token `index` touches an invalid one before it, as in a word of another script.
    pub(super) fn continues_invalid(&mut self, index: usize) -> bool {
        let before = index.checked_sub(1).map(|before| self.get(before));
        let start = self.get(index).1.start;
        matches!(before, Some((TerminalId::INVALID, span)) if span.end == start)
    }

    /// What the lexer said of the invalid token `index`.
    pub(super) fn reason(&self, index: usize) -> Option<&str> {
        let at = self.reasons.binary_search_by_key(&index, |(at, _)| *at);
        at.ok().map(|at| self.reasons[at].1.as_str())
    }

    /// The text of a span, if the text is known.
    pub fn slice(&self, span: Span) -> Option<&'a str> {
        self.text.map(|text| &text[span.within(text)])
    }

    fn lex_one(&mut self) {
        match self.lexemes.next() {
            Some(Lexeme::Trivia(_)) => {}
            Some(Lexeme::Token(kind, span)) => self.seen.push((kind, span)),
            Some(Lexeme::Invalid(span, reason)) => {
                let index = self.seen.len();
                self.reasons.extend(reason.map(|reason| (index, reason)));
                self.seen.push((TerminalId::INVALID, span));
            }
            None => {
                let last_end = self.seen.last().map_or(0, |(_, span)| span.end);
                let end = self.text.map_or(last_end, str::len);
                self.seen.push((TerminalId::END, Span::new(end, end)));
            }
        }
    }
}
