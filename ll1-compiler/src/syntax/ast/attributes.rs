//! What the attributes of a grammar, a rule, an alternative or a symbol say.

use std::ops::RangeInclusive;

use ll1_grammar::ebnf::{Hints, Style};

use super::{Name, WrittenTerm};
use crate::source::Loc;
use crate::syntax::{Rust, UserType};

/// The `#![...]` attributes. A flag is the place where it is set.
#[derive(Clone, Default)]
pub struct Settings {
    pub docs: Vec<String>,
    pub bnf: Option<Loc>,
    pub ignore_case: Option<Loc>,
    pub contextual: Option<Loc>,
    pub arena: Option<Loc>,
    pub ways_out: WaysOut,
    pub derives: Option<Vec<Derive>>,
    pub passed_on: PassedOn,
    pub state: Option<UserType>,
    pub format: Option<Style>,
    pub print: Option<Loc>,
}

/// The attributes that are meant for a generated type or variant.
#[derive(Clone, Default)]
pub struct PassedOn {
    /// They add to those of `#![derive(...)]`.
    pub derives: Vec<Derive>,
    /// What stands in the brackets of each.
    pub others: Vec<Rust>,
}

impl PassedOn {
    pub fn add(&mut self, more: Self) {
        self.derives.extend(more.derives);
        self.others.extend(more.others);
    }

    pub fn loc(&self) -> Option<Loc> {
        let derives = self.derives.iter().map(|derive| &derive.path);
        self.others.iter().chain(derives).next().map(|code| code.loc)
    }
}

#[derive(Clone)]
pub struct Derive {
    pub path: Rust,
    pub last_segment: String,
    /// That of the `cfg_attr` around it.
    pub condition: Option<Rust>,
}

/// The attributes that resolve conflicts, on a rule or on the grammar.
#[derive(Clone, Copy, Default)]
pub struct WaysOut {
    pub greedy: Option<Loc>,
    pub rewrite: Option<Loc>,
    pub lookahead: Option<Lookahead>,
    pub backtrack: Option<Loc>,
}

/// `#[lookahead(k)]`: the most tokens that a decision may read.
#[derive(Clone, Copy)]
pub struct Lookahead {
    pub tokens: u8,
    /// Whether a balanced group may count as one token.
    pub brackets: bool,
    pub loc: Loc,
}

impl Lookahead {
    pub const TOKENS: RangeInclusive<u8> = 2..=8;
}

impl WaysOut {
    /// The most tokens that a decision may read.
    pub fn tokens(self) -> u8 {
        self.lookahead.map_or(1, |it| it.tokens)
    }

    /// Whether a decision may look past bracket groups.
    pub fn brackets(self) -> bool {
        self.lookahead.is_some_and(|it| it.brackets)
    }

    pub fn or(self, other: Self) -> Self {
        Self {
            greedy: self.greedy.or(other.greedy),
            rewrite: self.rewrite.or(other.rewrite),
            lookahead: self.lookahead.or(other.lookahead),
            backtrack: self.backtrack.or(other.backtrack),
        }
    }
}

#[derive(Clone, Default)]
pub struct RuleAttributes {
    pub docs: Vec<String>,
    pub ways_out: WaysOut,
    /// What syntax errors call it, from `#[name]`.
    pub display: Option<String>,
    pub start: Option<Loc>,
    pub recover: Option<Recover>,
    pub boxed: Option<Loc>,
    pub scope: Option<Loc>,
    /// The rule whose type it shares.
    pub into: Option<Name>,
    /// The function that writes its value.
    pub print: Option<Rust>,
    pub passed_on: PassedOn,
}

/// The attributes before a symbol, a list or a group.
#[derive(Clone, Default)]
pub struct SymbolAttributes {
    pub regions: Vec<RegionAttribute>,
    pub hints: Hints,
    /// It moves to [`WrittenAlternative::scopes`](super::WrittenAlternative) once that is read.
    pub scope: Option<Loc>,
    pub name: Option<NameAttribute>,
}

/// `#[defines(...)]`, `#[binder]` or `#[refers(...)]`.
#[derive(Clone)]
pub struct NameAttribute {
    pub name_use: NameUse,
    pub loc: Loc,
}

#[derive(Clone)]
pub enum NameUse {
    Defines(Name, Visible),
    Binder,
    Refers(Vec<Name>),
}

/// From where on a definition is visible.
#[derive(Clone)]
pub enum Visible {
    FromToken,
    After,
    /// A label, or `end`.
    From(Name),
    Hoisted,
}

/// `#[skip(...)]` or `#[keep(...)]`.
#[derive(Clone)]
pub struct RegionAttribute {
    pub treatment: Treatment,
    pub tokens: Vec<WrittenTerm>,
    pub loc: Loc,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Treatment {
    Skip,
    Keep,
}

#[derive(Clone)]
pub struct Recover {
    pub loc: Loc,
    pub value: Option<Rust>,
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub fixity: Fixity,
    pub level: u16,
    pub loc: Loc,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    NonAssoc,
    Prefix,
    Postfix,
}

impl Fixity {
    pub const ALL: [Self; 5] =
        [Self::Left, Self::Right, Self::NonAssoc, Self::Prefix, Self::Postfix];

    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::NonAssoc => "nonassoc",
            Self::Prefix => "prefix",
            Self::Postfix => "postfix",
        }
    }

    /// Whether it has an operand first, and whether last.
    pub fn operands(self) -> (bool, bool) {
        (self != Self::Prefix, self != Self::Postfix)
    }
}
