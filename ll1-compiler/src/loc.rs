//! A place in the grammar.

use std::ops::Range;

/// A run of words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Loc {
    pub first: u32,
    pub last: u32,
}

impl Loc {
    pub fn at(index: usize) -> Self {
        Self::of(index..index + 1)
    }

    /// An empty range stands for the word before it.
    pub fn of(range: Range<usize>) -> Self {
        let last = range.end.saturating_sub(1) as u32;
        let first = (range.start as u32).min(last);
        Self { first, last }
    }

    pub fn contains(self, other: Self) -> bool {
        self.first <= other.first && other.last <= self.last
    }
}
