//! Moves the productions of a rule that start alike into a helper rule of their own.
//!
//! Factoring unfolds a call into all the productions of its rule, though only some of them may be
//! in the conflict. If the others conflict with each other, they are factored again inside the
//! caller, and a recursive rule is then unfolded into itself without end. With the helper, they stay
//! one call that has no part in the conflict:
//!
//! ```text
//! U -> x | ( U ) | sizeof U | sizeof ( int )     U      -> x | ( U ) | Helper
//!                                                Helper -> sizeof U | sizeof ( int )
//! ```

use crate::analysis::{LeftCorners, Sets, TerminalSet};
use crate::bnf::{Bnf, Nonterminal, Production, Role, Step};

/// Bundles the productions of the rules that settle their own conflicts. The conflicts of any other
/// rule can only be settled in its callers, which must therefore see each production.
pub fn bundle_all(bnf: &mut Bnf, sets: &Sets, corners: &LeftCorners) {
    for id in bnf.rules.ids() {
        let Nonterminal { ways_out, role, .. } = bnf.rules[id];
        let settles_conflicts = ways_out.rewrite.is_some() || ways_out.lookahead.is_some();
        let is_plain = matches!(role, Role::Named | Role::Group | Role::Operand | Role::Rest)
            && ways_out.backtrack.is_none()
            && !corners.components.is_cyclic(id);
        if !settles_conflicts || !is_plain {
            continue;
        }
        let bundles = starting_alike(&bnf.rules[id].productions, sets);
        if bundles.len() == 1 || bundles.len() == bnf.rules[id].productions.len() {
            continue;
        }
        let written = std::mem::take(&mut bnf.rules[id].productions);
        for members in bundles {
            let mut first = written[members[0]].clone();
            if members.len() > 1 {
                let rule = &bnf.rules[id];
                let helper = rule.part(Role::Rest, rule.inputs.clone(), rule.output.clone());
                let productions = members.iter().map(|&at| written[at].clone()).collect();
                let (loc, helper) = (rule.loc, Nonterminal { productions, ..helper });
                first.steps = vec![Step::call(bnf.rules.push(helper), loc)];
            }
            bnf.rules[id].productions.push(first);
        }
    }
}

/// The indices of the productions, in the smallest sets whose FIRST sets do not overlap. A
/// production that can be empty stays alone.
fn starting_alike(productions: &[Production], sets: &Sets) -> Vec<Vec<usize>> {
    let mut bundles: Vec<(TerminalSet, Vec<usize>)> = Vec::new();
    for (at, production) in productions.iter().enumerate() {
        let (mut first, mut members) = (TerminalSet::default(), vec![at]);
        if !sets.all_nullable(&production.steps) {
            first = sets.first_of(&production.steps);
        }
        let own = first.clone();
        for (tokens, others) in bundles.extract_if(.., |(tokens, _)| tokens.overlaps(&own)) {
            first.add(&tokens);
            members.extend(others);
        }
        members.sort();
        bundles.push((first, members));
    }
    let mut bundles: Vec<_> = bundles.into_iter().map(|(_, members)| members).collect();
    bundles.sort();
    bundles
}
