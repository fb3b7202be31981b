//! The tokens that `#[skip(T)]` turns into trivia.
//!
//! A gap is the text between two tokens. The compiler has made a copy of each rule for each set of
//! skipped tokens that it is used with, and has proved that the parser need not look ahead to know
//! what a gap skips. So each token of a production simply names the gap that comes after it.

use alloc::vec::Vec;

use crate::{RuleId, TerminalId, TerminalSet};

/// What a gap skips, as an index into [`Regions::skipped`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Gap(pub u32);

impl Gap {
    /// A gap that skips no token.
    pub const PLAIN: Self = Self(0);
}

#[derive(Debug, PartialEq)]
pub struct Regions {
    pub skipped: Vec<TerminalSet>,
    /// The gap before the first token of each start rule.
    pub starts: Vec<(RuleId, Gap)>,
    /// The `#[raw]` tokens. Nothing is skipped where one of them can come.
    pub raw: TerminalSet,
}

impl Regions {
    #[inline]
    pub fn skipped_in(&self, gap: Gap) -> &TerminalSet {
        &self.skipped[gap.0 as usize]
    }

    pub fn before(&self, start: RuleId) -> Gap {
        self.starts.iter().find(|it| it.0 == start).map_or(Gap::PLAIN, |it| it.1)
    }

    /// Whether a token is trivia in a gap, after which the parser `expects` some terminals.
    ///
    /// It expects one that the gap skips only after recovery has given up a rule. The token then
    /// counts, or the parser could never get past it.
    #[inline]
    pub fn skips(&self, gap: Gap, token: TerminalId, expects: impl Fn(TerminalId) -> bool) -> bool {
        self.skipped_in(gap).contains(token) && !self.raw.iter().chain([token]).any(expects)
    }
}
