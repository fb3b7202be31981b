//! One edit can cause dozens of conflicts far from itself. This finds the place that they share.

use std::collections::BTreeMap;

use super::Explainer;
use super::example::Evidence;
use crate::analysis::{Conflict, Site};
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
            let climb = &evidence.route.sites[..evidence.route.follow_len];
            for chain in [
                evidence.firsts[0].clone(),
                evidence.firsts[1].clone(),
                [climb, &evidence.follow].concat(),
            ] {
                for (depth, &site) in chain.iter().enumerate() {
                    places
                        .extend(self.step(site).loc().map(|loc| ((CauseKind::Symbol, loc), depth)));
                    places.extend(
                        self.empty_before(site)
                            .into_iter()
                            .map(|loc| ((CauseKind::Emptiness, loc), 0)),
                    );
                }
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

    /// The empty alternatives that let a token past the rule just before `site`.
    fn empty_before(&self, site: Site) -> Vec<Loc> {
        let previous = self.before(site).iter().rev().find_map(Step::symbol);
        let nullable = previous.filter(|&symbol| self.sets.is_nullable(symbol));
        let derivation =
            self.derive_shortest(nullable.into_iter()).map(|(_, derivation)| derivation);
        let is_bare = |at: &_| symbols(&self.bnf.production(*at).steps).next().is_none();
        derivation.into_iter().flatten().filter(is_bare).map(|at| self.loc(self.bnf, at)).collect()
    }
}
