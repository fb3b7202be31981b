//! The leftmost derivation of a trace, as a textbook writes it.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::{Production, Symbol};
use ll1_grammar::columns::spaced;

/// The steps from the start rule to a sentence. It displays one sentential form a line.
///
/// ```
/// ll1::grammar!("S -> A B ; A -> a ; B -> b ;");
///
/// let derivation = GRAMMAR.trace("a b").rightmost().unwrap();
/// assert_eq!(derivation.to_string(), "   S\n=> A B\n=> A b\n=> a b");
/// ```
#[derive(Clone, Debug)]
pub struct Derivation {
    productions: Vec<Production>,
    side: Side,
}

#[derive(Clone, Copy, Debug)]
enum Side {
    Left,
    Right,
}

fn is_rule(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Rule(_))
}

impl Derivation {
    pub(super) fn leftmost(productions: Vec<Production>) -> Self {
        let side = Side::Left;
        Self { productions, side }
    }

    /// A rightmost derivation is the parse tree in postorder, backwards.
    pub(super) fn into_rightmost(self) -> Self {
        let mut productions = Vec::new();
        let mut open = Vec::new();
        for production in self.productions {
            open.push((production, production.symbols().filter(is_rule).count()));
            while let Some(&(finished, 0)) = open.last() {
                productions.push(finished);
                open.pop();
                if let Some((_, children_left)) = open.last_mut() {
                    *children_left -= 1;
                }
            }
        }
        productions.reverse();
        let side = Side::Right;
        Self { productions, side }
    }

    /// The production of each step.
    pub fn productions(&self) -> &[Production] {
        &self.productions
    }

    /// The sentential forms, from the start rule alone to terminals alone.
    pub fn forms(&self) -> impl Iterator<Item = Vec<Symbol>> {
        let start = self.productions.first();
        let start = start.map(|first| vec![Symbol::Rule(first.rule())]);
        let mut productions = self.productions.iter();
        core::iter::successors(start, move |form| {
            let at = match self.side {
                Side::Left => form.iter().position(is_rule),
                Side::Right => form.iter().rposition(is_rule),
            }?;
            let mut next = form.clone();
            next.splice(at..=at, productions.next()?.symbols());
            Some(next)
        })
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, form) in self.forms().enumerate() {
            f.write_str(if index == 0 { "   " } else { "\n=> " })?;
            f.write_str(&if form.is_empty() { "ε".into() } else { spaced(form) })?;
        }
        Ok(())
    }
}
