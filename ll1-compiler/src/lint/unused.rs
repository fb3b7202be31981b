//! Rules and tokens that nothing uses.

use crate::grammar::{Grammar, TermKind};
use crate::graph;
use crate::report::{Lint, Report};

pub fn warn(grammar: &Grammar, report: &mut Report) {
    let mut used = grammar.terminals.map(|_| false);
    let mut calls = grammar.rules.map(|_| Vec::new());
    for alternative in grammar.alternatives.values() {
        for term in alternative.elements.iter().flat_map(|element| element.term.symbols()) {
            match term.kind {
                TermKind::Terminal(terminal) => used[terminal] = true,
                TermKind::Rule(rule) => calls[alternative.rule].push(rule),
                TermKind::Optional(_) | TermKind::List(_) => {}
            }
        }
    }
    if let Some(layout) = &grammar.layout {
        [layout.newline, layout.indent, layout.dedent].into_iter().for_each(|id| used[id] = true);
    }
    grammar.regions().flat_map(|region| region.switch.tokens()).for_each(|id| used[id] = true);
    grammar.splits.iter().for_each(|split| used[split.base] |= used[split.terminal]);
    let reachable = graph::reachable(&calls, grammar.starts());
    for (id, rule) in grammar.named_rules().filter(|(id, _)| !reachable[*id]) {
        let message = format!(
            "the rule `{}` cannot be reached from a start rule; use it, or mark it `#[start]`",
            rule.name
        );
        report.warn(Lint::Unused, grammar.rules[id].loc, message);
    }
    for (_, terminal) in
        grammar.terminals.iter().filter(|&(id, _)| !used[id] && grammar.token(id).is_some())
    {
        report.warn(
            Lint::Unused,
            terminal.loc,
            format!("no rule uses the token `{}`", terminal.spelled),
        );
    }
}
