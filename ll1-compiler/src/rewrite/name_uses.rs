//! Keeps definitions taking effect as if the grammar were not rewritten.
//!
//! Sequences that share a symbol but differ in the effects before it must delay those effects. That is
//! allowed only where the symbol cannot tell: it has no effects of its own, and no token whose class or
//! text the delayed effect concerns. Otherwise they stay apart, and the analysis reports a conflict.

use super::sequences::first_symbol;
use crate::analysis::TerminalSet;
use crate::bnf::{Bnf, NonterminalId, Step};
use crate::grammar::Grammar;
use crate::graph;
use crate::index::IdVec;
use crate::names::Effects;

pub struct NameUses {
    /// The terminals that are classified, or can be defined.
    names: TerminalSet,
    rules: IdVec<NonterminalId, Uses>,
}

/// What a symbol can have in it, at any depth.
#[derive(Clone, Copy, Default)]
struct Uses {
    effects: bool,
    names: bool,
}

impl NameUses {
    pub fn of(grammar: &Grammar, bnf: &Bnf) -> Self {
        let Some(Effects { classes, .. }) = Effects::of(grammar) else {
            return Self {
                names: TerminalSet::default(),
                rules: bnf.rules.map(|_| Uses::default()),
            };
        };
        let classified = classes.splits.iter().flat_map(|split| [split.base, split.terminal]);
        let names: TerminalSet = classified.chain(classes.nameable.iter()).collect();
        let own = bnf.rules.map(|rule| {
            let mut steps = rule.productions.iter().flat_map(|it| &it.steps);
            Uses {
                effects: steps.clone().any(|step| matches!(step, Step::Effect(_))),
                names: steps.any(|step| matches!(step, Step::Token(it, _) if names.contains(*it))),
            }
        });
        let rules = graph::gather(&bnf.call_graph(), own, |total, more| {
            total.effects |= more.effects;
            total.names |= more.names;
        });
        Self { names, rules }
    }

    pub fn has_effects(&self, rule: NonterminalId) -> bool {
        self.rules[rule].effects
    }

    /// Whether a step that stands before a symbol can be taken after it, as far as names go.
    pub fn can_wait(&self, step: &Step, symbol: &Step) -> bool {
        let &Step::Effect(effect) = step else { return true };
        let uses = match symbol {
            Step::Token(terminal, _) => {
                Uses { effects: false, names: self.names.contains(*terminal) }
            }
            Step::Call(call) => self.rules[call.rule],
            _ => unreachable!("a symbol is a token or a call"),
        };
        !(uses.effects || uses.names && effect.can_reclassify())
    }
}

/// Moves the effects before the first symbol ahead of the reductions there. The two do not concern
/// each other, and sequences with the same effects then start alike.
pub fn hoist_effects(steps: &mut [Step]) {
    let end = first_symbol(steps).unwrap_or(steps.len());
    steps[..end].sort_by_key(|step| !matches!(step, Step::Effect(_)));
}
