//! Stacks of indentation. They share their lower parts, and equal stacks have equal numbers.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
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
    /// It gives no `Dedent`: recovery has made that up already, or the parser got no `Indent`.
    pub is_silent: bool,
}

impl Level<'_> {
    pub fn is_left_of(&self, indentation: &str) -> bool {
        indentation.len() > self.indentation.len() && indentation.starts_with(self.indentation)
    }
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
        let is_it = |level: &Level| level.indentation == indentation;
        self.open(top).skip_while(|it| !is_it(it)).take_while(is_it).last().map(|it| it.height)
    }

    /// The open levels, those first that a wrong indentation more likely means. In doubt a line
    /// stays in its block.
    pub fn nearest(&self, top: u32, indentation: &str) -> impl Iterator<Item = Level<'src>> {
        let width = |text: &str| text.len() + 7 * text.matches('\t').count();
        let wanted = width(indentation);
        let rank = move |it: &Level| (width(it.indentation).abs_diff(wanted), Reverse(it.height));
        let best_after = move |last: Option<&Level>| {
            let is_left = |it: &Level| !it.is_silent && Some(rank(it)) > last.map(rank);
            self.open(top).filter(is_left).min_by_key(rank)
        };
        successors(best_after(None), move |last| best_after(Some(last)))
    }

    /// Why a line cannot have this indentation.
    pub fn complaint(&self, top: u32, indentation: &str) -> String {
        const MOST_SHOWN: usize = 12;
        let loud = self.open(top).filter(|level| !level.is_silent);
        let mut open: Vec<&str> = loud.map(|level| level.indentation).collect();
        open.dedup();
        let is_alike = |it: &&str| it.starts_with(indentation) || indentation.starts_with(it);
        let problem = match open.iter().all(is_alike) {
            true => "matches no open level",
            false => "mixes tabs and spaces differently from the open levels",
        };
        let more = if open.len() > MOST_SHOWN { "..., " } else { "" };
        open.truncate(MOST_SHOWN);
        open.reverse();
        format!("an indentation of {} {problem}: {more}{}", in_words(indentation), listed(&open))
    }
}

/// "0, 4 or 8 spaces", outermost first.
fn listed(levels: &[&str]) -> String {
    let Some((last, others)) = levels.split_last() else { return String::new() };
    let is_plain = |text: &&str| text.bytes().all(|byte| Some(byte) == last.bytes().next());
    let shares_unit = levels.iter().all(is_plain);
    let in_short = |it: &&str| if shares_unit { format!("{}", it.len()) } else { in_words(it) };
    let others: Vec<String> = others.iter().map(in_short).collect();
    format!(
        "{}{}{}",
        others.join(", "),
        if others.is_empty() { "" } else { " or " },
        in_words(last)
    )
}

/// "1 tab + 2 spaces".
pub(super) fn in_words(indentation: &str) -> String {
    const MOST_RUNS: usize = 4;
    let runs = indentation.as_bytes().chunk_by(u8::eq).enumerate().take(MOST_RUNS + 1);
    let words = runs.map(|(index, run)| {
        let (what, plural) = (if run[0] == b'\t' { "tab" } else { "space" }, run.len() > 1);
        match index {
            MOST_RUNS => "...".into(),
            _ => format!("{} {what}{}", run.len(), if plural { "s" } else { "" }),
        }
    });
    words.reduce(|all, more| format!("{all} + {more}")).unwrap_or_else(|| "0".into())
}
