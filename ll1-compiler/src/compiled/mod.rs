//! Gathers what the passes have found into the one plain value that everything else reads.
//!
//! The passes work on their own types, which carry source locations and Rust code. A [`Compiled`]
//! grammar has neither, so it can be embedded in a program or run by a tool.

mod ebnf;
mod naming;
mod recipes;
mod rules;
mod scanner;
mod syntax;
mod terminals;

use ll1_grammar::{Bnf, ChainCheck, Compiled, Tables, Written};

use crate::analysed::Analysed;
use crate::analysis::Flow;
use crate::names::Effects;
pub use rules::chain_checks;

/// The grammar must have no errors.
pub fn assemble(analysed: &Analysed, flow: &Flow) -> Compiled {
    let (bnf, chain_checks) = rules::running(analysed, flow);
    with_rules(analysed, bnf, chain_checks)
}

/// A grammar with conflicts or left recursion. It can show its sets and table, but must not be run.
#[cfg(feature = "tools")]
pub fn assemble_undecided(analysed: &Analysed) -> Compiled {
    with_rules(analysed, rules::undecided(analysed), Vec::new())
}

fn with_rules(analysed: &Analysed, bnf: Bnf, chain_checks: Vec<ChainCheck>) -> Compiled {
    let Analysed { grammar, lexer, .. } = analysed;
    let tables = Tables {
        terminals: terminals::infos(grammar, lexer),
        openers: terminals::openers(grammar, lexer),
        phrases: terminals::phrases(analysed),
        bnf,
        chain_checks,
        lexes_by_context: lexer.rivals.is_some(),
        has_soft_keywords: grammar.terminals.values().any(|terminal| terminal.soft_as.is_some()),
        regions: rules::regions(analysed),
        classes: Effects::of(grammar).map(|effects| effects.classes),
    };
    let written = Written {
        bnf: rules::written(analysed),
        named_rules: grammar.named_rules().count() as u32,
        terminals: grammar
            .terminals
            .ids()
            .map(|id| recipes::of_terminal(grammar, lexer, id))
            .collect(),
        skips: recipes::of_skips(lexer),
    };
    let scanner = grammar.external().is_none().then(|| scanner::of(analysed));
    Compiled { tables, scanner, written, ebnf: ebnf::of(analysed), syntax: syntax::of(analysed) }
}
