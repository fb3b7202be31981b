//! Deterministic automata that match a token's pattern.
//!
//! An automaton over bytes needs hundreds of states for a class such as `\p{L}`. These automata read
//! whole characters instead. The [`Alphabet`] first maps each character to one of the few classes
//! that the grammar's patterns tell apart, so `\p{L}+` has two states.

use alloc::vec::Vec;

/// A partition of all characters into classes, numbered from 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alphabet {
    /// The class of each ASCII character.
    pub ascii: Vec<u32>,
    /// For the other characters, in order: the first code point of each run, and the run's class.
    pub runs: Vec<(u32, u32)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Dfa {
    /// One row for each state, with the next state for each class of the alphabet. That of the dead
    /// state is empty.
    pub transitions: Vec<Vec<u32>>,
    pub accepts: Vec<Accept>,
}

/// Where a match may end in some state. The two in the middle come from `$` in a pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Accept {
    Nowhere,
    AtEndOfInput,
    AtEndOfLine,
    Anywhere,
}

impl Alphabet {
    pub fn class_of(&self, c: char) -> usize {
        self.class_near(c, &mut 0)
    }

    /// `run` is the index of the run to try first, and becomes that of `c`. The letters of a word
    /// mostly lie in one run, so this saves most searches.
    #[inline]
    fn class_near(&self, c: char, run: &mut usize) -> usize {
        if let Some(&class) = self.ascii.get(c as usize) {
            return class as usize;
        }
        if !matches!(self.runs[*run..], [(first, _), (next, _), ..] if (first..next).contains(&c.into()))
        {
            *run = self.run_of(c.into());
        }
        self.runs[*run].1 as usize
    }

    fn run_of(&self, code: u32) -> usize {
        self.runs.partition_point(|&(first, _)| first <= code) - 1
    }

    /// The classes of the characters whose UTF-8 starts with the same byte as that of `c`.
    fn classes_with_first_byte_of(&self, c: char) -> impl Iterator<Item = usize> {
        let (later_bits, smallest) = match c.len_utf8() {
            1 | 2 => (0x3f, 0x80),
            3 => (0xfff, 0x800),
            _ => (0x3ffff, 0x10000),
        };
        let [first, last] = [u32::from(c) & !later_bits, u32::from(c) | later_bits];
        let runs = self.run_of(first.max(smallest))..=self.run_of(last.max(smallest));
        self.runs[runs].iter().filter(move |_| !c.is_ascii()).map(|&(_, class)| class as usize)
    }
}

impl Dfa {
    /// The state from which nothing can match.
    pub const DEAD: u32 = 0;
    pub const START: u32 = 1;

    /// The length of the longest match at the start of `text`.
    ///
    /// The error is the length of the longest start of `text` that could have become a match. Like
    /// logos, it counts a character in if the first byte of that character fits.
    pub fn longest_match(&self, alphabet: &Alphabet, text: &str) -> Result<usize, usize> {
        let (mut state, mut longest, mut run) = (Self::START as usize, None, 0);
        for (offset, c) in text.char_indices() {
            match self.accepts[state] {
                Accept::Anywhere => longest = Some(offset),
                Accept::AtEndOfLine if c == '\n' => longest = Some(offset),
                _ => {}
            }
            let row = &self.transitions[state];
            state = row[alphabet.class_near(c, &mut run)] as usize;
            if state == Self::DEAD as usize {
                return longest.ok_or_else(|| {
                    let mut alike = alphabet.classes_with_first_byte_of(c);
                    offset
                        + if alike.any(|class| row[class] != Self::DEAD) { c.len_utf8() } else { 0 }
                });
            }
        }
        match self.accepts[state] {
            Accept::Nowhere => longest.ok_or(text.len()),
            _ => Ok(text.len()),
        }
    }
}
