//! Notices that factoring will not end, long before it runs into its bounds.
//!
//! With `Tuple -> ( Tuple ) | x` and `Group -> ( Group ) | y`, the decision between `Tuple` and
//! `Group` leads to one between `Tuple )` and `Group )`, and so on. The sequences start with the same
//! symbols each time, and only their ends grow.

use std::collections::BTreeSet;

use super::Limit;
use crate::bnf::{NonterminalId, Production, Symbol, symbols};

/// A decision that has come up this often, each time with longer sequences, is taken to be endless.
const MOST_REPEATS: usize = 4;

/// An index into the decisions of one [`Ancestry`].
#[derive(Clone, Copy)]
pub struct DecisionId(usize);

/// The decisions of one attempt at factoring, each with the decision that led to it.
#[derive(Default)]
pub struct Ancestry(Vec<Decision>);

struct Decision {
    parent: Option<DecisionId>,
    leading: BTreeSet<Symbol>,
    /// The most steps, and the most symbols, that one of its sequences has.
    steps: usize,
    symbols: usize,
    unfolded: Vec<NonterminalId>,
}

/// A cycle of decisions that factoring would go round for ever.
pub struct Endless {
    pub limit: Limit,
    /// The rules that are unfolded on the way round.
    pub rules: Vec<NonterminalId>,
}

impl Ancestry {
    pub fn add(
        &mut self,
        parent: Option<DecisionId>,
        sequences: &[Production],
    ) -> Result<DecisionId, Endless> {
        let longest =
            |length: fn(&Production) -> usize| sequences.iter().map(length).fold(0, usize::max);
        let new = Decision {
            parent,
            leading: sequences.iter().filter_map(|it| symbols(&it.steps).next()).collect(),
            steps: longest(|it| it.steps.len()),
            symbols: longest(|it| symbols(&it.steps).count()),
            unfolded: Vec::new(),
        };
        let (mut last, mut repeats, mut rules) = (&new, 1, Vec::new());
        let ancestors = std::iter::successors(parent, |id| self.0[id.0].parent);
        for ancestor in ancestors.map(|id| &self.0[id.0]) {
            rules.extend(&ancestor.unfolded);
            if ancestor.leading == new.leading && ancestor.steps < last.steps {
                (last, repeats) = (ancestor, repeats + 1);
            }
            if repeats == MOST_REPEATS {
                let limit = if last.symbols < new.symbols { Limit::Nests } else { Limit::Repeats };
                return Err(Endless { limit, rules });
            }
        }
        self.0.push(new);
        Ok(DecisionId(self.0.len() - 1))
    }

    pub fn note_unfolding(&mut self, decision: DecisionId, rule: NonterminalId) {
        self.0[decision.0].unfolded.push(rule);
    }
}
