//! Names and scopes: checks their attributes, and turns those into plain data.

mod binders;
mod marks;

pub use marks::{Kinds, marks_of};

use crate::grammar::Grammar;
use crate::report::Report;

pub fn check(grammar: &Grammar, report: &mut Report) {
    let kinds = Kinds::of(grammar);
    for alternative in grammar.alternatives.values() {
        marks_of(grammar, &kinds, alternative, report);
    }
    binders::check(grammar, report);
}
