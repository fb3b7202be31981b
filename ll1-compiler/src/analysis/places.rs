//! Lists the exact sets of terminals that the parser can expect at some place in some input. Lints
//! use them to tell which terminals compete in a lexer that goes by context.
//!
//! In `S -> A "x" A "y" ; A -> "a" "b"? ;` they are `{a}`, `{b, x}`, `{x}`, `{b, y}`, `{y}` and
//! `{$}`. Each rule is walked once for each set that can come after it, so FOLLOW's `{x, y}` is
//! never among them.

use std::collections::HashSet;

use super::{Sets, TerminalSet};
use crate::bnf::{Bnf, Symbol, symbols};
use crate::grammar::TerminalId;

const MOST_WALKS: usize = 20_000;

/// The sets, each cut down to the terminals of `interest`, or `None` if there are too many.
pub fn places(bnf: &Bnf, sets: &Sets, interest: &TerminalSet) -> Option<HashSet<TerminalSet>> {
    let (mut places, mut seen, mut pending) = (HashSet::new(), HashSet::new(), Vec::new());
    let before = |symbol, after: &TerminalSet| {
        let mut set = if sets.is_nullable(symbol) { after.clone() } else { TerminalSet::default() };
        sets.add_first(symbol, &mut set);
        set.shared(interest)
    };
    for &start in &bnf.starts {
        let end = TerminalSet::of(TerminalId::END).shared(interest);
        places.insert(before(Symbol::Rule(start), &end));
        pending.push((start, end));
    }
    while let Some((rule, follow)) = pending.pop() {
        if !seen.insert((rule, follow.clone())) {
            continue;
        }
        (seen.len() <= MOST_WALKS).then_some(())?;
        for production in &bnf.rules[rule].productions {
            symbols(&production.steps).rev().fold(follow.clone(), |after, symbol| {
                let set = before(symbol, &after);
                match symbol {
                    Symbol::Terminal(_) => _ = places.insert(after),
                    Symbol::Rule(callee) => pending.push((callee, after)),
                }
                set
            });
        }
    }
    Some(places)
}
