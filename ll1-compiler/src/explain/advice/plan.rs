//! The fixes that have been chosen so far. Each new fix is tried on top of them, since the user
//! will apply all the advice of one build together.

use std::collections::HashMap;
use std::rc::Rc;

use super::losses::Losses;
use super::patched::Patched;
use super::{Advice, Attributes, Fix, Replacement, Request};
use crate::analysed::Analysed;
use crate::explain::simulator::Simulator;
use crate::grammar::RuleId;
use crate::rewrite::Limit;
use crate::syntax::ast::WaysOut;

/// How many productions may be analysed over all copies of the grammar, and the bounds on the
/// number of copies that this gives.
const MOST_WORK: usize = 150_000;
const FEWEST_COPIES: usize = 40;
const MOST_COPIES: usize = 600;
/// Factoring is slow when it runs into its bounds, so each such attempt uses up this many copies
/// of the budget.
const COPIES_FOR_GIVING_UP: usize = 8;

pub struct Plan<'a> {
    pub analysed: &'a Analysed,
    chosen: Vec<Fix>,
    /// The grammar with no fix.
    original: Rc<Patched>,
    /// The grammar with all the chosen fixes.
    pub current: Rc<Patched>,
    /// The copies that have been made of `current`, each with more attributes on one rule.
    cache: HashMap<(RuleId, Attributes), Rc<Patched>>,
    copies_left: usize,
}

impl<'a> Plan<'a> {
    pub fn new(analysed: &'a Analysed) -> Self {
        let original = Rc::new(Patched::new(analysed, &[]));
        let copies = MOST_WORK / (1 + analysed.table.bnf.productions().count());
        let copies_left = copies.clamp(FEWEST_COPIES, MOST_COPIES);
        let (chosen, cache) = Default::default();
        Self { analysed, chosen, current: original.clone(), original, cache, copies_left }
    }

    /// The current grammar with one more fix, or `None` once the budget is spent.
    pub fn with(&mut self, fix: &Fix) -> Option<Rc<Patched>> {
        let key =
            if let Fix::Mark(rule, attributes) = *fix { Some((rule, attributes)) } else { None };
        if let Some(known) = key.and_then(|key| self.cache.get(&key)) {
            return Some(known.clone());
        }
        if self.copies_left == 0 {
            // Nothing may succeed from here on, or a cached costly fix would win over a cheaper
            // one that could not be tried.
            self.cache.clear();
            return None;
        }
        let fixes = [&self.chosen[..], std::slice::from_ref(fix)].concat();
        let patched = Rc::new(Patched::new(self.analysed, &fixes));
        let given_up = patched.table.unfinished.iter().filter(|it| it.1 == Limit::TooLarge).count();
        self.copies_left = self.copies_left.saturating_sub(1 + COPIES_FOR_GIVING_UP * given_up);
        self.cache.extend(key.map(|key| (key, patched.clone())));
        Some(patched)
    }

    /// What the last fix of `patched`, which is on `rule`, costs.
    pub fn losses(&self, patched: &Patched, rule: RuleId) -> Losses {
        let find = || Losses::of(&self.analysed.grammar, &self.current.table, &patched.table, rule);
        patched.losses.get_or_init(find).clone()
    }

    /// The attributes that a rule has once the chosen fixes are applied.
    pub fn attributes_of(&self, rule: RuleId) -> WaysOut {
        let written = self.analysed.written.rules[rule.into()].ways_out;
        self.chosen.iter().fold(written, |has, fix| match fix {
            Fix::Mark(marked, added) if *marked == rule => added.ways_out().or(has),
            _ => has,
        })
    }

    /// Chooses a fix, and gives it as the answer to each open request whose problem it removes.
    /// The first `shown` answers also say how the fix does without the other fixes.
    pub fn choose(
        &mut self,
        (advice, patched): (Advice, Rc<Patched>),
        requests: &[Request],
        answers: &mut [Option<Advice>],
        shown: usize,
    ) {
        let mut alone = self.chosen.is_empty().then(|| patched.clone());
        for (index, (request, answer)) in requests.iter().zip(answers).enumerate() {
            if answer.is_some() || patched.problems.contains(&request.problem) {
                continue;
            }
            let answer = answer.insert(advice.clone());
            if index >= shown {
                continue;
            }
            let only_fix = std::slice::from_ref(&advice.fix);
            let alone = alone.get_or_insert_with(|| Patched::new(self.analysed, only_fix).into());
            let is_enough = alone.removes(request.problem, &self.original);
            if is_enough && matches!(advice.fix, Fix::Mark(_, Attributes::REWRITE)) {
                answer.replacement = Replacement::of(self.analysed, &alone.table);
            }
            answer.needs_others =
                !(is_enough || advice.reveals_conflicts && request.conflict.is_none());
        }
        self.chosen.push(advice.fix);
        self.cache.clear();
        self.current = patched;
    }

    /// Brings advice into line with the fixes that were chosen after it.
    pub fn revise(&self, advice: &mut Advice) {
        let Fix::Mark(rule, added) = &mut advice.fix else { return };
        // A rule has one `#[lookahead]`, which must be enough for all its conflicts.
        added.lookahead = added.lookahead.map(|_| self.attributes_of(*rule).tokens());
        added.brackets = added.lookahead.is_some() && self.attributes_of(*rule).brackets();
        let (Analysed { grammar, table, .. }, current) = (self.analysed, &self.current.table);
        let is_accepted = |it| Simulator::new(grammar, current).accepts(it) == Some(true);
        if advice.refused.as_ref().is_some_and(is_accepted) {
            advice.refused = Losses::of(grammar, table, current, *rule).refused;
            advice.lossless_lookahead = None;
        }
    }
}
