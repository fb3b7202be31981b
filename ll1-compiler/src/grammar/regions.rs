//! `#[skip(T)]`, `#[keep(T)]` and `skip none;`, and the mistakes in them that need no analysis.

use ll1_grammar::TerminalSet;

use super::{Grammar, TerminalId};
use crate::report::Report;
use crate::source::Loc;

/// An element of an alternative, before, inside and after which some tokens are treated otherwise.
#[derive(Clone)]
pub struct Region {
    pub switch: Switch,
    /// The place of its first attribute.
    pub loc: Loc,
}

/// A change to the set of skipped tokens. The default changes nothing.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Switch {
    pub skips: TerminalSet,
    pub keeps: TerminalSet,
}

impl Switch {
    pub fn apply(&self, skipped: &TerminalSet) -> TerminalSet {
        let mut skipped = skipped.without(&self.keeps);
        skipped.add(&self.skips);
        skipped
    }

    /// Both changes, one after the other.
    pub fn then(&self, later: &Self) -> Self {
        let mut keeps = self.keeps.without(&later.skips);
        keeps.add(&later.keeps);
        Self { skips: later.apply(&self.skips), keeps }
    }

    pub fn tokens(&self) -> impl Iterator<Item = TerminalId> {
        self.skips.iter().chain(self.keeps.iter())
    }
}

impl Grammar {
    pub fn regions(&self) -> impl Iterator<Item = &Region> {
        let elements = self.alternatives.values().flat_map(|alternative| &alternative.elements);
        elements.filter_map(|element| element.region.as_ref())
    }
}

pub fn check(grammar: &Grammar, report: &mut Report) {
    for Region { switch, loc } in grammar.regions() {
        for token in switch.skips.shared(&switch.keeps).iter() {
            report.error(*loc, format!("{} is both skipped and kept here", grammar.quote(token)));
        }
        for token in switch.tokens() {
            if let Some((what, help)) = why_it_always_counts(grammar, token) {
                let message = format!("{} cannot be skipped: it is {what}", grammar.quote(token));
                report.error(*loc, message).help(help);
            }
        }
    }
    check_operands(grammar, report);
    check_skip_none(grammar, report);
}

fn why_it_always_counts(grammar: &Grammar, token: TerminalId) -> Option<(&str, &str)> {
    let is_raw = grammar.patterns().iter().any(|it| it.token == Some(token) && it.raw.is_some());
    match &grammar.layout {
        Some(layout) if [layout.newline, layout.indent, layout.dedent].contains(&token) => Some((
            "made by `layout`",
            "to join lines in brackets, write `except \"(\" \")\"` there",
        )),
        Some(layout) if layout.brackets.as_flattened().contains(&token) => {
            Some(("a bracket that `layout` counts", "take it out of `except`"))
        }
        _ if is_raw => Some(("a raw token", "declare a `#[raw] skip` for its text")),
        _ => grammar.terminals[token].soft_as.map(|_| ("a soft keyword", "take it out of `soft`")),
    }
}

/// An operator's operands are no calls of their own, since precedence decides where they end.
fn check_operands(grammar: &Grammar, report: &mut Report) {
    for alternative in grammar.alternatives.values().filter(|it| it.operator.is_some()) {
        let (elements, (has_left, has_right)) = (&alternative.elements, alternative.operands());
        let operands =
            [elements.first().filter(|_| has_left), elements.last().filter(|_| has_right)];
        for region in operands.into_iter().flatten().filter_map(|it| it.region.as_ref()) {
            let error = report.error(region.loc, "an operator's operand cannot be a region");
            error.help(
                "mark a use of the whole rule; for only the gap after the operator, \
                 put the attribute before a `_:()` there",
            );
        }
    }
}

fn check_skip_none(grammar: &Grammar, report: &mut Report) {
    let Some(loc) = grammar.skips_nothing else { return };
    if grammar.external().is_some() {
        let why = "your own lexer decides what is skipped";
        report.error(loc, format!("`skip none` cannot work with `extern token`: {why}"));
    } else if let Some(skip) = grammar.patterns().iter().find(|pattern| pattern.token.is_none()) {
        let error = report.error(loc, "`skip none` says that nothing is skipped, but something is");
        error.help("remove it: a grammar with a `skip` skips only what it says");
        error.also(skip.regex.loc, "this is skipped");
    }
}
