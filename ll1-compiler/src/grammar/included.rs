//! Keeps, of the rules of included files, those that the including grammar reaches.
//!
//! This happens before names are looked up. So a rule that is dropped makes no type, reserves none
//! of its keywords, and may use names that only another including grammar defines.

use std::collections::{HashMap, HashSet};

use super::templates::within;
use crate::source::Source;
use crate::syntax::ast::{Document, WrittenRule, WrittenTermKind};

/// Also moves the grammar's own rules to the front, so that its first rule is the start rule. The
/// statements for one rule stay in order, which puts included alternatives before added ones.
pub fn select_rules(document: &mut Document, source: &Source) {
    if source.inclusions.is_empty() {
        return;
    }
    let mut statements: HashMap<&str, Vec<&WrittenRule>> = HashMap::new();
    for rule in &document.rules {
        statements.entry(&rule.name.text).or_default().push(rule);
    }
    let own = document.rules.iter().filter(|rule| !source.is_included(rule.name.loc));
    let mut pending: Vec<_> = own.map(|rule| rule.name.text.as_str()).collect();
    let mut ranks = HashMap::new();
    for (rank, &name) in pending.iter().enumerate() {
        ranks.entry(name.to_string()).or_insert(rank);
    }
    let mut reached = HashSet::new();
    while let Some(name) = pending.pop() {
        if reached.insert(name.to_string()) {
            pending.extend(statements.get(name).into_iter().flatten().flat_map(|it| mentions(it)));
        }
    }
    document.rules.retain(|rule| reached.contains(&rule.name.text));
    document.rules.sort_by_key(|rule| ranks.get(&rule.name.text).copied().unwrap_or(usize::MAX));
}

/// The names of the rules and tokens that a statement needs.
fn mentions(rule: &WrittenRule) -> impl Iterator<Item = &str> {
    let elements = rule.alternatives.iter().flat_map(|alternative| &alternative.elements);
    let names = elements.flat_map(|(_, term)| within(term)).filter_map(|term| match &term.kind {
        WrittenTermKind::Name(name) | WrittenTermKind::Angled(name) => Some(name),
        WrittenTermKind::Applied(name, _) => Some(&name.text),
        _ => None,
    });
    let names = names.filter(|&name| rule.parameters.iter().all(|own| own.text != *name));
    names.chain(rule.attributes.into.iter().map(|name| &name.text)).map(String::as_str)
}
