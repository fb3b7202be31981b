//! A conflict: its headline, its two sides and its example.

use std::collections::HashSet;

use crate::analysis::{Conflict, ConflictKind};
use crate::bnf::{Origin, Role};
use crate::explain::Explainer;
use crate::explain::example::{Evidence, Example};
use crate::explain::fix::{Fix, Marks};
use crate::grammar::TerminalId;
use crate::report::{Diagnostic, Report, listed};

/// How many tokens of an example are shown.
const MOST_TOKENS: usize = 24;

impl Explainer<'_> {
    /// `pasted` has the rules that earlier messages have offered.
    pub(super) fn report_conflict(
        &self,
        conflict: &Conflict,
        evidence: Option<&Evidence>,
        pasted: &mut HashSet<Vec<String>>,
        report: &mut Report,
    ) {
        if self.report_duplicate(conflict, report) {
            return;
        }
        let [first, second] = conflict.productions.map(|production| self.loc(self.bnf, production));
        let tokens = listed(conflict.tokens.iter().map(|token| self.grammar.quote(token)), "or");
        let error = report.error(first, self.headline(conflict, &tokens));
        if second != first {
            let other = match conflict.kind {
                ConflictKind::FirstFirst => format!("fits {tokens} too"),
                ConflictKind::BothEmpty => "can be empty too".into(),
                ConflictKind::FirstFollow => format!("leaves {tokens} to what follows"),
            };
            let choice = self.choice(conflict.productions[1]);
            error.also(second, format!("the other side of this conflict: {choice} {other}"));
        }
        let ambiguity = evidence.and_then(|evidence| self.ambiguity(conflict, &evidence.route));
        if let Some(evidence) = evidence {
            if let Some(example) = self.example(evidence) {
                self.add_example(error, conflict, evidence.token, &example);
            }
            self.add_reasons(error, conflict, evidence);
        }
        if let Some(ambiguity) = &ambiguity {
            self.add_ambiguity(error, ambiguity);
        }
        if self.bnf.rules[conflict.rule()].ways_out.rewrite.is_some() {
            let calls = evidence.iter().flat_map(|evidence| evidence.firsts.iter().flatten());
            let mut rules =
                calls.filter_map(|&site| self.step(site).as_call()).map(|call| call.rule);
            let opaque = rules.find(|&rule| self.bnf.rules[rule].ways_out.backtrack.is_some());
            let why = opaque.map(|rule| {
                format!(": it does not look inside `{}`, which backtracks", self.owner_name(rule))
            });
            error.line(format!(
                "`rewrite` could not remove this conflict{}",
                why.unwrap_or_default()
            ));
        }
        let mut fix = self.fix_conflict(conflict, evidence, ambiguity.is_some());
        if let Some(Fix::Mark { paste, .. }) = &mut fix {
            paste.take_if(|paste| !pasted.insert(paste.rules.clone()));
        }
        if conflict.kind == ConflictKind::BothEmpty && ambiguity.is_some() {
            error.help(match self.bnf.rules[conflict.rule()].role {
                Role::Optional => "what is optional here can be empty anyway, so drop the `?`",
                _ => "let only one side be empty: make the other read at least one token",
            });
        } else if fix.is_none() {
            error.help("change one side so that the next token tells them apart");
        }
        let picks_by_order = matches!(fix, Some(Fix::Mark { marks: Marks::Backtrack, .. }));
        if let Some(fix) = fix {
            self.add_help(error, &fix, Some(&tokens));
        }
        if picks_by_order && ambiguity.is_some() && conflict.kind == ConflictKind::FirstFirst {
            let first = self.choice(conflict.productions[0].min(conflict.productions[1]));
            error.line(format!("where both fit, {first} then wins: write the one you want first"));
        }
    }

    fn report_duplicate(&self, conflict: &Conflict, report: &mut Report) -> bool {
        let origins = conflict.productions.map(|production| self.bnf.production(production).origin);
        let [Origin::Alternative(first), Origin::Alternative(second)] = origins else {
            return false;
        };
        let shown = self.grammar.show_production(second);
        let is_duplicate = first != second && self.grammar.show_production(first) == shown;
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
        format!("LL(1) conflict in `{}`: {what}", self.owner_name(conflict.rule()))
    }

    fn add_example(
        &self,
        error: &mut Diagnostic,
        conflict: &Conflict,
        token: TerminalId,
        example: &Example,
    ) {
        let head = |tokens: &[TerminalId]| match tokens.split_at_checked(MOST_TOKENS) {
            Some((head, [_, ..])) => self.words(head) + " ...",
            _ => self.words(tokens),
        };
        let cut = example.input.len().saturating_sub(MOST_TOKENS);
        let input =
            format!("{}{}", if cut > 0 { "... " } else { "" }, self.words(&example.input[cut..]));
        let next =
            if token == TerminalId::END { "(end of input)".into() } else { self.words(&[token]) };
        error.line(format!("input:  {}", format!("{input} • {next}").trim_start()));
        let choices =
            conflict.productions.map(|production| format!("as {}:", self.choice(production)));
        let width = choices.iter().map(|choice| choice.chars().count()).max().unwrap_or(0);
        for (choice, (own, rest)) in choices.iter().zip(&example.continuations) {
            error.line(
                format!("    {choice:width$}  • {} {}", self.in_brackets(&head(own)), head(rest))
                    .trim_end(),
            );
        }
    }
}
