//! A conflict: its headline, why `#[rewrite]` left it, and the order of the rest.

use super::help::Clash;
use crate::analysis::{Conflict, ConflictKind};
use crate::bnf::{Provenance, Role, Signatures, Symbol, symbols};
use crate::explain::Explainer;
use crate::explain::ambiguity::Ambiguity;
use crate::explain::example::Evidence;
use crate::explain::fix::{Advice, Fix, Marks};
use crate::report::{Report, listed};

impl Explainer<'_> {
    pub(super) fn report_conflict(
        &self,
        conflict: &Conflict,
        evidence: Option<&Evidence>,
        ambiguity: Option<&Ambiguity>,
        advice: Option<Advice>,
        report: &mut Report,
    ) {
        if self.report_duplicate(conflict, report) {
            return;
        }
        let by_one_token = evidence.filter(|_| conflict.overlap.is_none());
        let sides = [0, 1].map(|side| match by_one_token {
            Some(evidence) => self.meant(conflict.productions[side], &evidence.firsts[side]),
            None => conflict.productions[side],
        });
        let [first, second] = sides.map(|production| self.loc(self.bnf, production));
        let tokens = listed(conflict.tokens.iter().map(|token| self.grammar.quote(token)), "or");
        let error = report.error(first, self.headline(conflict, &tokens));
        if second != first {
            let other = match conflict.kind {
                ConflictKind::FirstFirst => format!("fits {tokens} too"),
                ConflictKind::BothEmpty => "can be empty too".into(),
                ConflictKind::FirstFollow => format!("leaves {tokens} to what follows"),
            };
            let choice = self.choice(sides[1]);
            error.also(second, format!("the other side of this conflict: {choice} {other}"));
        }
        self.add_example(error, conflict, sides, evidence);
        if let Some(evidence) = by_one_token {
            self.add_reasons(error, conflict, sides, evidence);
        }
        if let Some(ambiguity) = ambiguity {
            self.add_ambiguity(error, ambiguity);
        }
        if self.bnf.rules[conflict.rule()].ways_out.rewrite.is_some() {
            let why = self.why_not_rewritten(conflict, evidence, ambiguity.is_some());
            error.line(format!("`rewrite` could not remove this conflict: {why}"));
        }
        if conflict.kind == ConflictKind::BothEmpty && ambiguity.is_some() {
            error.help(match self.bnf.rules[conflict.rule()].role {
                Role::Optional => "what is optional here can be empty anyway, so drop the `?`",
                _ => "let only one side be empty: make the other read at least one token",
            });
        } else if advice.is_none() {
            error.help(match self.table.verdict.cycles.is_empty() {
                true => "change one side so that the next token tells them apart",
                false => "mend the left recursion first",
            });
        }
        let Some(advice) = advice else { return };
        let can_stop = conflict.kind == ConflictKind::FirstFollow;
        let taker = can_stop.then(|| self.taker(conflict, evidence));
        self.add_help(error, &advice, Some(&Clash { tokens, taker }));
        let picks_by_order = matches!(advice.fix, Fix::Mark(_, Marks::BACKTRACK));
        if picks_by_order && ambiguity.is_some() && conflict.kind == ConflictKind::FirstFirst {
            let first = self.choice(conflict.productions[0].min(conflict.productions[1]));
            error.line(format!("where both fit, {first} then wins: write the one you want first"));
        }
    }

    /// The word that opens the construct whose end is in doubt, such as `if`, or else its rule.
    fn taker(&self, conflict: &Conflict, evidence: Option<&Evidence>) -> String {
        let mut sites = evidence.iter().flat_map(|evidence| evidence.ends());
        match sites.find_map(|&site| symbols(self.before(site)).next()) {
            Some(Symbol::Terminal(word))
                if self.grammar.literal(word).is_some() && !conflict.tokens.contains(word) =>
            {
                self.grammar.quote(word)
            }
            _ => format!("`{}`", self.owner_name(conflict.rule())),
        }
    }

    fn why_not_rewritten(
        &self,
        conflict: &Conflict,
        evidence: Option<&Evidence>,
        is_ambiguous: bool,
    ) -> String {
        let calls = evidence.iter().flat_map(|evidence| evidence.firsts.iter().flatten());
        let called = || calls.clone().filter_map(|&site| Some(self.step(site).as_call()?.rule));
        let rule = &self.bnf.rules[conflict.rule()];
        let is_inside = |it| self.bnf.rules[it].owner == rule.owner;
        let climb = evidence.map_or(&[][..], Evidence::climb);
        if let Some(it) = called().find(|&it| self.bnf.rules[it].ways_out.backtrack.is_some()) {
            format!("it does not look inside `{}`, which backtracks", self.owner_name(it))
        } else if is_ambiguous {
            "it keeps every tree, so it keeps an ambiguity".into()
        } else if rule.role == Role::Operators && conflict.kind == ConflictKind::FirstFirst {
            "it merges only operators of one level and one kind".into()
        } else if let Some(it) =
            called().chain([conflict.rule()]).find(|&it| self.bnf.rules[it].role == Role::Operators)
        {
            format!("it does not look inside the operators of `{}`", self.owner_name(it))
        } else if self.table.unfinished.iter().any(|&it| is_inside(it)) {
            "the shared part can nest or repeat beyond its limits".into()
        } else if conflict.kind != ConflictKind::FirstFirst {
            match climb.iter().all(|site| is_inside(site.production.rule)) {
                true => format!("it does not look past the end of `{}`", rule.text),
                false => format!(
                    "it does not look past the end of `{}`",
                    self.owner_name(conflict.rule())
                ),
            }
        } else if called().any(|it| self.table.verdict.unjudged.contains(&it)) {
            "it does not look inside a left-recursive rule".into()
        } else {
            "to share their start would change the order in which values are built".into()
        }
    }

    fn report_duplicate(&self, conflict: &Conflict, report: &mut Report) -> bool {
        let provenances =
            conflict.productions.map(|production| self.bnf.production(production).provenance);
        let [Provenance::Alternative(first), Provenance::Alternative(second)] = provenances else {
            return false;
        };
        let shown = self.grammar.show_production(second);
        let forms = Signatures { grammar: self.grammar, shapes: None };
        let is_duplicate = first != second && forms.alternative(first) == forms.alternative(second);
        if is_duplicate {
            let message = format!(
                "LL(1) conflict in `{}`: `{shown}` is a duplicate (FIRST/FIRST)",
                self.owner_name(conflict.rule())
            );
            let error = report.error(self.grammar.alternatives[second].loc, message);
            error.help("delete this one").also(
                self.grammar.alternatives[first].loc,
                format!("`{shown}` is first written here"),
            );
        }
        is_duplicate
    }

    fn headline(&self, conflict: &Conflict, tokens: &str) -> String {
        let rule = &self.bnf.rules[conflict.rule()];
        let text = &rule.text;
        let what = match (conflict.kind, rule.role) {
            (ConflictKind::FirstFirst, Role::Operators) => {
                format!("two operators can start with {tokens} (FIRST/FIRST)")
            }
            (ConflictKind::FirstFirst, Role::Rest) => {
                format!("after a shared part, two ways can go on with {tokens} (FIRST/FIRST)")
            }
            (ConflictKind::FirstFirst, _) => {
                format!("two alternatives can start with {tokens} (FIRST/FIRST)")
            }
            (ConflictKind::BothEmpty, Role::Named | Role::Group | Role::Operand) => {
                "two alternatives can be empty (FIRST/FIRST, on ε)".into()
            }
            (ConflictKind::BothEmpty, Role::Rest) => {
                "two alternatives can end at the same place (FIRST/FIRST, on ε)".into()
            }
            (ConflictKind::BothEmpty, _) => {
                format!("`{text}` has two ways to match nothing (FIRST/FIRST, on ε)")
            }
            (_, Role::Named | Role::Operand) => {
                format!("on {tokens} it can go on or be empty (FIRST/FOLLOW)")
            }
            (_, Role::Operators | Role::Rest) => {
                format!("on {tokens} it can go on or stop (FIRST/FOLLOW)")
            }
            (_, Role::Group | Role::Optional) => {
                format!("`{text}` can take {tokens} or leave it to what follows (FIRST/FOLLOW)")
            }
            (_, Role::List | Role::MoreItems | Role::AfterSeparator) => {
                format!("`{text}` can go on or stop on {tokens} (FIRST/FOLLOW)")
            }
        };
        let k = rule.ways_out.lookahead.map_or(1, |lookahead| lookahead.tokens);
        format!("LL({k}) conflict in `{}`: {what}", self.owner_name(conflict.rule()))
    }
}
