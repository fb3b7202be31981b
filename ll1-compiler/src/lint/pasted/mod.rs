//! Plain BNF takes any symbol as a terminal, also one that means something else where the grammar
//! was copied from. Each check tells that use from an ordinary one by the rest of the grammar.

mod ebnf;
mod marks;
mod written;

use crate::collect::AddAll;
use crate::grammar::Grammar;
use crate::report::{Lint, Report};
use crate::sort::Sort;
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
        findings.add_all(written.empties());
        findings.add_all(written.end_of_input());
        findings.add_all(written.full_stops());
        findings.add_all(written.ebnf());
    }
    findings.order_by(|finding| finding.loc);
    for Finding { loc, message, help } in findings {
        report.warn(Lint::ForeignNotation, loc, message).help(help);
    }
}
