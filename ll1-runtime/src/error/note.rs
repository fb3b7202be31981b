use alloc::string::String;
use core::fmt;

use super::position::Position;
use crate::Span;

/// Words about another place than the error's: "the `{`", its position, " is never closed".
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Note {
    pub span: Span,
    pub position: Option<Position>,
    pub before: String,
    pub after: &'static str,
}

impl Note {
    pub fn new(span: Span, before: String, after: &'static str) -> Option<Self> {
        Some(Self { span, position: None, before, after })
    }

    /// The words, with the place unless that is the `error`'s own.
    pub fn write(&self, f: &mut fmt::Formatter<'_>, lead: &str, error: Span) -> fmt::Result {
        write!(f, "{lead}{}", self.before)?;
        match self.position {
            _ if self.span.start == error.start => {}
            Some(position) => write!(f, " at {position}")?,
            None => write!(f, " at byte {}", self.span.start)?,
        }
        f.write_str(self.after)
    }
}
