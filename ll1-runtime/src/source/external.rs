//! The tokens of a user's own lexer.

use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::marker::PhantomData;
use core::ops::Range;

use super::{Context, Cursor, Failed, Lexeme, Parsed, Source, Tokens};
use crate::tables::TerminalId;
use crate::{Complaint, Span};

/// Reads the tokens `T` and errors `E` of a user's own lexer.
pub trait Classify<T, E> {
    fn kind(token: &T) -> TerminalId;
    fn message(error: &E) -> Option<String>;
}

/// Words a lexer's error that is only known to be `Debug`. The `()` of logos says nothing.
pub fn debug_message(error: &dyn Debug) -> Option<String> {
    let text = format!("{error:?}");
    let unquoted = text.strip_prefix('"').and_then(|t| t.strip_suffix('"'));
    (text != "()").then(|| unquoted.unwrap_or(&text).into())
}

/// After a failure the engine reads the input again. An iterator that owns nothing is cloned for
/// that. One that does, such as a `Vec`'s, would clone its tokens, so their kinds are noted instead.
pub struct ExternSource<C, I, T> {
    rest: I,
    again: Option<I>,
    /// The lookahead, and its index in the input.
    next: Pulled<T>,
    index: usize,
    /// The tokens before the lookahead, unless they can be had `again`.
    passed: Vec<(TerminalId, Span)>,
    /// The index in the input of the first of them.
    oldest: usize,
    /// The tokens after it that have been looked at.
    ahead: VecDeque<Pulled<T>>,
    /// By index, what the lexer said of each error. A token that the grammar does not list has `None`.
    complaints: Vec<(usize, Option<String>)>,
    /// Where the end of input is, if not after the last token.
    text_len: Option<usize>,
    classify: PhantomData<C>,
}

struct Pulled<T> {
    kind: TerminalId,
    span: Span,
    token: Option<T>,
}

impl<C, I, T, E> ExternSource<C, I, T>
where
    C: Classify<T, E>,
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
{
    pub fn new(tokens: I) -> Self
    where
        I: Clone,
    {
        let again = (!core::mem::needs_drop::<I>()).then(|| tokens.clone());
        Self { again, ..Self::once(tokens, None) }
    }

    /// A source that goes through the iterator only once.
    pub fn once(rest: I, text_len: Option<usize>) -> Self {
        let mut source = Self {
            rest,
            again: None,
            next: Pulled { kind: TerminalId::INVALID, span: Span::default(), token: None },
            index: 0,
            passed: Vec::new(),
            oldest: 0,
            ahead: VecDeque::new(),
            complaints: Vec::new(),
            text_len,
            classify: PhantomData,
        };
        source.next = source.pull(0, 0);
        source
    }

    #[inline]
    fn pull(&mut self, index: usize, last_end: usize) -> Pulled<T> {
        let Some((token, range)) = self.rest.next() else {
            let end = self.text_len.unwrap_or(last_end);
            return Pulled { kind: TerminalId::END, span: Span::new(end, end), token: None };
        };
        let kind = token.as_ref().map_or(TerminalId::INVALID, C::kind);
        if kind == TerminalId::INVALID {
            self.note_complaint(index, token.as_ref().err());
        }
        Pulled { kind, span: range.into(), token: token.ok() }
    }

    #[cold]
    fn note_complaint(&mut self, index: usize, error: Option<&E>) {
        let complaint = error.map_or(Some(None), |error| C::message(error).map(Some));
        self.complaints.extend(complaint.map(|complaint| (index, complaint)));
    }

    fn complaint_of(&self, invalid: &Lexeme) -> Option<&Option<String>> {
        let found = self.complaints.binary_search_by_key(&invalid.next.offset, |(at, _)| at + 1);
        found.ok().map(|at| &self.complaints[at].1)
    }

    /// The token that is `distance` after the lookahead, or the end of input if there are fewer.
    fn pulled(&mut self, distance: usize) -> &mut Pulled<T> {
        while self.ahead.len() < distance {
            let &Pulled { kind, span, .. } = self.ahead.back().unwrap_or(&self.next);
            if kind == TerminalId::END {
                break;
            }
            let pulled = self.pull(self.index + self.ahead.len() + 1, span.end);
            self.ahead.push_back(pulled);
        }
        match distance.min(self.ahead.len()) {
            0 => &mut self.next,
            distance => &mut self.ahead[distance - 1],
        }
    }

    #[cold]
    fn start_again(&mut self) {
        if let Some(tokens) = self.again.take() {
            *self = Self::once(tokens, self.text_len);
        }
    }
}

impl<C, I, T, E> Tokens for ExternSource<C, I, T>
where
    C: Classify<T, E>,
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
{
    fn read(&mut self, at: Cursor, _: Context) -> Lexeme {
        if at.offset < self.index {
            self.start_again();
        }
        let passed = self.passed.get(at.offset.saturating_sub(self.oldest)).copied();
        let (kind, span) = passed.unwrap_or_else(|| {
            let pulled = self.pulled(at.offset.saturating_sub(self.index));
            (pulled.kind, pulled.span)
        });
        Lexeme { kind, span, next: Cursor::at(at.offset + 1) }
    }

    fn complaint(&mut self, invalid: &Lexeme) -> Option<Complaint> {
        self.complaint_of(invalid)?.as_ref().map(Complaint::new)
    }

    fn is_unlisted(&self, invalid: &Lexeme) -> bool {
        self.complaint_of(invalid) == Some(&None)
    }
}

impl<C, I, T, E> Source for ExternSource<C, I, T>
where
    C: Classify<T, E>,
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
{
    type Token = T;

    #[inline]
    fn kind(&self) -> TerminalId {
        self.next.kind
    }

    #[inline]
    fn span(&self) -> Span {
        self.next.span
    }

    #[inline]
    fn advance(&mut self) -> Parsed<()> {
        let Pulled { kind, span, .. } = self.next;
        if self.again.is_none() {
            self.passed.push((kind, span));
        }
        self.index += 1;
        self.next = self.ahead.pop_front().unwrap_or_else(|| self.pull(self.index, span.end));
        Ok(())
    }

    #[inline]
    fn token(&mut self) -> Parsed<T> {
        self.next.token.take().ok_or(Failed)
    }

    fn cursor(&self, _: usize) -> Cursor {
        Cursor::at(self.index)
    }

    fn second(&mut self, context: Context) -> Lexeme {
        self.read(Cursor::at(self.index + 1), context)
    }

    fn tokens(&mut self) -> (Option<&str>, &mut dyn Tokens) {
        (None, self)
    }

    #[inline]
    fn begin_match(&mut self, _: usize, oldest: Cursor) {
        if self.again.is_none() {
            self.passed.drain(..oldest.offset - self.oldest);
            self.oldest = oldest.offset;
        }
    }

    fn token_of(&mut self, lexeme: &Lexeme) -> Parsed<T> {
        let distance = lexeme.next.offset.checked_sub(self.index + 1).ok_or(Failed)?;
        self.pulled(distance).token.take().ok_or(Failed)
    }
}
