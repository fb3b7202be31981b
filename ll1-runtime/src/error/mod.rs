//! Errors in the input, as data. `engine::describe` words the syntax errors.

#[cfg(feature = "miette")]
mod diagnostic;
mod position;
#[cfg(feature = "render")]
mod render;

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use crate::escape::Escaped;
use crate::{Span, Terminal};
pub use position::Locator;
use position::Position;

/// Why and where the input was refused.
///
/// ```
/// ll1::grammar! {
///     token Int = r"[0-9]+";
///     List -> "[" Int* % "," "]" ;
/// }
///
/// let error = parse("[1, 2 3]").unwrap_err();
/// assert_eq!(error.to_string(), "1:7: expected `,` or `]`, found `3`");
/// assert_eq!(error.kind(), ll1::ErrorKind::UnexpectedToken);
/// assert_eq!((error.line(), error.column(), error.span().range()), (1, 7, 6..7));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    span: Span,
    position: Option<Position>,
    message: String,
    expected: Vec<Terminal>,
    repair: Option<(Repair, String)>,
    repair_position: Option<Position>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ends too early.
    UnexpectedEnd,
    /// Text that is no token, or an error from a `scan` function or an external lexer.
    InvalidToken,
    /// A token that its converter, or `FromStr`, refused.
    InvalidValue,
    /// A `=>?` action returned an error.
    Action,
    /// Two `nonassoc` operators of one level in a row.
    NonAssociative,
    /// The input nests more deeply than the limit.
    TooDeep,
    /// Recovery stopped here, after [`MAX_ERRORS`](crate::MAX_ERRORS).
    TooManyErrors,
    /// One of your own, from [`Error::custom`].
    Custom,
}

/// The one-token edit with which recovery went on. It may lie a little before its error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// A token was taken to stand at this empty span.
    Insert(Span, Terminal),
    /// The token at this span was passed over.
    Delete(Span),
    /// The token at this span was read as another.
    Replace(Span, Terminal),
}

impl Repair {
    /// The part of the input that it changes.
    pub fn span(&self) -> Span {
        let (Self::Insert(span, _) | Self::Delete(span) | Self::Replace(span, _)) = *self;
        span
    }
}

impl Error {
    /// An error that you find after parsing, to be located and shown like the parser's own.
    ///
    /// ```
    /// let error = ll1::Error::custom(ll1::Span::new(6, 7), "`y` is not declared");
    /// assert_eq!(error.locate("x = 1\ny").to_string(), "2:1: `y` is not declared");
    /// ```
    pub fn custom(span: Span, message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Custom, span, &message)
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The offending part of the input. It is empty at the end of input.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The line, from 1. It is 0 in an error that has yet to be [located](Self::locate).
    pub fn line(&self) -> usize {
        self.0.position.map_or(0, |position| position.line)
    }

    /// The column in characters, from 1. It is 0 whenever the line is.
    pub fn column(&self) -> usize {
        self.0.position.map_or(0, |position| position.column)
    }

    /// Exactly the terminals that could come here, in the order that the grammar first uses
    /// them. It is empty for an error that is not one of syntax.
    pub fn expected(&self) -> &[Terminal] {
        &self.0.expected
    }

    /// What went wrong, without the position and the repair.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The edit with which recovery went on, if one token was enough.
    pub fn repair(&self) -> Option<Repair> {
        self.0.repair.as_ref().map(|(repair, _)| *repair)
    }

    /// Works out the line and column from `text`. Only errors made without the text need it:
    /// [`custom`](Self::custom) ones, and those of a grammar with `extern token`.
    #[must_use]
    pub fn locate(mut self, text: &str) -> Self {
        self.locate_with(&mut Locator::new(text));
        self
    }

    #[doc(hidden)]
    pub fn new(kind: ErrorKind, span: Span, message: &dyn fmt::Display) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            position: None,
            message: Escaped(&message.to_string()).to_string(),
            expected: Vec::new(),
            repair: None,
            repair_position: None,
        }))
    }

    pub(crate) fn too_deep(span: Span, limit: &dyn fmt::Display) -> Self {
        let message = format_args!("nested too deeply: the limit is {limit}").to_string();
        Self::new(ErrorKind::TooDeep, span, &message)
    }

    pub(crate) fn expecting(mut self, expected: Vec<Terminal>) -> Self {
        self.0.expected = expected;
        self
    }

    #[doc(hidden)]
    pub fn repaired(mut self, repair: Repair, wording: String) -> Self {
        self.0.repair = Some((repair, wording));
        self
    }

    #[doc(hidden)]
    pub fn locate_with(&mut self, locator: &mut Locator) {
        let repair = self.repair().map(|repair| repair.span().start);
        self.0.repair_position = repair.map(|start| locator.position(start));
        self.0.position = Some(locator.position(self.0.span.start));
    }

    /// The repair in words, with its place if that is not the error's own.
    fn advice(&self) -> Option<String> {
        let (repair, wording) = self.0.repair.as_ref()?;
        let start = repair.span().start;
        Some(match self.0.repair_position {
            _ if start == self.0.span.start => wording.clone(),
            Some(position) => alloc::format!("{wording} at {position}"),
            None => alloc::format!("{wording} at byte {start}"),
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.position {
            Some(position) => write!(f, "{position}: {}", self.0.message)?,
            None => write!(f, "byte {}: {}", self.0.span.start, self.0.message)?,
        }
        self.advice().map_or(Ok(()), |advice| write!(f, " ({advice})"))
    }
}

/// Readable, because it is what `unwrap` and a `main` that returns an error print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.0.kind)
    }
}

impl core::error::Error for Error {}
