//! Warnings of what compiles, but to something that its author can hardly have meant.

mod layout;
mod lexing;
mod pasted;
mod patterns;
mod trees;
mod unused;

use crate::analysis::Sets;
use crate::bnf::Bnf;
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::report::Report;
use crate::shape::Shapes;
use crate::source::Source;

pub fn warn(
    source: &Source,
    grammar: &Grammar,
    shapes: &Shapes,
    lexer: &Lexer,
    (written, sets): (&Bnf, &Sets),
    report: &mut Report,
) {
    pasted::warn(grammar, source, report);
    patterns::warn_of_syntax(grammar, report);
    if !report.has_errors() {
        unused::warn(grammar, report);
        trees::warn(grammar, shapes, report);
        lexing::warn(grammar, lexer, written, sets, report);
        patterns::warn_of_case_folding(grammar, lexer, written, sets, report);
        layout::warn(grammar, written, report);
    }
}
