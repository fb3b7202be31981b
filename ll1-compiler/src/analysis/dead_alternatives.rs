//! Alternatives that `#[greedy]` leaves no way to finish.
//!
//! In `S -> "x"* "x"` a greedy list never stops before an `x`, and an `x` is all that can come
//! after it. So this finds the tokens before which each rule never ends, and then the symbols that
//! can only start with those.

use std::collections::BTreeMap;

use super::{Conflict, Decision, Sets, TerminalSet, Verdict};
use crate::bnf::{Bnf, Min, NonterminalId, ProductionRef, Provenance, Site, Step, symbols};
use crate::grammar::AlternativeId;
use crate::graph;
use crate::index::IdVec;

/// For each such alternative, the symbol that can never start.
pub fn dead_alternatives(
    bnf: &Bnf,
    sets: &Sets,
    verdict: &Verdict,
    decisions: &IdVec<NonterminalId, Decision>,
) -> Vec<(AlternativeId, Site)> {
    if verdict.greedy.is_empty() {
        return Vec::new();
    }
    // A decision that is still open takes nothing for certain.
    let mut is_open = bnf.rules.map(|_| false);
    let open = verdict.conflicts.iter().map(Conflict::rule).chain(verdict.unjudged.clone());
    open.for_each(|rule| is_open[rule] = true);
    let mut ends = Ends { bnf, sets, never_before: bnf.rules.map(|_| None) };
    let order = graph::postorder(&bnf.call_graph(), bnf.rules.ids(), &mut bnf.rules.map(|_| false));
    let mut has_shrunk = true;
    while std::mem::take(&mut has_shrunk) {
        for &rule in &order {
            let each = bnf.productions_of(rule).filter_map(|(at, production)| {
                match symbols(&production.steps).next() {
                    Some(_) => ends.after(&production.steps),
                    None if is_open[rule] => Some(TerminalSet::default()),
                    None => Some(passed_over(&decisions[rule], at.index)),
                }
            });
            let shared = each.reduce(|all, more| all.shared(&more));
            has_shrunk |= shared != ends.never_before[rule];
            ends.never_before[rule] = shared;
        }
    }
    // Levels and `#[rewrite]` make several productions of one alternative, and one is enough.
    let mut found: BTreeMap<AlternativeId, Option<Site>> = BTreeMap::new();
    for (at, production) in bnf.productions() {
        if let Provenance::Alternative(id) = production.provenance {
            let site = ends.stuck(at);
            let known = found.entry(id).or_insert(site);
            *known = site.and(*known);
        }
    }
    found.into_iter().filter_map(|(id, site)| Some((id, site?))).collect()
}

struct Ends<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    /// `None` stands for every token.
    never_before: IdVec<NonterminalId, Option<TerminalSet>>,
}

impl Ends<'_> {
    /// The tokens that cannot be next when these steps are done.
    fn after(&self, steps: &[Step]) -> Option<TerminalSet> {
        match steps.iter().rfind(|step| step.symbol().is_some()).and_then(Step::as_call) {
            Some(call) if !matches!(call.min, Min::Operand { .. }) => {
                self.never_before[call.rule].clone()
            }
            _ => Some(TerminalSet::default()),
        }
    }

    fn stuck(&self, production: ProductionRef) -> Option<Site> {
        let mut banned = TerminalSet::default();
        for (position, step) in self.bnf.production(production).steps.iter().enumerate() {
            let Some(symbol) = step.symbol() else { continue };
            let step = std::slice::from_ref(step);
            let can_read = !self.sets.first_of(step).without(&banned).is_empty();
            if can_read {
                banned = TerminalSet::default();
            } else if !self.sets.is_nullable(symbol) {
                return Some(Site { production, position });
            }
            banned.add(&self.after(step).unwrap_or_default());
        }
        None
    }
}

/// The next tokens on which a rule always takes some other production than this one.
fn passed_over(decision: &Decision, index: usize) -> TerminalSet {
    let mut tokens = TerminalSet::default();
    let Decision::ByToken(fork) = decision else { return tokens };
    for (arm, decision) in fork.arms() {
        let outermost = match decision {
            Decision::ByLevel { then, .. } => then,
            other => other,
        };
        if matches!(outermost, Decision::Take(other) if *other != index) {
            tokens.add(arm);
        }
    }
    tokens
}
