//! Gives one rule of a finished grammar a parameter, and a second instance if it has two callers.

use fastrand::Rng;

use super::{Alternative, Instance, Rule, Term};

/// `arguments` are the symbols that can stand for one another.
pub fn add_parameter(rules: &mut Vec<Rule>, arguments: &[Term], rng: &mut Rng) -> Option<()> {
    let (template, copy) = (rng.choice(1..rules.len())?, rules.len());
    let terms = rules[template].alternatives.iter().flat_map(Alternative::terms);
    let parts: Vec<_> = terms.flat_map(Term::parts).collect();
    let (used, unused): (Vec<_>, Vec<_>) = arguments
        .iter()
        .filter(|argument| **argument != Term::Rule(template, 0))
        .partition(|argument| parts.contains(argument));
    let first = rng.choice(used)?;
    rules[template].is_entry = false;
    rules[template].instance = Some(Instance { template, argument: first.clone() });

    let (second, mut calls) = (rng.choice(unused)?, 0);
    for (_, rule) in rules.iter_mut().enumerate().filter(|(id, _)| *id != template) {
        change_symbols(&mut rule.alternatives, &mut |symbol| match symbol {
            Term::Rule(callee, _) if *callee == template => {
                calls += 1;
                *callee = if calls % 2 == 0 { copy } else { template };
            }
            _ => {}
        });
    }
    let mut rule = (calls > 1).then(|| rules[template].clone())?;
    rule.instance = Some(Instance { template, argument: second.clone() });
    change_symbols(&mut rule.alternatives, &mut |symbol| match symbol {
        Term::Rule(callee, _) if *callee == template => *callee = copy,
        _ if symbol == first => *symbol = second.clone(),
        _ => {}
    });
    rules.push(rule);
    Some(())
}

pub fn change_symbols(alternatives: &mut [Alternative], change: &mut dyn FnMut(&mut Term)) {
    for element in alternatives.iter_mut().flat_map(|one| &mut one.elements) {
        match element.term.symbol_mut() {
            Term::Group(all) => change_symbols(all, change),
            symbol => change(symbol),
        }
    }
}
