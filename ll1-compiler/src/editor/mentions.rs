//! Every place where a grammar names a rule or a token, other than in a token's declaration.

use crate::loc::Loc;
use crate::syntax::ast::{Document, Name, WrittenAlternative, WrittenTerm, WrittenTermKind};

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

fn in_alternatives(alternatives: &[WrittenAlternative], parameters: &[Name], found: &mut Vec<Loc>) {
    for (_, term) in alternatives.iter().flat_map(|alternative| &alternative.elements) {
        in_term(term, parameters, found);
    }
}

fn in_term(term: &WrittenTerm, parameters: &[Name], found: &mut Vec<Loc>) {
    for token in term.attributes.regions.iter().flat_map(|region| &region.tokens) {
        in_term(token, parameters, found);
    }
    match &term.kind {
        WrittenTermKind::Name(name)
            if parameters.iter().any(|parameter| parameter.text == *name) => {}
        WrittenTermKind::Name(_) | WrittenTermKind::Angled(_) => {
            let last = term.level.map_or(term.loc.last, |level| level.loc.first - 1);
            found.push(Loc { last, ..term.loc });
        }
        WrittenTermKind::Applied(name, arguments) => {
            found.push(name.loc);
            arguments.iter().for_each(|argument| in_term(argument, parameters, found));
        }
        WrittenTermKind::Group(alternatives) => in_alternatives(alternatives, parameters, found),
        WrittenTermKind::Optional(inner) => in_term(inner, parameters, found),
        WrittenTermKind::List(list) => {
            in_term(&list.item, parameters, found);
            list.separator.iter().for_each(|(separator, _)| in_term(separator, parameters, found));
        }
        WrittenTermKind::Quoted(_) | WrittenTermKind::Bare(_) => {}
    }
}
