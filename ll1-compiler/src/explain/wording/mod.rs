//! The words of every conflict error. They use only names that the user wrote.

mod conflict;
mod cycle;
mod help;
mod lost;
mod reasons;
mod sides;

use std::collections::HashSet;

use super::Explainer;
use super::ambiguity::Ambiguity;
use super::cause::{Cause, CauseKind};
use super::climb::Patient;
use super::draft::Trouble;
use super::example::Evidence;
use crate::analysis::{Conflict, Halt, LeftCorners};
use crate::bnf::{Nonterminal, NonterminalId, ProductionRef, Provenance, Role, Site};
use crate::report::{Diagnostic, Report, listed};
use crate::syntax::ast::Lookahead;

/// How many conflicts, and how many cycles, get a message of their own.
const MOST_EXPLAINED: usize = 8;
/// How many conflicts are mended together, to find the advice for those that are explained.
const MOST_ADVISED: usize = 20;
/// How many conflicts are searched for a common cause.
const MOST_TRACED: usize = 200;

impl<'a> Explainer<'a> {
    pub fn report(&self, report: &mut Report) {
        let verdict = &self.table.verdict;
        verdict.empty_loops.iter().for_each(|&list| self.report_empty_loop(list, report));
        let cycles = verdict.cycles.iter().take(MOST_EXPLAINED);
        let cycles: Vec<_> =
            cycles.map(|it| (it, self.operator_ambiguity(it[0].from.rule))).collect();
        let conflicts = self.distinct_conflicts();
        let trace = |&conflict: &&'a Conflict| (conflict, self.evidence(conflict));
        let traced: Vec<_> = conflicts.iter().take(MOST_TRACED).map(trace).collect();
        let prove = |(conflict, evidence): &(&Conflict, Option<Evidence>)| {
            self.ambiguity(conflict, &evidence.as_ref()?.route)
        };
        let ambiguities: Vec<_> = traced.iter().take(MOST_ADVISED).map(prove).collect();

        let mut patients = Vec::new();
        for (cycle, ambiguity) in &cycles {
            let (rule, is_ambiguous) =
                (self.bnf.rules[cycle[0].from.rule].owner, ambiguity.is_some());
            let trouble = Trouble::Cycle(rule);
            patients.push(Patient { trouble, rule, caller: None, conflict: None, is_ambiguous });
        }
        for (&(conflict, ref evidence), ambiguity) in traced.iter().zip(&ambiguities) {
            let rule = self.bnf.rules[conflict.rule()].owner;
            let site = evidence.as_ref().and_then(|evidence| evidence.climb().last());
            let caller = site.map(|site| self.bnf.rules[site.production.rule].owner);
            patients.push(Patient {
                trouble: self.trouble(self.table, conflict),
                rule,
                caller: caller.filter(|&caller| caller != rule),
                conflict: Some(conflict),
                is_ambiguous: ambiguity.is_some(),
            });
        }
        let cause = self.common_cause(&traced);
        let explained = cause.as_ref().map_or(MOST_EXPLAINED, |_| MOST_EXPLAINED / 2);
        let shown = patients.len().min(cycles.len() + explained);
        let mut advice = self.advise(&patients, shown).into_iter();

        for (cycle, ambiguity) in &cycles {
            self.report_cycle(cycle, ambiguity.as_ref(), advice.next().flatten(), report);
            self.point_at_use(cycle[0].from.rule, report);
        }
        let more = verdict.cycles.iter().skip(MOST_EXPLAINED).map(|cycle| cycle[0].from);
        self.report_more("left recursions", more.collect(), report);
        if let Some(&(rule, _)) = verdict.halted.iter().find(|(_, halt)| *halt == Halt::TooLarge) {
            self.report_too_large(rule, report);
        }
        if let Some(cause) = cause {
            report_cause(&cause, traced.len(), report);
        }
        let mut pasted = HashSet::new();
        for ((conflict, evidence), ambiguity) in traced.iter().zip(&ambiguities).take(explained) {
            let mut advice = advice.next().flatten();
            if let Some(advice) = &mut advice {
                advice.paste.take_if(|paste| !pasted.insert(paste.rules.clone()));
            }
            self.report_conflict(conflict, evidence.as_ref(), ambiguity.as_ref(), advice, report);
            self.point_at_use(conflict.rule(), report);
        }
        let more = conflicts.iter().skip(explained).map(|conflict| conflict.productions[0]);
        self.report_more("LL(1) conflicts", more.collect(), report);
    }

