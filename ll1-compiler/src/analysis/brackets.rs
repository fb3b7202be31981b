//! Where a parser can stand after a bracket group, if nothing is known of what is inside it.
//!
//! At run time, `#[lookahead(k, brackets)]` finds the end of a group by counting openers and closers.
//! This counts in the same way over the grammar. With `Expr ")" "=>" Expr` left to read after a `(`,
//! it can pass over `Expr` as a whole, because every `Expr` has as many `(` as `)` and never closes
//! more than it has opened. What remains after the closer is `"=>" Expr`.
//!
//! A rule need not be balanced by itself, as `Close -> ")"` is not. But all its matches must change
//! the depth by the same amount, or else the count proves nothing.

use std::collections::HashSet;

use ll1_grammar::BracketPair;

use super::closers;
use super::stacks::{Halt, Stack, StackId, Stacks, Transition};
use crate::bnf::{Bnf, NonterminalId, ProductionRef, Symbol};
use crate::grammar::{Grammar, TerminalId};
use crate::graph;
use crate::index::IdVec;

const PAIRS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];

/// How many brackets may be unmatched within one rule. `R -> ")" R "(" | ε` has no such bound.
const MOST_UNMATCHED: i32 = 16;

/// One pair of brackets, and what each rule does to their depth.
pub struct Balance {
    pub pair: BracketPair,
    /// `None` for a rule that derives nothing.
    effects: IdVec<NonterminalId, Option<Result<Effect, Imbalance>>>,
}

/// How the depth changes over a match.
#[derive(Clone, Copy, Default, PartialEq)]
struct Effect {
    at_end: i32,
    /// The least change at any point, which is never above 0.
    lowest: i32,
}

/// Why counting cannot find the end of a group.
#[derive(Clone, Copy, PartialEq)]
pub enum Imbalance {
    /// This production changes the depth by another amount than the others of its rule do.
    Uneven(ProductionRef),
    /// The input can end inside the group.
    NeverClosed,
}

/// The ways to read the closer of a group.
pub type AfterGroup = Result<Vec<Transition>, Imbalance>;

/// Each of `( )`, `[ ]` and `{ }` whose closer the grammar has.
pub fn bracket_pairs(grammar: &Grammar) -> Vec<BracketPair> {
    let closers = closers(grammar);
    let literal = |text| grammar.terminals.ids().find(|&id| grammar.literal(id) == Some(text));
    let pairs = PAIRS.into_iter().filter_map(|[opener, closer]| {
        let closer = literal(closer)?;
        let others = closers.ids().filter(|&id| closers[id] == Some(closer));
        Some(BracketPair { openers: others.chain(literal(opener)).collect(), closer })
    });
    pairs.collect()
}

impl Balance {
    pub fn all(grammar: &Grammar, bnf: &Bnf) -> Vec<Self> {
        let pairs = bracket_pairs(grammar).into_iter();
        // A count could not tell whether a bracket that is skipped somewhere is skipped here.
        let is_skipped = |pair: &BracketPair| {
            bnf.gaps.skipped.iter().any(|it| it.contains(pair.closer) || it.overlaps(&pair.openers))
        };
        pairs.filter(|pair| !is_skipped(pair)).map(|pair| Self::of(bnf, pair)).collect()
    }

