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

/// Turns offsets into lines and columns. It reads the text between one offset and the next.
pub struct Locator<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
}

impl<'a> Locator<'a> {
    /// Starts at the first line.
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    #[inline(never)]
    pub(super) fn position(&mut self, offset: usize) -> Position {
        let (offset, bytes) =
            (Span::new(offset, offset).within(self.text).end, self.text.as_bytes());
        let passed = count(&bytes[offset.min(self.offset)..offset.max(self.offset)], 0xFF, b'\n');
        self.line = if offset < self.offset { self.line - passed } else { self.line + passed };
        self.offset = offset;
        let before = &bytes[after_byte_order_mark(self.text).min(offset)..offset];
        let line = match self.line {
            1 => before,
            _ => &before[before.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1)..],
        };
        Position { line: self.line, column: 1 + line.len() - count(line, 0xC0, 0x80) }
    }
}

/// How many bytes have these `bits` under the `mask`. Sums that fit a byte are taken many at a time.
#[inline(never)]
fn count(bytes: &[u8], mask: u8, bits: u8) -> usize {
    let in_chunk =
        |chunk: &[u8]| chunk.iter().map(|byte| u8::from(byte & mask == bits)).sum::<u8>();
    bytes.chunks(128).map(|chunk| usize::from(in_chunk(chunk))).sum()
}
