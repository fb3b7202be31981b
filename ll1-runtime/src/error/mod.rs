//! Errors in the input, as data.
//!
//! This module defines [`Error`] and what users can ask of one. It does not choose the words of a
//! syntax error: the table-driven parser and recovery do, through the methods in `construct`. An
//! error holds byte offsets and no text. `position` turns those into lines and columns, and
//! `render` and `diagnostic` show an error beside the text that the user hands back.

mod construct;
#[cfg(feature = "miette")]
mod diagnostic;
mod note;
mod position;
#[cfg(feature = "render")]
mod render;
mod repair;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::{Span, Terminal};
use note::Note;
pub use position::Locator;
use position::Position;
pub use repair::Repair;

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
// The box keeps `Result<T, Error>` small on the path where parsing succeeds.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    span: Span,
    /// Where the span starts. It is `None` until the error is located in a text.
    position: Option<Position>,
    /// The last character of that text, if it has one.
    last_character: Option<Span>,
    message: String,
    expected: Vec<Terminal>,
    is_incomplete: bool,
    /// A remark on the bracket or keyword that was likely left open.
    opener: Option<Note>,
    /// The repair in words or, where there is no repair, a guess at the cause.
    advice: Option<Note>,
    repair: Option<Repair>,
    replacement: Option<String>,
}

/// The cause of an [`Error`].
///
/// ```
/// use ll1::ErrorKind;
/// ll1::grammar!("S -> ( x )");
///
/// let kind = |text| parse(text).unwrap_err().kind();
/// assert_eq!(kind("()"), ErrorKind::UnexpectedToken);
/// assert_eq!(kind("(x"), ErrorKind::UnexpectedEnd);
/// assert_eq!(kind("(?)"), ErrorKind::InvalidToken);
/// ```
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
    /// `print` or `reprint` was given a tree that no text parses to.
    Unprintable,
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

    /// The column in characters, from 1. It is 0 in an error that has yet to be [located](Self::locate).
    pub fn column(&self) -> usize {
        self.0.position.map_or(0, |position| position.column)
    }

    /// Exactly the terminals that could come here, in the order that the grammar first uses
    /// them. It is empty for an error that is not one of syntax.
    pub fn expected(&self) -> &[Terminal] {
        &self.0.expected
    }

    /// What went wrong. Unlike the displayed error, it has no position, no remark on an
    /// [`opener`](Self::opener) and no advice.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The edit with which recovery went on, if it found one that is worth showing.
    pub fn repair(&self) -> Option<Repair> {
        self.0.repair
    }

    /// The text to put in place of the [repair's span](Repair::span), with the spaces that keep it
    /// apart from its neighbours.
    ///
    /// It is `None` if there is no repair, if the repair needs a token that the grammar has no sample of,
    /// or if under `layout` the edited text would not give the tokens that recovery assumed.
    pub fn replacement(&self) -> Option<&str> {
        self.0.replacement.as_deref()
    }

    /// The bracket or keyword that was likely left open, and so caused the error.
    pub fn opener(&self) -> Option<Span> {
        self.0.opener.as_ref().map(|opener| opener.span)
    }

    /// Whether more text could make the input valid, so that a prompt should ask for another line.
    ///
    /// That is so if the input ends too early, or inside a string or comment, or if your own code returned
    /// [`Complaint::incomplete`](crate::Complaint::incomplete).
    ///
    /// ```
    /// ll1::grammar!("List -> [ a , a ]");
    ///
    /// assert!(parse("[a,").unwrap_err().is_incomplete());
    /// assert!(!parse("[a]").unwrap_err().is_incomplete());
    /// ```
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// Works out the line and column from `text`. Only errors made without the text need it:
    /// [`custom`](Self::custom) ones, and those of a grammar with `extern token`.
    #[must_use]
    pub fn locate(mut self, text: &str) -> Self {
        self.locate_with(&mut Locator::new(text));
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { span, position, message, opener, advice, .. } = &*self.0;
        match position {
            Some(position) => write!(f, "{position}: {message}")?,
            None => write!(f, "byte {}: {message}", span.start)?,
        }
        if let Some(opener) = opener {
            write!(f, "; {}", opener.sentence(*span))?;
        }
        if let Some(advice) = advice {
            write!(f, " ({})", advice.sentence(*span))?;
        }
        Ok(())
    }
}

/// Shows the message and not the fields, because `unwrap` and a failing `main` print this form.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.0.kind)
    }
}

impl core::error::Error for Error {}
