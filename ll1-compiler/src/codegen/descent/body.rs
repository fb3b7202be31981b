//! Writes the code of a rule by running its productions on a stack of variables.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Functions;
use super::exit::Exit;
use super::forms::Form;
use super::tokens::Lookahead;
use super::variables::{Value, Variables, fail};
use crate::bnf::{NonterminalId, ProductionRef, Step};
use crate::shape::names::Namer;

/// The writer of one function.
pub struct Body<'a> {
    pub functions: &'a Functions<'a>,
    pub extras: &'a mut Extras,
    pub variables: Variables<'a>,
}

/// The helper methods and types that the rules' functions call, collected as they are written.
#[derive(Default)]
pub struct Extras {
    /// The long alternatives of the current function, each as a method of its own.
    pub methods: Vec<TokenStream>,
    pub types: Vec<TokenStream>,
    /// The source of unique names for all functions.
    pub namer: Namer,
}

/// One production, as an arm of its rule's `match`.
#[derive(Clone, Copy)]
pub struct Arm<'a> {
    pub at: ProductionRef,
    /// The values that it goes on from.
    pub stack: &'a [Value],
    pub lookahead: Lookahead,
    /// The level's variable, if there is one.
    pub min: Option<&'a Ident>,
    /// The steps that wait for its value.
    pub then: &'a [Step],
}

impl<'a> Body<'a> {
    pub fn new(functions: &'a Functions<'a>, extras: &'a mut Extras) -> Self {
        Self { functions, extras, variables: Variables::new(&functions.context.locals) }
    }

    /// An expression that parses `rule`. `min` is the level's variable, if there is one.
    pub fn rule(
        &mut self,
        rule: NonterminalId,
        inputs: &[Value],
        min: Option<&Ident>,
        exit: &mut Exit,
    ) -> TokenStream {
        let is_cyclic = self.functions.flow.tails.is_cyclic(rule);
        match exit {
            Exit::Value | Exit::Parsed if is_cyclic => self.repeat(rule, inputs, min, exit),
            _ => self.decide(rule, inputs, min, &[], exit),
        }
    }

    /// The `match` among a rule's productions. `then` are the steps that wait for its value.
    pub fn decide(
        &mut self,
        rule: NonterminalId,
        stack: &[Value],
        min: Option<&Ident>,
        then: &[Step],
        exit: &mut Exit,
    ) -> TokenStream {
        let functions = self.functions;
        let productions = || functions.bnf.productions_of(rule).map(|(at, _)| at);
        let is_parsed = match exit {
            Exit::Value if productions().any(|at| functions.forms.is_long(at)) => {
                let parsed = self.decide(rule, stack, min, then, &mut Exit::Parsed);
                return quote!(#parsed?);
            }
            Exit::Value | Exit::List => false,
            Exit::Loop(round) => round.is_split,
            Exit::Parsed | Exit::Put | Exit::Trampoline(_) => true,
        };
        let default = functions.default_production(rule);
        let arm = |at: ProductionRef| {
            let lookahead =
                if Some(at.index) == default { Lookahead::Unseen } else { Lookahead::Seen };
            let arm = Arm { at, stack, lookahead, min, then };
            if is_parsed && functions.forms.is_long(at) {
                self.outlined(arm, exit)
            } else {
                self.arm(arm, exit)
            }
        };
        let arms: Vec<_> = productions().map(arm).collect();
        let failure = if is_parsed { quote!(__ll1::Err(__ll1::Failed)) } else { fail() };
        functions.choose(rule, arms, min, &failure)
    }

    pub fn arm(&mut self, arm: Arm, exit: &mut Exit) -> TokenStream {
        let production = self.functions.bnf.production(arm.at);
        let jump = self.functions.flow.jump(arm.at.rule, production);
        let (steps, rest) = production.steps.split_at(jump.unwrap_or(production.steps.len()));
        let mut block = self.variables.open(arm.stack);
        self.steps(arm.at, steps.len(), &mut block, arm.lookahead, arm.min);
        let last = if let [Step::Call(call), waiting @ ..] = rest {
            let waiting = [waiting, arm.then].concat();
            match (self.functions.forms.of_rule(call.rule), exit) {
                (Form::Merged, exit) => self.decide(call.rule, &block.stack, None, &waiting, exit),
                (_, Exit::Trampoline(trampoline)) => {
                    self.jump_to_state(call.rule, &waiting, &mut block, trampoline)
                }
                (_, Exit::Loop(round)) => self.go_round(call.rule, &waiting, &mut block, round),
                _ => TokenStream::new(),
            }
        } else {
            self.reduce_all(arm.then, &mut block);
            match exit {
                Exit::Value => self.variables.result(&mut block),
                Exit::Parsed => self.variables.parsed_result(&mut block),
                Exit::Put => {
                    let (put, value) =
                        (self.functions.local("put"), self.variables.read(block.stack[0].var));
                    quote!(__ll1::Ok(#put(self, #value)))
                }
                Exit::List => quote!(break),
                Exit::Loop(_) => {
                    let value = self.variables.result(&mut block);
                    quote!(break #value)
                }
                Exit::Trampoline(trampoline) => {
                    let value = self.variables.result(&mut block);
                    let done = trampoline.done(&block.stack[0].ty, &value);
                    quote!(__ll1::Ok(#done))
                }
            }
        };
        self.variables.close(block, &last)
    }

    /// Values as parameters, each with its offsets.
    pub fn declare(&mut self, values: &[Value]) -> Vec<TokenStream> {
        let types = values.iter().map(|value| self.functions.passed_type(&value.ty));
        let patterns = self.variables.pass(values).into_iter();
        patterns.zip(types).map(|(pattern, ty)| quote!(#pattern: #ty)).collect()
    }
}
