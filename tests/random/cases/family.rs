//! Makes a grammar of a family from a seed.

use fastrand::Rng;

use super::generate::{Recipe, generate};
use super::model::{Grammar, WaysOut};
use super::plain::Plain;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    /// Under `#![rewrite]` alone, and in need of it.
    Rewritten,
    /// With `greedy`, `backtrack` or no way out on each rule.
    Ordered,
    /// In need of `lookahead`, or with levels. Some have `rewrite` too.
    Lookahead,
    /// With any ways out at all.
    Mixed,
}

impl Family {
    pub fn grammar(self, seed: u64) -> Grammar {
        let mut rng = Rng::with_seed(seed);
        loop {
            let grammar = generate(&self.recipe(&mut rng), rng.fork());
            let may_recur = grammar.uses(|ways| ways.rewrite);
            if !grammar.repeats_nothing()
                && (may_recur || !grammar.has_left_recursion())
                && Plain::new(&grammar).is_tidy(&grammar)
                && self.wants(&grammar, seed)
// A refusal is slow, so only a few are there to see that the proof refuses them.
&& (seed % 8 == 7 || !grammar.is_proved() || !grammar.is_seen_to_be_ambiguous())
            {
                return grammar;
            }
        }
    }

    fn recipe(self, rng: &mut Rng) -> Recipe {
        let rules = if self == Family::Rewritten { rng.usize(2..=3) } else { rng.usize(2..=4) };
        let mut ways_out: Vec<_> = (0..rules).map(|_| self.ways_out(rng)).collect();
        if self == Family::Lookahead || rng.bool() {
            ways_out = vec![ways_out[0]; rules];
        }
        let levels = if self == Family::Lookahead { 50 } else { 20 };
        let operators = if self == Family::Rewritten { 12 } else { 25 };
        Recipe { ways_out, operators, levels, soft: 50 }
    }

    fn ways_out(self, rng: &mut Rng) -> WaysOut {
        let (none, lookahead) = (WaysOut::default(), Some(rng.u8(2..=4)));
        let mut sometimes = || rng.u8(..100) < 35;
        match self {
            Family::Rewritten => WaysOut { rewrite: true, ..none },
            Family::Ordered if sometimes() => WaysOut { greedy: true, ..none },
            Family::Ordered => WaysOut { backtrack: !sometimes(), ..none },
            Family::Lookahead => WaysOut { lookahead, rewrite: sometimes(), ..none },
            Family::Mixed => WaysOut {
                rewrite: sometimes(),
                greedy: sometimes(),
                backtrack: sometimes(),
                lookahead: lookahead.filter(|_| sometimes()),
            },
        }
    }

    /// The seeds take turns, so that the rarer kinds are there too.
    fn wants(self, grammar: &Grammar, seed: u64) -> bool {
        match (self, seed % 5) {
            (Family::Rewritten, 0) => grammar.has_direct_left_recursion(),
            (Family::Rewritten, 1) => {
                grammar.has_indirect_left_recursion()
                    && !grammar.has_operators()
                    && !grammar.has_lists()
            }
            (Family::Rewritten, 2) => {
                // Lists of different values cannot be shared, so most such grammars would be refused.
                grammar.has_twin_groups() && !grammar.has_lists() && !grammar.has_left_recursion()
            }
            (Family::Rewritten, 3) => grammar.has_operators() && grammar.is_contested(),
            (Family::Rewritten, _) => grammar.has_hidden_common_prefix(),
            (Family::Ordered, 0) => grammar.has_nonassoc(),
            (Family::Ordered, 1) => grammar.gives_up_a_sentence(),
            (Family::Lookahead, 0) => grammar.has_levels(),
            (Family::Lookahead, 1) => grammar.has_operators_that_start_alike(),
            _ => grammar.has_left_recursion() || grammar.is_contested(),
        }
    }
}
