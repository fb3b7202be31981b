//! The state that the generated functions share while they parse.

use alloc::format;
use alloc::vec::Vec;
use core::fmt::Display;
use core::str::FromStr;

use ll1_grammar::{Excerpt, TerminalId};

use crate::options::Options;
use crate::source::{Failed, Parsed, Source};
use crate::{Complaint, Error, ErrorKind, Span, Token};

/// The state of one parse: the lookahead, the limits, and the errors that are not of syntax.
pub struct Input<S> {
    pub source: S,
    last_end: usize,
    /// How many more levels may open.
    room: usize,
    /// The lowest address that the stack may grow down to.
    stack_floor: usize,
    pub options: Options,
    pub errors: Vec<Error>,
}

impl<S: Source> Input<S> {
    #[inline]
    pub fn new(source: S, options: Options) -> Self {
        let (room, errors) = (options.max_depth, Vec::new());
        let last_end = source.text().map_or(0, |text| options.part_of(text).1);
        Self { source, last_end, room, stack_floor: stack_floor(&options), options, errors }
    }

    /// Measures the stack from here, since the next match may run on another thread.
    #[inline]
    pub fn reset_stack_limit(&mut self) {
        self.stack_floor = stack_floor(&self.options);
    }

    #[inline]
    pub fn peek(&mut self) -> TerminalId {
        self.source.kind()
    }

    /// Where the next token starts.
    #[inline]
    pub fn start(&mut self) -> usize {
        self.source.span().start
    }

    /// Where the last token ended.
    #[inline]
    pub fn end(&self) -> usize {
        self.last_end
    }

    #[inline]
    pub fn require(&mut self, kind: TerminalId) -> Parsed<()> {
        if self.peek() == kind { Ok(()) } else { Err(Failed) }
    }

    /// Passes a token whose kind is known.
    #[inline]
    pub fn bump(&mut self) -> Parsed<Span> {
        let span = self.source.span();
        self.last_end = span.end;
        self.source.advance()?;
        Ok(span)
    }

    #[inline]
    pub fn expect(&mut self, kind: TerminalId) -> Parsed<Span> {
        self.require(kind)?;
        self.bump()
    }

    /// The lookahead, which stays until [`bump`](Self::bump).
    #[inline]
    pub fn token(&mut self) -> Parsed<S::Token> {
        self.source.token()
    }

    /// Takes a token whose kind is known.
    #[inline]
    pub fn take(&mut self) -> Parsed<S::Token> {
        let token = self.token()?;
        self.bump()?;
        Ok(token)
    }

    /// Opens a level of nesting. Frames have no fixed size, so it checks the stack itself too.
    #[inline]
    pub fn enter(&mut self) -> Parsed<()> {
        if self.room == 0 || stack_address() < self.stack_floor {
            return Err(self.too_deep());
        }
        self.room -= 1;
        Ok(())
    }

    #[inline]
    pub fn leave(&mut self) {
        self.room += 1;
    }

    /// How many levels of nesting are open.
    #[inline]
    pub fn depth(&self) -> usize {
        self.options.max_depth - self.room
    }

    /// Continues at an earlier depth, after a last token that ended at `end`. Recovery does this when
    /// it abandons a rule.
    pub fn resume(&mut self, depth: usize, end: usize) {
        (self.room, self.last_end) = (self.options.max_depth - depth, end);
    }

    /// The converted value of the lookahead, or an error at it that calls the token `name`.
    #[inline]
    pub fn converted<T>(
        &mut self,
        result: Result<T, impl Into<Complaint>>,
        name: &str,
    ) -> Parsed<T> {
        #[cold]
        #[inline(never)]
        fn refuse(
            input: &mut Input<impl Source>,
            name: &str,
            reason: impl Into<Complaint>,
        ) -> Failed {
            input.bad_value(name, reason.into())
        }
        result.map_err(move |reason| refuse(self, name, reason))
    }

    /// The same, by `FromStr`.
    #[inline]
    pub fn parsed<T: FromStr<Err: Display>>(&mut self, token: Token, name: &str) -> Parsed<T> {
        self.converted(token.text().parse(), name)
    }

    /// The value of a fallible action, or an error at its span.
    #[inline]
    pub fn acted<T>(&mut self, result: Result<T, impl Into<Complaint>>, span: Span) -> Parsed<T> {
        result.map_err(|reason| self.fail(ErrorKind::Action, span, reason.into()))
    }

    #[cold]
    #[inline(never)]
    fn too_deep(&mut self) -> Failed {
        let (span, levels, kib) =
            (self.source.span(), self.depth(), self.options.stack_budget() / 1024);
        self.errors.push(match self.room {
            0 => Error::too_deep(span, format_args!("{levels} levels")),
            _ => Error::too_deep(
                span,
                format_args!("{kib} KiB of stack, which {levels} levels have used up"),
            ),
        });
        Failed
    }

    fn bad_value(&mut self, name: &str, mut reason: Complaint) -> Failed {
        let span = self.source.span();
        let text = self.source.text().and_then(|text| text.get(span.range())).unwrap_or("");
        let why = &reason.0.message;
        reason.0.message = format!("cannot read `{}` as {name}: {why}", Excerpt(text));
        self.fail(ErrorKind::InvalidValue, span, reason.placed(span))
    }

    #[cold]
    #[inline(never)]
    fn fail(&mut self, kind: ErrorKind, span: Span, complaint: Complaint) -> Failed {
        let text = self.source.text().unwrap_or("");
        self.errors.push(Error::complained(kind, span, complaint, text));
        Failed
    }
}

#[inline]
fn stack_floor(options: &Options) -> usize {
    stack_address().saturating_sub(options.stack_budget())
}

/// Roughly the stack pointer. Under Miri locals are not on a stack, so there it never moves.
#[inline(always)]
fn stack_address() -> usize {
    let local = 0u8;
    if cfg!(miri) { 0 } else { (&raw const local).addr() }
}
