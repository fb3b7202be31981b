//! Writes the code of a rule by running its productions on a stack of variables.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Functions;
use super::forms::Form;
use super::loops::Loop;
use super::machine::Machine;
use super::variables::{Line, Run, Value, Var, Variable, fail};
use crate::analysis::Site;
use crate::bnf::{Call, Min, NonterminalId, ProductionRef, Step};

/// The writer of one function.
pub struct Body<'a> {
    pub functions: &'a Functions<'a>,
    /// Items that must stand outside the function.
    pub definitions: &'a mut Vec<TokenStream>,
    pub variables: Vec<Variable>,
}

/// How an alternative hands on its value, or goes round again.
pub enum Exit<'e> {
    Value,
    Loop(&'e mut Loop),
    Machine(&'e mut Machine),
}

/// Whether the `match` has already seen a production's first token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lookahead {
    Seen,
    Unseen,
}

impl<'a> Body<'a> {
    pub fn new(functions: &'a Functions<'a>, definitions: &'a mut Vec<TokenStream>) -> Self {
        Self { functions, definitions, variables: Vec::new() }
    }

    /// An expression that parses `rule`. `min` is the level's variable, if there is one.
    pub fn rule(
        &mut self,
        rule: NonterminalId,
        inputs: Vec<Value>,
        min: Option<&Ident>,
        exit: &mut Exit,
    ) -> TokenStream {
        match exit {
            Exit::Value if self.functions.flow.tails.is_cyclic(rule) => {
                self.repeat(rule, inputs, min)
            }
            _ => self.decide(rule, &inputs, min, &[], exit),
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
        let count = functions.bnf.rules[rule].productions.len();
        let is_large = count > 1 && functions.forms.is_large(rule);
        let outlines = is_large && !matches!(exit, Exit::Loop(_));
        let default = functions.default_production(rule);
        let arm = |index| {
            let lookahead =
                if Some(index) == default { Lookahead::Unseen } else { Lookahead::Seen };
            let run = Run { stack: stack.to_vec(), lines: Vec::new() };
            let block =
                self.production(ProductionRef { rule, index }, run, lookahead, min, then, exit);
            if outlines { outlined(&block) } else { block }
        };
        let arms: Vec<TokenStream> = (0..count).map(arm).collect();
        if outlines {
            let choice = functions.choose(rule, arms, min, &quote!(__ll1::Err(__ll1::Failed)));
            quote!(#choice?)
        } else {
            functions.choose(rule, arms, min, &fail())
        }
    }

    fn production(
        &mut self,
        at: ProductionRef,
        mut run: Run,
        lookahead: Lookahead,
        min: Option<&Ident>,
        then: &[Step],
        exit: &mut Exit,
    ) -> TokenStream {
        let production = self.functions.bnf.production(at);
        let jump = self.functions.flow.jump(at.rule, production);
        self.steps(at, jump.unwrap_or(production.steps.len()), &mut run, lookahead, min);
        let call =
            |jump: usize| production.steps[jump].as_call().zip(production.steps.get(jump + 1..));
        let last = match jump.and_then(call) {
            None => {
                self.reduce_all(then, &mut run);
                self.finish(&mut run, exit)
            }
            Some((call, waiting)) => {
                let waiting = [waiting, then].concat();
                match (self.functions.forms.of_rule(call.rule), exit) {
                    (Form::Merged, exit) => {
                        self.decide(call.rule, &run.stack, None, &waiting, exit)
                    }
                    (_, Exit::Machine(machine)) => {
                        self.jump_to_state(call.rule, &waiting, &mut run, machine)
                    }
                    (_, Exit::Loop(round)) => self.go_round(call.rule, &waiting, &mut run, round),
                    (_, Exit::Value) => TokenStream::new(),
                }
            }
        };
        self.block(run.lines, &last)
    }

    fn finish(&mut self, run: &mut Run, exit: &mut Exit) -> TokenStream {
        let value = self.result(run.stack[0].var, &mut run.lines);
        match exit {
            Exit::Value => value,
            Exit::Loop(_) => quote!(break #value),
            Exit::Machine(machine) => machine.done(&run.stack[0].ty, &value),
        }
    }

    /// Writes the first `count` steps of a production.
    pub fn steps(
        &mut self,
        at: ProductionRef,
        count: usize,
        run: &mut Run,
        mut lookahead: Lookahead,
        min: Option<&Ident>,
    ) {
        let functions = self.functions;
        let mut steps = functions.bnf.production(at).steps[..count].iter().enumerate().peekable();
        while let Some((position, step)) = steps.next() {
            match step {
                Step::Token(terminal, _) => {
                    let stem = functions.context.kinds[*terminal].to_string().to_lowercase();
                    let (start, var) = (self.start_here(run), self.variable(&stem));
                    let line = Line::Let(var, functions.read_token(*terminal, lookahead));
                    self.push(run, line, &functions.context.shapes.terminals[*terminal], start);
                    lookahead = Lookahead::Unseen;
                }
                Step::Call(call) => {
                    let nests = functions.flow.nesting.contains(&Site { production: at, position });
                    run.lines.extend(nests.then(|| Line::Do(quote!(self.input.enter()?;))));
                    let is_push = |(_, next): &(_, &Step)| functions.is_item(call, next);
                    match steps.next_if(is_push) {
                        Some((_, push)) => self.item(call, push, run),
                        None => self.call(call, run, min),
                    }
                    run.lines.extend(nests.then(|| Line::Do(quote!(self.input.leave();))));
                    lookahead = Lookahead::Unseen;
                }
                Step::Reduce(reduce) => self.reduce(reduce, run),
                Step::Unchained(operators, level) => {
                    run.lines.push(Line::Do(functions.refuse_level(*operators, *level)));
                }
            }
        }
    }

    pub fn call(&mut self, call: &Call, run: &mut Run, inherited: Option<&Ident>) {
        let functions = self.functions;
        let (inputs, start) = self.take_inputs(call.rule, run);
        let inherited = inherited.filter(|_| call.min == Min::Inherited);
        let var = self.variable(&functions.names[call.rule]);
        let line = if functions.forms.of_rule(call.rule) == Form::Inline {
            Line::Let(var, self.rule(call.rule, inputs, inherited, &mut Exit::Value))
        } else {
            let min = functions.takes_min(call.rule).then(|| match (call.min, inherited) {
                (Min::Operand { level, .. }, _) => quote!(#level),
                (_, Some(min)) => quote!(#min),
                _ => quote!(0),
            });
            let (function, arguments) = (functions.function(call.rule), self.pass(&inputs));
            Line::Try(var, quote!(self.#function(#(#arguments,)* #min)))
        };
        self.push(run, line, &functions.bnf.rules[call.rule].output, start);
    }

    /// Pops the values that `rule` goes on from, and gives them with where its own value starts.
    pub fn take_inputs(&mut self, rule: NonterminalId, run: &mut Run) -> (Vec<Value>, Var) {
        let inputs =
            run.stack.split_off(run.stack.len() - self.functions.bnf.rules[rule].inputs.len());
        let start = inputs.first().map(|first| first.start).unwrap_or_else(|| self.start_here(run));
        (inputs, start)
    }
}

/// Gives one alternative of a large rule a frame of its own. A debug build shares no stack slots
/// between the arms of a `match`; an optimised one inlines this again.
pub fn outlined(block: &TokenStream) -> TokenStream {
    quote!((|| -> __ll1::Parsed<_> { __ll1::Ok(#block) })())
}
