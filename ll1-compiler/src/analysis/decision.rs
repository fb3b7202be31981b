//! Pieces of a rule's [`Decision`] that one token of lookahead and several tokens share: the arms of a
//! fork, and the leaves that choose by level and by trial.

use ll1_grammar::Level;

use super::{Decision, Sets, TerminalSet};
use crate::bnf::{Bnf, NonterminalId};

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
        // A greedy rule stops only when every way of going on has failed.
        let mut order = candidates.to_vec();
        order.sort_by_key(|index| (self.is_greedy && self.empties.contains(index), *index));
        self.at_levels_from(&order, 0)
    }

    /// The decision among the productions in `order`, for calls whose minimum level is `min` or more.
    fn at_levels_from(&self, order: &[usize], min: u32) -> Decision {
        let allowed_level = |&index: &usize| self.levels[index].filter(|&level| level >= min);
        // An operator that is too loose for this call still outranks the tighter ones written after
        // it. With `E "-" E` before `E E`, the right operand of `a - b` must not take `- c`.
        let outranking = order.iter().rposition(|index| allowed_level(index).is_some());
        let is_tried = |&(place, index): &(usize, &usize)| {
            self.levels[*index].is_none() || outranking.is_some_and(|last| place <= last)
        };
        let tried: Vec<_> = order.iter().enumerate().filter(is_tried).map(|(_, &it)| it).collect();
        let then = match tried[..] {
            [] => self.empties.first().map_or(Decision::Fail, |&it| Decision::Take(it)),
            [only] => Decision::Take(only),
            _ => Decision::ByTrial(tried),
        };
        let Some(level) = order.iter().filter_map(allowed_level).min() else { return then };
        let otherwise = self.at_levels_from(order, level + 1).into();
        Decision::ByLevel { level: Level(level), then: then.into(), otherwise }
    }
}
