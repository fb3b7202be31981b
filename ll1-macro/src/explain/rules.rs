//! Findings about whole rules: one that derives nothing, and an attribute that does nothing.

use crate::analysis::Sets;
use crate::bnf::{Bnf, NonterminalId, Role};
use crate::grammar::Grammar;
use crate::graph::Components;
use crate::report::{Lint, Report, listed};
use crate::syntax::ast::WaysOut;
use crate::table::Table;

/// Reports the rules that are stuck on each other, and not all those that merely use them.
pub fn report_unproductive(grammar: &Grammar, written: &Bnf, sets: &Sets, report: &mut Report) {
    let is_stuck = |rule: &NonterminalId| sets.shortest.production(*rule).is_none();
    let mut needs = written.call_graph();
    for rule in written.rules.ids() {
        needs[rule].retain(|callee| is_stuck(&rule) && is_stuck(callee));
    }
    let components = Components::of(&needs);
    for members in components.cycles() {
        if members
            .iter()
            .any(|&rule| needs[rule].iter().any(|&callee| !components.together(rule, callee)))
        {
            continue;
        }
        let named = members
            .iter()
            .map(|&rule| &written.rules[rule])
            .filter(|rule| rule.role == Role::Named);
        let owner = written.rules[members[0]].owner;
        let needed = listed(named.map(|rule| format!("`{}`", rule.text)), "or");
        let message = format!("`{}` can never end, so it matches no input", grammar.name(owner));
        let error = report.error(grammar.rules[owner].loc, message);
        error.line(format!("every way through it needs {needed} again"));
        error.help("add an alternative that does not");
    }
}

pub fn warn_of_needless_attributes(
    grammar: &Grammar,
    written: &Bnf,
    table: &Table,
    report: &mut Report,
) {
    let mut check = |WaysOut { greedy, rewrite, backtrack, .. }, place: &str| {
        for (name, loc) in [("greedy", greedy), ("rewrite", rewrite), ("backtrack", backtrack)] {
            if let Some(loc) = loc.filter(|loc| !table.verdict.needed.contains(loc)) {
                report.warn(
                    Lint::NeedlessAttribute,
                    loc,
                    format!("`{name}` resolves no conflict in {place}; remove it"),
                );
            }
        }
    };
    check(grammar.settings.ways_out, "this grammar");
    let reachable = written.reachable();
    let rules = || grammar.named_rules().filter(|(id, _)| reachable[(*id).into()]);
    rules().for_each(|(_, rule)| check(rule.attributes.ways_out, &format!("`{}`", rule.name)));
    for (_, rule) in rules().filter(|(id, _)| table.bnf.rules[(*id).into()].productions.is_empty())
    {
        if let Some(recover) = &rule.attributes.recover {
            let message = format!(
                "`recover` has no effect: `rewrite` has merged `{}` into the rules that use it; \
                 mark one of those",
                rule.name
            );
            report.warn(Lint::NeedlessAttribute, recover.loc, message);
        }
    }
}
