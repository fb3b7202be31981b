//! Plain BNF takes any symbol as a terminal, also one that means something else where the grammar
//! was copied from. Each check tells that use from an ordinary one by the rest of the grammar.

mod ebnf;
mod marks;
mod written;

use crate::grammar::Grammar;
use crate::report::{Lint, Report};
use crate::source::Source;
use crate::syntax::ast::Notation;
use written::{Finding, Written};

pub fn warn(grammar: &Grammar, source: &Source, report: &mut Report) {
    if grammar.style.notation == Notation::Extended {
        return;
    }
    let written = Written::new(grammar, source);
    // What a comment holds is no part of the grammar, and would mislead the other checks.
    let mut findings = written.comments();
    if findings.is_empty() {
        findings.extend(written.empties());
        findings.extend(written.empties_without_a_bar());
        findings.extend(written.macro_calls());
        findings.extend(written.end_of_input());
        findings.extend(written.full_stops());
        findings.extend(written.ebnf());
    }
    findings.sort_by_key(|finding| finding.loc);
    for Finding { loc, message, help } in findings {
        report.warn(Lint::ForeignNotation, loc, message).help(help);
    }
}