    /// In the order of the source, once for each pair of places, and without those in the empty
    /// rules that hide a left recursion, which brings them.
    fn distinct_conflicts(&self) -> Vec<&'a Conflict> {
        let places = |conflict: &Conflict| {
            let [a, b] = conflict.productions.map(|production| self.loc(self.bnf, production));
            (a.min(b), a.max(b))
        };
        let mut seen = HashSet::new();
        let mut conflicts: Vec<_> = self.table.verdict.conflicts.iter().collect();
        let edges = self.table.verdict.cycles.iter().flatten();
        let hiding: Vec<_> = edges
            .flat_map(|edge| self.before(Site { production: edge.from, position: edge.position }))
            .filter_map(|step| Some(step.as_call()?.rule))
            .collect();
        let hides = LeftCorners::of(self.bnf, self.sets).reachable(&hiding);
        conflicts.retain(|conflict| !hides[conflict.rule()] && seen.insert(places(conflict)));
        conflicts.sort_by_key(|conflict| places(conflict));
        conflicts
    }

    fn report_more(&self, what: &str, productions: Vec<ProductionRef>, report: &mut Report) {
        let Some(&first) = productions.first() else { return };
        let mut rules: Vec<_> =
            productions.iter().map(|at| format!("`{}`", self.owner_name(at.rule))).collect();
        rules.dedup();
        let (count, rules) = (productions.len(), listed(rules, "and"));
        let message = format!("more {what} are not shown: {count}, in {rules}");
        report
            .error(self.loc(self.bnf, first), message)
            .help("mend those above first; these may go with them");
    }

    fn report_too_large(&self, rule: NonterminalId, report: &mut Report) {
        let Some(Lookahead { tokens, loc }) = self.bnf.rules[rule].ways_out.lookahead else {
            return;
        };
        let Nonterminal { text, loc: place, .. } = &self.bnf.rules[rule];
        let name = self.owner_name(rule);
        let message =
            format!("the lookahead of `{name}` is too large to work out for {tokens} tokens");
        report
            .error(loc, message)
            .help("ask for fewer tokens, on only the rules that need them, or try `#[rewrite]`")
            .also(*place, format!("too many inputs fit more than one way through `{text}`"));
    }

    fn report_empty_loop(&self, list: NonterminalId, report: &mut Report) {
        let (rule, text) = (self.owner_name(list), &self.bnf.rules[list].text);
        let message = format!("in `{rule}`, `{text}` repeats something that can be empty");
        let error = report.error(self.bnf.rules[list].loc, message);
        error.line(
            "so the grammar is ambiguous: any number of empty items fits anywhere in the list",
        );
        error.help(
            "make the item read at least one token: drop its `?`, turn its `*` into `+`, \
             or delete its empty alternative",
        );
        let item = self.bnf.rules[list].productions[0].steps.iter().find_map(|step| step.symbol());
        if let Some(&empty) = self
            .derive_shortest(item.into_iter())
            .iter()
            .find_map(|(_, derivation)| derivation.last())
        {
            error.also(self.loc(self.bnf, empty), "this lets the item be empty");
        }
        self.point_at_use(list, report);
    }

    /// Adds to the error that was reported last, which is about `rule`.
    fn point_at_use(&self, rule: NonterminalId, report: &mut Report) {
        if let Some(error) = report.errors.last_mut() {
            self.grammar.point_at_use(self.bnf.rules[rule].owner, error);
        }
    }

    fn owner_name(&self, rule: NonterminalId) -> &str {
        self.grammar.name(self.bnf.rules[rule].owner)
    }

    /// What the user wrote for a production.
    fn subject(&self, production: ProductionRef) -> String {
        match self.bnf.production(production).provenance {
            Provenance::Alternative(id) => format!("`{}`", self.grammar.show_production(id)),
            _ => format!("`{}`", self.bnf.rules[production.rule].text),
        }
    }

    /// One side of a decision.
    fn choice(&self, production: ProductionRef) -> String {
        let role = self.bnf.rules[production.rule].role;
        self.subject(production)
            + match (self.bnf.production(production).provenance, role) {
                (Provenance::Alternative(_), _) => "",
                (Provenance::Continue(_), Role::Optional) => " present",
                (Provenance::Stop(_), Role::Optional) => " absent",
                (Provenance::Continue(_), _) => " going on",
                (Provenance::Stop(_), _) => " stopping",
            }
    }

    fn add_ambiguity(&self, error: &mut Diagnostic, ambiguity: &Ambiguity) {
        let sentence = self.quote_sentence(&ambiguity.sentence);
        error.line(format!("the grammar is ambiguous: {sentence} has two trees"));
        for tree in &ambiguity.trees {
            error.line(format!("    {tree}"));
        }
    }
}

fn report_cause(cause: &Cause, total: usize, report: &mut Report) {
    let share = match cause.conflicts {
        all if all == total => format!("all {all} LL(1) conflicts"),
        some => format!("{some} of {total} LL(1) conflicts"),
    };
    let how = match cause.kind {
        CauseKind::Emptiness => "arise because this can be empty",
        CauseKind::Symbol => "get their token through this symbol",
    };
    report
        .error(cause.loc, format!("{share} {how}"))
        .help("it is the likely cause, so look here first");
}
