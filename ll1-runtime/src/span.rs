//! Ranges of bytes in the input.

use alloc::string::String;
use core::fmt;
use core::ops::{Index, Range};

/// A range of the input, in bytes.
///
/// With the feature `serde`, it implements `Serialize` and `Deserialize`.
///
/// ```
/// let span = ll1::Span::new(4, 5);
/// assert_eq!(&"let x = 1"[span], "x");
/// assert_eq!(span.to(ll1::Span::new(8, 9)).range(), 4..9);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just after the last byte.
    pub end: usize,
}

impl Span {
    /// The span `start..end`.
    #[inline]
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The length in bytes.
    #[inline]
    pub const fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// Whether it covers nothing.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.end <= self.start
    }

    /// The same offsets as a range.
    #[inline]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The smallest span that covers both.
    #[inline]
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }

    /// The span of a node, from the start of the next token when it began to the end of the last
    /// token when it ended. If it matched nothing, those two are the wrong way round.
    #[doc(hidden)]
    #[inline]
    pub fn between(start: usize, end: usize) -> Self {
        Self::new(if start < end { start } else { end }, end)
    }

    /// The nearest span that can slice `text`. A user's lexer may report any offsets.
    #[doc(hidden)]
    #[inline(never)]
    pub fn within(self, text: &str) -> Self {
        let floor = |offset: usize| {
            (0..=offset.min(text.len())).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
        };
        Self::new(floor(self.start), floor(self.end.max(self.start)))
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start, self.end)
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

impl From<Span> for Range<usize> {
    #[inline]
    fn from(span: Span) -> Self {
        span.range()
    }
}

impl Index<Span> for str {
    type Output = str;

    fn index(&self, span: Span) -> &str {
        &self[span.range()]
    }
}

impl Index<Span> for String {
    type Output = str;

    fn index(&self, span: Span) -> &str {
        &self.as_str()[span]
    }
}
