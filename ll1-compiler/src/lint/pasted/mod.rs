//! Plain BNF takes any symbol as a terminal, also one that means something else where the grammar
//! was copied from. Each check tells that use from an ordinary one by the rest of the grammar.

mod ebnf;
mod flat;
mod marks;

use crate::grammar::Grammar;
use crate::report::{Lint, Report};
use crate::source::Source;
use crate::syntax::ast::Notation;
use flat::{Finding, FlatGrammar};

pub fn warn(grammar: &Grammar, source: &Source, report: &mut Report) {
    if grammar.style.notation == Notation::Extended {
        return;
    }
    let flat = FlatGrammar::new(grammar, source);
    // What a comment holds is no part of the grammar, and would mislead the other checks.
    let mut findings = flat.comments();
    if findings.is_empty() {
        findings.extend(flat.empties());
        findings.extend(flat.empties_without_a_bar());
        findings.extend(flat.macro_calls());
        findings.extend(flat.end_of_input());
        findings.extend(flat.full_stops());
        findings.extend(flat.ebnf());
    }
    findings.sort_by_key(|finding| finding.loc);
    for Finding { loc, message, help } in findings {
        report.warn(Lint::ForeignNotation, loc, message).help(help);
    }
}
