//! Finds the tail calls that the generated code turns into loops, and the calls that count against
//! the depth limit. Only nesting in the input should count, and never its length.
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

/// A chain of calls this long counts as one level even if it is not a cycle, so that the stack is
/// checked however deep the grammar is.
const LONGEST_UNCOUNTED_PATH: usize = 64;

pub struct Flow {
    /// The components of the graph of tail calls. Each cyclic one runs as one loop.
    pub tails: Components<NonterminalId>,
    /// The calls that open a level. Every cycle of real calls has one.
    pub nesting: HashSet<Site>,
    /// For each rule, how many tail calls of it come from its own loop.
    pub jumps: IdVec<NonterminalId, usize>,
    /// For each rule, how many real calls of it there are.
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
        for (site @ Site { production: at, position }, call) in bnf.calls() {
            if flow.jump(at.rule, bnf.production(at)) == Some(position) {
                flow.jumps[call.rule] += 1;
            } else {
                flow.calls[call.rule] += 1;
                real_calls.push((site, call));
            }
        }
        flow.find_nesting(bnf, &real_calls);
        flow
    }

    /// The position of the tail call with which a production of `rule` continues its loop.
    pub fn jump(&self, rule: NonterminalId, production: &Production) -> Option<usize> {
        let (position, call) = tail_call(production)?;
        self.tails.together(rule, call.rule).then_some(position)
    }

    /// Counts the back edges of a depth-first search of the real calls. Every cycle has one, and a
    /// pair of brackets usually has only one. Each loop is one node, named by its first rule.
    fn find_nesting(&mut self, bnf: &Bnf, real_calls: &[(Site, &Call)]) {
        let leader = |rule| self.tails.members[self.tails.rank(rule)][0];
        // An operand that takes only tighter operators recurses at most once for each level, so the
        // search goes straight to its atoms, and the call itself closes no cycle.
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
    let is_in_list = |site: &Site| role(site) == Role::List || role(site).is_list_loop();
    let calls_list =
        bnf.step(site).as_call().is_some_and(|call| bnf.rules[call.rule].role == Role::List);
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
