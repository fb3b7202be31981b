//! Soft keywords, and where their reading depends on the caller.

use super::Sets;
use crate::bnf::{Bnf, NonterminalId, Symbol};
use crate::grammar::{Grammar, TerminalId};
use crate::graph;
use crate::index::IdVec;

pub struct Soft {
    pub keyword: TerminalId,
    pub name: TerminalId,
    /// Whether a rule has a use after which the keyword cannot come.
    pub may_lack: IdVec<NonterminalId, bool>,
}

impl Soft {
    pub fn all(grammar: &Grammar, bnf: &Bnf, sets: &Sets) -> Vec<Self> {
        let softs = grammar.terminals.iter().filter_map(|(keyword, terminal)| {
            Some(Self { keyword, name: terminal.soft_as?, may_lack: may_lack(bnf, sets, keyword) })
        });
        softs.collect()
    }
}

fn may_lack(bnf: &Bnf, sets: &Sets, keyword: TerminalId) -> IdVec<NonterminalId, bool> {
    let mut lacks = bnf.rules.map(|_| false);
    let mut ends = bnf.rules.map(|_| Vec::new());
    bnf.starts.iter().for_each(|&start| lacks[start] = true);
    for (at, production) in bnf.productions() {
        for (position, step) in production.steps.iter().enumerate() {
            let Some(Symbol::Rule(rule)) = step.symbol() else { continue };
            let rest = &production.steps[position + 1..];
            if !sets.leading(rest).any(|(_, symbol)| sets.can_start(symbol, keyword)) {
                lacks[rule] |= !sets.all_nullable(rest);
                ends[rule].push(at.rule);
            }
        }
    }
    graph::gather(&ends, lacks, |total, more| *total |= more)
}
