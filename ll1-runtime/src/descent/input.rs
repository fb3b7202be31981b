use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::fmt::Display;
use core::str::FromStr;

use crate::engine::{Engine, Job, Memory};
use crate::escape::Excerpt;
use crate::options::Options;
use crate::source::{Cursor, Failed, Parsed, RegionId, Source, Tokens};
use crate::stack::Stack;
use crate::tables::{RuleId, TerminalId};
use crate::{Complaint, Error, ErrorKind, Span, Token};

/// The state of one parse: the lookahead, the limits, and the errors that are not of syntax.
pub struct Input<S> {
    pub source: S,
    pub(super) last_end: usize,
    /// How many more levels may open.
    pub(super) room: usize,
    /// The lowest address that the stack may grow down to.
    stack_floor: usize,
    pub job: Job,
    pub errors: Vec<Error>,
    /// What comes after each open call, for those calls inside which something may ask.
    pub(super) callers: Stack,
    /// Where the last token that lookahead has read ends.
    pub(super) peeked: Cursor,
    pub(super) trials: Option<Box<Memory>>,
}

/// One match of a `#[recover]` rule in repaired input.
pub struct Region {
    id: RegionId,
    room: usize,
}

impl<S: Source> Input<S> {
    #[inline]
    pub fn new(source: S, job: Job) -> Self {
        let mut input = Self {
            source,
            last_end: 0,
            room: job.options.max_depth,
            stack_floor: stack_address().saturating_sub(job.options.stack_budget()),
            job,
            errors: Vec::new(),
            callers: Stack::default(),
            peeked: Cursor::default(),
            trials: None,
        };
        input.lex_first();
        input
    }

    #[inline]
    pub fn peek(&self) -> TerminalId {
        self.source.kind()
    }

    /// Where the next token starts.
    #[inline]
    pub fn start(&self) -> usize {
        self.source.span().start
    }

    /// Where the last token ended.
    #[inline]
    pub fn end(&self) -> usize {
        self.last_end
    }

    #[inline]
    pub fn require(&self, kind: TerminalId) -> Parsed<()> {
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

    /// The region of the `#[recover]` rule that starts here. Input that is not repaired has none.
    #[inline]
    pub fn region(&mut self, rule: RuleId) -> Option<Region> {
        Some(Region { id: self.source.region(rule)?, room: self.room })
    }

    /// Goes on after a region in which parsing failed, and gives its span.
    pub fn abandon(&mut self, region: Region) -> Span {
        let span = self.source.pass_over(region.id);
        (self.room, self.last_end) = (region.room, span.end);
        span
    }

    /// The value of the lookahead, or an error at it.
    #[inline]
    pub fn converted<T>(
        &mut self,
        result: Result<T, impl Into<Complaint>>,
        kind: TerminalId,
    ) -> Parsed<T> {
        #[cold]
        #[inline(never)]
        fn refuse(
            input: &mut Input<impl Source>,
            kind: TerminalId,
            reason: impl Into<Complaint>,
        ) -> Failed {
            input.bad_value(kind, reason.into())
        }
        result.map_err(move |reason| refuse(self, kind, reason))
    }

    /// The same, by `FromStr`.
    #[inline]
    pub fn parsed<T: FromStr<Err: Display>>(
        &mut self,
        token: Token,
        kind: TerminalId,
    ) -> Parsed<T> {
        self.converted(token.text().parse(), kind)
    }

    /// The value of a fallible action, or an error at its span.
    #[inline]
    pub fn acted<T>(&mut self, result: Result<T, impl Into<Complaint>>, span: Span) -> Parsed<T> {
        result.map_err(|reason| self.fail(ErrorKind::Action, span, reason.into()))
    }

    /// Checks that all of the input was read, and turns a failure into an error.
    #[inline]
    pub fn finish<T>(&mut self, parsed: Parsed<T>) -> Result<T, Error> {
        match parsed {
            Ok(value) if self.peek() == TerminalId::END => Ok(value),
            _ => Err(self.explain()),
        }
    }

    /// The same where anything may come after the rule, with the end of its last token.
    #[inline]
    pub fn finish_prefix<T>(&mut self, parsed: Parsed<T>) -> Result<(T, usize), Error> {
        parsed.map(|value| (value, self.last_end)).map_err(|Failed| self.explain())
    }

    /// The cursor before the lookahead.
    #[inline]
    pub fn cursor(&self) -> Cursor {
        self.source.cursor(self.last_end)
    }

    /// Gets ready for the start rule again, which may now run on another stack.
    #[inline]
    pub fn begin_match(&mut self, oldest: Cursor) {
        self.stack_floor = stack_address().saturating_sub(self.job.options.stack_budget());
        self.source.begin_match(self.last_end, oldest);
        self.lex_first();
    }

    /// Why the generated functions have failed.
    #[cold]
    #[inline(never)]
    pub fn explain(&mut self) -> Error {
        let (own, here) = (self.errors.pop(), self.source.span());
        first_error(&self.job, self.source.tokens(), own, here)
    }

    #[cold]
    #[inline(never)]
    fn too_deep(&mut self) -> Failed {
        too_deep(&self.job.options, self.room, self.source.span(), &mut self.errors)
    }

    fn bad_value(&mut self, kind: TerminalId, mut reason: Complaint) -> Failed {
        let (span, terminal) = (self.source.span(), self.job.tables.terminal(kind));
        let text = self.source.tokens().0.and_then(|text| text.get(span.range())).unwrap_or("");
        let why = &reason.0.message;
        reason.0.message = format!("cannot read `{}` as {terminal}: {why}", Excerpt(text));
        self.fail(ErrorKind::InvalidValue, span, reason.placed(span))
    }

    #[cold]
    #[inline(never)]
    fn fail(&mut self, kind: ErrorKind, span: Span, complaint: Complaint) -> Failed {
        let text = self.source.tokens().0.unwrap_or("");
        self.errors.push(Error::complained(kind, span, complaint, text));
        Failed
    }
}

// Generic code that grew `errors` would take that function from `ll1`, and link its unwinding tables.
fn too_deep(options: &Options, room: usize, span: Span, errors: &mut Vec<Error>) -> Failed {
    let (levels, kib) = (options.max_depth - room, options.stack_budget() / 1024);
    errors.push(match room {
        0 => Error::too_deep(span, format_args!("{levels} levels")),
        _ => Error::too_deep(
            span,
            format_args!("{kib} KiB of stack, which {levels} levels have used up"),
        ),
    });
    Failed
}

/// Why the generated functions failed `here`, where `own` is the error that they made themselves.
fn first_error(
    job: &Job,
    input: (Option<&str>, &mut dyn Tokens),
    own: Option<Error>,
    here: Span,
) -> Error {
    let mut memory = Memory::default();
    let mut engine = Engine::new(*job, (input.0, input.1), &mut memory);
    let error = match own {
        Some(own) if own.kind() != ErrorKind::TooDeep => own,
        own => match (engine.first_error(), own) {
            // A function may open a level before it looks at a token that is wrong anyway.
            (Some(found), Some(own)) if own.span().start < found.span().start => own,
            (Some(error), _) | (None, Some(error)) => error,
            (None, None) => {
                let message = "the lexer gave other tokens when it was run again";
                Error::new(ErrorKind::InvalidToken, here, &message)
            }
        },
    };
    match engine.text {
        Some(text) => error.locate(text),
        None => error,
    }
}

/// Roughly the stack pointer. Under Miri locals are not on a stack, so there it never moves.
#[inline(always)]
fn stack_address() -> usize {
    let local = 0u8;
    if cfg!(miri) { 0 } else { (&raw const local).addr() }
}
