//! Removes left recursion by the left-corner transform.
//!
//! A goal `G` starts with some production of its cycle that is not left recursive, say of `B`, and
//! goes on as `G/B`: "the rest of a `G` that has a `B` so far". For each `C -> B γ` there is
//! `G/B -> γ G/C`, and `G/G` may stop. Values are built on the way, so the tree leans left.

use std::collections::HashMap;

use crate::analysis::{LeftCorners, Sets};
use crate::bnf::{Bnf, NonterminalId, Production, Provenance, Role, Step};
use crate::graph::Components;
use crate::syntax::ast::WaysOut;

/// Each goal gets its own copy of the cycle.
const MOST_PRODUCTIONS: usize = 10_000;

/// Rewrites the rules of one cycle, and returns whether it could. It cannot if the recursion hides
/// behind a nullable symbol, can go round without reading a token, or runs through a list, a region
/// or a rule with precedence.
pub fn remove_recursion(
    bnf: &mut Bnf,
    sets: &Sets,
    corners: &LeftCorners,
    members: &[NonterminalId],
) -> bool {
    let goals = goals(bnf, members);
    let size: usize = members.iter().map(|&rule| bnf.rules[rule].productions.len()).sum();
    let is_ordinary = |&rule: &NonterminalId| {
        matches!(bnf.rules[rule].role, Role::Named | Role::Group | Role::Optional)
            && bnf.rules[rule].region.is_none()
    };
    // The edges after which the rest of the production can be empty. A cycle of them reads nothing.
    let (mut unit_edges, mut is_hidden) = (bnf.rules.map(|_| Vec::new()), false);
    let edges = members.iter().flat_map(|&member| corners.edges(member));
    for (site, to) in edges.filter(|&(_, to)| corners.components.together(members[0], to)) {
        is_hidden |= site.position > 0;
        unit_edges[site.production.rule].extend(sets.all_nullable(bnf.after(site)).then_some(to));
    }
    if !members.iter().all(is_ordinary)
        || is_hidden
        || Components::of(&unit_edges).cycles().next().is_some()
        || goals.len() * size > MOST_PRODUCTIONS
    {
        return false;
    }
    let ways_out =
        members.iter().fold(WaysOut::default(), |all, &rule| all.or(bnf.rules[rule].ways_out));
    let mut written = Vec::new();
    for &rule in members {
        let productions = std::mem::take(&mut bnf.rules[rule].productions);
        written.extend(productions.into_iter().map(|production| (rule, production)));
    }
    for goal in goals {
        bnf.rules[goal].ways_out = bnf.rules[goal].ways_out.or(ways_out);
        let mut rests = HashMap::new();
        for &so_far in members {
            let inputs = vec![bnf.rules[so_far].output.clone()];
            let rest = bnf.rules[goal].part(Role::Rest, inputs, bnf.rules[goal].output.clone());
            rests.insert(so_far, bnf.rules.push(rest));
        }
        let loc = bnf.rules[goal].loc;
        for (rule, production) in &written {
            let corner = production.steps[0].as_call().and_then(|call| rests.get(&call.rule));
            let mut steps = production.steps[usize::from(corner.is_some())..].to_vec();
            steps.push(Step::call(rests[rule], loc));
            let host = *corner.unwrap_or(&goal);
            bnf.rules[host].productions.push(Production::new(steps, production.provenance));
        }
        bnf.rules[rests[&goal]]
            .productions
            .push(Production::new(Vec::new(), Provenance::Stop(loc)));
    }
    true
}

/// The members that are called other than as a left corner inside the cycle.
fn goals(bnf: &Bnf, members: &[NonterminalId]) -> Vec<NonterminalId> {
    let mut called = bnf.rules.map(|_| false);
    bnf.starts.iter().for_each(|&start| called[start] = true);
    for (site, call) in bnf.calls() {
        called[call.rule] |=
            site.position > 0 || members.binary_search(&site.production.rule).is_err();
    }
    members.iter().copied().filter(|&rule| called[rule]).collect()
}
