//! One edit can cause dozens of conflicts far from itself. This finds the place that they share.

use std::collections::BTreeMap;

use super::Explainer;
use super::example::Evidence;
use crate::analysis::Conflict;
use crate::bnf::{Step, symbols};
use crate::source::Loc;

/// Fewer conflicts than this are quicker to read than a summary of them.
const FEWEST_TO_SUMMARISE: usize = 4;

pub struct Cause {
    pub loc: Loc,
    pub kind: CauseKind,
    pub conflicts: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CauseKind {
    /// An empty alternative, which lets tokens through.
    Emptiness,
    /// A symbol through which the token comes.
    Symbol,
}

impl Explainer<'_> {
    pub(super) fn common_cause(
        &self,
        conflicts: &[(&Conflict, Option<Evidence>)],
    ) -> Option<Cause> {
        // For each place: how many conflicts pass through it, and how early in their chains.
        let mut tally: BTreeMap<(CauseKind, Loc), (usize, usize)> = BTreeMap::new();
        for evidence in conflicts.iter().filter_map(|(_, evidence)| evidence.as_ref()) {
            let mut places = BTreeMap::new();
            for chain in evidence.firsts.iter().chain([&evidence.follow]) {
                let locs = chain.iter().filter_map(|&site| self.step(site).loc());
                for (depth, loc) in locs.enumerate() {
                    *places.entry((CauseKind::Symbol, loc)).or_default() = depth;
                }
            }
            for loc in self.empty_alternatives(evidence) {
                places.entry((CauseKind::Emptiness, loc)).or_default();
            }
            for (place, depth) in places {
                let (count, depths) = tally.entry(place).or_default();
                (*count, *depths) = (*count + 1, *depths + depth);
            }
        }
        let rank = |&((kind, _), (count, depths)): &_| (std::cmp::Reverse(count), kind, depths);
        let ((kind, loc), (count, _)) = tally.into_iter().min_by_key(rank)?;
        (count >= FEWEST_TO_SUMMARISE && 2 * count > conflicts.len()).then_some(Cause {
            loc,
            kind,
            conflicts: count,
        })
    }

    /// The empty alternatives that let the token past the rules in its way.
    fn empty_alternatives(&self, evidence: &Evidence) -> Vec<Loc> {
        let leading = evidence.firsts.iter().flatten().chain(evidence.follow.iter().skip(1));
        let passed = leading
            .flat_map(|&site| self.before(site))
            .chain(evidence.ends().iter().flat_map(|&site| self.after(site)))
            .chain(self.between(evidence));
        let derivation = self.derive_shortest(passed.filter_map(Step::symbol));
        let is_bare = |at: &_| symbols(&self.bnf.production(*at).steps).next().is_none();
        let productions = derivation.into_iter().flat_map(|(_, derivation)| derivation);
        productions.filter(is_bare).map(|at| self.loc(self.bnf, at)).collect()
    }
}
