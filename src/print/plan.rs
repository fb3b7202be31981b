//! What is to be written: a derivation and its words, before there is any text between them.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use ll1_grammar::TerminalId;
use ll1_grammar::ebnf::Site;

use super::values::ValueId;
use crate::format::{Part, PartKind};

#[derive(Default)]
pub(super) struct Plan {
    /// In preorder, as a [`Parse`](crate::format::Parse) has them.
    pub parts: Vec<Part>,
    /// For each part, the value of the tree that it makes, if it makes one itself.
    pub values: Vec<Option<ValueId>>,
    pub words: Vec<Word>,
    /// The texts of all the words.
    pub text: String,
    /// The gaps that must have a dropped break.
    pub breaks: Vec<usize>,
    /// Where another plan could differ. They are noted only for a search.
    pub forks: Vec<Fork>,
}

pub(super) struct Word {
    pub kind: TerminalId,
    pub text: Range<usize>,
    /// The index of its part.
    pub part: usize,
    pub before: Edge,
    pub after: Edge,
}

/// The gap of the old text that belongs on one side of a word, by its index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edge {
    None,
    /// The word has moved away from this gap, and takes only its comments along.
    Moved(usize),
    Beside(usize),
    /// The word starts or ends an item of a list. What holds the list does not change that.
    Item(usize),
    /// The word starts or ends a new item among old ones, and is laid out like the one after this gap.
    Like(usize),
}

/// A place where the planner has a choice. Option 0 is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Choice {
    /// The value that is being written, or that the dropped part belongs to.
    pub value: ValueId,
    pub site: Option<Site>,
    pub kind: ChoiceKind,
    /// How deep inside a dropped rule the site lies.
    pub depth: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ChoiceKind {
    Route,
    /// Which alternative of a dropped rule, or which text of a dropped token.
    Alternative,
    /// Whether a dropped element occurs more often than it must.
    Occurrence,
    TrailingSeparator,
    /// Whether a symbol such as `(";" | Newline)` is a line break or a word.
    LineBreak,
}

/// The option taken at each choice where it is not the best.
pub(super) type Options = BTreeMap<Choice, usize>;

pub(super) struct Fork {
    pub choice: Choice,
    pub options: Range<usize>,
    pub words: Range<usize>,
    pub parts: Range<usize>,
}

impl Plan {
    pub fn word(&self, index: usize) -> &str {
        &self.text[self.words[index].text.clone()]
    }

    /// The kind and the text of each token. Those of `layout` have no text.
    pub fn tokens(&self) -> impl Iterator<Item = (TerminalId, &str)> {
        self.parts.iter().filter_map(|part| {
            let PartKind::Token(kind) = part.kind else { return None };
            Some((kind, if part.words.is_empty() { "" } else { self.word(part.words.start) }))
        })
    }
}

impl Edge {
    pub fn gap(self) -> Option<usize> {
        match self {
            Self::Moved(gap) | Self::Beside(gap) | Self::Item(gap) => Some(gap),
            Self::None | Self::Like(_) => None,
        }
    }
}
