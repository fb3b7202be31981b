//! Marks some elements of finished rules with `#[skip]` and `#[keep]`.

use fastrand::Rng;

use super::terminal::Terminal;
use super::{Alternative, Region, Rule, Term};

pub fn add_regions(rules: &mut [Rule], tokens: &[Terminal], rng: &mut Rng) {
    for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        mark(alternative, tokens, rng);
    }
}

fn mark(alternative: &mut Alternative, tokens: &[Terminal], rng: &mut Rng) {
    for index in 0..alternative.elements.len() {
        // A region that begins after a token of its own is seldom in a conflict.
        let previous = index.checked_sub(1).map(|index| &alternative.elements[index].term);
        let is_call = !matches!(alternative.elements[index].term, Term::Token(_));
        let chance = match previous {
            Some(Term::Token(_)) if is_call => 50,
            Some(Term::Token(_)) => 15,
            _ => 5,
        };
        if !alternative.is_operand(index) && rng.u8(..100) < chance {
            let (skips, token) = (rng.u8(..100) < 65, tokens[rng.usize(..tokens.len())]);
            alternative.elements[index].region = Some(Region { skips, token });
        }
        if let Term::Group(all) = alternative.elements[index].term.symbol_mut() {
            all.iter_mut().for_each(|alternative| mark(alternative, tokens, rng));
        }
    }
}
