//! Plain BNF rules, which is what is left once EBNF, parameters and precedence are lowered.
//!
//! The grammar's own rules come first, in the order written, and helper rules come after them. The
//! productions of all rules share one list, and each rule owns a range of it.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::{Index, Range};

use crate::classes::Effect;
use crate::{Decision, Gap, TerminalId, TerminalSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProductionId(pub u32);

/// An index into [`Tables::chain_checks`](crate::Tables::chain_checks).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChainCheckId(pub u32);

/// The precedence of an operator. A higher level binds more tightly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub u32);

impl Level {
    pub const LOWEST: Self = Self(0);
    /// The level of every production that is not an operator's.
    pub const ATOM: Self = Self(u32::MAX);
}

#[derive(Debug, PartialEq)]
pub struct Bnf {
    pub rules: Vec<Rule>,
    pub productions: Vec<Production>,
    /// A call of each rule that a parse can start with.
    pub starts: Vec<Item>,
}

#[derive(Debug, PartialEq)]
pub struct Rule {
    pub name: String,
    pub productions: Range<u32>,
    /// The production that can match nothing, if the rule is nullable.
    pub empty: Option<ProductionId>,
    pub first: TerminalSet,
    pub follow: TerminalSet,
    pub decision: Decision,
    /// How many values that are already parsed the rule continues, as a loop of operators continues
    /// its left operand.
    pub inputs: u32,
    /// Whether the decision needs more than the next token and the level. On repaired input the
    /// generated function cannot make such a decision again, and takes the one that recovery made.
    pub is_planned: bool,
    /// Whether the rule's lookahead may read a soft keyword, and tokens beyond the rule's end. How
    /// it reads that keyword then depends on the callers.
    pub asks_callers: bool,
    /// Whether the rule is marked `#[recover]`.
    pub recovers: bool,
}

#[derive(Debug, PartialEq)]
pub struct Production {
    pub rule: RuleId,
    pub first: TerminalSet,
    pub nullable: bool,
    pub level: Level,
    pub items: Vec<Item>,
    pub reductions: Vec<Reduction>,
}

/// One symbol on the right-hand side of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// A terminal, and what is skipped after it.
    Token(TerminalId, Gap),
    Call(RuleId, Min),
    /// A call that counts against the depth limit.
    Nest(RuleId, Min),
    /// Reads nothing, and fails if the next operator would chain with a `nonassoc` one.
    Unchained(ChainCheckId),
    /// Reads nothing, and changes the symbol table by which tokens are classified.
    Effect(Effect),
}

/// A step that builds the tree. Each symbol pushes one value on a stack, and a reduction replaces
/// `arity` of them by one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reduction {
    /// How many of the production's items are still to be read when the reduction happens.
    pub before: u32,
    pub makes: Makes,
    pub arity: u32,
    /// How many newer values lie above its own, because `#[rewrite]` has delayed it.
    pub skip: u32,
}

/// What a reduction makes of its values, in terms of the [`Ebnf`](crate::ebnf::Ebnf).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Makes {
    /// The values are only joined, as a list is with its next item.
    Sequence,
    /// The same, where the newer value is the list's separator.
    Separator,
    /// A match of the named rule's alternative with this index. Each value is one element's.
    Node(RuleId, u32),
    /// The same for a group.
    Group(u32),
}

/// The loosest operator that a call may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Min {
    At(Level),
    /// The same as its caller.
    Inherited,
}

impl Min {
    pub const ANY: Self = Self::At(Level::LOWEST);
}

impl Bnf {
    pub fn productions_of(
        &self,
        rule: RuleId,
    ) -> impl Iterator<Item = (ProductionId, &Production)> {
        let ids = self[rule].productions.clone().map(ProductionId);
        ids.map(|id| (id, &self[id]))
    }

    /// The one item with which a parse of `rule` begins, or no item if it is not a start rule.
    pub fn start(&self, rule: RuleId) -> &[Item] {
        let call = self.starts.iter().find(|call| call.callee() == Some(rule));
        call.map_or(&[], core::slice::from_ref)
    }
}

impl Rule {
    /// The production that a [`Decision`] of this rule calls `index`.
    #[inline]
    pub fn production(&self, index: usize) -> ProductionId {
        ProductionId(self.productions.start + index as u32)
    }
}

impl Item {
    pub fn callee(self) -> Option<RuleId> {
        match self {
            Item::Call(rule, _) | Item::Nest(rule, _) => Some(rule),
            Item::Token(..) | Item::Unchained(_) | Item::Effect(_) => None,
        }
    }
}

impl Index<RuleId> for Bnf {
    type Output = Rule;

    #[inline]
    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.0 as usize]
    }
}

impl Index<ProductionId> for Bnf {
    type Output = Production;

    #[inline]
    fn index(&self, id: ProductionId) -> &Production {
        &self.productions[id.0 as usize]
    }
}
