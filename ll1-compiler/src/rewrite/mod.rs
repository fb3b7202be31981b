//! Implements `#[rewrite]`, which first removes left recursion and then factors common prefixes.
//! Every rule keeps its language and builds the same values. What cannot be rewritten is left as it
//! is, for the analysis to report.

mod bundle;
mod factor;
mod left_corner;
mod name_uses;
mod nesting;
mod sequences;
mod whole_groups;

use std::collections::{HashMap, HashSet};

use crate::analysis::{LeftCorners, Sets};
use crate::bnf::{Bnf, NonterminalId, ProductionRef, Provenance};
use crate::grammar::Grammar;
use crate::shape::Shapes;
use crate::source::Loc;
use sequences::Original;
pub use whole_groups::WholeGroups;

pub struct Rewritten {
    pub bnf: Bnf,
    /// The rules of the original whose productions are now different.
    pub changed: HashSet<NonterminalId>,
    /// The places of the `#[rewrite]` attributes that changed something.
    pub needed: HashSet<Loc>,
    /// The rules on which factoring had to stop, and why.
    pub unfinished: Vec<(NonterminalId, Limit)>,
    /// For a factored production, the choice that it stands for in each rule that was unfolded.
    pub choices: HashMap<ProductionRef, Vec<Provenance>>,
}

/// How factoring deals with a rule whose unfolding does not end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    /// It factors only the prefixes that are written out in that rule.
    Plain,
    /// It starts again with [bundled](bundle) productions, so that less must be unfolded. It leaves
    /// folded only the rules that still [nest](nesting), and factors the rest as usual.
    Selective,
}

/// Why factoring stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    /// The shared part can contain itself.
    Nests,
    /// The shared part can repeat, and each side has values of its own to build for every round.
    Repeats,
    /// The result would have too many rules, or take too long to find.
    TooLarge,
}

/// `bnf` must be pruned, and every production of it must derive something.
pub fn rewrite(
    grammar: &Grammar,
    shapes: &Shapes,
    bnf: Bnf,
    strategy: Strategy,
    whole: &WholeGroups,
) -> Rewritten {
    let (changed, needed, unfinished, choices) = Default::default();
    let mut result = Rewritten { bnf, changed, needed, unfinished, choices };
    if result.bnf.rules.values().all(|rule| rule.ways_out.rewrite.is_none()) {
        return result;
    }
    let mut sets = Sets::of(&result.bnf);
    let mut corners = LeftCorners::of(&result.bnf, &sets);
    for members in corners.components.cycles() {
        let attributes: Vec<_> =
            members.iter().filter_map(|&rule| result.bnf.rules[rule].ways_out.rewrite).collect();
        if !attributes.is_empty()
            && left_corner::remove_recursion(&mut result.bnf, &sets, &corners, members)
        {
            result.changed.extend(members);
            result.needed.extend(attributes);
        }
    }
    if !result.changed.is_empty() {
        sets = Sets::of(&result.bnf);
        corners = LeftCorners::of(&result.bnf, &sets);
    }
    let original = Original::of(grammar, shapes, &result.bnf, sets, corners);
    let (changed, needed) = (result.changed.clone(), result.needed.clone());
    factor::factor_all(&original, strategy, whole, &mut result);
    if strategy == Strategy::Selective && !result.unfinished.is_empty() {
        let (bnf, (unfinished, choices)) = (original.bnf, Default::default());
        result = Rewritten { bnf, changed, needed, unfinished, choices };
        bundle::bundle_all(&mut result.bnf, &original.sets, &original.corners);
        let sets = Sets::of(&result.bnf);
        let corners = LeftCorners::of(&result.bnf, &sets);
        let original = Original::of(grammar, shapes, &result.bnf, sets, corners);
        factor::factor_all(&original, strategy, whole, &mut result);
    }
    result.bnf.prune();
    result
}
