//! How each rule picks its production, as data. The generated code, the engine and the explainer
//! all read this, and none of them works it out again.

use super::{Sets, TerminalSet};
use crate::bnf::{Bnf, NonterminalId};
use crate::grammar::TerminalId;

/// A rule with one production has `Take(0)`, one with none `Fail`, and any other a `ByToken` whose
/// `otherwise` is the production that can be empty, or `Fail`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    /// The production with this index.
    Take(usize),
    /// No production fits. Never below the root.
    Fail,
    /// The outermost on a path looks at the next token, one inside it at the token after that.
    ByToken {
        /// Disjoint and not empty. A soft keyword is listed where it is read as a name, too.
        arms: Vec<(TerminalSet, Decision)>,
        otherwise: Box<Decision>,
        /// Every terminal that some production still in play can take here.
        in_play: TerminalSet,
    },
    /// `then` if the call's minimum level is at most `level`.
    ByLevel { level: u32, then: Box<Decision>, otherwise: Box<Decision> },
    /// `then` if this soft keyword can come right after the rule, on the real stack. Only right
    /// under the root.
    ByFollower { keyword: TerminalId, then: Box<Decision>, otherwise: Box<Decision> },
    /// Tries two or more productions in this order. The `ByLevel`s above it have settled levels.
    ByTrial(Vec<usize>),
}

pub type Arms = Vec<(TerminalSet, Decision)>;

pub fn add_arm(arms: &mut Arms, tokens: &TerminalSet, decision: Decision) {
    match arms.iter_mut().find(|(_, other)| *other == decision) {
        Some((known, _)) => known.add(tokens),
        None => arms.push((tokens.clone(), decision)),
    }
}

/// What is left to choose by, once the tokens have said all that they can.
pub struct Leaves {
    levels: Vec<Option<u32>>,
    /// The productions that can be empty.
    pub empties: Vec<usize>,
    is_greedy: bool,
}

impl Leaves {
    pub fn of(bnf: &Bnf, sets: &Sets, rule: NonterminalId) -> Self {
        let rule = &bnf.rules[rule];
        let is_empty = |&index: &usize| sets.all_nullable(&rule.productions[index].steps);
        Self {
            levels: rule.productions.iter().map(|production| production.level).collect(),
            empties: (0..rule.productions.len()).filter(is_empty).collect(),
            is_greedy: rule.ways_out.greedy.is_some(),
        }
    }

    /// Chooses by level, then by trial. With no candidate the rule is empty, if it can be.
    pub fn among(&self, candidates: &[usize]) -> Decision {
        let then = match *candidates {
            [] => return self.empties.first().map_or(Decision::Fail, |&it| Decision::Take(it)),
            [only] => Decision::Take(only),
            _ => {
                // A greedy rule stops only when every way of going on has failed.
                let mut order = candidates.to_vec();
                order.sort_by_key(|index| (self.is_greedy && self.empties.contains(index), *index));
                Decision::ByTrial(order)
            }
        };
        let Some(level) = candidates.iter().filter_map(|&index| self.levels[index]).min() else {
            return then;
        };
        let mut tighter = candidates.to_vec();
        tighter.retain(|&index| self.levels[index] != Some(level));
        Decision::ByLevel { level, then: then.into(), otherwise: self.among(&tighter).into() }
    }
}
