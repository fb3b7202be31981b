//! Names for the functions of rules and of their parts, from the words of the grammar.

use std::collections::HashMap;

use crate::bnf::{Bnf, NonterminalId, Op, Production, Role, Step};
use crate::codegen::Context;
use crate::index::IdVec;
use crate::shape::Build;
use crate::shape::names::{self, Namer};

/// Each rule's name in snake case. A part is called after its rule and its label, or its role.
pub fn of_rules(context: &Context, bnf: &Bnf, namer: &mut Namer) -> IdVec<NonterminalId, String> {
    let elements = context.grammar.alternatives.values().flat_map(|written| &written.elements);
    let labels: HashMap<_, _> = elements
        .filter_map(|element| Some((element.term.loc, &element.label.as_ref()?.text)))
        .collect();
    bnf.rules.map(|rule| {
        let owner = word(context.grammar.name(rule.owner));
        let part = match (rule.role, labels.get(&rule.loc)) {
            (Role::Named, _) => return namer.unique(&owner),
            (Role::Operand, _) => "operand".into(),
            (Role::Operators, _) => "operators".into(),
            (Role::Rest, _) => "rest".into(),
            (_, Some(label)) => word(label),
            _ => "part".into(),
        };
        namer.unique(&format!("{owner}_{part}"))
    })
}

/// An alternative is called after the variant that it builds, or else after its first symbol.
pub fn of_production(context: &Context, bnf: &Bnf, production: &Production) -> String {
    let variant = production.steps.iter().rev().find_map(|step| match step {
        Step::Reduce(reduce) => match reduce.op {
            Op::Build(id) => Some(&context.shapes.builds[id]),
            _ => None,
        },
        _ => None,
    });
    let first = production.steps.iter().find(|step| step.symbol().is_some());
    match (variant, first) {
        (Some(Build::Variant(node, index, ..)), _) => word(
            context.shapes.nodes[*node].variants[*index].name.to_string().trim_start_matches("r#"),
        ),
        (_, Some(Step::Token(terminal, _))) => context.kinds[*terminal].to_string().to_lowercase(),
        (_, Some(Step::Call(call))) => word(context.grammar.name(bnf.rules[call.rule].owner)),
        _ => "empty".into(),
    }
}

/// A name from the grammar as a piece of an identifier.
pub fn word(name: &str) -> String {
    let letters = names::snake(name).replace(|c| !unicode_ident::is_xid_continue(c), "_");
    let pieces: Vec<_> = letters.split('_').filter(|piece| !piece.is_empty()).collect();
    Some(pieces.join("_"))
        .filter(|word| names::is_identifier(&format!("{word}_")) && !word.is_empty())
        .unwrap_or("rule".into())
}
