use crate::grammar::TerminalId;

/// A set of terminals, of any size. Its last word is never zero, so equal sets compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TerminalSet(Vec<u64>);

impl TerminalSet {
    pub fn of(terminal: TerminalId) -> Self {
        Self::from_iter([terminal])
    }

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
        let padded = other.0.iter().chain(std::iter::repeat(&0));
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
        let words = (0u32..).zip(&self.0).filter(|(_, word)| **word != 0);
        let all = words.flat_map(|(index, word)| {
            (0..64)
                .filter(move |bit| word >> bit & 1 == 1)
                .map(move |bit| TerminalId(index * 64 + bit))
        });
        let end = self.contains(TerminalId::END).then_some(TerminalId::END);
        all.filter(|&terminal| terminal != TerminalId::END).chain(end)
    }

    /// One bit for each terminal, as the runtime reads it.
    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.0.len() * 8);
        self.0.iter().for_each(|word| bytes.extend_from_slice(&word.to_le_bytes()));
        while bytes.pop_if(|byte| *byte == 0).is_some() {}
        bytes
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

impl FromIterator<TerminalId> for TerminalSet {
    fn from_iter<I: IntoIterator<Item = TerminalId>>(terminals: I) -> Self {
        let mut set = Self::default();
        terminals.into_iter().for_each(|terminal| set.insert(terminal));
        set
    }
}
