//! How a rule picks one of its productions.
//!
//! The analysis works out one [`Decision`] for each rule, and nothing works it out again. Code
//! generation writes it as a `match`. The engine, the generator of sentences and the explainer of
//! conflicts all interpret it, one token at a time, through [`Decision::step`].

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use crate::{Gap, Level, TerminalId, TerminalSet};

/// A decision tree whose leaves name productions by their index in the rule.
///
/// A rule with one production has `Take(0)`, and one with none has `Fail`. Any other rule has a
/// `ByToken` at the root, whose default is the production that can be empty, or else `Fail`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    Take(usize),
    Fail,
    /// The first fork on a path looks at the next token, the second at the token after that.
    ByToken(Box<Fork>),
    /// `then` if the call may take an operator of this level.
    ByLevel {
        level: Level,
        then: Box<Decision>,
        otherwise: Box<Decision>,
    },
    /// `then` if this soft keyword can come right after the rule, on the parser's real stack.
    ByFollower {
        keyword: TerminalId,
        then: Box<Decision>,
        otherwise: Box<Decision>,
    },
    /// The first of these productions that matches in a trial parse. An operator below the call's
    /// minimum level is tried on behalf of an enclosing loop: if it fits, this loop stops.
    ByTrial(Vec<usize>),
    /// Plain tokens have left a tie. Reading goes back to just after the first token, and continues
    /// with this tree, which can pass over groups.
    ByGroups(Box<Decision>),
    /// The last token that was read opens a group, and the next fork looks past its closer.
    PastGroup(Box<Group>),
}

/// A closing bracket, with every terminal that it closes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BracketPair {
    pub openers: TerminalSet,
    pub closer: TerminalId,
}

/// A choice by what comes after a balanced group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    pub brackets: BracketPair,
    pub then: Decision,
    /// The leaf to take if the input ends, or has text that is no token, before the group is closed.
    pub unclosed: Decision,
}

/// A choice by one token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fork {
    arms: Vec<(TerminalSet, Decision)>,
    otherwise: Decision,
    gap: Gap,
    /// For each terminal from `lowest` on, the index of its arm. This is the row of the LL(1) table.
    row: Vec<u32>,
    lowest: u32,
}

impl Fork {
    /// The arms must be disjoint. A soft keyword is listed where it is read as a name, too.
    pub fn new(arms: Vec<(TerminalSet, Decision)>, otherwise: Decision, gap: Gap) -> Self {
        let (mut cells, mut lowest, mut end) = (Vec::new(), u32::MAX, 0);
        for (arm, (terminals, _)) in (0..).zip(&arms) {
            for TerminalId(id) in terminals.iter() {
                (lowest, end) = (lowest.min(id), end.max(id + 1));
                cells.push((id, arm));
            }
        }
        let mut row = vec![u32::MAX; end.saturating_sub(lowest) as usize];
        for (id, arm) in cells {
            row[(id - lowest) as usize] = arm;
        }
        Self { arms, otherwise, gap, row, lowest }
    }

    pub fn arms(&self) -> &[(TerminalSet, Decision)] {
        &self.arms
    }

    /// The decision for the terminals that no arm lists.
    pub fn otherwise(&self) -> &Decision {
        &self.otherwise
    }

    /// What lookahead skips before its token. The fork at the root is given a token that is read.
    pub fn gap(&self) -> Gap {
        self.gap
    }

    #[inline]
    pub fn on(&self, terminal: TerminalId) -> &Decision {
        let index = self.row.get(terminal.0.wrapping_sub(self.lowest) as usize);
        let arm = index.and_then(|&index| self.arms.get(index as usize));
        arm.map_or(&self.otherwise, |(_, decision)| decision)
    }
}

impl Decision {
    pub fn by_token(arms: Vec<(TerminalSet, Decision)>, otherwise: Decision, gap: Gap) -> Self {
        Self::ByToken(Box::new(Fork::new(arms, otherwise, gap)))
    }

    /// The part of the tree that one more token leads to.
    #[inline]
    pub fn on(&self, terminal: TerminalId) -> &Self {
        match self {
            Decision::ByToken(fork) => fork.on(terminal),
            settled => settled,
        }
    }

    /// The branch for a call that may take operators from the level `min` on, if this node asks for it.
    #[inline]
    pub fn at_level(&self, min: Level) -> &Self {
        match self {
            Self::ByLevel { level, then, .. } if min <= *level => then,
            Self::ByLevel { otherwise, .. } => otherwise,
            other => other,
        }
    }

    /// Reads one token, and then answers the questions about the call: `min` is the loosest operator
    /// that it may take, and `can_follow` says whether a soft keyword can come after it.
    ///
    /// The result is a leaf, or a node that needs more of the input.
    #[inline(always)]
    pub fn step(
        &self,
        terminal: TerminalId,
        min: Level,
        can_follow: impl Fn(TerminalId) -> bool,
    ) -> &Self {
        let mut decision = self.on(terminal);
        loop {
            decision = match decision {
                Self::ByLevel { .. } => decision.at_level(min),
                Self::ByFollower { keyword, then, .. } if can_follow(*keyword) => then,
                Self::ByFollower { otherwise, .. } => otherwise,
                _ => return decision,
            };
        }
    }

    /// Whether this node, or any node below it, passes the test.
    pub fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.any_below(test)
    }

    /// Whether any node below this one passes the test.
    pub fn any_below(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        match self {
            Self::ByToken(fork) => {
                fork.arms.iter().any(|(_, arm)| arm.any(test)) || fork.otherwise.any(test)
            }
            Self::ByLevel { then, otherwise, .. } | Self::ByFollower { then, otherwise, .. } => {
                then.any(test) || otherwise.any(test)
            }
            Self::ByGroups(tree) => tree.any(test),
            Self::PastGroup(group) => group.then.any(test) || group.unclosed.any(test),
            Self::Take(_) | Self::Fail | Self::ByTrial(_) => false,
        }
    }

    /// Whether some path through the tree reads more than one token.
    pub fn looks_ahead(&self) -> bool {
        self.any_below(&|it| matches!(it, Self::ByToken(_)))
    }

    pub fn has_trials(&self) -> bool {
        self.any(&|it| matches!(it, Self::ByTrial(_)))
    }
}
