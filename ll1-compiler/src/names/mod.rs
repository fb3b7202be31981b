//! Names and scopes: checks their attributes, and turns those into plain data.
//!
//! That is all that a grammar needs whose names are only resolved on the lossless tree. One that has a
//! token with `if refers` must also keep a symbol table while it parses. `splits` checks those tokens,
//! `effects` puts the steps for that table into the productions, and `proof` checks the decisions.

mod binders;
mod effects;
mod marks;
mod proof;
mod splits;

pub use effects::Effects;
pub use marks::{Kinds, marks_of};
pub use proof::{depends_on_class, prove};

use crate::grammar::Grammar;
use crate::report::Report;

pub fn check(grammar: &Grammar, report: &mut Report) {
    let kinds = Kinds::of(grammar);
    for alternative in grammar.alternatives.values() {
        marks_of(grammar, &kinds, alternative, report);
    }
    binders::check(grammar, report);
    splits::resolve(grammar, &kinds, report);
    splits::check(grammar, report);
    if let Some(effects) = Effects::of(grammar) {
        effects.check(grammar, report);
    }
}
