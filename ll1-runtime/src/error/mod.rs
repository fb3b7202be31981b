//! Errors in the input, as data. `engine::describe` words the syntax errors.

#[cfg(feature = "miette")]
mod diagnostic;
mod note;
mod position;
#[cfg(feature = "render")]
mod render;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::escape::{Escaped, text_of};
use crate::{Complaint, Span, Terminal};
use note::Note;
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
    is_incomplete: bool,
    opener: Option<Note>,
    /// The repair in words, or else a guess at the cause.
    advice: Option<Note>,
    repair: Option<Repair>,
    replacement: Option<String>,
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

/// The edit with which recovery went on. It may lie before its error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// A token was taken to stand at this empty span.
    Insert(Span, Terminal),
    /// The token at this span was passed over.
    Delete(Span),
    /// The token at this span was read as another.
    Replace(Span, Terminal),
    /// A string or comment was taken to end at this empty span.
    Close(Span),
    /// Under `layout`, the lines that start in this span were read with another indentation.
    Reindent(Span),
}

impl Repair {
    /// The part of the input that it changes.
    pub fn span(&self) -> Span {
        let (Self::Insert(span, _)
        | Self::Delete(span)
        | Self::Replace(span, _)
        | Self::Close(span)
        | Self::Reindent(span)) = *self;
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

    /// What went wrong, without the position, the opener and the advice.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The edit with which recovery went on, if one token was enough.
    pub fn repair(&self) -> Option<Repair> {
        self.0.repair
    }

    /// The text to put in place of the [repair's span](Repair::span), with the spaces that keep it
    /// apart from its neighbours. There is none for a token that the grammar has no sample of,
    /// or where `layout` would read the new text otherwise than recovery did.
    pub fn replacement(&self) -> Option<&str> {
        self.0.replacement.as_deref()
    }

    /// The bracket or keyword that was likely left open, and so caused the error.
    pub fn opener(&self) -> Option<Span> {
        self.0.opener.as_ref().map(|opener| opener.span)
    }

    /// Whether more text could mend it, so that a prompt should ask for another line: the input ends
    /// too early, or in a string or comment. Your own code says so with [`Complaint::incomplete`].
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

    #[doc(hidden)]
    #[inline(never)]
    pub fn new(kind: ErrorKind, span: Span, message: &dyn fmt::Display) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            position: None,
            message: text_of(&Escaped(&text_of(message))),
            expected: Vec::new(),
            is_incomplete: false,
            opener: None,
            advice: None,
            repair: None,
            replacement: None,
        }))
    }

    /// What the user's code said of `span`. The `text` is empty if it is not known.
    pub(crate) fn complained(
        kind: ErrorKind,
        span: Span,
        complaint: Complaint,
        text: &str,
    ) -> Self {
        let own = complaint.0.span.map(|own| if text.is_empty() { own } else { own.within(text) });
        Self::new(kind, own.unwrap_or(span), &complaint.0.message)
            .incomplete(complaint.0.is_incomplete)
    }

    pub(crate) fn too_deep(span: Span, limit: fmt::Arguments) -> Self {
        Self::new(
            ErrorKind::TooDeep,
            span,
            &format_args!("nested too deeply: the limit is {limit}"),
        )
    }

    pub(crate) fn expecting(mut self, expected: Vec<Terminal>) -> Self {
        self.0.expected = expected;
        self
    }

    pub(crate) fn incomplete(mut self, is_incomplete: bool) -> Self {
        self.0.is_incomplete = is_incomplete;
        self
    }

    pub(crate) fn opened(mut self, span: Span, opener: String, state: &'static str) -> Self {
        self.0.opener = Note::new(span, opener, state);
        self
    }

    pub(crate) fn advised(mut self, span: Span, advice: String, mark: &'static str) -> Self {
        self.0.advice = Note::new(span, advice, mark);
        self
    }

    /// The repair knows better than the guess at an opener, which goes.
    #[doc(hidden)]
    pub fn repaired(mut self, repair: Repair, wording: String, text: Option<String>) -> Self {
        (self.0.repair, self.0.replacement, self.0.opener) = (Some(repair), text, None);
        self.advised(repair.span(), wording, "")
    }

    #[doc(hidden)]
    pub fn withdraw_replacement(&mut self) {
        self.0.replacement = None;
    }

    #[doc(hidden)]
    pub fn locate_with(&mut self, locator: &mut Locator) {
        for note in [&mut self.0.opener, &mut self.0.advice].into_iter().flatten() {
            note.position = Some(locator.position(note.span.start));
        }
        self.0.position = Some(locator.position(self.0.span.start));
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
            opener.write(f, "; ", *span)?;
        }
        let Some(advice) = advice else { return Ok(()) };
        advice.write(f, " (", *span)?;
        f.write_str(")")
    }
}

/// Readable, because it is what `unwrap` and a `main` that returns an error print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.0.kind)
    }
}

impl core::error::Error for Error {}
