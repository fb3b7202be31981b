//! Sets of terminals, one bit for each.

use alloc::vec::Vec;
use core::iter;

use crate::TerminalId;

/// A set of terminals, of any size. Its last word is never zero, so equal sets compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TerminalSet(pub(crate) Vec<u64>);

impl TerminalSet {
    pub const EMPTY: Self = Self(Vec::new());

    pub fn of(terminal: TerminalId) -> Self {
        Self::from_iter([terminal])
    }

    #[inline]
    pub fn contains(&self, terminal: TerminalId) -> bool {
        let word = self.0.get(terminal.0 as usize / 64);
        word.is_some_and(|word| word >> (terminal.0 % 64) & 1 == 1)
    }

    pub fn insert(&mut self, terminal: TerminalId) {
        let word = terminal.0 as usize / 64;
        self.grow(word + 1);
        self.0[word] |= 1 << (terminal.0 % 64);
    }

    pub fn add(&mut self, other: &Self) {
        self.grow(other.0.len());
        for index in 0..other.0.len() {
            self.0[index] |= other.0[index];
        }
    }

    pub fn shared(&self, other: &Self) -> Self {
        Self::trimmed(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }

    pub fn without(&self, other: &Self) -> Self {
        let padded = other.0.iter().chain(iter::repeat(&0));
        Self::trimmed(self.0.iter().zip(padded).map(|(a, b)| a & !b).collect())
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members in order, with the end of input last.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> {
        let all = (0u32..).zip(&self.0).flat_map(|(index, &word)| {
            let mut left = word;
            iter::from_fn(move || {
                let lowest = (left != 0).then(|| left.trailing_zeros())?;
                left &= left - 1;
                Some(TerminalId(index * 64 + lowest))
            })
        });
        let end = self.contains(TerminalId::END).then_some(TerminalId::END);
        all.filter(|&terminal| terminal != TerminalId::END).chain(end)
    }

    fn trimmed(mut words: Vec<u64>) -> Self {
        while words.pop_if(|word| *word == 0).is_some() {}
        Self(words)
    }

    fn grow(&mut self, len: usize) {
        if self.0.len() < len {
            self.0.resize(len, 0);
        }
    }
}

impl Extend<TerminalId> for TerminalSet {
    fn extend<I: IntoIterator<Item = TerminalId>>(&mut self, terminals: I) {
        terminals.into_iter().for_each(|terminal| self.insert(terminal));
    }
}

impl FromIterator<TerminalId> for TerminalSet {
    fn from_iter<I: IntoIterator<Item = TerminalId>>(terminals: I) -> Self {
        let mut set = Self::EMPTY;
        set.extend(terminals);
        set
    }
}
