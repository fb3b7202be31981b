//! The shortest input that finishes what a parse has begun.
//!
//! This works on the stack alone, and makes no decisions by lookahead. So it gives tokens that the
//! grammar allows, and a trial has to confirm that the parser reads them in the same way.

use alloc::vec;
use alloc::vec::Vec;

use ll1_engine::{Engine, ends_in_word};
use ll1_grammar::{Goal, Item, ProductionId, Stack, Tables, TerminalId};

use super::layout::is_line_break;
use super::text::sample;

/// For each rule, the production with the cheapest match and the cost of that.
pub(super) struct Shortest(Vec<Option<(u64, ProductionId)>>);

impl Shortest {
    /// Every token has a cost, and a rule only changes to a production that is strictly cheaper. So
    /// the iteration ends, and the chosen productions form no cycle.
    pub fn new(engine: &mut Engine) -> Self {
        let tables = engine.job.tables;
        let kinds = (0..tables.terminals.len() as u32).map(TerminalId);
        let costs: Vec<u64> = kinds.map(|kind| cost(engine, kind)).collect();
        let (mut best, mut has_changed) = (vec![None; tables.bnf.rules.len()], true);
        while core::mem::take(&mut has_changed) {
            for (index, production) in tables.bnf.productions.iter().enumerate().rev() {
                let total = production.items.iter().try_fold(0u64, |total, item| match *item {
                    Item::Token(kind) => Some(total.saturating_add(costs[kind.0 as usize])),
                    Item::Call(rule, _) | Item::Nest(rule, _) => {
                        best[rule.0 as usize].map(|(cost, _)| total.saturating_add(cost))
                    }
                    Item::Unchained(_) => Some(total),
                });
                let known = &mut best[production.rule.0 as usize];
                if let Some(total) = total.filter(|&it| known.is_none_or(|(cost, _)| it < cost)) {
                    (*known, has_changed) = (Some((total, ProductionId(index as u32))), true);
                }
            }
        }
        Self(best)
    }

    /// Takes the next required token off the stack, passing over all that is optional.
    pub fn next_token(&self, tables: &'static Tables, stack: &mut Stack) -> Option<TerminalId> {
        loop {
            match stack.pop()? {
                Goal::Token(kind) => return Some(kind),
                Goal::Call(call) if tables.bnf[call.rule].empty.is_none() => {
                    stack.push(&tables.bnf[self.0[call.rule.0 as usize]?.1].items, call);
                }
                Goal::Call(_) | Goal::Unchained(_) => {}
            }
        }
    }
}

/// How much a repair claims by making up a token. Punctuation claims least, and a name less than a
/// string or a keyword. A token that cannot be written down, or that adds a line, is a last resort.
fn cost(engine: &mut Engine, kind: TerminalId) -> u64 {
    let info = &engine.job.tables[kind];
    match sample(engine, kind) {
        _ if is_line_break(engine, kind) => 1000,
        None if engine.has_own_lexer() => 100,
        _ if info.structural => 4,
        _ if info.spelling.is_literal() => 11,
        sample => 10 - u64::from(sample.is_some_and(|sample| ends_in_word(&sample))),
    }
}

/// Takes a token of this kind off the stack by the first productions that can start with it, and says
/// if it could. The rules have no left recursion, so the expansion ends.
pub(super) fn take(tables: &'static Tables, stack: &mut Stack, kind: TerminalId) -> bool {
    while let Some(goal) = stack.pop() {
        match goal {
            Goal::Token(wanted) => return tables.passes_as(kind, wanted),
            Goal::Call(call) => {
                let mut productions = tables.bnf.productions_of(call.rule).map(|(_, it)| it);
                match productions.find(|it| it.level >= call.min && it.first.contains(kind)) {
                    Some(production) => stack.push(&production.items, call),
                    None if tables.bnf[call.rule].empty.is_none() => return false,
                    None => {}
                }
            }
            Goal::Unchained(_) => {}
        }
    }
    false
}
