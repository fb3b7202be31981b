//! Finds the terminals that only close or separate, such as `)` and `,`. Recovery may insert one of
//! these and still build a typed tree, since it adds no meaning. Inserting any other token turns the
//! tree around it into an error node.

use super::TerminalSet;
use crate::grammar::{Alternative, Grammar, Term, TermKind, TerminalId};

/// `blank` lists the tokens that match only white space, such as a `Newline`.
pub fn structural(grammar: &Grammar, blank: &[TerminalId]) -> TerminalSet {
    let (mut closers, mut meaningful) = (TerminalSet::default(), TerminalSet::default());
    let mut separators = TerminalSet::default();
    for alternative in grammar.alternatives.values() {
        for (position, element) in alternative.elements.iter().enumerate() {
            match &element.term.kind {
                TermKind::Terminal(id) if carries_meaning(alternative, position) => {
                    meaningful.insert(*id);
                }
                TermKind::Terminal(id) if position > 0 && grammar.literal(*id).is_some() => {
                    closers.insert(*id);
                }
                TermKind::List(list) => {
                    if let Some((separator, _)) = &list.separator {
                        add_terminals(grammar, separator, &mut separators);
                    }
                }
                _ => {}
            }
        }
    }
    separators.add(&closers.without(&meaningful));
    let is_structural = |&id: &TerminalId| match (grammar.literal(id), grammar.token(id)) {
        (Some(text), _) => {
            separators.contains(id) || matches!(text, "," | ";") || text.trim().is_empty()
        }
        (_, Some(token)) => {
            let has_no_text = grammar.external().is_some() && separators.contains(id);
            token.ty.is_none() && (has_no_text || blank.contains(&id))
        }
        _ => false,
    };
    grammar.terminals.ids().filter(is_structural).collect()
}

/// Whether the element is all of its alternative, or the sign of an operator.
fn carries_meaning(alternative: &Alternative, position: usize) -> bool {
    let is_operator = alternative.operator.is_some() || alternative.operands().0;
    alternative.elements.len() == 1 || is_operator && position == 1
}

fn add_terminals(grammar: &Grammar, separator: &Term, terminals: &mut TerminalSet) {
    for symbol in separator.symbols() {
        match symbol.kind {
            TermKind::Terminal(id) => terminals.insert(id),
            TermKind::Rule(group) if grammar.named(group).is_none() => {
                let elements =
                    grammar.alternatives_of(group).flat_map(|(_, inner)| &inner.elements);
                elements.for_each(|element| add_terminals(grammar, &element.term, terminals));
            }
            _ => {}
        }
    }
}
