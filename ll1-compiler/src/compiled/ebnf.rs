//! The resolved grammar as plain data, with the value that each alternative makes.

use ll1_grammar::ebnf::{
    self, Constructor, Ebnf, Element, Fixity, Operator, Repeat, RuleKind, Symbol, Yield,
};
use ll1_grammar::{Level, RuleId};

use crate::analysed::Analysed;
use crate::grammar::{self, AlternativeId, Grammar, Term, TermKind};
use crate::shape::{Build, NodeKind, Shapes};
use crate::syntax::ast::{self, AtLeast, Outcome, Trailing};

pub fn of(Analysed { grammar, shapes, .. }: &Analysed) -> Ebnf {
    let rules = grammar.rules.iter().map(|(id, rule)| ebnf::Rule {
        kind: match grammar.named(id) {
            Some(rule) if rule.attributes.print.is_some() => RuleKind::Printed,
            Some(_) => RuleKind::Named,
            None => RuleKind::Group,
        },
        alternatives: rule
            .alternatives
            .iter()
            .map(|&id| alternative(grammar, shapes, id))
            .collect(),
    });
    let style = grammar.settings.format.unwrap_or_default();
    Ebnf { rules: rules.collect(), style, naming: super::naming::of(grammar) }
}

/// The index of an alternative among those of its rule.
pub fn index_in_rule(grammar: &Grammar, id: AlternativeId) -> u32 {
    let all = &grammar.rules[grammar.alternatives[id].rule].alternatives;
    all.binary_search(&id).expect("a rule lists its alternatives in order") as u32
}

fn alternative(grammar: &Grammar, shapes: &Shapes, id: AlternativeId) -> ebnf::Alternative {
    let written = &grammar.alternatives[id];
    let variant = match shapes.builds[id] {
        Build::Variant(node, index, _) if shapes.nodes[node].kind == NodeKind::Enum => {
            Some(shapes.nodes[node].variants[index].name.to_string())
        }
        _ => None,
    };
    ebnf::Alternative {
        elements: written.elements.iter().map(element).collect(),
        operator: written.operator.map(operator),
        variant,
        yields: yields(grammar, shapes, id),
        is_checked: written.check.is_some()
            || matches!(written.outcome, Outcome::FallibleAction(_)),
    }
}

/// The value that an alternative makes, as far as that can be known without running its action.
fn yields(grammar: &Grammar, shapes: &Shapes, id: AlternativeId) -> Yield {
    let numbers = |positions: &[usize]| positions.iter().map(|&at| at as u32).collect();
    match (&shapes.builds[id], shapes.handed_on(grammar, id)) {
        (Build::Variant(node, index, fields), _) => {
            let node = shapes.nodes[*node].definition.0;
            Yield::Node(Constructor { node, variant: *index as u32 }, numbers(fields))
        }
        (_, Some(kept)) => Yield::Elements(numbers(&kept)),
        (_, None) => Yield::Computed,
    }
}

fn operator(ast::Operator { fixity, level, .. }: ast::Operator) -> Operator {
    let fixity = match fixity {
        ast::Fixity::Left => Fixity::Left,
        ast::Fixity::Right => Fixity::Right,
        ast::Fixity::NonAssoc => Fixity::NonAssoc,
        ast::Fixity::Prefix => Fixity::Prefix,
        ast::Fixity::Postfix => Fixity::Postfix,
    };
    Operator { fixity, level: Level(level.into()) }
}

fn element(grammar::Element { label, term, hints, .. }: &grammar::Element) -> Element {
    let repeat = match &term.kind {
        TermKind::Terminal(_) | TermKind::Rule(_) => Repeat::Once,
        TermKind::Optional(_) => Repeat::Optional,
        TermKind::List(list) => Repeat::List {
            may_be_empty: list.at_least == AtLeast::Zero,
            separator: list.separator.as_ref().map(|(separator, _)| symbol(separator)),
            may_trail: matches!(list.separator, Some((_, Trailing::Allowed))),
        },
    };
    let label = label.as_ref().map(|label| label.text.clone());
    Element { label, symbol: symbol(term), repeat, hints: *hints }
}

fn symbol(term: &Term) -> Symbol {
    match &term.kind {
        TermKind::Terminal(terminal) => Symbol::Terminal(*terminal),
        TermKind::Rule(rule) => {
            Symbol::Rule(RuleId(rule.0), term.level.map(|level| Level(level.value.into())))
        }
        TermKind::Optional(inner) => symbol(inner),
        TermKind::List(list) => symbol(&list.item),
    }
}
