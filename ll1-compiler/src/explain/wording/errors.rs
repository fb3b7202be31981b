//! Reports all the errors of a grammar's table: picks those to explain, gathers their examples and
//! advice, and sums up the rest.

use std::collections::HashSet;

use super::conflict::ConflictError;
use super::{Describer, cycle};
use crate::analysed::Analysed;
use crate::analysis::{Conflict, Halt, LeftCorners};
use crate::bnf::{NonterminalId, ProductionRef, Step};
use crate::explain::advice::{Problem, Request, advise};
use crate::explain::cause::{Cause, CauseKind, common_cause};
use crate::explain::examples::{Ambiguity, Deriver, Witness};
use crate::report::{Diagnostic, Report, listed};
use crate::source::Source;
use crate::syntax::ast::Lookahead;

/// How many conflicts, and how many left recursions, get a message of their own.
const MOST_EXPLAINED: usize = 8;
/// How many conflicts are fixed together, to find the advice for those that are explained.
const MOST_ADVISED: usize = 20;
/// How many conflicts are searched for a common cause.
const MOST_TRACED: usize = 200;

pub fn report_conflicts(analysed: &Analysed, source: &Source, report: &mut Report) {
    let Analysed { grammar, table, .. } = analysed;
    let (describer, deriver) = (&Describer::new(analysed, source), &Deriver::new(grammar, table));
    let (bnf, verdict) = (&table.bnf, &table.verdict);

    // The requests, and the ambiguities beside them, are for the cycles and then for the conflicts.
    let (mut requests, mut ambiguities) = (Vec::new(), Vec::new());
    let (cycles, more_cycles) = verdict.cycles.split_at(verdict.cycles.len().min(MOST_EXPLAINED));
    for cycle in cycles {
        let ambiguity = Ambiguity::of_operators(deriver, cycle[0].production.rule);
        let (rule, is_ambiguous) = (bnf.owner(cycle[0].production.rule), ambiguity.is_some());
        let problem = Problem::LeftRecursion(rule);
        requests.push(Request { problem, rule, caller: None, conflict: None, is_ambiguous });
        ambiguities.push(ambiguity);
    }
    let conflicts = distinct_conflicts(analysed);
    let traced = conflicts.iter().take(MOST_TRACED);
    let witnesses: Vec<_> = traced.map(|conflict| Witness::find(deriver, conflict)).collect();
    let witnessed =
        || conflicts.iter().zip(&witnesses).map(|(&it, witness)| (it, witness.as_ref()));
    for (conflict, witness) in witnessed().take(MOST_ADVISED) {
        let ambiguity = witness.and_then(|it| Ambiguity::at_conflict(deriver, conflict, &it.path));
        let rule = bnf.owner(conflict.rule());
        let site = witness.and_then(|witness| witness.follow_calls().last());
        requests.push(Request {
            problem: Problem::conflict(grammar, bnf, conflict),
            rule,
            caller: site.map(|it| bnf.owner(it.production.rule)).filter(|&it| it != rule),
            conflict: Some(conflict),
            is_ambiguous: ambiguity.is_some(),
        });
        ambiguities.push(ambiguity);
    }
    let cause = common_cause(deriver, &witnesses);
    let explained = if cause.is_some() { MOST_EXPLAINED / 2 } else { MOST_EXPLAINED };
    let advice = advise(analysed, &requests, requests.len().min(cycles.len() + explained));
    let mut findings = ambiguities.iter().map(Option::as_ref).zip(advice);

    let errors = &mut report.errors;
    let in_rule = |mut error, rule| {
        grammar.point_at_use(bnf.owner(rule), &mut error);
        error
    };
    for &list in &verdict.empty_loops {
        errors.push(in_rule(empty_loop(describer, deriver, list), list));
    }
    for (cycle, (ambiguity, advice)) in cycles.iter().zip(&mut findings) {
        let error = cycle::error(describer, cycle, ambiguity, advice);
        errors.push(in_rule(error, cycle[0].production.rule));
    }
    let more = more_cycles.iter().map(|cycle| cycle[0].production);
    errors.extend(not_shown(describer, "left recursions", more.collect()));
    let halted = verdict.halted.iter().find(|(_, halt)| *halt == Halt::TooLarge);
    errors.extend(halted.map(|&(rule, _)| too_large(describer, rule)));
    errors.extend(cause.map(|cause| likely_cause(&cause, witnesses.len())));
    let mut offered = HashSet::new();
    for ((conflict, witness), (ambiguity, mut advice)) in witnessed().zip(findings) {
        if let Some(advice) = &mut advice {
            advice.replacement.take_if(|it| !offered.insert(it.rules.clone()));
        }
        let error = ConflictError { describer, deriver, conflict, witness, ambiguity };
        errors.push(in_rule(error.with(advice), conflict.rule()));
    }
    let more = conflicts.iter().skip(explained).map(|conflict| conflict.productions[0]);
    errors.extend(not_shown(describer, "LL(1) conflicts", more.collect()));
}

