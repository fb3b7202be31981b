//! Findings about whole rules: one that derives nothing, and an attribute that does no good.

use crate::analysis::{Sets, starved};
use crate::bnf::{Bnf, NonterminalId, Role};
use crate::grammar::Grammar;
use crate::graph::Components;
use crate::report::{Lint, Report, listed};
use crate::source::Loc;
use crate::syntax::ast::{Lookahead, WaysOut};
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
        grammar.point_at_use(owner, error);
    }
}

/// A `#[lookahead]` that is `too_small` is not to be removed or lowered.
pub fn warn_of_needless_attributes(
    grammar: &Grammar,
    written: &Bnf,
    table: &Table,
    too_small: &[Loc],
    report: &mut Report,
) {
    let Table { bnf, sets, verdict, decisions, .. } = table;
    let mut check = |WaysOut { greedy, rewrite, lookahead, backtrack }, place: &str| {
        let lookahead = lookahead.filter(|it: &Lookahead| !too_small.contains(&it.loc));
        let all = [
            ("greedy", greedy),
            ("rewrite", rewrite),
            ("lookahead", lookahead.map(|it| it.loc)),
            ("backtrack", backtrack),
        ];
        for (name, loc) in all {
            if let Some(loc) = loc.filter(|loc| !verdict.needed.contains(loc)) {
                let message = format!("`{name}` resolves no conflict in {place}; remove it");
                report.warn(Lint::NeedlessAttribute, loc, message);
            }
        }
        if let Some(Lookahead { tokens, loc }) = lookahead
            && let Some(read) = verdict.tokens_read.get(&loc).filter(|it| (2..tokens).contains(it))
        {
            let message =
                format!("{read} tokens decide everything in {place}; write `lookahead({read})`");
            report.warn(Lint::NeedlessAttribute, loc, message);
        }
    };
    let reachable = written.reachable();
    let rules = || grammar.named_rules().filter(|(id, _)| reachable[(*id).into()]);
    // What an attribute is needed for is only known once nothing is left to mend.
    if verdict.is_clean() {
        check(grammar.settings.ways_out, "this grammar");
        rules().for_each(|(id, rule)| {
            check(rule.attributes.ways_out, &format!("`{}`", grammar.stem(id)))
        });
    }
    let mut is_called = grammar.rules.map(|_| false);
    for rule in bnf.rules.values().filter(|rule| rule.role == Role::Named) {
        is_called[rule.owner] |= !rule.productions.is_empty();
    }
    for (_, rule) in rules().filter(|(id, _)| !is_called[*id]) {
        if let Some(recover) = &rule.attributes.recover {
            let message = format!(
                "`recover` has no effect: `rewrite` has merged `{}` into the rules that use it; \
                 mark one of those",
                rule.name
            );
            report.warn(Lint::NeedlessAttribute, recover.loc, message);
        }
    }
    for (id, site) in starved(bnf, sets, verdict, decisions) {
        let steps = &bnf.production(site.production).steps;
        let needed = sets.first_of(&steps[site.position..=site.position]);
        let needed = listed(needed.iter().map(|token| grammar.quote(token)), "or");
        let message = format!(
            "`{}` can never finish: it needs {needed}, which `greedy` always gives to what comes \
             before",
            grammar.show_production(id)
        );
        let loc = steps[site.position].loc().unwrap_or(grammar.alternatives[id].loc);
        report
            .warn(Lint::DeadAlternative, loc, message)
            .help("remove `greedy`; the conflict that it hides will show what else can be done");
    }
}
