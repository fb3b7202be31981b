//! A conflict is a pair of productions of one rule that the lookahead does not tell apart.

use super::{Imbalance, TerminalSet};
use crate::bnf::{Bnf, NonterminalId, ProductionRef};
use crate::grammar::{Grammar, TerminalId};
use crate::source::Loc;

pub struct Conflict {
    pub kind: ConflictKind,
    /// The two sides. In a FIRST/FOLLOW conflict, the second is the one that matches nothing.
    pub productions: [ProductionRef; 2],
    /// The next tokens on which they clash.
    pub tokens: TerminalSet,
    /// The longer input that fits both sides, if the rule has `#[lookahead]`.
    pub overlap: Option<Overlap>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    FirstFirst,
    BothEmpty,
    FirstFollow,
}

/// Input that fits both sides for as far as the rule may look.
pub struct Overlap {
    /// As many as the rule may read, or fewer and the end of input.
    pub tokens: Vec<TerminalId>,
    /// Whether it is known that no number of tokens would do.
    pub is_endless: bool,
    pub obstacle: Option<Obstacle>,
}

/// Why lookahead could not go further than the tokens of an [`Overlap`].
pub enum Obstacle {
    /// This fits both sides too, with each group as one token.
    SameGroups(Vec<Piece>),
    /// The end of the group that this terminal opens cannot be found by counting.
    Unbalanced(TerminalId, Imbalance),
    /// Some ways skip this token in the gap that comes next, and others keep it.
    Gap(TerminalId),
}

/// A token, or the whole group that it opens.
#[derive(Clone, Copy)]
pub struct Piece {
    pub token: TerminalId,
    pub closer: Option<TerminalId>,
}

impl Conflict {
    pub fn rule(&self) -> NonterminalId {
        self.productions[0].rule
    }

    /// The places of the two sides, in the order of the source.
    pub fn places(&self, grammar: &Grammar, bnf: &Bnf) -> [Loc; 2] {
        let [a, b] = self.productions.map(|production| bnf.loc(production, grammar));
        [a.min(b), a.max(b)]
    }
}
