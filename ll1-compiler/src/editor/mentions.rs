//! Every place where a grammar names a rule or a token, other than in a token's declaration.

use crate::loc::Loc;
use crate::syntax::ast::{Alternative, Document, Name, Term, TermKind};

/// In the order written.
pub fn mentions(document: &Document) -> Vec<Loc> {
    let mut found: Vec<_> = document.softs.iter().map(|soft| soft.token.loc).collect();
    for rule in &document.rules {
        found.extend(rule.attributes.into.iter().chain([&rule.name]).map(|name| name.loc));
        in_alternatives(&rule.alternatives, &rule.parameters, &mut found);
    }
    found.sort();
    found
}

fn in_alternatives(alternatives: &[Alternative], parameters: &[Name], found: &mut Vec<Loc>) {
    for (_, term) in alternatives.iter().flat_map(|alternative| &alternative.elements) {
        in_term(term, parameters, found);
    }
}

fn in_term(term: &Term, parameters: &[Name], found: &mut Vec<Loc>) {
    match &term.kind {
        TermKind::Name(name) if parameters.iter().any(|parameter| parameter.text == *name) => {}
        TermKind::Name(_) | TermKind::Angled(_) => {
            let last = term.level.map_or(term.loc.last, |level| level.loc.first - 1);
            found.push(Loc { last, ..term.loc });
        }
        TermKind::Applied(name, arguments) => {
            found.push(name.loc);
            arguments.iter().for_each(|argument| in_term(argument, parameters, found));
        }
        TermKind::Group(alternatives) => in_alternatives(alternatives, parameters, found),
        TermKind::Optional(inner) => in_term(inner, parameters, found),
        TermKind::List(list) => {
            in_term(&list.item, parameters, found);
            list.separator.iter().for_each(|(separator, _)| in_term(separator, parameters, found));
        }
        TermKind::Quoted(_) | TermKind::Bare(_) => {}
    }
}
