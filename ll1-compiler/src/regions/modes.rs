//! Gives each rule a copy for each mode that it is used in. A mode is a set of skipped tokens.
//!
//! The parser never sees a skipped token, so a copy loses the productions that need one. With
//! `Newline` skipped, `Separator -> ";" | Newline` is just `Separator -> ";"`.

use super::Fault;
use super::copies::{Contexts, Copies, Origin};
use crate::analysis::{Shortest, TerminalSet};
use crate::bnf::{Bnf, NonterminalId, ProductionRef, Role, Site, Step};
use crate::grammar::{Grammar, TerminalId};
use crate::graph;
use crate::index::IdVec;
use crate::source::Loc;

struct Modes<'a>(&'a Bnf);

impl Modes<'_> {
    /// A token of the production that the mode skips, and its place.
    fn skipped_token(&self, at: ProductionRef, mode: &TerminalSet) -> Option<(TerminalId, Loc)> {
        self.0.production(at).steps.iter().find_map(|step| match *step {
            Step::Token(token, loc) => mode.contains(token).then_some((token, loc)),
            _ => None,
        })
    }
}

impl Contexts for Modes<'_> {
    type Context = TerminalSet;

    fn keeps(&self, production: ProductionRef, mode: &TerminalSet) -> bool {
        self.skipped_token(production, mode).is_none()
    }

    fn of_call(&self, _: Site, callee: NonterminalId, outer: &TerminalSet) -> TerminalSet {
        let region = self.0.rules[callee].region.as_ref();
        region.map_or_else(|| outer.clone(), |region| region.switch.apply(outer))
    }
}

/// Replaces the rules with their copies, and gives the mode of each, unless there would be too many.
pub fn copy_for_modes(
    grammar: &Grammar,
    bnf: &mut Bnf,
    faults: &mut Vec<Fault>,
) -> Option<IdVec<NonterminalId, TerminalSet>> {
    let mut copies = Copies::of(bnf, &Modes(bnf))?;
    let shortest = Shortest::of(&copies.bnf);
    faults.extend(first_dead_rule(&Modes(bnf), &copies, &shortest));
    for (rule, Origin { context, .. }) in copies.bnf.rules.values_mut().zip(copies.origins.values())
    {
        rule.productions
            .retain(|it| it.calls().all(|call| shortest.production(call.rule).is_some()));
        if rule.role == Role::Named {
            rule.text.extend(context.iter().map(|it| format!("~{}", grammar.terminal_name(it))));
        }
    }
    *bnf = copies.bnf;
    bnf.prune();
    Some(copies.origins.map(|origin| origin.context.clone()))
}

/// The innermost named rule or region that has lost all its matches. A `?` or a list that has lost
/// its item is no fault, and neither is a rule that has other alternatives left.
fn first_dead_rule(
    modes: &Modes,
    copies: &Copies<TerminalSet>,
    shortest: &Shortest,
) -> Option<Fault> {
    let Copies { bnf, origins, .. } = copies;
    let is_dead = |rule: &NonterminalId| shortest.production(*rule).is_none();
    let (mut calls, unseen) = (bnf.call_graph(), || bnf.rules.map(|_| false));
    let innermost_first = graph::postorder(&calls, bnf.starts.iter().copied(), &mut unseen());
    calls.values_mut().for_each(|callees| callees.retain(is_dead));
    let must_match =
        |&rule: &_| bnf.rules[rule].role == Role::Named || bnf.rules[rule].region.is_some();
    innermost_first.into_iter().filter(is_dead).filter(must_match).find_map(|rule| {
        graph::postorder(&calls, [rule], &mut unseen()).into_iter().find_map(|part| {
            let mut written = modes.0.productions_of(origins[part].rule);
            let (token, needed) =
                written.find_map(|(at, _)| modes.skipped_token(at, &origins[part].context))?;
            let callers = std::iter::successors(Some(part), |&copy| origins[copy].caller);
            let mut regions = callers.filter_map(|copy| bnf.rules[copy].region.as_ref());
            let region = regions.find(|region| region.switch.skips.contains(token))?.loc;
            Some(Fault::CannotMatch { rule: origins[rule].rule, token, needed, region })
        })
    })
}
