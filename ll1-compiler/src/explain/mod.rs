//! Turns what the analysis found into errors that show the input and the fix.
//!
//! `example`, `walk`, `ambiguity` and `ladder` find things out, as data; `wording` alone says them.
//! Every search is bounded by steps, so the output is the same on every machine.

mod ambiguity;
mod brackets;
mod cause;
mod climb;
mod draft;
mod example;
mod fix;
mod ladder;
mod lost;
mod paste;
mod rules;
mod trial;
mod walk;
mod wording;

use crate::analysis::Sets;
use crate::bnf::{Bnf, NonterminalId, ProductionRef, Provenance, Site};
use crate::grammar::Grammar;
use crate::index::IdVec;
use crate::lexer::Lexer;
use crate::shape::Shapes;
use crate::source::{Loc, Source};
use crate::table::Table;
pub use rules::{report_unproductive, warn_of_needless_attributes};

pub struct Explainer<'a> {
    grammar: &'a Grammar,
    shapes: &'a Shapes,
    lexer: &'a Lexer,
    source: &'a Source,
    table: &'a Table,
    bnf: &'a Bnf,
    sets: &'a Sets,
    /// Where each rule is called.
    uses: IdVec<NonterminalId, Vec<Site>>,
}

impl<'a> Explainer<'a> {
    pub fn new(
        grammar: &'a Grammar,
        shapes: &'a Shapes,
        lexer: &'a Lexer,
        table: &'a Table,
        source: &'a Source,
    ) -> Self {
        let Table { bnf, sets, .. } = table;
        let mut uses = bnf.rules.map(|_| Vec::new());
        for (production, steps) in bnf.productions().map(|(at, production)| (at, &production.steps))
        {
            for (position, step) in steps.iter().enumerate() {
                if let Some(call) = step.as_call() {
                    uses[call.rule].push(Site { production, position });
                }
            }
        }
        Self { grammar, shapes, lexer, source, table, bnf, sets, uses }
    }

    /// What the user wrote that a production comes from.
    fn loc(&self, bnf: &Bnf, production: ProductionRef) -> Loc {
        match bnf.production(production).provenance {
            Provenance::Alternative(id) => self.grammar.alternatives[id].loc,
            Provenance::Continue(loc) | Provenance::Stop(loc) => loc,
        }
    }
}
