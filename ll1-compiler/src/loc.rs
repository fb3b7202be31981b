//! A place in a grammar.
//!
//! Every pass refers to the source by word indices, which mean the same for a grammar in braces, in
//! strings or in a file. Only `source` turns them back into spans, lines and columns.

use std::ops::Range;

/// A run of words, by the indices of its first and its last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Loc {
    pub first: u32,
    pub last: u32,
}

impl Loc {
    pub fn at(index: usize) -> Self {
        Self::of(index..index + 1)
    }

    /// A diagnostic must point at something, so an empty range stands for the word before it.
    pub fn of(range: Range<usize>) -> Self {
        let last = range.end.saturating_sub(1) as u32;
        let first = (range.start as u32).min(last);
        Self { first, last }
    }

    pub fn range(self) -> Range<usize> {
        self.first as usize..self.last as usize + 1
    }

    pub fn contains(self, other: Self) -> bool {
        self.first <= other.first && other.last <= self.last
    }
}
