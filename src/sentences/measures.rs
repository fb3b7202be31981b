//! What a derivation needs to know of each rule to come out at a size, or at a production.

use alloc::vec;
use alloc::vec::Vec;

use ll1_grammar::{Bnf, Item, Production, ProductionId, RuleId};

use super::random::Random;

/// A rule that needs more tokens than this is not derived.
pub const MOST_TOKENS_NEEDED: u64 = 1_000_000;

#[derive(Clone)]
pub struct Measures {
    bnf: &'static Bnf,
    rules: Vec<Measure>,
}

#[derive(Clone, Copy)]
struct Measure {
    /// The tokens of its shortest match.
    least: u64,
    /// Its share of spare tokens: more, the more productions lie below it.
    weight: u64,
    is_endless: bool,
}

/// For each rule that leads to one production, how it does.
pub struct Route(Vec<Option<Turn>>);

#[derive(Clone, Copy)]
pub struct Turn {
    pub production: ProductionId,
    /// The index of the item that leads on, unless this production is the end of the route.
    pub item: Option<usize>,
    /// No less than the tokens that the rest of the route adds.
    pub cost: u64,
}

impl Route {
    pub const NOWHERE: Self = Self(Vec::new());

    pub fn turn(&self, rule: RuleId) -> Option<Turn> {
        *self.0.get(rule.0 as usize)?
    }
}

/// For each rule, whether `rule` calls it, directly or not.
pub fn below(bnf: &'static Bnf, rule: RuleId) -> Vec<bool> {
    let (mut reached, mut pending) = (vec![false; bnf.rules.len()], vec![rule]);
    while let Some(rule) = pending.pop() {
        for item in bnf.productions_of(rule).flat_map(|(_, production)| &production.items) {
            let is_new = |it: &RuleId| !core::mem::replace(&mut reached[it.0 as usize], true);
            pending.extend(item.callee().filter(is_new));
        }
    }
    reached
}

impl Measures {
    pub fn new(bnf: &'static Bnf) -> Self {
        let ids = || (0..bnf.rules.len() as u32).map(RuleId);
        let reach: Vec<Vec<bool>> = ids().map(|rule| below(bnf, rule)).collect();
        let measure = |rule: RuleId| {
            let callees = || ids().filter(|it| reach[rule.0 as usize][it.0 as usize]);
            let count: usize = callees().chain([rule]).map(|it| bnf[it].productions.len()).sum();
            let last_calls =
                bnf.productions_of(rule).filter_map(|(_, it)| it.items.last()?.callee());
            // The rest of a list gets more than its next item, or no list would be long.
            let times = if { last_calls }.any(|it| it == rule) { 3 } else { 1 };
            let is_endless = callees().any(|it| reach[it.0 as usize][it.0 as usize]);
            Measure { least: u64::MAX, weight: times * count.isqrt() as u64, is_endless }
        };
        let mut measures = Self { bnf, rules: ids().map(measure).collect() };
        until_settled(bnf, &mut |_, production| {
            let tokens = measures.tokens(production);
            let least = &mut measures.rules[production.rule.0 as usize].least;
            core::mem::replace(least, tokens.min(*least)) > tokens
        });
        measures
    }

    pub fn least(&self, rule: RuleId) -> u64 {
        self.rules[rule.0 as usize].least
    }

    /// How many more tokens it needs than its rule's shortest match.
    pub fn extra(&self, production: &Production) -> u64 {
        self.tokens(production) - self.least(production.rule)
    }

    pub fn is_endless(&self, production: &Production) -> bool {
        let mut callees = production.items.iter().filter_map(|item| item.callee());
        callees.any(|rule| self.rules[rule.0 as usize].is_endless)
    }

    pub fn weight(&self, item: Item) -> u64 {
        item.callee().map_or(0, |rule| self.rules[rule.0 as usize].weight)
    }

    /// A short way to `target`, and not always the same, since the lexer may refuse one.
    pub fn route(&self, target: ProductionId, random: &mut Random) -> Route {
        let bnf = self.bnf;
        let toll = |production| self.extra(production).saturating_add(1 + random.below(4));
        let tolls: Vec<u64> = bnf.productions.iter().map(toll).collect();
        let mut turns: Vec<Option<Turn>> = vec![None; bnf.rules.len()];
        until_settled(bnf, &mut |id, production| {
            let onward = production.items.iter().enumerate().filter_map(|(index, item)| {
                Some((turns[item.callee()?.0 as usize]?.cost, Some(index)))
            });
            let Some((cost, item)) = (id == target).then_some((0, None)).or(onward.min()) else {
                return false;
            };
            let cost = cost.saturating_add(tolls[id.0 as usize]);
            let turn = &mut turns[production.rule.0 as usize];
            let is_better = cost < turn.map_or(MOST_TOKENS_NEEDED, |turn| turn.cost);
            if is_better {
                *turn = Some(Turn { production: id, item, cost });
            }
            is_better
        });
        Route(turns)
    }

    fn tokens(&self, production: &Production) -> u64 {
        let tokens = production.items.iter().map(|item| match *item {
            Item::Token(..) => 1,
            other => other.callee().map_or(0, |rule| self.least(rule)),
        });
        tokens.fold(0, u64::saturating_add)
    }
}

/// Shows `improve` every production, again and again until it changes nothing.
fn until_settled(bnf: &Bnf, improve: &mut dyn FnMut(ProductionId, &Production) -> bool) {
    let mut has_changed = true;
    while core::mem::take(&mut has_changed) {
        for (index, production) in bnf.productions.iter().enumerate().rev() {
            has_changed |= improve(ProductionId(index as u32), production);
        }
    }
}
