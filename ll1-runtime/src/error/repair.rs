//! The edits that recovery can make to the input.

use crate::{Span, Terminal};

/// The edit to the input that let recovery go on after an error. Its place may be before that of the error.
///
/// ```
/// ll1::grammar!("Pair -> ( a , a )");
///
/// let mut text = String::from("(a, a");
/// let error = &GRAMMAR.check(&text)[0];
/// let Some(ll1::Repair::Insert(span, closer)) = error.repair() else { unreachable!() };
/// assert_eq!(closer.name(), ")");
/// text.replace_range(span.range(), error.replacement().unwrap());
/// assert_eq!(text, "(a, a)");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// This token was inserted at this empty span.
    Insert(Span, Terminal),
    /// The token at this span was skipped.
    Delete(Span),
    /// The token at this span was replaced with this one.
    Replace(Span, Terminal),
    /// An unclosed string or comment was closed at this empty span.
    Close(Span),
    /// Under `layout`, the lines that start in this span were read with another indentation.
    Reindent(Span),
    /// An unfinished line was completed with several tokens, which replace the text at this span.
    /// The span is empty if all of the line was kept.
    Finish(Span),
}

impl Repair {
    /// The part of the input that it changes.
    pub fn span(&self) -> Span {
        let (Self::Insert(span, _)
        | Self::Delete(span)
        | Self::Replace(span, _)
        | Self::Close(span)
        | Self::Reindent(span)
        | Self::Finish(span)) = *self;
        span
    }
}
