//! From lowered rules to the rules that the parser runs, with the verdict on them.

mod choices;

use std::collections::HashSet;

use crate::analysis::{Decision, Sets, Shortest, Verdict, judge};
use crate::bnf::{Bnf, NonterminalId};
use crate::grammar::Grammar;
use crate::index::IdVec;
use crate::rewrite::{Rewritten, rewrite};
use crate::shape::Shapes;
pub use choices::{Selector, asking_rules, chain_check, selectors};

pub struct Table {
    pub bnf: Bnf,
    pub sets: Sets,
    pub verdict: Verdict,
    pub decisions: IdVec<NonterminalId, Decision>,
    /// The rules that `#[rewrite]` has changed.
    pub rewritten: HashSet<NonterminalId>,
    /// The rules on which `#[rewrite]` ran into its bounds.
    pub unfinished: Vec<NonterminalId>,
}

impl Table {
    pub fn of(grammar: &Grammar, shapes: &Shapes, mut lowered: Bnf) -> Self {
        // A rule that derives nothing has been reported. Without it, the rest can still be judged.
        let shortest = Shortest::of(&lowered);
        for rule in lowered.rules.values_mut() {
            rule.productions.retain(|production| {
                production.calls().all(|call| shortest.production(call.rule).is_some())
            });
        }
        lowered.prune();
        let Rewritten { bnf, changed, needed, unfinished } = rewrite(grammar, shapes, lowered);
        let sets = Sets::of(&bnf);
        let (mut verdict, decisions) = judge(grammar, &bnf, &sets);
        verdict.needed.extend(needed);
        Self { bnf, sets, verdict, decisions, rewritten: changed, unfinished }
    }
}
