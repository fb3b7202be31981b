//! The attributes of names and scopes, in the order of the alternatives as written.

use ll1_grammar::naming::Naming;

use crate::grammar::Grammar;
use crate::names::{Kinds, marks_of};
use crate::report::Report;

pub fn of(grammar: &Grammar) -> Naming {
    let (kinds, mut unheard) = (Kinds::of(grammar), Report::default());
    let marks = grammar.rules.ids().filter(|_| !kinds.0.is_empty()).map(|rule| {
        let alternatives = grammar.alternatives_of(rule);
        alternatives.map(|(_, it)| marks_of(grammar, &kinds, it, &mut unheard)).collect()
    });
    let marks = marks.collect();
    Naming { kinds: kinds.0, ignores_case: grammar.settings.ignore_case.is_some(), marks }
}
