//! Rules that call each other last, as the states of one loop. Each state is a function that
//! returns what to do next, so a chain of any length takes no stack.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::body::{Body, Exit};
use super::loops::{Frame, frame_enum};
use super::variables::{Line, Run};
use super::{Functions, recovers};
use crate::bnf::{NonterminalId, Step};
use crate::codegen::{hidden, number};
use crate::shape::Ty;

pub struct Machine {
    next: Ident,
    frame: Ident,
    /// The types of the values that its states yield.
    outputs: Vec<Ty>,
    frames: Vec<Frame>,
}

impl Machine {
    /// An expression or a pattern for a finished value.
    pub fn done(&self, ty: &Ty, value: &TokenStream) -> TokenStream {
        let (next, variant) =
            (&self.next, done(self.outputs.iter().position(|output| output == ty).unwrap_or(0)));
        quote!(#next::#variant(#value))
    }

    fn start(&self, rule: NonterminalId, inputs: &[TokenStream]) -> TokenStream {
        let (next, variant) = (&self.next, start(rule));
        quote!(#next::#variant(#(#inputs),*))
    }
}

fn done(index: usize) -> Ident {
    hidden(&format!("Done{index}"))
}

fn start(rule: NonterminalId) -> Ident {
    hidden(&format!("Start{}", rule.0))
}

fn waiting(index: usize) -> Ident {
    hidden(&format!("Waiting{index}"))
}

fn region(rule: NonterminalId) -> Ident {
    hidden(&format!("Region{}", rule.0))
}

impl Body<'_> {
    pub fn jump_to_state(
        &mut self,
        rule: NonterminalId,
        steps: &[Step],
        run: &mut Run,
        machine: &mut Machine,
    ) -> TokenStream {
        let (inputs, frame) = self.leave_waiting(rule, steps, run);
        if let Some(frame) = frame {
            let (pending, name, variant, kept) =
                (hidden("pending"), &machine.frame, waiting(machine.frames.len()), &frame.kept);
            run.lines.push(Line::Do(quote!(#pending.push(#name::#variant(#(#kept),*));)));
            machine.frames.push(frame);
        }
        machine.start(rule, &self.pass(&inputs))
    }
}

/// The code of one state, before the machine's types are all known.
struct State {
    rule: NonterminalId,
    parameters: Vec<TokenStream>,
    arguments: Vec<TokenStream>,
    body: TokenStream,
}

impl Functions<'_> {
    pub fn machine(
        &self,
        entries: &[NonterminalId],
        definitions: &mut Vec<TokenStream>,
    ) -> TokenStream {
        let id = entries[0].0;
        let mut machine = Machine {
            next: hidden(&format!("__Next{id}")),
            frame: hidden(&format!("__Frame{id}")),
            outputs: Vec::new(),
            frames: Vec::new(),
        };
        for &rule in entries {
            let output = &self.bnf.rules[rule].output;
            machine.outputs.extend((!machine.outputs.contains(output)).then(|| output.clone()));
        }
        let state = |&rule: &NonterminalId| {
            let mut body = Body::new(self, definitions);
            let inputs = body.parameters(&self.bnf.rules[rule].inputs);
            let code = body.rule(rule, inputs.clone(), None, &mut Exit::Machine(&mut machine));
            State {
                rule,
                parameters: body.declare(&inputs),
                arguments: body.pass(&inputs),
                body: code,
            }
        };
        let states: Vec<State> = entries.iter().map(state).collect();
        let (next_type, frame_type) = self.machine_types(&machine, entries, definitions);
        let (run, pending, value) = (
            hidden(&format!("run_{}", self.names[entries[0]])),
            hidden("pending"),
            hidden("value"),
        );

        let functions = states.iter().map(|State { rule, parameters, arguments, body }| {
            let (function, step) = (self.function(*rule), self.step_function(*rule));
            let output = &self.bnf.rules[*rule].output;
            let start = machine.start(*rule, arguments);
            let (done, output) = (machine.done(output, &quote!(#value)), self.ty(output));
            let open = recovers(self.context, self.bnf, *rule).then(|| {
                let (id, frame, variant) = (number(rule.0), &machine.frame, region(*rule));
                quote! {
                    if let __ll1::Some(#value) = self.input.region(__ll1::RuleId(#id)) {
                        #pending.push(#frame::#variant(#value, self.open_lists()));
                    }
                }
            });
            quote! {
                #[inline]
                fn #function(&mut self, #(#parameters),*) -> __ll1::Parsed<#output> {
                    match self.#run(#start) {
                        __ll1::Ok(#done) => __ll1::Ok(#value),
                        _ => __ll1::Err(__ll1::Failed),
                    }
                }

                #[inline]
                fn #step(
                    &mut self,
                    #pending: &mut __ll1::Pending<#frame_type>,
                    #(#parameters),*
                ) -> __ll1::Parsed<#next_type> {
                    #open
                    __ll1::Ok(#body)
                }
            }
        });
        let driver = self.driver(&machine, &states, &run, (&next_type, &frame_type));
        quote!(#(#functions)* #driver)
    }

    fn step_function(&self, rule: NonterminalId) -> Ident {
        hidden(&format!("step_{}", self.names[rule]))
    }

    /// Defines the enums of what comes next and of what waits, and gives their types.
    fn machine_types(
        &self,
        machine: &Machine,
        entries: &[NonterminalId],
        definitions: &mut Vec<TokenStream>,
    ) -> (TokenStream, TokenStream) {
        let Machine { next, frame, outputs, frames } = machine;
        let inputs = |&rule: &NonterminalId| &self.bnf.rules[rule].inputs;
        let borrows = entries
            .iter()
            .flat_map(inputs)
            .chain(outputs)
            .any(|ty| self.context.shapes.borrows(ty));
        let lifetime = borrows.then(|| quote!(<'src>));
        let starts = entries.iter().map(|rule| {
            let (variant, types) =
                (start(*rule), inputs(rule).iter().map(|ty| self.passed_type(ty)));
            quote!(#variant(#(#types),*))
        });
        let (dones, outputs) = ((0..outputs.len()).map(done), outputs.iter().map(|ty| self.ty(ty)));
        definitions.push(quote!(enum #next #lifetime { #(#starts,)* #(#dones(#outputs),)* }));

        let regions = entries
            .iter()
            .filter(|&&rule| recovers(self.context, self.bnf, rule))
            .map(|&rule| region(rule));
        let count = number(self.lists.len());
        let regions = quote!(#(#regions(__ll1::Region, [__ll1::ListStart; #count]),)*);
        definitions.push(frame_enum(
            frame,
            &(0..frames.len()).map(waiting).collect::<Vec<_>>(),
            frames,
            &regions,
        ));
        let frame_lifetime = frames.iter().any(|frame| frame.borrows).then(|| quote!(<'src>));
        (quote!(#next #lifetime), quote!(#frame #frame_lifetime))
    }

    fn driver(
        &self,
        machine: &Machine,
        states: &[State],
        run: &Ident,
        (next_type, frame_type): (&TokenStream, &TokenStream),
    ) -> TokenStream {
        let [pending, next, waiter, step] = ["pending", "next", "frame", "step"].map(hidden);
        let (frame, resume) =
            (&machine.frame, hidden(&format!("resume_{}", self.names[states[0].rule])));
        let steps = states.iter().map(|State { rule, arguments, .. }| {
            let (start, step) = (machine.start(*rule, arguments), self.step_function(*rule));
            quote!(#start => self.#step(&mut #pending, #(#arguments),*),)
        });
        let resumptions = machine.frames.iter().enumerate().map(
            |(index, Frame { kept, awaited, result, .. })| {
                let (variant, name) = (waiting(index), &awaited.0);
                let (awaited, result) =
                    (machine.done(&awaited.1, &quote!(#name)), machine.done(&result.1, &result.0));
                quote!((#frame::#variant(#(#kept),*), #awaited) => #result,)
            },
        );
        let catches: Vec<TokenStream> = states
            .iter()
            .filter(|state| recovers(self.context, self.bnf, state.rule))
            .map(|state| {
                let (variant, [region, lists]) =
                    (region(state.rule), ["region", "lists"].map(hidden));
                let error =
                    machine.done(&self.bnf.rules[state.rule].output, &self.recovered(state.rule));
                quote!(#frame::#variant(#region, #lists) => break #error,)
            })
            .collect();
        let proceed = if catches.is_empty() {
            quote!(#step?)
        } else {
            quote! {
                match #step {
                    __ll1::Ok(#next) => #next,
                    __ll1::Err(_) => loop {
                        match #pending.pop().ok_or(__ll1::Failed)? {
                            #(#catches)*
                            #[allow(unreachable_patterns)]
                            _ => {}
                        }
                    },
                }
            }
        };
        quote! {
            #[inline]
            fn #run(&mut self, mut #next: #next_type) -> __ll1::Parsed<#next_type> {
                let mut #pending = __ll1::Pending::EMPTY;
                loop {
                    let #step = match #next {
                        #(#steps)*
                        #next => match #pending.pop() {
                            __ll1::Some(#waiter) => self.#resume(#waiter, #next),
                            __ll1::None => return __ll1::Ok(#next),
                        },
                    };
                    #next = #proceed;
                }
            }

            #[inline]
            fn #resume(
                &mut self,
                #waiter: #frame_type,
                #next: #next_type,
            ) -> __ll1::Parsed<#next_type> {
                __ll1::Ok(match (#waiter, #next) {
                    #(#resumptions)*
                    #[allow(unreachable_patterns)]
                    (_, #next) => #next,
                })
            }
        }
    }
}