    fn of(bnf: &Bnf, pair: BracketPair) -> Self {
        let mut this = Self { pair, effects: bnf.rules.map(|_| None) };
        let mut seen = bnf.rules.map(|_| false);
        let callees_first = graph::postorder(&bnf.call_graph(), bnf.rules.ids(), &mut seen);
        // An effect only ever becomes known, dips lower or turns into an error, so this ends.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &rule in &callees_first {
                if !matches!(this.effects[rule], Some(Err(_))) {
                    let effect = this.of_rule(bnf, rule);
                    has_changed |= std::mem::replace(&mut this.effects[rule], effect) != effect;
                }
            }
        }
        this
    }

    /// The effect of a rule, by those of its productions that are known so far.
    fn of_rule(&self, bnf: &Bnf, rule: NonterminalId) -> Option<Result<Effect, Imbalance>> {
        let known = bnf.productions_of(rule).filter_map(|(at, _)| {
            let effects: Option<Vec<_>> = bnf.symbols(at).map(|it| self.of_symbol(it)).collect();
            let total =
                effects?.into_iter().try_fold(Effect::default(), |all, it| Ok(all.then(it?)));
            Some(total.map(|effect| (at, effect)))
        });
        let known: Vec<_> = match known.collect() {
            Ok(known) => known,
            Err(imbalance) => return Some(Err(imbalance)),
        };
        let &(deepest, Effect { lowest, .. }) = known.iter().min_by_key(|it| it.1.lowest)?;
        // Of two productions that disagree, the one to blame is the one that is further off balance.
        let at_end = known.iter().map(|it| it.1.at_end).min_by_key(|change| change.abs())?;
        Some(match known.iter().find(|it| it.1.at_end != at_end) {
            Some(&(uneven, _)) => Err(Imbalance::Uneven(uneven)),
            None if lowest < -MOST_UNMATCHED => Err(Imbalance::Uneven(deepest)),
            None => Ok(Effect { at_end, lowest }),
        })
    }

    fn of_symbol(&self, symbol: Symbol) -> Option<Result<Effect, Imbalance>> {
        match symbol {
            Symbol::Terminal(terminal) => Some(Ok(self.of_terminal(terminal))),
            Symbol::Rule(rule) => self.effects[rule],
        }
    }

    fn of_terminal(&self, terminal: TerminalId) -> Effect {
        let BracketPair { openers, closer } = &self.pair;
        let at_end = i32::from(openers.contains(terminal)) - i32::from(terminal == *closer);
        Effect { at_end, lowest: at_end.min(0) }
    }

    /// What can remain of `start`, which has just read an opener, once that is closed.
    pub fn after_group(&self, stacks: &mut Stacks, start: StackId) -> Result<AfterGroup, Halt> {
        let (mut after, mut seen) = (Vec::new(), HashSet::new());
        let mut pending = vec![(start, 1, false)];
        while let Some(state @ (stack, depth, has_left)) = pending.pop() {
            stacks.spend(1)?;
            if !seen.insert(state) {
                continue;
            }
            match stacks.get(stack) {
                Stack::On(Symbol::Terminal(token), gap, rest)
                    if depth == 1 && token == self.pair.closer =>
                {
                    after.push(Transition { token, gap, rest, has_left });
                }
                Stack::On(symbol, _, rest) => match (self.of_symbol(symbol), symbol) {
                    (None, _) => {}
                    (Some(Err(imbalance)), _) => return Ok(Err(imbalance)),
                    (Some(Ok(effect)), Symbol::Rule(rule)) if depth + effect.lowest <= 0 => {
                        if stacks.corners.components.is_cyclic(rule) {
                            return Err(Halt::LeftRecursion);
                        }
                        for (production, _) in stacks.bnf.productions_of(rule) {
                            pending.push((stacks.push(production, rest), depth, has_left));
                        }
                    }
                    (Some(Ok(effect)), _) if depth + effect.at_end <= MOST_UNMATCHED => {
                        pending.push((rest, depth + effect.at_end, has_left));
                    }
                    (Some(Ok(_)), _) => return Ok(Err(Imbalance::NeverClosed)),
                },
                Stack::Leave(rule) => {
                    pending.extend(stacks.callers(rule).iter().map(|&it| (it, depth, true)));
                }
                Stack::Done => return Ok(Err(Imbalance::NeverClosed)),
            }
        }
        Ok(Ok(after))
    }
}

impl Effect {
    fn then(self, next: Self) -> Self {
        let lowest = self.lowest.min(self.at_end.saturating_add(next.lowest));
        Self { at_end: self.at_end.saturating_add(next.at_end), lowest }
    }
}
