//! Messages about whole rules: one that derives no sentence, and an attribute that does no good.

use crate::analysed::Analysed;
use crate::analysis::{dead_alternatives, loose_operands};
use crate::bnf::{Bound, NonterminalId, Role};
use crate::graph::Components;
use crate::report::{Lint, Report, listed};
use crate::source::Loc;
use crate::syntax::ast::{Lookahead, WaysOut};
use crate::table::Table;

/// Reports the rules that cannot end because they need each other. A rule that cannot end only
/// because it uses one of those is not reported.
pub fn report_unproductive(analysed: &Analysed, report: &mut Report) {
    let Analysed { grammar, written, written_sets, .. } = analysed;
    let is_stuck = |rule: &NonterminalId| written_sets.shortest.production(*rule).is_none();
    let mut needs = written.call_graph();
    for rule in written.rules.ids() {
        needs[rule].retain(|callee| is_stuck(&rule) && is_stuck(callee));
    }
    let components = Components::of(&needs);
    for members in components.cycles() {
        let mut needed = members.iter().flat_map(|&rule| &needs[rule]);
        if needed.any(|&callee| !components.together(members[0], callee)) {
            continue;
        }
        let named =
            members.iter().map(|&it| &written.rules[it]).filter(|it| it.role == Role::Named);
        let owner = written.owner(members[0]);
        let needed = listed(named.map(|rule| format!("`{}`", rule.text)), "or");
        let message = format!("`{}` can never end, so it matches no input", grammar.name(owner));
        let error = report.error(grammar.rules[owner].loc, message);
        error.line(format!("every way through it needs {needed} again"));
        error.help("add an alternative that does not");
        grammar.point_at_use(owner, error);
    }
}

/// The `#[lookahead]` attributes at `too_small` have a warning that asks for more tokens, so they
/// get none that asks for fewer.
pub fn warn_of_needless_attributes(analysed: &Analysed, too_small: &[Loc], report: &mut Report) {
    let Analysed { grammar, written, table, .. } = analysed;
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
        if let Some(Lookahead { tokens, brackets, loc }) = lookahead
            && let Some(&read @ 2..) = verdict.tokens_read.get(&loc)
            && let needs_brackets = verdict.passing_groups.contains(&loc)
            && (read, needs_brackets) != (tokens, brackets)
        {
            let more = if needs_brackets { ", brackets" } else { "" };
            let message = format!(
                "{read} tokens decide everything in {place}; write `lookahead({read}{more})`"
            );
            report.warn(Lint::NeedlessAttribute, loc, message);
        }
    };
    let reachable = written.reachable();
    let rules = || grammar.named_rules().filter(|(id, _)| reachable[(*id).into()]);
    // While conflicts remain, an attribute may yet be needed once they are fixed.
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
    for (id, site) in dead_alternatives(bnf, sets, verdict, decisions) {
        let needed = sets.first_of(std::slice::from_ref(bnf.step(site)));
        let needed = listed(needed.iter().map(|token| grammar.quote(token)), "or");
        let message = format!(
            "`{}` can never finish: it needs {needed}, which `greedy` always gives to what comes \
             before",
            grammar.show_production(id)
        );
        let loc = bnf.step(site).loc().expect("the step that cannot start is a symbol");
        report
            .warn(Lint::DeadAlternative, loc, message)
            .help("remove `greedy`; the conflict that it hides will show what else can be done");
    }
}

/// Warns where `#[greedy]` hides that a use such as the last of `E ".." E?` takes looser operators.
pub fn warn_of_loose_operands(Analysed { grammar, table, .. }: &Analysed, report: &mut Report) {
    let (bnf, mut warned) = (&table.bnf, Vec::new());
    for conflict in &table.verdict.greedy {
        let Some(taken) = bnf.production(conflict.productions[0]).level else { continue };
        for Bound { loc, rule, level, .. } in loose_operands(bnf, &table.sets, conflict.rule()) {
            if taken + 1 < u32::from(level) && !warned.contains(&loc) {
                warned.push(loc);
                let name = grammar.name(rule);
                let looser = listed(conflict.tokens.iter().map(|it| grammar.quote(it)), "and");
                let message = format!(
                    "this `{name}` ends an operator of level {}, but takes the looser {looser} too",
                    level - 1
                );
                report.warn(Lint::LooseOperand, loc, message).help(format!(
                    "inside a `?`, a list or a group it is no operand; write `{name}@{level}`"
                ));
            }
        }
    }
}
