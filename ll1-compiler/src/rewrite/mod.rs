//! Implements `#[rewrite]`, which first removes left recursion and then factors common prefixes.
//! Every rule keeps its language and builds the same values. What cannot be rewritten is left as it
//! is, for the analysis to report.

mod factor;
mod left_corner;
mod sequences;

use std::collections::HashSet;

use crate::analysis::{LeftCorners, Sets};
use crate::bnf::{Bnf, NonterminalId};
use crate::grammar::Grammar;
use crate::shape::Shapes;
use crate::source::Loc;
use sequences::Original;

pub struct Rewritten {
    pub bnf: Bnf,
    /// The rules of the original whose productions are now different.
    pub changed: HashSet<NonterminalId>,
    /// The places of the `#[rewrite]` attributes that changed something.
    pub needed: HashSet<Loc>,
    /// The rules on which factoring ran into its bounds.
    pub unfinished: Vec<NonterminalId>,
}

/// `bnf` must be pruned, and every production of it must derive something.
pub fn rewrite(grammar: &Grammar, shapes: &Shapes, bnf: Bnf) -> Rewritten {
    let (changed, needed, unfinished) = Default::default();
    let mut result = Rewritten { bnf, changed, needed, unfinished };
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
    factor::factor_all(&Original::of(grammar, shapes, &result.bnf, sets, corners), &mut result);
    result.bnf.prune();
    result
}
