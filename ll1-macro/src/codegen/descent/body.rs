//! Writes the code of a rule by running its productions on a stack of variables.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Functions;
use super::forms::Form;
use super::loops::Loop;
use super::machine::Machine;
use crate::analysis::{Site, TerminalSet};
use crate::bnf::{Call, Min, NonterminalId, ProductionRef, Step, Symbol};
use crate::codegen::{hidden, number};
use crate::shape::Ty;

/// An alternative that starts with a rule and has more tokens than this may be the `_` arm: that
/// rule tests the token anyway.
const MOST_TOKENS_SPELLED_OUT: usize = 6;

/// The writer of one function.
pub struct Body<'a> {
    pub functions: &'a Functions<'a>,
    /// Items that must stand outside the function.
    pub definitions: &'a mut Vec<TokenStream>,
    variables: Vec<Variable>,
}

struct Variable {
    name: Ident,
    used: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Var(usize);

/// A value on the stack, with where it starts and ends in the input.
#[derive(Clone)]
pub struct Value {
    pub var: Var,
    pub ty: Ty,
    pub start: Var,
    pub end: Var,
}

/// A statement. Whether it binds its variable is known only when its block is complete.
pub enum Line {
    Do(TokenStream),
    /// It runs even if its value is not used.
    Let(Var, TokenStream),
    /// It is left out if its value is not used.
    Offset(Var, TokenStream),
}

/// How an alternative hands on its value, or goes round again.
pub enum Exit<'e> {
    Value,
    Loop(&'e mut Loop),
    Machine(&'e mut Machine),
}

/// A production that is being written.
pub struct Run {
    pub stack: Vec<Value>,
    pub lines: Vec<Line>,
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

    pub fn variable(&mut self, stem: &str) -> Var {
        let name = hidden(&format!("{stem}_{}", self.variables.len()));
        self.variables.push(Variable { name, used: false });
        Var(self.variables.len() - 1)
    }

    pub fn read(&mut self, var: Var) -> Ident {
        self.variables[var.0].used = true;
        self.variables[var.0].name.clone()
    }

    pub fn is_used(&self, var: Var) -> bool {
        self.variables[var.0].used
    }

    pub fn parameters(&mut self, types: &[Ty]) -> Vec<Value> {
        let value = |ty: &Ty| Value {
            var: self.variable("value"),
            ty: ty.clone(),
            start: self.variable("start"),
            end: self.variable("end"),
        };
        types.iter().map(value).collect()
    }

    /// Values as arguments or as patterns, each with its offsets.
    pub fn pass(&mut self, values: &[Value]) -> Vec<TokenStream> {
        let triple = |value: &Value| {
            let parts = [value.var, value.start, value.end].map(|var| self.read(var));
            quote!((#(#parts),*))
        };
        values.iter().map(triple).collect()
    }

    pub fn declare(&mut self, values: &[Value]) -> Vec<TokenStream> {
        let functions = self.functions;
        let types = values.iter().map(|value| functions.passed_type(&value.ty));
        self.pass(values)
            .into_iter()
            .zip(types)
            .map(|(pattern, ty)| quote!(#pattern: #ty))
            .collect()
    }

    pub fn block(&self, lines: Vec<Line>, last: &TokenStream) -> TokenStream {
        let statements = lines.into_iter().map(|line| match line {
            Line::Let(var, code) | Line::Offset(var, code) if self.is_used(var) => {
                let name = &self.variables[var.0].name;
                quote!(let #name = #code;)
            }
            Line::Let(_, code) => quote!(let _ = #code;),
            Line::Do(code) => code,
            Line::Offset(..) => TokenStream::new(),
        });
        quote!({ #(#statements)* #last })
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
        let is_peeled = functions.forms.is_peeled(rule);
        let is_large = count > 1 && functions.forms.is_large(rule);
        let outlines = is_peeled || is_large && !matches!(exit, Exit::Loop(_));
        let default = functions.default_production(rule);
        let arm = |index| {
            let lookahead =
                if Some(index) == default { Lookahead::Unseen } else { Lookahead::Seen };
            let run = Run { stack: stack.to_vec(), lines: Vec::new() };
            let block =
                self.production(ProductionRef { rule, index }, run, lookahead, min, then, exit);
            if is_peeled && functions.bnf.rules[rule].productions[index].calls().next().is_some() {
                quote!(__ll1::apart(|| __ll1::Ok(#block)))
            } else if outlines {
                outlined(&block)
            } else {
                block
            }
        };
        let arms: Vec<TokenStream> = (0..count).map(arm).collect();
        if outlines {
            let choice = functions.choose(rule, arms, min, &quote!(__ll1::Err(__ll1::Failed)));
            quote!(#choice?)
        } else {
            functions.choose(rule, arms, min, &quote!(return __ll1::Err(__ll1::Failed)))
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
        let last = match jump.and_then(|jump| {
            Some((production.steps[jump].as_call()?, &production.steps[jump + 1..]))
        }) {
            None => {
                self.reduce_all(then, &mut run);
                self.finish(&run.stack[0], exit)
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

    fn finish(&mut self, value: &Value, exit: &mut Exit) -> TokenStream {
        let name = self.read(value.var);
        match exit {
            Exit::Value => quote!(#name),
            Exit::Loop(_) => quote!(break #name),
            Exit::Machine(machine) => machine.done(&value.ty, &quote!(#name)),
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
        for (position, step) in functions.bnf.production(at).steps[..count].iter().enumerate() {
            match step {
                Step::Token(terminal, _) => {
                    let (start, stem) = (
                        self.start_here(run),
                        functions.context.kinds[*terminal].to_string().to_lowercase(),
                    );
                    let ty = &functions.context.shapes.terminals[*terminal];
                    self.push(run, &stem, functions.read_token(*terminal, lookahead), ty, start);
                    lookahead = Lookahead::Unseen;
                }
                Step::Call(call) => {
                    self.call(
                        call,
                        functions.flow.nesting.contains(&Site { production: at, position }),
                        run,
                        min,
                    );
                    lookahead = Lookahead::Unseen;
                }
                Step::Reduce(reduce) => self.reduce(reduce, run),
                Step::Unchained(operators, level) => {
                    let mut banned = TerminalSet::default();
                    let same_level = functions
                        .bnf
                        .productions_of(*operators)
                        .filter(|(_, other)| other.level == Some(*level));
                    same_level.for_each(|(_, other)| {
                        banned.add(&functions.context.analysed.table.sets.first_of(&other.steps))
                    });
                    let banned = functions.pattern(&banned);
                    run.lines.push(Line::Do(quote!(if let #banned = self.input.peek() { return __ll1::Err(__ll1::Failed); })));
                }
            }
        }
    }

    fn call(&mut self, call: &Call, nests: bool, run: &mut Run, inherited: Option<&Ident>) {
        let functions = self.functions;
        let callee = &functions.bnf.rules[call.rule];
        let (inputs, start) = self.take_inputs(call.rule, run);
        let code = if functions.forms.of_rule(call.rule) == Form::Inline {
            self.rule(
                call.rule,
                inputs,
                inherited.filter(|_| call.min == Min::Inherited),
                &mut Exit::Value,
            )
        } else {
            let min = functions.takes_min(call.rule).then(|| match (call.min, inherited) {
                (Min::Operand { level, .. }, _) => quote!(#level),
                (Min::Inherited, Some(min)) => quote!(#min),
                _ => quote!(0),
            });
            let (function, arguments) = (functions.function(call.rule), self.pass(&inputs));
            quote!(self.#function(#(#arguments,)* #min)?)
        };
        run.lines.extend(nests.then(|| Line::Do(quote!(self.input.enter()?;))));
        self.push(run, &functions.names[call.rule], code, &callee.output, start);
        run.lines.extend(nests.then(|| Line::Do(quote!(self.input.leave();))));
    }

    /// Pops the values that `rule` goes on from, and gives them with where its own value starts.
    pub fn take_inputs(&mut self, rule: NonterminalId, run: &mut Run) -> (Vec<Value>, Var) {
        let inputs =
            run.stack.split_off(run.stack.len() - self.functions.bnf.rules[rule].inputs.len());
        let start = inputs.first().map(|first| first.start).unwrap_or_else(|| self.start_here(run));
        (inputs, start)
    }

    pub fn start_here(&mut self, run: &mut Run) -> Var {
        let start = self.variable("start");
        run.lines.push(Line::Offset(start, quote!(self.input.start())));
        start
    }

    pub fn end_here(&mut self, run: &mut Run) -> Var {
        let end = self.variable("end");
        run.lines.push(Line::Offset(end, quote!(self.input.end())));
        end
    }

    fn push(&mut self, run: &mut Run, stem: &str, code: TokenStream, ty: &Ty, start: Var) {
        let var = self.variable(stem);
        run.lines.push(Line::Let(var, code));
        let end = self.end_here(run);
        run.stack.push(Value { var, ty: ty.clone(), start, end });
    }
}

/// Gives one alternative of a large rule a frame of its own. A debug build shares no stack slots
/// between the arms of a `match`; an optimised one inlines this again.
pub fn outlined(block: &TokenStream) -> TokenStream {
    quote!((|| -> __ll1::Parsed<_> { __ll1::Ok(#block) })())
}

impl Functions<'_> {
    pub fn passed_type(&self, ty: &Ty) -> TokenStream {
        let ty = self.ty(ty);
        quote!((#ty, __ll1::usize, __ll1::usize))
    }

    pub fn pattern(&self, terminals: &TerminalSet) -> TokenStream {
        let kinds = terminals.iter().map(|terminal| self.context.kind(terminal));
        quote!(#(#kinds)|*)
    }

    /// The production that is taken when no other is selected.
    pub fn default_production(&self, rule: NonterminalId) -> Option<usize> {
        let (prediction, sets) = (&self.predictions[rule], &self.context.analysed.table.sets);
        if prediction.arms.len() == 1 {
            return Some(0);
        }
        let checks_for_itself = |index: &usize| {
            let steps = &self.bnf.rules[rule].productions[*index].steps;
            let leads_with_rule = matches!(steps[0].symbol(), Some(lead @ Symbol::Rule(_)) if !sets.is_nullable(lead));
            leads_with_rule && prediction.arms[*index].len() > MOST_TOKENS_SPELLED_OUT
        };
        prediction.empty.or_else(|| {
            (0..prediction.arms.len())
                .filter(checks_for_itself)
                .max_by_key(|&index| prediction.arms[index].len())
        })
    }

    /// Selects among the code of a rule's productions.
    pub fn choose(
        &self,
        rule: NonterminalId,
        mut arms: Vec<TokenStream>,
        min: Option<&Ident>,
        fail: &TokenStream,
    ) -> TokenStream {
        let (prediction, default) = (&self.predictions[rule], self.default_production(rule));
        if arms.len() == 1 {
            return arms.remove(0);
        }
        let otherwise = default.map_or(fail, |index| &arms[index]);
        let others = || (0..arms.len()).filter(|&index| Some(index) != default);
        let selected: Vec<usize> =
            others().filter(|&index| !prediction.arms[index].is_empty()).collect();
        let patterns = selected.iter().map(|&index| {
            let (pattern, level) = (
                self.pattern(&prediction.arms[index]),
                self.bnf.rules[rule].productions[index].level,
            );
            let guard = level.zip(min).map(|(level, min)| quote!(if #min <= #level));
            quote!(#pattern #guard)
        });
        if prediction.asks.is_empty() {
            let bodies = selected.iter().map(|&index| &arms[index]);
            return quote!(match self.input.peek() { #(#patterns => #bodies,)* _ => #otherwise });
        }
        let (asks, id, choice) = (self.pattern(&prediction.asks), number(rule.0), hidden("choice"));
        let (choices, indices, bodies) = (
            selected.iter().map(|&index| number(index)),
            others().map(number),
            others().map(|index| &arms[index]),
        );
        quote!({
            let #choice = match self.input.peek() {
                #asks => self.input.ask(__ll1::RuleId(#id))?,
                #(#patterns => #choices,)*
                _ => __ll1::u32::MAX,
            };
            match #choice { #(#indices => #bodies,)* _ => #otherwise }
        })
    }
}
