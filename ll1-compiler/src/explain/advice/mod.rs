//! Finds the least change to a grammar that removes each error, and what that change costs.
//!
//! A [`Fix`] is offered only after it has been tried: `patched` analyses a copy of the grammar with
//! the fix applied, and `losses` looks for sentences that the copy refuses. `search` chooses the
//! order in which fixes are tried, and `plan` holds those that have been chosen.

mod everywhere;
mod fix;
mod losses;
mod patched;
mod plan;
mod replacement;
mod search;

use super::examples::Sentence;
use crate::analysis::Conflict;
use crate::grammar::RuleId;
pub use everywhere::{Everywhere, assume_attributes};
pub use fix::{Attributes, Fix};
pub use patched::{Problem, patched_table};
pub use replacement::Replacement;
pub use search::advise;

/// An error for which advice is wanted.
pub struct Request<'a> {
    pub problem: Problem,
    pub rule: RuleId,
    /// For a FIRST/FOLLOW conflict, the rule in which the token follows, if that is another rule.
    pub caller: Option<RuleId>,
    /// `None` for a left recursion.
    pub conflict: Option<&'a Conflict>,
    pub is_ambiguous: bool,
}

/// A fix that has been tried, and what that showed.
#[derive(Clone)]
pub struct Advice {
    pub fix: Fix,
    /// A sentence of the grammar that the parser would refuse after the fix.
    pub refused: Option<Sentence>,
    /// A number of tokens to look ahead as well, with which no such sentence is found.
    pub lossless_lookahead: Option<u8>,
    /// Rules that the user can write in place of `#[rewrite]`.
    pub replacement: Option<Replacement>,
    /// Whether the fix works only together with the advice for other errors.
    pub needs_others: bool,
    /// Whether it was found for a left recursion. It may remove conflicts along with that.
    pub is_for_recursion: bool,
    /// Whether it reveals conflicts that the left recursion hid.
    pub reveals_conflicts: bool,
}

impl From<Fix> for Advice {
    fn from(fix: Fix) -> Self {
        Self {
            fix,
            refused: None,
            lossless_lookahead: None,
            replacement: None,
            needs_others: false,
            is_for_recursion: false,
            reveals_conflicts: false,
        }
    }
}

impl Advice {
    /// Whether a fix that is chosen later can change its lookahead or save its refused sentence.
    fn may_be_revised(&self) -> bool {
        matches!(self.fix, Fix::Mark(_, it) if it.lookahead.is_some() || self.refused.is_some())
    }
}
