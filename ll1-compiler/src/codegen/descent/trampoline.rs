//! Rules that call each other last, as the states of one loop. Each state is a function that
//! returns what to do next, so a chain of any length takes no stack.
//!
//! With `A -> "a" B | ;` and `B -> "b" A ;` the input `a b` runs like this:
//!
//! ```text
//! call              returns               pending
//! step_a            B                     [a]
//! step_b            A                     [a, b]
//! step_a            Done(A())             [a, b]
//! resume(b, ..)     Done(B(b, A()))       [a]
//! resume(a, ..)     Done(A(a, B(..)))     []
//! ```

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Functions;
use super::body::{Body, Extras};
use super::exit::{Exit, Frames, Trampoline};
use super::variables::{Block, braced};
use crate::bnf::{NonterminalId, Step};
use crate::codegen::{hidden, number};
use crate::shape::Ty;

impl Body<'_> {
    pub fn jump_to_state(
        &mut self,
        rule: NonterminalId,
        waiting: &[Step],
        block: &mut Block,
        trampoline: &mut Trampoline,
    ) -> TokenStream {
        let inputs = self.leave_waiting(rule, waiting, block, &mut trampoline.frames);
        let state = self.functions.state(trampoline, rule, &self.variables.pass(&inputs));
        quote!(__ll1::Ok(#state))
    }
}

impl Functions<'_> {
    pub fn trampoline(&self, states: &[NonterminalId], extras: &mut Extras) -> TokenStream {
        let mut trampoline = self.define_states(states, extras);
        let [pending, region] = ["pending", "region"].map(|it| self.local(it));
        let (mut functions, mut dispatch) = (TokenStream::new(), TokenStream::new());
        for &rule in states {
            let mut body = Body::new(self, extras);
            let inputs = body.variables.parameters(&self.bnf.rules[rule].inputs);
            let code = body.rule(rule, &inputs, None, &mut Exit::Trampoline(&mut trampoline));
            let (parameters, arguments) = (body.declare(&inputs), body.variables.pass(&inputs));
            let Trampoline { next_type, frames: Frames { name: frame, stack, .. }, .. } =
                &trampoline;
            let code = if self.recovers(rule) {
                let (id, variant) = (number(rule.0), self.region_variant(rule));
                quote!({
                    if let __ll1::Some(#region) = __ll1::Driver::region(&mut self.driver, __ll1::RuleId(#id)) {
                        #pending.push(#frame::#variant(#region, self.open_lists()));
                    }
                    #code
                })
            } else {
                braced(&code)
            };
            let (state, step) =
                (self.state(&trampoline, rule, &arguments), self.named("step", rule));
            let entry = self.state_entry(&trampoline, rule, &parameters, states[0], &state);
            let alternatives = extras.methods.drain(..);
            functions.extend(quote! {
                #entry

                #[inline]
                fn #step(&mut self, #pending: &mut #stack<'src>, #(#parameters),*)
                    -> __ll1::Parsed<#next_type> #code

                #(#alternatives)*
            });
            dispatch.extend(quote!(#state => self.#step(#pending, #(#arguments),*),));
        }
        let regions = states.iter().filter(|&&rule| self.recovers(rule));
        let (regions, count) =
            (regions.map(|&rule| self.region_variant(rule)), number(self.lists.len()));
        let regions = quote!(#(#regions(__ll1::Region, [__ll1::ListStart; #count]),)*);
        extras.types.push(trampoline.frames.definition(&regions));
        functions.extend([
            self.driver(&trampoline, states, &dispatch),
            self.resume(&trampoline, states[0]),
        ]);
        functions
    }

    /// Defines the enum of what comes next.
    fn define_states(&self, states: &[NonterminalId], extras: &mut Extras) -> Trampoline {
        let (name, mut outputs) = (self.camel_name(states[0]), Vec::new());
        for output in states.iter().map(|&rule| &self.bnf.rules[rule].output) {
            outputs.extend((!outputs.contains(output)).then(|| output.clone()));
        }
        let inputs = |&rule: &NonterminalId| &self.bnf.rules[rule].inputs;
        let borrows = |ty: &Ty| self.context.shapes.borrows(ty);
        let borrows = states.iter().flat_map(inputs).any(borrows) || outputs.iter().any(borrows);
        let lifetime = borrows.then(|| quote!(<'src>));
        let next = hidden(&format!("__{name}Next"));
        let next_type = quote!(#next #lifetime);
        let trampoline = Trampoline { next, next_type, outputs, frames: Frames::new(name) };

        let starts = states.iter().map(|rule| {
            let types = inputs(rule).iter().map(|ty| self.passed_type(ty));
            let variant = self.state_variant(*rule);
            quote!(#variant(#(#types),*))
        });
        let Trampoline { next_type, outputs, .. } = &trampoline;
        let dones = outputs.iter().map(|ty| trampoline.done_variant(ty));
        let outputs = outputs.iter().map(|ty| self.ty(ty));
        extras.types.push(quote!(enum #next_type { #(#starts,)* #(#dones(#outputs),)* }));
        trampoline
    }

    /// An expression or a pattern for going on with `rule`.
    fn state(
        &self,
        trampoline: &Trampoline,
        rule: NonterminalId,
        inputs: &[TokenStream],
    ) -> TokenStream {
        let (next, variant) = (&trampoline.next, self.state_variant(rule));
        quote!(#next::#variant(#(#inputs),*))
    }

    fn state_variant(&self, rule: NonterminalId) -> Ident {
        hidden(&format!("At{}", self.camel_name(rule)))
    }

    fn region_variant(&self, rule: NonterminalId) -> Ident {
        hidden(&format!("In{}", self.camel_name(rule)))
    }

    /// The function that starts the loop at `state`, if the rule is called from outside it.
    fn state_entry(
        &self,
        trampoline: &Trampoline,
        rule: NonterminalId,
        parameters: &[TokenStream],
        first: NonterminalId,
        state: &TokenStream,
    ) -> Option<TokenStream> {
        let (function, run, value) =
            (self.function(rule), self.named("run", first), self.local("value"));
        let output = &self.bnf.rules[rule].output;
        let (done, output) = (trampoline.done(output, &quote!(#value)), self.ty(output));
        (self.flow.calls[rule] > 0 || self.bnf.starts.contains(&rule)).then(|| {
            quote! {
                #[inline]
                fn #function(&mut self, #(#parameters),*) -> __ll1::Parsed<#output> {
                    match self.#run(#state) {
                        __ll1::Ok(#done) => __ll1::Ok(#value),
                        _ => __ll1::Err(__ll1::Failed),
                    }
                }
            }
        })
    }

    fn driver(
        &self,
        trampoline: &Trampoline,
        states: &[NonterminalId],
        dispatch: &TokenStream,
    ) -> TokenStream {
        let [pending, next, waiter, step] =
            ["pending", "next", "frame", "step"].map(|it| self.local(it));
        let [run, resume] = ["run", "resume"].map(|verb| self.named(verb, states[0]));
        let Trampoline { next_type, frames: Frames { name: frame, stack, .. }, .. } = trampoline;
        let catch = |&rule: &NonterminalId| {
            let (variant, [region, lists]) =
                (self.region_variant(rule), ["region", "lists"].map(|it| self.local(it)));
            let error = trampoline.done(&self.bnf.rules[rule].output, &self.recovered(rule));
            quote!(#frame::#variant(#region, #lists) => break #error,)
        };
        let catches: Vec<_> =
            states.iter().filter(|&&rule| self.recovers(rule)).map(catch).collect();
        let proceed = if catches.is_empty() {
            quote!(#step?)
        } else {
            quote! {
                match #step {
                    __ll1::Ok(#next) => #next,
                    __ll1::Err(_) => loop {
                        let __ll1::Some(#waiter) = #pending.pop() else { return #step };
                        match #waiter {
                            #(#catches)*
                            _ => {}
                        }
                    },
                }
            }
        };
        quote! {
            #[inline]
            fn #run(&mut self, mut #next: #next_type) -> __ll1::Parsed<#next_type> {
                let #pending = &mut #stack::empty();
                loop {
                    let #step = match #next {
                        #dispatch
                        #next => match #pending.pop() {
                            __ll1::Some(#waiter) => self.#resume(#waiter, #next),
                            __ll1::None => return __ll1::Ok(#next),
                        },
                    };
                    #next = #proceed;
                }
            }
        }
    }

    /// The function that gives a finished value to the frame that waits for it.
    fn resume(&self, trampoline: &Trampoline, first: NonterminalId) -> TokenStream {
        let Trampoline { next_type, frames, .. } = trampoline;
        let arms = frames.all.iter().map(|frame| {
            let ((name, awaited), (result, ty)) = (&frame.awaited, &frame.result);
            let (awaited, result) =
                (trampoline.done(awaited, &quote!(#name)), trampoline.done(ty, result));
            let pattern = frames.constructor(frame);
            quote!((#pattern, #awaited) => #result,)
        });
        let (resume, frame_type) = (self.named("resume", first), frames.ty());
        let [frame, next] = ["frame", "next"].map(|it| self.local(it));
        quote! {
            #[inline]
            fn #resume(&mut self, #frame: #frame_type, #next: #next_type) -> __ll1::Parsed<#next_type> {
                __ll1::Ok(match (#frame, #next) {
                    #(#arms)*
                    (_, #next) => #next,
                })
            }
        }
    }
}
