//! From lowered rules to the rules that the parser runs, with the verdict on them.

mod choices;

use std::collections::{HashMap, HashSet};

use crate::analysis::{Conflict, Decision, Sets, Shortest, Verdict, judge};
use crate::bnf::{Bnf, NonterminalId, ProductionRef, Provenance};
use crate::grammar::Grammar;
use crate::index::IdVec;
use crate::names::Effects;
use crate::regions;
use crate::rewrite::{Limit, Rewritten, Strategy, WholeGroups, rewrite};
use crate::shape::Shapes;
pub use choices::{Selector, asking_rules, chain_check, selectors};

pub struct Table {
    pub bnf: Bnf,
    pub sets: Sets,
    pub verdict: Verdict,
    pub decisions: IdVec<NonterminalId, Decision>,
    /// The rules that `#[rewrite]` has changed.
    pub rewritten: HashSet<NonterminalId>,
    /// The rules on which `#[rewrite]` had to stop, and why.
    pub unfinished: Vec<(NonterminalId, Limit)>,
    pub region_faults: Vec<regions::Fault>,
}

impl Table {
    /// The plain strategy goes first. A grammar that compiles with it must keep its parser, and under
    /// `#[greedy]` or `#[backtrack]` other rules could make other choices.
    pub fn of(grammar: &Grammar, shapes: &Shapes, lowered: Bnf) -> Self {
        let plain = Self::with(Strategy::Plain, grammar, shapes, lowered.clone());
        match plain.verdict.is_clean() || plain.unfinished.is_empty() {
            true => plain,
            false => Self::with(Strategy::Selective, grammar, shapes, lowered),
        }
    }

    pub fn with(strategy: Strategy, grammar: &Grammar, shapes: &Shapes, lowered: Bnf) -> Self {
        let again =
            lowered.rules.values().any(|it| it.ways_out.brackets()).then(|| lowered.clone());
        let first = Self::build(strategy, &WholeGroups::default(), grammar, shapes, lowered);
        match WholeGroups::needed(grammar, &first.bnf, &first.verdict).zip(again) {
            Some((whole, lowered)) => Self::build(strategy, &whole, grammar, shapes, lowered),
            None => first,
        }
    }

    fn build(
        strategy: Strategy,
        whole: &WholeGroups,
        grammar: &Grammar,
        shapes: &Shapes,
        mut lowered: Bnf,
    ) -> Self {
        // A rule that derives nothing has been reported. Without it, the rest can still be judged.
        let shortest = Shortest::of(&lowered);
        for rule in lowered.rules.values_mut() {
            rule.productions.retain(|production| {
                production.calls().all(|call| shortest.production(call.rule).is_some())
            });
        }
        lowered.prune();
        if let Some(effects) = Effects::of(grammar) {
            effects.insert(&mut lowered);
        }
        let Rewritten { mut bnf, changed, needed, unfinished, choices } =
            rewrite(grammar, shapes, lowered, strategy, whole);
        let region_faults = regions::specialise(grammar, &mut bnf);
        let sets = Sets::of(&bnf);
        let (mut verdict, decisions) = judge(grammar, &bnf, &sets);
        verdict.needed.extend(needed);
        // Regions renumber the productions that `choices` is about.
        if grammar.regions().next().is_none() {
            verdict.conflicts.iter().for_each(|it| blame_as_written(it, &choices, &mut bnf));
        }
        Self { bnf, sets, verdict, decisions, rewritten: changed, unfinished, region_faults }
    }
}

/// Where both sides of a conflict come from one alternative, the conflict is that of a rule which was
/// unfolded into it. This makes the sides stand for the two choices at which they part.
fn blame_as_written(
    conflict: &Conflict,
    choices: &HashMap<ProductionRef, Vec<Provenance>>,
    bnf: &mut Bnf,
) {
    let [Some(first), Some(second)] = conflict.productions.map(|it| choices.get(&it)) else {
        return;
    };
    let Some((first, second)) = first.iter().zip(second).find(|(a, b)| a != b) else { return };
    for (side, choice) in conflict.productions.iter().zip([first, second]) {
        bnf.rules[side.rule].productions[side.index].provenance = *choice;
    }
}
