//! Remarks that an error makes about a second place in the input.

use alloc::format;
use alloc::string::String;

use super::position::Position;
use crate::Span;

/// A remark such as "the `{` at 2:3 is never closed". The position is not known until the error is
/// located, so the words before it and after it are kept apart.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Note {
    pub span: Span,
    pub position: Option<Position>,
    before: String,
    after: &'static str,
}

impl Note {
    pub fn new(span: Span, before: String, after: &'static str) -> Self {
        Self { span, position: None, before, after }
    }

    /// The remark without its position, for a label that is drawn at the place.
    pub fn label(&self) -> String {
        format!("{}{}", self.before, self.after)
    }

    /// The remark as a part of the message of the error at `error`. The position is left out if it
    /// is that of the error.
    pub fn sentence(&self, error: Span) -> String {
        let Self { span, position, before, after } = self;
        match position {
            _ if span.start == error.start => self.label(),
            Some(position) => format!("{before} at {position}{after}"),
            None => format!("{before} at byte {}{after}", span.start),
        }
    }
}
