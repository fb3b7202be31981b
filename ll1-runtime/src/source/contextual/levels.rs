//! Stacks of indentation. They share their lower parts, and equal stacks have equal numbers.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::iter::successors;

/// Numbers values in the order that they first come.
pub(super) struct Numbering<T> {
    values: Vec<T>,
    numbers: BTreeMap<T, u32>,
}

impl<T: Copy + Ord + Default> Numbering<T> {
    /// The default value has the number 0.
    pub fn new() -> Self {
        Self { values: Vec::new(), numbers: BTreeMap::new() }
    }

    pub fn number(&mut self, value: T) -> u32 {
        if value == T::default() {
            return 0;
        }
        *self.numbers.entry(value).or_insert_with(|| {
            self.values.push(value);
            self.values.len() as u32
        })
    }

    pub fn value(&self, number: u32) -> T {
        number.checked_sub(1).map_or_else(T::default, |index| self.values[index as usize])
    }
}

/// The top of a stack. The default is the left margin, which is always open.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Level<'src> {
    pub below: u32,
    /// How many levels are below it.
    pub height: u32,
    pub indentation: &'src str,
    /// Recovery has made up its `Dedent` already, or has dropped its `Indent`.
    pub is_silent: bool,
}

pub(super) type Levels<'src> = Numbering<Level<'src>>;

impl<'src> Levels<'src> {
    pub fn push(&mut self, below: u32, indentation: &'src str, is_silent: bool) -> u32 {
        self.number(Level { below, height: self.value(below).height + 1, indentation, is_silent })
    }

    /// Innermost first.
    pub fn open(&self, top: u32) -> impl Iterator<Item = Level<'src>> {
        successors(Some(self.value(top)), |level| {
            (level.height > 0).then(|| self.value(level.below))
        })
    }

    /// The same stack, in which the innermost level that would give a `Dedent` gives none.
    pub fn silence(&mut self, top: u32) -> u32 {
        let silent: Vec<Level> = self.open(top).take_while(|level| level.is_silent).collect();
        let loud = self.value(silent.last().map_or(top, |level| level.below));
        if loud.height == 0 {
            return top;
        }
        let again = [loud].into_iter().chain(silent.into_iter().rev());
        again.fold(loud.below, |below, level| self.push(below, level.indentation, true))
    }

    /// The height of the outermost open level with just this indentation.
    pub fn height_of(&self, top: u32, indentation: &str) -> Option<u32> {
        let as_deep = self.open(top).take_while(|it| it.indentation.len() >= indentation.len());
        as_deep.last().filter(|level| level.indentation == indentation).map(|level| level.height)
    }

    /// The height of the open level that a wrong indentation most likely means.
    pub fn nearest(&self, top: u32, indentation: &str) -> u32 {
        let width = |text: &str| text.len() + 7 * text.matches('\t').count();
        let distance = |it: &Level| (width(it.indentation).abs_diff(width(indentation)), it.height);
        self.open(top).min_by_key(distance).map_or(0, |level| level.height)
    }

    /// Why a line cannot have this indentation.
    pub fn complaint(&self, top: u32, indentation: &str) -> String {
        const MOST_SHOWN: usize = 12;
        let mut open: Vec<&str> = self.open(top).map(|level| level.indentation).collect();
        open.dedup();
        let problem = match open[0].starts_with(indentation) {
            true => "matches no open level",
            false => "mixes tabs and spaces differently from the open levels",
        };
        let shown: Vec<String> =
            open.iter().take(MOST_SHOWN).rev().map(|it| in_words(it)).collect();
        let more = if open.len() > MOST_SHOWN { "..., " } else { "" };
        format!("an indentation of {} {problem}: {more}{}", in_words(indentation), shown.join(", "))
    }
}

/// "1 tab + 2 spaces".
fn in_words(indentation: &str) -> String {
    const MOST_RUNS: usize = 4;
    let runs = indentation.as_bytes().chunk_by(u8::eq).enumerate().take(MOST_RUNS + 1);
    let words = runs.map(|(index, run)| {
        let (what, plural) = (if run[0] == b'\t' { "tab" } else { "space" }, run.len() > 1);
        match index {
            MOST_RUNS => "...".into(),
            _ => format!("{} {what}{}", run.len(), if plural { "s" } else { "" }),
        }
    });
    words.reduce(|all, more| format!("{all} + {more}")).unwrap_or_else(|| "none".into())
}
