//! The edits that recovery can make to the input.

use crate::{Span, Terminal};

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
    /// An unfinished line was taken to end in several tokens, in place of the text at this span.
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
