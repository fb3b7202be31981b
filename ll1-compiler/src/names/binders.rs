//! Checks that each `#[binder]` has a `#[defines]` around it, and the other way round.

use std::collections::HashSet;

use crate::grammar::{Element, Grammar, RuleId, Term, TermKind};
use crate::graph::{self, Graph};
use crate::report::Report;
use crate::syntax::ast::NameUse;

pub fn check(grammar: &Grammar, report: &mut Report) {
    let elements = |rule| grammar.alternatives_of(rule).flat_map(|(_, it)| &it.elements);
    let defines = |it: &&Element| matches!(it.name_use(), Some(NameUse::Defines(..)));
    let is_binder = |it: &&Element| matches!(it.name_use(), Some(NameUse::Binder));
    // A nested definition keeps its binders to itself, so no edge leads into one.
    let calls = |rule| {
        let open = elements(rule).filter(|it| !defines(it));
        open.flat_map(|it| it.term.symbols()).filter_map(rule_of).collect()
    };
    let graph: Graph<RuleId> = grammar.rules.ids().map(calls).collect();
    let own = grammar.rules.ids().map(|rule| elements(rule).any(|it| is_binder(&it))).collect();
    let has_binder = graph::gather(&graph, own, |total: &mut bool, more| *total |= more);

    let mut defined = Vec::new();
    for element in grammar.rules.ids().flat_map(elements).filter(defines) {
        let symbol = element.term.symbols()[0];
        let (Some(rule), Some(attribute)) = (rule_of(symbol), &element.name) else { continue };
        defined.push(rule);
        if !has_binder[rule] {
            let message = format!("`{}` has no name to define", grammar.show_term(symbol));
            let error = report.error(attribute.loc, message);
            error.help("mark the token inside it that is the name with `#[binder]`");
        }
    }
    // The instances of a rule with parameters share their text, and one use of that is enough.
    let reached = graph::reachable(&graph, defined);
    let binders = |rule| elements(rule).filter(is_binder).filter_map(|it| it.name.as_ref());
    let reached = grammar.rules.ids().filter(|&rule| reached[rule]);
    let mut seen: HashSet<_> = reached.flat_map(binders).map(|it| it.loc).collect();
    for binder in grammar.rules.ids().flat_map(binders).filter(|it| seen.insert(it.loc)) {
        report.error(binder.loc, "no `defines` reaches this `binder`").help(
            "put `#[defines(kind)]` before a use of this rule, or write it here instead of `#[binder]`",
        );
    }
}

fn rule_of(symbol: &Term) -> Option<RuleId> {
    if let TermKind::Rule(rule) = symbol.kind { Some(rule) } else { None }
}
