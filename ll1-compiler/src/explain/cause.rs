//! Finds the one place that most conflicts have in common. A single edit, such as making a rule
//! optional, can cause dozens of conflicts far from itself, and the user should look at it first.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::examples::{Deriver, Witness};
use crate::bnf::Step;
use crate::source::Loc;

/// Fewer conflicts than this are quicker to read than a summary of them.
const FEWEST_TO_SUMMARISE: usize = 4;

pub struct Cause {
    pub loc: Loc,
    pub kind: CauseKind,
    /// How many conflicts it has a part in.
    pub conflicts: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CauseKind {
    /// An empty alternative, which lets the tokens after it into FIRST and FOLLOW sets.
    Emptiness,
    /// A symbol that starts with the token of the conflict.
    Symbol,
}

/// The place that most witnesses pass through, if more than half of all the conflicts do.
pub fn common_cause(deriver: &Deriver, witnesses: &[Option<Witness>]) -> Option<Cause> {
    // For each place: how many conflicts pass through it, and the sum of its depths in their chains.
    let mut tally: BTreeMap<(CauseKind, Loc), (usize, usize)> = BTreeMap::new();
    for witness in witnesses.iter().flatten() {
        let mut places = BTreeMap::new();
        for chain in witness.firsts.iter().chain([&witness.follow]) {
            let locs = chain.iter().filter_map(|&site| deriver.bnf.step(site).loc());
            places.extend(locs.enumerate().map(|(depth, loc)| ((CauseKind::Symbol, loc), depth)));
        }
        places
            .extend(empty_alternatives(deriver, witness).map(|it| ((CauseKind::Emptiness, it), 0)));
        for (place, depth) in places {
            let (count, depths) = tally.entry(place).or_default();
            (*count, *depths) = (*count + 1, *depths + depth);
        }
    }
    let rank = |&((kind, _), (count, depths)): &_| (Reverse(count), kind, depths);
    let ((kind, loc), (conflicts, _)) = tally.into_iter().min_by_key(rank)?;
    let is_common = conflicts >= FEWEST_TO_SUMMARISE && 2 * conflicts > witnesses.len();
    is_common.then_some(Cause { loc, kind, conflicts })
}

/// The empty alternatives of the rules that must match nothing for the witness to hold.
fn empty_alternatives(deriver: &Deriver, witness: &Witness) -> impl Iterator<Item = Loc> {
    let Deriver { grammar, bnf, .. } = deriver;
    let leading = witness.firsts.iter().flatten().chain(witness.follow.iter().skip(1));
    let passed = (leading.flat_map(|&site| bnf.before(site)))
        .chain(witness.ending_calls().iter().flat_map(|&site| bnf.after(site)))
        .chain(witness.gap(bnf));
    let derivation = deriver.derivation(&Vec::from_iter(passed.filter_map(Step::symbol)));
    let productions = derivation.into_iter().flatten();
    productions.filter(|&at| bnf.symbols(at).next().is_none()).map(|at| bnf.loc(at, grammar))
}
