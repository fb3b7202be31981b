//! Checks each `token TypeName = Name if refers(...)`, and what it cannot be combined with.

use ll1_grammar::classes::Split;
use ll1_grammar::naming::KindId;

use super::Kinds;
use crate::grammar::{Grammar, TerminalId};
use crate::report::Report;
use crate::source::Loc;
use crate::syntax::ast::{NameUse, Visible};

/// The splits with their kinds looked up. An unknown kind is reported and left out.
pub fn resolve(grammar: &Grammar, kinds: &Kinds, report: &mut Report) -> Vec<Split> {
    let splits = grammar.splits.iter().map(|split| {
        let mut found: Vec<(KindId, bool)> = Vec::new();
        for (name, is_wanted) in &split.kinds {
            let Some(kind) = kinds.find(name, report) else { continue };
            if found.iter().any(|it| it.0 == kind) {
                report.error(name.loc, format!("`{}` is listed twice", name.text));
            }
            found.push((kind, *is_wanted));
        }
        Split { terminal: split.terminal, base: split.base, kinds: found }
    });
    splits.collect()
}

pub fn check(grammar: &Grammar, report: &mut Report) {
    let Some(first) = grammar.splits.first() else { return };
    let name = &grammar.terminals[first.terminal].spelled;
    let mut refuse = |loc: Loc, what: &str, why: &str| {
        let message = format!("{what} cannot be combined with a token that has `if refers`");
        report.error(loc, message).line(why).also(first.loc, format!("`{name}` has `if refers`"));
    };
    let own = grammar.named_rules().map(|(_, rule)| rule.attributes.ways_out.backtrack);
    if let Some(loc) = own.chain([grammar.settings.ways_out.backtrack]).flatten().next() {
        refuse(
            loc,
            "`backtrack`",
            "the outcome of a trial would depend on the names defined so far",
        );
    }
    // `#[raw]` is an error without this setting, so it needs no check of its own.
    if let Some(loc) = grammar.settings.contextual {
        refuse(loc, "`contextual`", "the lexer would need a name's class before it has its text");
    }
    let is_split = |terminal: TerminalId| grammar.siblings(terminal).len() > 1;
    for terminal in grammar.terminals.values().filter(|it| it.soft_as.is_some_and(is_split)) {
        let loc = terminal.softened_at.unwrap_or(terminal.loc);
        refuse(loc, "a soft keyword of the same pattern", "it would have three readings");
    }
    for region in grammar.regions().filter(|it| it.switch.tokens().any(is_split)) {
        refuse(region.loc, "skipping a name of the same pattern", "a skipped token has no class");
    }
    let listed = || grammar.splits.iter().flat_map(|split| &split.kinds);
    for attribute in
        grammar.alternatives.values().flat_map(|it| &it.elements).flat_map(|it| &it.name)
    {
        if let NameUse::Defines(kind, Visible::Hoisted) = &attribute.name_use
            && listed().any(|(it, _)| it.text == kind.text)
        {
            let what = format!("hoisting a `{}`", kind.text);
            refuse(
                attribute.loc,
                &what,
                "a token is classified before what comes after it is read",
            );
        }
    }
}

impl Grammar {
    /// The terminals that a token of this one's pattern can be, itself among them.
    pub fn siblings(&self, terminal: TerminalId) -> Vec<TerminalId> {
        let base = self.base_of(terminal);
        let splits = self.splits.iter().filter(|split| split.base == base);
        [base].into_iter().chain(splits.map(|split| split.terminal)).collect()
    }

    /// The terminal that the lexer gives for a token of this one.
    pub fn base_of(&self, terminal: TerminalId) -> TerminalId {
        self.splits.iter().find(|it| it.terminal == terminal).map_or(terminal, |it| it.base)
    }
}
