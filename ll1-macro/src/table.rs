//! From lowered rules to the rules that the parser runs, with the verdict on them.

use std::collections::HashSet;

use crate::analysis::{Decision, Sets, Shortest, Verdict, decide};
use crate::bnf::{Bnf, NonterminalId};
use crate::grammar::Grammar;
use crate::index::IdVec;
use crate::rewrite::{Rewritten, rewrite};
use crate::shape::Shapes;

pub struct Table {
    pub bnf: Bnf,
    pub sets: Sets,
    pub verdict: Verdict,
    pub decisions: IdVec<NonterminalId, Decision>,
    /// The rules that `#[rewrite]` has changed.
    pub rewritten: HashSet<NonterminalId>,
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
        let Rewritten { mut bnf, changed, needed } = rewrite(grammar, shapes, lowered);
        let sets = Sets::of(&bnf);
        let mut verdict = Verdict::of(&bnf, &sets);
        verdict.needed.extend(needed);
        if verdict.is_clean() {
            for &rule in &verdict.backtracking {
                // A greedy rule stops only when every way of going on has failed.
                let rule = &mut bnf.rules[rule];
                let is_greedy = rule.ways_out.greedy.is_some();
                rule.productions
                    .sort_by_key(|production| is_greedy && sets.all_nullable(&production.steps));
            }
        }
        let decisions = decide(grammar, &bnf, &sets, &verdict);
        Self { bnf, sets, verdict, decisions, rewritten: changed }
    }
}
