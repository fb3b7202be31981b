//! The operations on sequences of steps from which factoring is built. They keep the values that a
//! sequence builds, and the order of its actions.
//!
//! Two sequences can read a symbol once for both only if it comes first in each, so a reduction
//! that stands before it is delayed. `Assign | Call`, with `Assign -> Var "=" N`, `Var -> N` and
//! `Call -> N "(" ")"`, unfolds to the lines on the left. A reduction is written `<Var>`:
//!
//! ```text
//! N <Var> "=" N <Assign>        N is shared, and then      <Var> "=" N <Assign>
//! N "(" ")" <Call>              the rest is decided:       "(" ")" <Call>
//! ```
//!
//! Were `Call` to go on with `"="` too, that would be shared as well. `<Var>` would then run after
//! it with `skip` 1, which says that its `N` lies one value below the top of the stack.

use super::name_uses::{NameUses, hoist_effects};
use crate::analysis::{LeftCorners, Sets, TerminalSet};
use crate::bnf::{Bnf, Call, Min, NonterminalId, Op, Production, Role, Step};
use crate::grammar::Grammar;
use crate::graph;
use crate::index::IdVec;
use crate::shape::{Shapes, Ty};

/// The rules as they were before any was factored, and the facts about them that factoring needs.
pub struct Original<'a> {
    grammar: &'a Grammar,
    shapes: &'a Shapes,
    pub bnf: Bnf,
    pub sets: Sets,
    pub corners: LeftCorners,
    /// Whether parsing a rule can run an action.
    has_actions: IdVec<NonterminalId, bool>,
    names: NameUses,
    /// The tokens on which a rule can go on after it could have stopped.
    continuations: IdVec<NonterminalId, TerminalSet>,
}

/// The position of the first symbol. Only reductions and effects stand before it.
pub fn first_symbol(steps: &[Step]) -> Option<usize> {
    steps.iter().position(|step| step.symbol().is_some())
}

impl<'a> Original<'a> {
    pub fn of(
        grammar: &'a Grammar,
        shapes: &'a Shapes,
        bnf: &Bnf,
        sets: Sets,
        corners: LeftCorners,
    ) -> Self {
        let has_actions = bnf.rules.map(|rule| {
            rule.productions.iter().any(|production| has_action(grammar, &production.steps))
        });
        let mut continuations = bnf.rules.map(|_| TerminalSet::default());
        for (id, rule) in bnf.rules.iter() {
            let is_settled = rule.ways_out.greedy.or(rule.ways_out.backtrack).is_some()
                || rule.role == Role::Operators;
            if sets.shortest.is_nullable(id) && rule.productions.len() > 1 && !is_settled {
                continuations[id] = sets.first[id].clone();
            }
        }
        Self {
            grammar,
            shapes,
            corners,
            has_actions: graph::gather(&bnf.call_graph(), has_actions, |total, more| {
                *total |= more
            }),
            continuations: graph::gather(&sets.right_corners(bnf), continuations, TerminalSet::add),
            names: NameUses::of(grammar, bnf),
            bnf: bnf.clone(),
            sets,
        }
    }