/// The conflicts in the order of the source, one for each pair of places. Those in a nullable rule
/// that hides a left recursion are left out, since the recursion causes them.
fn distinct_conflicts(Analysed { grammar, table, .. }: &Analysed) -> Vec<&Conflict> {
    let (bnf, mut seen) = (&table.bnf, HashSet::new());
    let hiding = table.verdict.cycles.iter().flatten().flat_map(|&site| bnf.before(site));
    let hiding: Vec<_> = hiding.filter_map(Step::as_call).map(|call| call.rule).collect();
    let hides = LeftCorners::of(bnf, &table.sets).reachable(&hiding);
    let mut conflicts: Vec<_> = table.verdict.conflicts.iter().collect();
    conflicts.retain(|it| !hides[it.rule()] && seen.insert(it.places(grammar, bnf)));
    conflicts.sort_by_key(|conflict| conflict.places(grammar, bnf));
    conflicts
}

fn not_shown(describer: &Describer, what: &str, all: Vec<ProductionRef>) -> Option<Diagnostic> {
    let mut rules: Vec<_> = all.iter().map(|at| describer.owner(at.rule)).collect();
    rules.dedup();
    let message = format!("more {what} are not shown: {}, in {}", all.len(), listed(rules, "and"));
    let mut error = Diagnostic::new(describer.loc(*all.first()?), message);
    error.help("mend those above first; these may go with them");
    Some(error)
}

fn too_large(describer: &Describer, id: NonterminalId) -> Diagnostic {
    let (rule, name, text) = (&describer.bnf.rules[id], describer.owner(id), describer.rule(id));
    let Lookahead { tokens, loc } = rule.ways_out.lookahead.expect("only lookahead can halt");
    let message = format!("the lookahead of {name} is too large to work out for {tokens} tokens");
    let mut error = Diagnostic::new(loc, message);
    error.help("ask for fewer tokens, on only the rules that need them, or try `#[rewrite]`");
    error.also(rule.loc, format!("too many inputs fit more than one way through {text}"));
    error
}

fn empty_loop(describer: &Describer, deriver: &Deriver, list: NonterminalId) -> Diagnostic {
    let (bnf, rule, text) = (describer.bnf, describer.owner(list), describer.rule(list));
    let message = format!("in {rule}, {text} repeats something that can be empty");
    let mut error = Diagnostic::new(bnf.rules[list].loc, message);
    error.line("so the grammar is ambiguous: any number of empty items fits anywhere in the list");
    error.help(
        "make the item read at least one token: drop its `?`, turn its `*` into `+`, \
         or delete its empty alternative",
    );
    let item = bnf.symbols(ProductionRef { rule: list, index: 0 }).next();
    if let Some(&empty) = deriver.derivation(item.as_slice()).as_ref().and_then(|it| it.last()) {
        error.also(describer.loc(empty), "this lets the item be empty");
    }
    error
}

fn likely_cause(cause: &Cause, total: usize) -> Diagnostic {
    let share = match cause.conflicts {
        all if all == total => format!("all {all} LL(1) conflicts"),
        some => format!("{some} of {total} LL(1) conflicts"),
    };
    let how = match cause.kind {
        CauseKind::Emptiness => "arise because this can be empty",
        CauseKind::Symbol => "get their token through this symbol",
    };
    let mut error = Diagnostic::new(cause.loc, format!("{share} {how}"));
    error.help("it is the likely cause, so look here first");
    error
}
