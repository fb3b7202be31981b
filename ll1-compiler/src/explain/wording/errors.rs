//! Reports all the errors of a grammar's table: picks those to explain, gathers their examples and
//! advice, and sums up the rest.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::conflict::ConflictError;
use super::{Describer, cycle};
use crate::analysed::Analysed;
use crate::analysis::{Conflict, Halt, LeftCorners};
use crate::bnf::{Bnf, NonterminalId, ProductionRef, Provenance, Step};
use crate::explain::advice::{Everywhere, Problem, Request, advise, assume_attributes};
use crate::explain::cause::{Cause, CauseKind, common_cause};
use crate::explain::examples::{Ambiguity, Deriver, Witness};
use crate::grammar::{Grammar, RuleId};
use crate::report::{Diagnostic, Placement, Report, Suggestion};
use crate::source::Source;
use crate::syntax::ast::Lookahead;

/// How many conflicts, and how many left recursions, get a message of their own.
const MOST_EXPLAINED: usize = 8;
/// How many conflicts are fixed together, to find the advice for those that are explained.
const MOST_ADVISED: usize = 20;
/// How many conflicts are searched for a common cause.
const MOST_TRACED: usize = 200;

/// If the advice is an attribute for the whole grammar, `analysed` has that attribute afterwards.
pub fn report_conflicts(analysed: &mut Analysed, source: &Source, report: &mut Report) {
    for advice in assume_attributes(analysed) {
        report.errors.push(needed_everywhere(analysed, &advice));
    }
    report_each(analysed, source, report);
}

fn report_each(analysed: &Analysed, source: &Source, report: &mut Report) {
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

/// The conflicts, one for each pair of places. Those in a nullable rule that hides a left recursion
/// are left out, since the recursion causes them.
///
/// They come in the order of the source. If not all can be explained, each rule gets its turn first.
fn distinct_conflicts<'a>(Analysed { grammar, table, .. }: &'a Analysed) -> Vec<&'a Conflict> {
    let (bnf, mut seen) = (&table.bnf, HashSet::new());
    let hiding = table.verdict.cycles.iter().flatten().flat_map(|&site| bnf.before(site));
    let hiding: Vec<_> = hiding.filter_map(Step::as_call).map(|call| call.rule).collect();
    let hides = LeftCorners::of(bnf, &table.sets).reachable(&hiding);
    let mut conflicts: Vec<_> = table.verdict.conflicts.iter().collect();
    // Of a conflict and its copies in the rules that unfold it, the one to keep lies in its own rule.
    conflicts.sort_by_key(|it| !is_as_written(grammar, bnf, it));
    conflicts.retain(|it| !hides[it.rule()] && seen.insert(it.places(grammar, bnf)));
    conflicts.sort_by_key(|conflict| conflict.places(grammar, bnf));

    let mut counts: HashMap<RuleId, usize> = HashMap::new();
    let turn = |conflict: &'a Conflict| {
        let count = counts.entry(bnf.owner(conflict.rule())).or_default();
        *count += 1;
        (*count, conflict)
    };
    let mut turns: Vec<_> = conflicts.into_iter().map(turn).collect();
    turns.sort_by_key(|&(turn, _)| turn);
    let explained = turns.len().min(MOST_EXPLAINED);
    turns[..explained].sort_by_key(|(_, conflict)| conflict.places(grammar, bnf));
    turns.into_iter().map(|(_, conflict)| conflict).collect()
}

/// Whether the first side of a conflict is written in the rule that has the conflict.
fn is_as_written(grammar: &Grammar, bnf: &Bnf, conflict: &Conflict) -> bool {
    match bnf.production(conflict.productions[0]).provenance {
        Provenance::Alternative(id) => grammar.alternatives[id].rule == bnf.owner(conflict.rule()),
        Provenance::Continue(loc) | Provenance::Stop(loc) => loc == bnf.rules[conflict.rule()].loc,
    }
}

fn needed_everywhere(
    analysed: &Analysed,
    Everywhere { attributes, rules }: &Everywhere,
) -> Diagnostic {
    let (what, attribute, gain) = match attributes.lookahead {
        None => (
            "are left recursive or have alternatives that start alike",
            "rewrite".into(),
            "the trees stay as written",
        ),
        Some(k) => {
            ("need more than one token to decide", format!("lookahead({k})"), "the proof stands")
        }
    };
    let grammar = &analysed.grammar;
    let mut error =
        Diagnostic::new(grammar.rules[rules[0]].loc, format!("{} rules {what}", rules.len()));
    add_names(grammar, &mut error, rules.iter().copied());
    error.help(format!("put `#![{attribute}]` at the top of the grammar; {gain}"));
    let written = analysed.document.settings.ways_out.lookahead;
    let replaces = written.filter(|_| attributes.lookahead.is_some());
    let placement = Placement::Top { replaces: replaces.map(|it| it.loc) };
    error.suggestions.push(Suggestion(vec![(placement, attribute)]));
    if !analysed.table.verdict.is_clean() {
        error.line("the other errors are those that remain with it");
    }
    error
}

fn not_shown(describer: &Describer, what: &str, all: Vec<ProductionRef>) -> Option<Diagnostic> {
    let first = all.iter().map(|&at| describer.loc(at)).min()?;
    let mut error = Diagnostic::new(first, format!("more {what} are not shown: {}", all.len()));
    let rules: BTreeSet<_> = all.iter().map(|at| describer.bnf.owner(at.rule)).collect();
    add_names(describer.grammar, &mut error, rules);
    error.help("fix those above first; these may go with them");
    Some(error)
}

/// Names every one of the rules, on as many lines as that takes.
fn add_names(grammar: &Grammar, error: &mut Diagnostic, rules: impl IntoIterator<Item = RuleId>) {
    const WIDTH: usize = 90;
    let (mut line, mut rules) = (String::from("in"), rules.into_iter().peekable());
    while let Some(rule) = rules.next() {
        let name =
            format!(" `{}`{}", grammar.name(rule), if rules.peek().is_some() { "," } else { "" });
        if line.len() + name.len() > WIDTH && line.len() > "in".len() {
            error.line(std::mem::replace(&mut line, "  ".into()));
        }
        line += &name;
    }
    error.line(line);
}

fn too_large(describer: &Describer, id: NonterminalId) -> Diagnostic {
    let (rule, name, text) = (&describer.bnf.rules[id], describer.owner(id), describer.rule(id));
    let Lookahead { tokens, loc, .. } = rule.ways_out.lookahead.expect("only lookahead can halt");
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
