//! Gives each word its place: the earlier word from whose line it is indented
//! if it starts a line. None of this depends on where the lines do break.
//!
//! ```text
//! call(function()        Two blocks open on this line.
//!     first(a,           An item of the inner block: one level from the line of `function`.
//!         b)             An item of the parentheses: one level from the line of `(`.
//!     x = 1
//!         + 2            It continues an item: one level from the line of `x`.
//! end)                   A closer: level with the line of `function`.
//! ```

mod requests;
mod walk;

use alloc::vec::Vec;
use core::ops::Range;

use ll1_grammar::ebnf::{Element, Site};

use super::parse::{Parse, Part};
use super::roles::{Affix, Role, Roles};
use super::spelling::Spelling;

pub(super) struct Outline {
    /// One for each word, and one for the end of the text.
    pub words: Vec<Placed>,
    pub groups: Vec<Group>,
}

/// A word, and what holds for the gap before it.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub spelling: Spelling,
    pub affix: Affix,
    pub place: Place,
    pub comments: Comments,
    pub own_line: OwnLine,
    pub break_point: Option<BreakPoint>,
    pub starts_item: bool,
    /// Whether it is a keyword that makes a value by itself, or closes one.
    pub is_value: bool,
    pub hinted: Hinted,
    /// For a closing bracket, the word that it closes.
    pub opener: Option<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Place {
    /// `None` stands for the left margin.
    pub anchor: Option<usize>,
    pub is_deeper: bool,
}

/// How comments on their own lines before a word are indented.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Comments {
    LikeTheWord,
    Deeper,
    /// Before an `else` they may end the last body or introduce the next, as the author had them.
    EitherWay,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum OwnLine {
    IfTheAuthorSays,
    /// It starts or follows a statement.
    IfFresh,
    Always,
}

/// What the grammar's author has said of a gap. A later variant overrides an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hinted {
    Nothing,
    Spaced,
    Tight,
    /// It lies between two literals that a `=>?` may look at.
    Checked,
    Verbatim,
}

/// Gaps that become line breaks together: those of a list, a construct or a chain of operators.
pub(super) struct Group {
    pub words: Range<usize>,
    pub gaps: Vec<usize>,
    /// A group inside another has a higher rank.
    pub rank: usize,
    /// Whether it is a list with no brackets around it.
    pub is_bare: bool,
}

#[derive(Clone, Copy)]
pub(super) struct BreakPoint {
    pub group: usize,
    pub kind: BreakKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BreakKind {
    AfterOpener,
    Between,
    BeforeOperator,
    BeforeCloser,
}

/// A part that has a word, with its place in the grammar.
struct Child<'a> {
    part: &'a Part,
    site: Site,
    element: &'static Element,
    role: Role,
    /// Its first word that is not white space.
    first: usize,
}

impl Outline {
    pub fn of(roles: &Roles, parse: &Parse) -> Self {
        walk::outline(roles, parse)
    }
}
