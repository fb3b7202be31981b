use core::fmt;

use crate::Span;
use crate::source::after_byte_order_mark;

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

/// Turns offsets into lines and columns, in one pass over the text if they come in order.
pub struct Locator<'a> {
    text: &'a str,
    offset: usize,
    position: Position,
}

impl<'a> Locator<'a> {
    /// Starts at the first line.
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            offset: after_byte_order_mark(text),
            position: Position { line: 1, column: 1 },
        }
    }

    pub(super) fn position(&mut self, offset: usize) -> Position {
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        let passed = Span::new(self.offset, offset).within(self.text);
        let passed_text = &self.text[passed];
        let (lines, last_line) =
            passed_text.split_at(passed_text.rfind('\n').map_or(0, |at| at + 1));
        if !lines.is_empty() {
            self.position.line += lines.bytes().filter(|&byte| byte == b'\n').count();
            self.position.column = 1;
        }
        self.position.column += last_line.chars().count();
        self.offset = passed.end;
        self.position
    }
}
