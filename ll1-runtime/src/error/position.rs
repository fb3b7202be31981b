//! Lines and columns, worked out from byte offsets only when there is an error to show.

use core::fmt;

use crate::Span;
use crate::source::after_byte_order_mark;

/// Both count from 1, and the column counts characters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Turns offsets into positions. It counts lines from the offset that it was last asked for, so
/// errors that come in order cost one pass over the text in all.
pub struct Locator<'a> {
    text: &'a str,
    /// The offset that was last asked for, and its line.
    offset: usize,
    line: usize,
}

impl<'a> Locator<'a> {
    /// Starts at the first line.
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    /// Users can make any span, so an offset past the text or inside a character is rounded down.
    pub(super) fn position(&mut self, offset: usize) -> Position {
        let offset = Span::new(offset, offset).within(self.text).start;
        let line_breaks = |text: &str| text.bytes().filter(|&byte| byte == b'\n').count();
        if offset < self.offset {
            self.line -= line_breaks(&self.text[offset..self.offset]);
        } else {
            self.line += line_breaks(&self.text[self.offset..offset]);
        }
        self.offset = offset;
        let start = line_start(self.text, offset).min(offset);
        Position { line: self.line, column: 1 + self.text[start..offset].chars().count() }
    }

    pub(super) fn last_character(&self) -> Option<Span> {
        let (start, _) = self.text.char_indices().next_back()?;
        Some(Span::new(start, self.text.len()))
    }
}

/// Where the line that holds `offset` starts. A byte-order mark is no part of the first line.
pub(super) fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(after_byte_order_mark(text), |line_break| line_break + 1)
}