    /// The call at `position`, if it can be replaced by its productions.
    pub fn unfoldable<'s>(&self, steps: &'s [Step], position: usize) -> Option<&'s Call> {
        steps[position].as_call().filter(|call| {
            let rule = &self.bnf.rules[call.rule];
            call.min == Min::Any
                && rule.role != Role::Operators
                && rule.ways_out.backtrack.is_none()
                && rule.region.is_none()
                && !self.corners.components.is_cyclic(call.rule)
        })
    }

    /// Whether the call at `position` cannot tell its own end from what comes after it.
    pub fn has_unclear_end(&self, steps: &[Step], position: usize) -> bool {
        self.unfoldable(steps, position).is_some_and(|call| {
            let continuations = &self.continuations[call.rule];
            !continuations.is_empty()
                && continuations.overlaps(&self.sets.first_of(&steps[position + 1..]))
        })
    }

    /// The sequence with each production of the call at `position` in place of that call.
    pub fn unfolded(
        &self,
        sequence: &Production,
        position: usize,
        rule: NonterminalId,
    ) -> Vec<Production> {
        let splice = |inner: &Production| {
            let mut steps = inner.steps.clone();
            for step in &mut steps {
                if let Step::Call(call @ Call { min: Min::Inherited, .. }) = step {
                    call.min = Min::Any;
                }
            }
            let mut steps =
                [&sequence.steps[..position], &steps, &sequence.steps[position + 1..]].concat();
            self.hoist_reductions(&mut steps);
            Production { steps, ..sequence.clone() }
        };
        self.bnf.rules[rule].productions.iter().map(splice).collect()
    }

    /// Whether two sequences can read their first symbol once for both. The reductions before it
    /// on which they differ must then wait until after it.
    pub fn can_share_first(&self, a: &[Step], b: &[Step]) -> bool {
        let (Some(at_a), Some(at_b)) = (first_symbol(a), first_symbol(b)) else { return false };
        let common = a[..at_a].iter().zip(&b[..at_b]).take_while(|(a, b)| a == b).count();
        let mut delayed = a[common..at_a].iter().chain(&b[common..at_b]);
        match (&a[at_a], &b[at_b]) {
            (symbol, _) if !delayed.all(|step| self.names.can_wait(step, symbol)) => false,
            (Step::Token(a, _), Step::Token(b, _)) => a == b,
            (Step::Call(call), Step::Call(other)) if self.same_call(call, other) => {
                self.can_wait(&a[common..at_a], call) && self.can_wait(&b[common..at_b], call)
            }
            _ => false,
        }
    }

    /// Reductions can wait for a call if they leave its inputs alone, and no two actions swap.
    fn can_wait(&self, reductions: &[Step], call: &Call) -> bool {
        let inputs = &self.bnf.rules[call.rule].inputs;
        let continues_list = inputs.iter().any(|ty| matches!(ty, Ty::OpenList(_)));
        let is_apart = |step: &Step| {
            let Step::Reduce(reduce) = step else { return matches!(step, Step::Effect(_)) };
            reduce.skip >= inputs.len() && !(continues_list && reduce.op.is_on_list())
        };
        reductions.iter().all(is_apart)
            && !(self.has_actions[call.rule] && has_action(self.grammar, reductions))
    }

    /// Removes the first symbol and returns it. The reductions before it now wait until after it.
    pub fn take_first(&self, steps: &mut Vec<Step>) -> Option<Step> {
        let position = first_symbol(steps)?;
        let symbol = steps.remove(position);
        let inputs = symbol.as_call().map_or(0, |call| self.bnf.rules[call.rule].inputs.len());
        for step in &mut steps[..position] {
            if let Step::Reduce(reduce) = step {
                reduce.skip = reduce.skip + 1 - inputs;
            }
        }
        self.hoist_reductions(steps);
        Some(symbol)
    }

    /// Moves each leading reduction ahead of the delayed ones that work on older values. Sequences
    /// that differ only in their delayed reductions then start alike, and can share a loop.
    fn hoist_reductions(&self, steps: &mut [Step]) {
        hoist_effects(steps);
        for end in 1..first_symbol(steps).unwrap_or(steps.len()) {
            for at in (0..end).rev() {
                let both_act =
                    [at, at + 1].iter().all(|&at| has_action(self.grammar, &steps[at..=at]));
                let [Step::Reduce(waiting), Step::Reduce(newer)] = &mut steps[at..at + 2] else {
                    break;
                };
                let is_above = waiting.skip > 0 && newer.arity + newer.skip <= waiting.skip;
                if !is_above || both_act || waiting.op.is_on_list() && newer.op.is_on_list() {
                    break;
                }
                waiting.skip = waiting.skip + 1 - newer.arity;
                steps.swap(at, at + 1);
            }
        }
    }

    /// Whether either call can stand for the other. Two uses of `Item*` are different rules, but can.
    fn same_call(&self, a: &Call, b: &Call) -> bool {
        let [rule_a, rule_b] = [a, b].map(|call| &self.bnf.rules[call.rule]);
        let is_equivalent = || {
            rule_a.signature.is_some()
                && !self.names.has_effects(a.rule)
                && !self.names.has_effects(b.rule)
                && rule_a.signature == rule_b.signature
                && rule_a.ways_out.tokens() == rule_b.ways_out.tokens()
                && rule_a.ways_out.brackets() == rule_b.ways_out.brackets()
                && rule_a.output.unspanned() == rule_b.output.unspanned()
                && rule_a.ways_out.greedy.is_some() == rule_b.ways_out.greedy.is_some()
        };
        a.min == b.min && (a.rule == b.rule || is_equivalent())
    }

    /// Whether the value of a step has spans. Of equivalent calls, one that has them must be kept.
    pub fn keeps_spans(&self, step: &Step) -> bool {
        step.as_call().is_some_and(|call| {
            self.bnf.rules[call.rule].output.any(&|ty| matches!(ty, Ty::Spanned(_)))
        })
    }

    /// Changes the types on the stack as the step changes the values.
    pub fn apply(&self, step: &Step, stack: &mut Vec<Ty>) {
        let (arity, skip, output) = match step {
            Step::Token(terminal, _) => (0, 0, &self.shapes.terminals[*terminal]),
            Step::Call(call) => {
                (self.bnf.rules[call.rule].inputs.len(), 0, &self.bnf.rules[call.rule].output)
            }
            Step::Reduce(reduce) => (reduce.arity, reduce.skip, &reduce.output),
            Step::Unchained(..) | Step::Effect(_) => return,
        };
        let top = stack.len() - skip;
        stack.splice(top - arity..top, [output.clone()]);
    }
}

fn has_action(grammar: &Grammar, steps: &[Step]) -> bool {
    steps.iter().any(|step| match step {
        Step::Reduce(reduce) => {
            matches!(reduce.op, Op::Build(id) if grammar.alternatives[id].code().is_some())
        }
        _ => false,
    })
}
