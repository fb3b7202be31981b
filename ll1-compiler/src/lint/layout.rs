//! Warns of a rule that needs a line break or a block between the brackets of `layout ... except`.
//!
//! The lexer makes no layout tokens while one of those brackets is open, so in
//! `S -> "(" Newline Name ")"` the `Newline` never comes. The brackets may be opened in one rule
//! and the token be needed in another, so the rules are walked once for each bracket depth at which
//! they can be entered. The walk always assumes the fewest open brackets, so it may miss a mistake,
//! but it never reports a symbol that can match.

use std::collections::{BTreeMap, HashSet};

use crate::bnf::{Bnf, NonterminalId, Symbol, symbols};
use crate::grammar::{Grammar, Layout, TerminalId};
use crate::graph;
use crate::index::IdVec;
use crate::report::{Lint, Report};

/// A greater number of open brackets is counted as this one.
const MAX_DEPTH: usize = 3;

pub fn warn(grammar: &Grammar, bnf: &Bnf, report: &mut Report) {
    let Some(layout) = grammar.layout.as_ref().filter(|it| !it.brackets.is_empty()) else { return };
    let depths = Depths::of(grammar, layout, bnf);
    let has_text = has_text(layout, bnf);
    let (mut matching, mut blocked) = (HashSet::new(), BTreeMap::new());
    let mut pending: Vec<_> = bnf.starts.iter().map(|&start| (start, 0)).collect();
    let mut seen = HashSet::new();
    while let Some((rule, entry)) = pending.pop() {
        if !seen.insert((rule, entry)) {
            continue;
        }
        for production in &bnf.rules[rule].productions {
            let mut depth = entry;
            for (symbol, loc) in production.steps.iter().filter_map(|it| it.symbol().zip(it.loc()))
            {
                let after = depths.after(symbol, depth);
                if after.is_none() && depths.after(symbol, 0).is_some() {
                    // Nothing is lost with a production of layout tokens alone, as in `Newline*`.
                    if symbols(&production.steps).any(&has_text) {
                        blocked.insert(loc, symbol);
                    }
                    break;
                }
                matching.insert(loc);
                if let Symbol::Rule(callee) = symbol {
                    pending.push((callee, depth));
                }
                depth = after.unwrap_or(depth);
            }
        }
    }
    for (loc, symbol) in blocked.into_iter().filter(|(loc, _)| !matching.contains(loc)) {
        let text = match symbol {
            Symbol::Terminal(terminal) => &grammar.terminals[terminal].spelled,
            Symbol::Rule(rule) => &bnf.rules[rule].text,
        };
        let message = format!("`{text}` can never match here, between the brackets of `except`");
        report
            .warn(Lint::DeadAlternative, loc, message)
            .line("line breaks and indentation are skipped while one of those brackets is open")
            .help("take these brackets out of `except`, or do without the layout tokens here")
            .also(layout.loc, "this `layout` lists them after `except`");
    }
}

/// How each rule changes the number of open brackets.
struct Depths<'a> {
    layout: &'a Layout,
    /// The tokens that cannot come between brackets.
    suppressed: Vec<TerminalId>,
    /// For each rule and each depth at its start, the least depth at its end, if it can match.
    exits: IdVec<NonterminalId, [Option<usize>; MAX_DEPTH + 1]>,
}

impl<'a> Depths<'a> {
    fn of(grammar: &Grammar, layout: &'a Layout, bnf: &Bnf) -> Self {
        let mut suppressed = vec![layout.indent, layout.dedent];
        // Where a raw token can come, a line break is not skipped even between brackets.
        if grammar.patterns().iter().all(|pattern| pattern.raw.is_none()) {
            suppressed.push(layout.newline);
        }
        let mut depths =
            Self { layout, suppressed, exits: bnf.rules.map(|_| [None; MAX_DEPTH + 1]) };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for rule in bnf.rules.ids().rev() {
                let exits = std::array::from_fn(|entry| {
                    let productions = bnf.rules[rule].productions.iter();
                    let exits = productions.filter_map(|production| {
                        symbols(&production.steps).try_fold(entry, |at, it| depths.after(it, at))
                    });
                    exits.min()
                });
                has_changed |= std::mem::replace(&mut depths.exits[rule], exits) != exits;
            }
        }
        depths
    }

    /// The least depth after `symbol`, or `None` if it cannot match at `depth`.
    fn after(&self, symbol: Symbol, depth: usize) -> Option<usize> {
        let terminal = match symbol {
            Symbol::Rule(rule) => return self.exits[rule][depth],
            Symbol::Terminal(terminal) => terminal,
        };
        match self.layout.brackets.iter().find(|pair| pair.contains(&terminal)) {
            Some(&[opener, _]) if opener == terminal => Some((depth + 1).min(MAX_DEPTH)),
            Some(_) => Some(depth.saturating_sub(1)),
            None => (depth == 0 || !self.suppressed.contains(&terminal)).then_some(depth),
        }
    }
}

/// A test for whether a symbol can derive any terminal other than the three of `layout`.
fn has_text(layout: &Layout, bnf: &Bnf) -> impl Fn(Symbol) -> bool {
    let tokens = [layout.newline, layout.indent, layout.dedent];
    let is_text = move |symbol| matches!(symbol, Symbol::Terminal(id) if !tokens.contains(&id));
    let own =
        bnf.rules.map(|rule| rule.productions.iter().any(|it| symbols(&it.steps).any(is_text)));
    let rules = graph::gather(&bnf.call_graph(), own, |total, more| *total |= more);
    move |symbol| match symbol {
        Symbol::Rule(rule) => rules[rule],
        Symbol::Terminal(_) => is_text(symbol),
    }
}
