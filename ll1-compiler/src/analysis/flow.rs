//! How rules call each other: which calls become loops, and which count as nesting.
//!
//! ```text
//! Sum -> Term Rest ;   Rest -> "+" Sum | ;   Term -> "(" Sum ")" | "1" ;
//! ```
//!
//! `Sum` and `Rest` call each other last, so those two calls are jumps in one loop, and `1+1+1` is
//! flat. The real calls that are left, of `Term` and of the `Sum` in brackets, form a cycle. The
//! one that closes it, in the brackets, opens a level: `((1))` is two deep.

use std::collections::HashSet;

use crate::bnf::{Bnf, Call, Min, NonterminalId, Production, Role, Site, Step};
use crate::graph::{self, Components};
use crate::index::IdVec;

/// A path of calls this long counts as one level even if it is no cycle, so that the stack is
/// checked in a grammar of any depth.
const LONGEST_UNCOUNTED_PATH: usize = 64;

pub struct Flow {
    /// The rules that call each other last. A cycle of them runs as one loop.
    pub tails: Components<NonterminalId>,
    /// The calls that open a level. Every cycle of real calls has one.
    pub nesting: HashSet<Site>,
    /// For each rule, how many calls come from its own loop, and how many from elsewhere.
    pub jumps: IdVec<NonterminalId, usize>,
    pub calls: IdVec<NonterminalId, usize>,
}

/// The last symbol, if it is a call after which only values are built.
fn tail_call(production: &Production) -> Option<(usize, &Call)> {
    let position = production.steps.iter().rposition(|step| !matches!(step, Step::Reduce(_)))?;
    Some((position, production.steps[position].as_call()?))
}

impl Flow {
    pub fn of(bnf: &Bnf) -> Self {
        let last_calls = bnf.rules.map(|rule| {
            rule.productions.iter().filter_map(tail_call).map(|(_, call)| call.rule).collect()
        });
        let mut flow = Self {
            tails: Components::of(&last_calls),
            nesting: HashSet::new(),
            jumps: bnf.rules.map(|_| 0),
            calls: bnf.rules.map(|_| 0),
        };
        let mut real_calls = Vec::new();
        for (at, production) in bnf.productions() {
            let jump = flow.jump(at.rule, production);
            for (position, step) in production.steps.iter().enumerate() {
                let Some(call) = step.as_call() else { continue };
                if jump == Some(position) {
                    flow.jumps[call.rule] += 1;
                } else {
                    flow.calls[call.rule] += 1;
                    real_calls.push((Site { production: at, position }, call));
                }
            }
        }
        flow.find_nesting(bnf, &real_calls);
        flow
    }

    /// The position of the call with which a production of `rule` goes round its loop.
    pub fn jump(&self, rule: NonterminalId, production: &Production) -> Option<usize> {
        let (position, call) = tail_call(production)?;
        self.tails.together(rule, call.rule).then_some(position)
    }

    /// Takes the back edges of a depth-first search, so a pair of brackets is usually one level.
    fn find_nesting(&mut self, bnf: &Bnf, real_calls: &[(Site, &Call)]) {
        let leader = |rule| self.tails.members[self.tails.rank(rule)][0];
        // An operand that only takes tighter operators can recurse once for each level at most.
        let target = |call: &Call| match call.min {
            Min::Operand { repeats: false, .. } => {
                let mut inner = bnf.rules[call.rule].productions.iter().flat_map(Production::calls);
                let operand = inner.find(|inner| bnf.rules[inner.rule].role == Role::Operand);
                leader(operand.map_or(call.rule, |operand| operand.rule))
            }
            _ => leader(call.rule),
        };
        let mut sites = bnf.rules.map(|_| Vec::new());
        for &(site, call) in real_calls {
            sites[leader(site.production.rule)].push((site, target(call)));
        }
        let calls = sites.map(|sites| sites.iter().map(|&(_, target)| target).collect());
        let roots = bnf.starts.iter().copied().chain(bnf.rules.ids()).map(leader);
        let mut heights: IdVec<NonterminalId, Option<usize>> = bnf.rules.map(|_| None);
        let mut nesting = Vec::new();
        for rule in graph::postorder(&calls, roots, &mut bnf.rules.map(|_| false)) {
            let mut height = 0;
            for &(site, target) in &sites[rule] {
                match heights[target].filter(|&below| below < LONGEST_UNCOUNTED_PATH) {
                    Some(below) => height = height.max(below + 1),
                    None => nesting.push(site),
                }
            }
            heights[rule] = Some(height);
        }
        let mut callers = bnf.rules.map(|_| Vec::new());
        real_calls.iter().for_each(|&(site, call)| callers[leader(call.rule)].push(site));
        let hoisted = |site| out_of_lists(bnf, site, &|rule| &callers[leader(rule)]);
        self.nesting = nesting.into_iter().flat_map(hoisted).collect();
    }
}

/// Moves a count from the items of a list to the list, where it is made once and not for each
/// item. That is sound because a cycle through a site also runs through a call of its rule.
fn out_of_lists<'a>(
    bnf: &Bnf,
    site: Site,
    callers: &impl Fn(NonterminalId) -> &'a [Site],
) -> Vec<Site> {
    let role = |site: &Site| bnf.rules[site.production.rule].role;
    let is_in_list =
        |site: &Site| matches!(role(site), Role::List | Role::MoreItems | Role::AfterSeparator);
    let step = &bnf.production(site.production).steps[site.position];
    let calls_list = step.as_call().is_some_and(|call| bnf.rules[call.rule].role == Role::List);
    let above = callers(site.production.rule);
    if role(&site) == Role::List {
        above.to_vec()
    } else if is_in_list(&site) || !calls_list && !above.is_empty() && above.iter().all(is_in_list)
    {
        let higher = |site: &Site| match is_in_list(site) {
            true => out_of_lists(bnf, *site, callers),
            false => vec![*site],
        };
        above.iter().flat_map(higher).collect()
    } else {
        vec![site]
    }
}
