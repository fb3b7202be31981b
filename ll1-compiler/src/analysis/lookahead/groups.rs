//! `#[lookahead(k, brackets)]`: a second search for the productions that plain tokens leave tied.
//!
//! ```text
//! E -> "(" P* ")" "=>" E | "(" E* ")" | N      (  ->  1  ->  the second
//!                                                     N  ->  again:  ( … )  ->  =>  ->  the first
//!                                                                               $   ->  the second
//! ```
//!
//! It starts again from the first token, and is the same search except that after an opener each
//! configuration jumps to where it can stand after the closer. It then stands for every input inside
//! the group, so two that are parted here are parted on all input, and the proof is that of strong
//! LL(k).

use ll1_grammar::Group;

use super::{Failure, Node, Search, record};
use crate::analysis::Decision;
use crate::analysis::brackets::Balance;
use crate::analysis::configs::Config;
use crate::analysis::conflict::{Conflict, Obstacle, Piece};

impl<'s> Search<'s, '_> {
    /// The leaf for configurations that k plain tokens have not parted.
    pub(super) fn by_groups(&mut self, tied: &[Config]) -> Result<Decision, Failure> {
        let mut conflict = None;
        // If groups cannot part them all, they may yet part those that a soft keyword prefers.
        let preferred = tied.iter().take_while(|config| config.rank == tied[0].rank).count();
        for configs in [tied, &tied[..preferred]] {
            match self.search_again(configs) {
                Ok(Some(decision)) => return Ok(decision),
                Ok(None) => break,
                Err(Failure::Conflict(found)) => conflict = Some(found),
                Err(halt) => return Err(halt),
            }
            if preferred == tied.len() {
                break;
            }
        }
        self.break_tie(tied).map_err(|plain| conflict.map_or(plain, Failure::Conflict))
    }

    /// The decision among the productions of these configurations, or `None` if no group plays a part in it.
    fn search_again(&mut self, tied: &[Config]) -> Result<Option<Decision>, Failure> {
        let mut productions: Vec<_> = tied.iter().map(|config| config.production).collect();
        productions.sort();
        productions.dedup();
        if let Some(known) = self.by_groups.get(&productions) {
            return Ok(Some(known.clone()));
        }
        let mut configs = self.after_first.clone();
        configs.retain(|config| productions.contains(&config.production));
        let mut again = Search::new(self.stacks, self.softs, self.balances, self.leaves, self.id);
        (again.counts_groups, again.path) = (true, vec![self.path[0]]);
        let node = match again.node(configs) {
            Ok(node) => node,
            Err(Failure::Conflict(conflict)) => {
                return match again.explain(*conflict) {
                    Some(mut conflict) => {
                        // The examples for the message need tokens that can be typed.
                        conflict.overlap.iter_mut().for_each(|it| it.tokens = self.path.clone());
                        Err(Failure::Conflict(conflict.into()))
                    }
                    None => Ok(None),
                };
            }
            Err(halt) => return Err(halt),
        };
        if !node.decision.any(&|it| matches!(it, Decision::PastGroup(_))) {
            return Ok(None);
        }
        let found = again.tree;
        found.greedy.into_iter().for_each(|conflict| record(&mut self.tree.greedy, conflict));
        self.tree.has_trials |= found.has_trials;
        self.tree.has_groups = true;
        self.tree.depth = self.tree.depth.max(1 + node.depth);
        let decision = Decision::ByGroups(node.decision.into());
        self.by_groups.insert(productions, decision.clone());
        Ok(Some(decision))
    }

    /// Says what a conflict at the end of the path has to do with groups, unless that is nothing.
    fn explain(&self, mut conflict: Conflict) -> Option<Conflict> {
        let overlap = conflict.overlap.as_mut().expect("lookahead gives each conflict an overlap");
        overlap.is_endless = false;
        if overlap.obstacle.is_none() {
            let piece = |&token| {
                let mut pairs = self.balances.iter().map(|balance| &balance.pair);
                Piece {
                    token,
                    closer: pairs.find(|it| it.openers.contains(token)).map(|it| it.closer),
                }
            };
            let pieces: Vec<_> = self.path.iter().map(piece).collect();
            pieces.iter().any(|piece| piece.closer.is_some()).then_some(())?;
            overlap.obstacle = Some(Obstacle::SameGroups(pieces));
        }
        Some(conflict)
    }

    /// The brackets of the group that the last token has opened, if that is to count as one token.
    pub(super) fn opened_group(&self) -> Option<&'s Balance> {
        let last = *self.path.last().filter(|_| self.counts_groups)?;
        self.balances.iter().find(|balance| balance.pair.openers.contains(last))
    }

    /// The node that parts `configs` by what comes after the group that they have just opened.
    pub(super) fn past_group(
        &mut self,
        balance: &Balance,
        configs: &[Config],
    ) -> Result<Node, Failure> {
        let mut after = Vec::new();
        for config in configs {
            match balance.after_group(self.stacks, config.stack)? {
                Ok(closers) => after.extend(closers.into_iter().map(|closer| Config {
                    stack: closer.rest,
                    gap: closer.gap,
                    has_ended: config.has_ended || closer.has_left,
                    ..*config
                })),
                Err(imbalance) => {
                    let rival =
                        configs.iter().find(|config| config.production != configs[0].production);
                    let conflict = self.conflict(configs[0], *rival.expect("they are tied"), false);
                    let obstacle = Obstacle::Unbalanced(self.path[self.path.len() - 1], imbalance);
                    return Err(Failure::Conflict(conflict.into()).because_of(obstacle));
                }
            }
        }
        after.sort();
        self.drop_losers(&mut after)?;
        let node = self.cached_fork(after)?;
        if node.depth == 0 {
            return Ok(node);
        }
        // A production that has ended before the group can be the end of a prefix.
        let fallback = configs.iter().max_by_key(|config| (config.has_ended, config.production));
        let unclosed = self.leaves.among(fallback.map(|config| config.production).as_slice());
        let group = Group { brackets: balance.pair.clone(), then: node.decision, unclosed };
        Ok(Node { decision: Decision::PastGroup(group.into()), ..node })
    }
}
