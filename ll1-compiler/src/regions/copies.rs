//! Copies rules, once for each context in which they are called.
//!
//! A context is any value that a call hands down to its callee. The copy for the default context
//! keeps the number of its rule, so the start rules do, and most of a grammar stays as it was.

use std::collections::BTreeMap;

use crate::bnf::{Bnf, Min, Nonterminal, NonterminalId, ProductionRef, Site, Step};
use crate::index::IdVec;

/// Each token that regions treat independently can double the number of copies.
const MOST_COPIES: usize = 5_000;

/// How contexts are handed down.
pub trait Contexts {
    type Context: Clone + Default + Ord;

    /// Whether the copy for a context has this production.
    fn keeps(&self, _production: ProductionRef, _context: &Self::Context) -> bool {
        true
    }

    /// The context for `callee`, which the step at `site` calls or names as its loop of operators.
    fn of_call(&self, site: Site, callee: NonterminalId, outer: &Self::Context) -> Self::Context;
}

/// What a rule of the result is a copy of.
pub struct Origin<Context> {
    pub rule: NonterminalId,
    pub context: Context,
    /// The copy that first called it.
    pub caller: Option<NonterminalId>,
}

pub struct Copies<Context> {
    pub bnf: Bnf,
    pub origins: IdVec<NonterminalId, Origin<Context>>,
    numbers: BTreeMap<(NonterminalId, Context), NonterminalId>,
    /// Those whose productions are yet to be copied.
    pending: Vec<NonterminalId>,
}

impl<Context: Clone + Default + Ord> Copies<Context> {
    /// `None` if there would be too many.
    pub fn of(original: &Bnf, contexts: &impl Contexts<Context = Context>) -> Option<Self> {
        let mut bnf = original.clone();
        bnf.rules.values_mut().for_each(|rule| rule.productions.clear());
        let origin = |rule| Origin { rule, context: Context::default(), caller: None };
        let origins = bnf.rules.ids().map(origin).collect();
        let mut this = Self { bnf, origins, numbers: BTreeMap::new(), pending: Vec::new() };
        for &start in &original.starts {
            this.number(start, Context::default(), None);
        }
        while let Some(copy) = this.pending.pop() {
            (this.bnf.rules.len() <= original.rules.len() + MOST_COPIES).then_some(())?;
            this.copy_productions(original, copy, contexts);
        }
        Some(this)
    }

    fn copy_productions(
        &mut self,
        original: &Bnf,
        copy: NonterminalId,
        contexts: &impl Contexts<Context = Context>,
    ) {
        let (rule, context) = (self.origins[copy].rule, self.origins[copy].context.clone());
        for (at, production) in original.productions_of(rule) {
            if !contexts.keeps(at, &context) {
                continue;
            }
            let mut production = production.clone();
            for (position, step) in production.steps.iter_mut().enumerate() {
                let mut renumber = |callee: &mut NonterminalId| {
                    let inner =
                        contexts.of_call(Site { production: at, position }, *callee, &context);
                    *callee = self.number(*callee, inner, Some(copy));
                };
                match step {
                    Step::Call(call) => {
                        renumber(&mut call.rule);
                        if let Min::Operand { operators, .. } = &mut call.min {
                            renumber(operators);
                        }
                    }
                    Step::Unchained(operators, _) => renumber(operators),
                    Step::Token(..) | Step::Reduce(_) | Step::Effect(_) => {}
                }
            }
            self.bnf.rules[copy].productions.push(production);
        }
    }

    fn number(
        &mut self,
        rule: NonterminalId,
        context: Context,
        caller: Option<NonterminalId>,
    ) -> NonterminalId {
        *self.numbers.entry((rule, context.clone())).or_insert_with(|| {
            let mut copy = rule;
            if context != Context::default() {
                let empty = Nonterminal { productions: Vec::new(), ..self.bnf.rules[rule].clone() };
                copy = self.bnf.rules.push(empty);
                self.origins.push(Origin { rule, context, caller });
            }
            self.pending.push(copy);
            copy
        })
    }
}
