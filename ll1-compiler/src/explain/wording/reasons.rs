//! Why the token of a conflict fits each side. A chain goes from name to name: what lies between,
//! in groups and lists, can be seen on the line that it cites.

use crate::analysis::Conflict;
use crate::bnf::{ProductionRef, Role, Site, Step, Symbol};
use crate::explain::Explainer;
use crate::explain::example::Evidence;
use crate::report::{Diagnostic, listed};

const MOST_LINKS: usize = 6;

impl Explainer<'_> {
    pub(super) fn add_reasons(
        &self,
        error: &mut Diagnostic,
        conflict: &Conflict,
        sides: [ProductionRef; 2],
        evidence: &Evidence,
    ) {
        let token = self.grammar.quote(evidence.token);
        let [left, right] = evidence.firsts.each_ref().map(|chain| self.starts(chain));
        let subjects = sides.map(|production| self.subject(production));
        let chains = match left == right {
            true => vec![("both".into(), left)],
            false => subjects.into_iter().zip([left, right]).collect(),
        };
        // Where the token itself stands first, the underline says it all.
        for (subject, links) in chains.into_iter().filter(|(_, links)| !links.is_empty()) {
            error.line(format!("{subject} can start with {token}, because {}", joined(links)));
        }
        if evidence.firsts.iter().any(Vec::is_empty) {
            let rule = format!("`{}`", self.bnf.rules[conflict.rule()].text);
            let claim = format!("{token} can come after {rule}");
            let links = self.follows(rule, conflict, evidence);
            error.line(match (&links[..], evidence.follow.last()) {
                // A lone link would only say the claim backwards.
                ([_], Some(&site)) => self.link(&claim, site, self.between(evidence).iter()),
                _ => format!("{claim}, because {}", joined(links)),
            });
        }
    }

    /// The links after the first name of a chain of leading symbols.
    fn starts(&self, chain: &[Site]) -> Vec<String> {
        let (mut links, mut outer, mut empty) = (Vec::new(), None, Vec::new());
        for &site in chain {
            empty.extend(self.before(site).iter().filter(|_| outer.is_some()));
            if self.is_named(self.step(site)) {
                let inner = self.show_symbol(site);
                if let Some(outer) = outer.replace(inner.clone()) {
                    let link = format!("{outer} can start with {inner}");
                    links.push(self.link(&link, site, empty.drain(..)));
                }
            }
        }
        links
    }

    /// The links from the rule of the conflict out to its caller, and from there in to the token.
    fn follows(&self, mut inner: String, conflict: &Conflict, evidence: &Evidence) -> Vec<String> {
        let (mut links, mut empty) = (Vec::new(), Vec::new());
        for &site in evidence.ends() {
            empty.extend(self.after(site));
            let rule = &self.bnf.rules[site.production.rule];
            let outer = format!("`{}`", rule.text);
            if rule.role == Role::Named && outer != inner {
                links.push(self.link(&format!("{inner} can end {outer}"), site, empty.drain(..)));
                inner = outer;
            }
        }
        let named = evidence.follow.iter().find(|&&site| self.is_named(self.step(site)));
        let Some((&first, &next)) = evidence.follow.first().zip(named) else {
            let start = self.owner_name(evidence.start(conflict));
            links.push(format!("`{start}` is a start rule"));
            return links;
        };
        let is_list = |role| matches!(role, Role::MoreItems | Role::AfterSeparator);
        let link = match self.step(first).as_call().map(|call| &self.bnf.rules[call.rule]) {
            Some(list) if is_list(list.role) && self.show_symbol(next) == inner => {
                format!("{inner} can come again in `{}`", list.text)
            }
            _ => format!("{inner} can come before {}", self.show_symbol(next)),
        };
        links.push(self.link(&link, next, empty.into_iter().chain(self.between(evidence))));
        links.extend(self.starts(&evidence.follow));
        links
    }

    /// A statement with its line, and the rules that must be `empty` for it to hold.
    pub(super) fn link<'s>(
        &self,
        statement: &str,
        site: Site,
        empty: impl Iterator<Item = &'s Step>,
    ) -> String {
        let line = self.source.line(self.step(site).loc().unwrap_or_default());
        let is_written = |step: &&Step| match step.as_call() {
            Some(call) => matches!(
                self.bnf.rules[call.rule].role,
                Role::Named | Role::Group | Role::Optional | Role::List
            ),
            None => false,
        };
        let mut names: Vec<_> = empty.filter(is_written).map(|it| self.show(it)).collect();
        names.dedup();
        match names.is_empty() {
            true => format!("{statement} (line {line})"),
            false => format!("{statement} (line {line}) as {} can be empty", listed(names, "and")),
        }
    }

    fn is_named(&self, step: &Step) -> bool {
        step.as_call().is_none_or(|call| self.bnf.rules[call.rule].role == Role::Named)
    }

    pub(super) fn show_symbol(&self, site: Site) -> String {
        self.show(self.step(site))
    }

    pub(super) fn show(&self, step: &Step) -> String {
        match step.symbol() {
            Some(Symbol::Terminal(terminal)) => self.grammar.quote(terminal),
            Some(Symbol::Rule(rule)) => format!("`{}`", self.bnf.rules[rule].text),
            None => String::new(),
        }
    }
}

/// One link stays on the line. Several get a line each.
fn joined(mut links: Vec<String>) -> String {
    if links.len() > MOST_LINKS {
        let hidden = links.len() - MOST_LINKS + 1;
        let gap = format!("so on, for {hidden} more steps");
        links.splice(MOST_LINKS / 2..MOST_LINKS / 2 + hidden, [gap]);
    }
    links.join(",\n    and ")
}
