//! An item of a list that is one token, such as a number in JSON, is built in the list's own loop.
//! Returned from its rule's function, it would be written field by field and then copied whole,
//! which stalls the processor.

use proc_macro2::TokenStream;
use quote::quote;

use super::body::{Body, Lookahead};
use super::forms::Form;
use super::variables::{Line, Run};
use super::{Functions, recovers};
use crate::bnf::{Call, NonterminalId, Op, ProductionRef, Step, Symbol, symbols};

/// A rule with more one-token alternatives than this is not copied.
const MOST_COPIED: usize = 8;

impl Functions<'_> {
    /// Whether `next` pushes the value of `call`, whose rule has alternatives worth copying.
    pub fn is_item(&self, call: &Call, next: &Step) -> bool {
        let rule = &self.bnf.rules[call.rule];
        matches!(next, Step::Reduce(reduce) if reduce.op == Op::Push && reduce.skip == 0)
            && self.forms.of_rule(call.rule) == Form::Function
            && rule.inputs.is_empty()
            && rule.productions.len() > 1
            && (1..=MOST_COPIED).contains(&self.single_tokens(call.rule).count())
    }

    fn single_tokens(&self, rule: NonterminalId) -> impl Iterator<Item = ProductionRef> {
        let single = self.bnf.productions_of(rule).filter(move |(at, production)| {
            let mut symbols = symbols(&production.steps);
            matches!((symbols.next(), symbols.next()), (Some(Symbol::Terminal(_)), None))
                && !self.predictions[rule].arms[at.index].is_empty()
        });
        single.map(|(at, _)| at)
    }
}

impl Body<'_> {
    /// Writes `call` and the `push` after it.
    pub fn item(&mut self, call: &Call, push: &Step, run: &mut Run) {
        let functions = self.functions;
        let guard = recovers(functions.context, functions.bnf, call.rule)
            .then(|| quote!(if !<__S as __ll1::Source>::MENDED));
        let mut arms = Vec::new();
        for at in functions.single_tokens(call.rule).map(Some).chain([None]) {
            let mut arm = Run { stack: run.stack.clone(), lines: Vec::new() };
            let pattern = if let Some(at) = at {
                let count = functions.bnf.production(at).steps.len();
                self.steps(at, count, &mut arm, Lookahead::Seen, None);
                let pattern = functions.pattern(&functions.predictions[at.rule].arms[at.index]);
                quote!(#pattern #guard)
            } else {
                self.call(call, &mut arm, None);
                quote!(_)
            };
            self.reduce_all(std::slice::from_ref(push), &mut arm);
            let block = self.block(arm.lines, &TokenStream::new());
            arms.push(quote!(#pattern => #block));
        }
        run.lines.push(Line::Do(quote!(match self.input.peek() { #(#arms)* })));
        let end = self.end_here(run);
        if let Some(list) = run.stack.last_mut() {
            list.end = end;
        }
    }
}
