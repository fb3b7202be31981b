use crate::analysis::{Conflict, ConflictKind, Site};
use crate::bnf::{Origin, Role, Symbol};
use crate::explain::Explainer;
use crate::explain::example::{Evidence, Example};
use crate::grammar::TerminalId;
use crate::report::{Diagnostic, Report, listed};

/// How many tokens of an example, and how many links of a chain, are shown.
const MOST_TOKENS: usize = 24;
const MOST_LINKS: usize = 6;

impl Explainer<'_> {
    pub(super) fn report_conflict(
        &self,
        conflict: &Conflict,
        evidence: Option<&Evidence>,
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
                ConflictKind::FirstFirst => format!("can start with {tokens} too"),
                ConflictKind::BothEmpty => "can be empty too".into(),
                ConflictKind::FirstFollow => format!("fits too, with {tokens} coming after it"),
            };
            error.also(
                second,
                format!(
                    "the other side of this conflict: {} {other}",
                    self.choice(conflict.productions[1])
                ),
            );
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
            error.line("`rewrite` could not remove this conflict");
        }
        match self.fix_conflict(conflict, evidence, ambiguity.is_some()) {
            Some(fix) => self.add_help(error, &fix, Some(&tokens)),
            None => _ = error.help("change one side so that the next token tells them apart"),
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

    fn add_reasons(&self, error: &mut Diagnostic, conflict: &Conflict, evidence: &Evidence) {
        let token = self.grammar.quote(evidence.token);
        let starts = |sites: &[Site]| -> Vec<String> {
            sites
                .iter()
                .filter_map(|&site| {
                    self.link(site, |outer, inner| format!("{outer} can start with {inner}"))
                })
                .collect()
        };
        for (&production, chain) in conflict.productions.iter().zip(&evidence.firsts) {
            // Where the token itself stands first, the underline says it all.
            if let [first, rest @ ..] = &chain[..]
                && !starts(rest).is_empty()
            {
                let lead = self.link(*first, |_, inner| format!("it can start with {inner}"));
                let links = lead.into_iter().chain(starts(rest)).collect();
                error.line(format!(
                    "{token} can start {}, because {}",
                    self.choice(production),
                    joined(links)
                ));
            }
        }
        if evidence.firsts.iter().all(|chain| !chain.is_empty()) {
            return;
        }
        let climb = &evidence.route.sites[..evidence.route.follow_len];
        let inside = &climb[..climb.len() - usize::from(!evidence.follow.is_empty())];
        let mut links: Vec<String> = inside
            .iter()
            .filter_map(|&site| self.link(site, |outer, inner| format!("{inner} can end {outer}")))
            .collect();
        match (&evidence.follow[..], climb.last()) {
            ([next, rest @ ..], Some(&last)) => {
                let (before, line) = (self.show_symbol(last), self.line_of(*next));
                links.push(
                    match self.step(*next).as_call().map(|call| self.bnf.rules[call.rule].role) {
                        Some(Role::MoreItems) => {
                            format!("{before} can come again in {} {line}", self.show_symbol(*next))
                        }
                        Some(Role::Operators | Role::Rest) => {
                            format!("{} can go on after {before} {line}", self.show_symbol(*next))
                        }
                        _ => format!("{before} comes before {} {line}", self.show_symbol(*next)),
                    },
                );
                links.extend(starts(rest));
            }
            _ => {
                let outermost = climb.last().map_or(conflict.rule(), |site| site.production.rule);
                links.push(format!("`{}` is a start rule", self.owner_name(outermost)));
            }
        }
        error.line(format!(
            "{token} can follow `{}`, because {}",
            self.bnf.rules[conflict.rule()].text,
            joined(links)
        ));
    }

    /// A sentence about a site, unless it is only between two parts of one thing the user wrote.
    fn link(&self, site: Site, sentence: impl Fn(&str, &str) -> String) -> Option<String> {
        let (outer, inner) =
            (format!("`{}`", self.bnf.rules[site.production.rule].text), self.show_symbol(site));
        let is_internal = outer == inner
            && self
                .step(site)
                .as_call()
                .is_some_and(|call| self.bnf.rules[call.rule].role != Role::Named);
        (!is_internal).then(|| format!("{} {}", sentence(&outer, &inner), self.line_of(site)))
    }

    pub(super) fn show_symbol(&self, site: Site) -> String {
        match self.step(site).symbol() {
            Some(Symbol::Terminal(terminal)) => self.grammar.quote(terminal),
            Some(Symbol::Rule(rule)) => format!("`{}`", self.bnf.rules[rule].text),
            None => String::new(),
        }
    }

    pub(super) fn line_of(&self, site: Site) -> String {
        format!("(line {})", self.source.line(self.step(site).loc().unwrap_or_default()))
    }
}

/// One link stays on the line. Several get a line each.
fn joined(mut links: Vec<String>) -> String {
    if links.len() > MOST_LINKS {
        let hidden = links.len() - MOST_LINKS + 1;
        links.splice(
            MOST_LINKS / 2..MOST_LINKS / 2 + hidden,
            [format!("so on, for {hidden} more steps")],
        );
    }
    links.join(",\n    and ")
}
