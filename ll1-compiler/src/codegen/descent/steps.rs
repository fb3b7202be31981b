//! Writes the steps of a production as statements.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::body::Body;
use super::classes::take_effect;
use super::exit::Exit;
use super::forms::Form;
use super::tokens::Lookahead;
use super::variables::{Block, Line, Value, Var, braced};
use crate::bnf::{Call, Min, NonterminalId, ProductionRef, Site, Step};
use crate::grammar::TerminalId;

impl Body<'_> {
    /// Writes the first `count` steps of a production.
    pub fn steps(
        &mut self,
        at: ProductionRef,
        count: usize,
        block: &mut Block,
        mut lookahead: Lookahead,
        min: Option<&Ident>,
    ) {
        for (position, step) in self.functions.bnf.production(at).steps[..count].iter().enumerate()
        {
            let site = Site { production: at, position };
            if !self.functions.forms.moved.contains(&site) {
                self.step(site, block, lookahead, min);
            }
            // An effect may change the class of the token that the `match` has seen.
            if step.symbol().is_some() || matches!(step, Step::Effect(_)) {
                lookahead = Lookahead::Unseen;
            }
        }
    }

    fn step(&mut self, site: Site, block: &mut Block, lookahead: Lookahead, min: Option<&Ident>) {
        let functions = self.functions;
        let is_done_by_call = || {
            let before = site.position.checked_sub(1);
            before.is_some_and(|position| functions.is_put_in_list(Site { position, ..site }))
        };
        match &functions.bnf.production(site.production).steps[site.position] {
            Step::Token(terminal, _) => {
                self.token(*terminal, block, lookahead);
                block.lines.extend(functions.enter_gap(site).map(Line::Do));
                block.lines.extend(functions.lex_after(site, min).map(Line::Do));
            }
            Step::Call(call) => {
                let nests = functions.flow.nesting.contains(&site);
                block.lines.extend(nests.then(|| Line::Do(quote!(self.enter()?;))));
                let (push, pop) = functions.note_caller(site, min).unzip();
                block.lines.extend(push.map(Line::Do));
                self.call(call, site, block, lookahead, min.filter(|_| call.min == Min::Inherited));
                block.lines.extend(pop.map(Line::Do));
                block.lines.extend(nests.then(|| Line::Do(quote!(self.leave();))));
            }
            Step::Reduce(_) if is_done_by_call() => {
                if let (Some(item), Some(list)) = (block.stack.pop(), block.stack.last_mut()) {
                    list.end = item.end;
                }
            }
            Step::Reduce(reduce) => self.reduce(reduce, block),
            Step::Effect(effect) => block.lines.push(Line::Do(take_effect(*effect))),
            Step::Unchained(operators, level) => {
                block.lines.push(Line::Do(functions.refuse_level(site, *operators, *level, min)));
            }
        }
    }

    fn token(&mut self, terminal: TerminalId, block: &mut Block, lookahead: Lookahead) {
        let context = self.functions.context;
        let start = self.variables.start_here(block);
        let var = self.variables.fresh(&context.kinds[terminal].to_string().to_lowercase());
        block.lines.extend(self.functions.read_token(terminal, var, lookahead));
        self.variables.push(block, var, &context.shapes.terminals[terminal], start);
    }

    fn call(
        &mut self,
        call: &Call,
        site: Site,
        block: &mut Block,
        lookahead: Lookahead,
        min: Option<&Ident>,
    ) {
        let (functions, rule) = (self.functions, &self.functions.bnf.rules[call.rule]);
        let (inputs, start) = self.take_inputs(call.rule, block);
        let is_straight = rule.productions.len() == 1 && !functions.flow.tails.is_cyclic(call.rule);
        let var = match functions.forms.of_rule(call.rule) {
            Form::List => {
                let round = self.list_round(call.rule, &inputs);
                block.lines.push(Line::Do(quote!(loop #round)));
                inputs[0].var
            }
            Form::Inline if is_straight => {
                let (only, count) =
                    (ProductionRef { rule: call.rule, index: 0 }, rule.productions[0].steps.len());
                let below = std::mem::replace(&mut block.stack, inputs);
                self.steps(only, count, block, lookahead, min);
                std::mem::replace(&mut block.stack, below)[0].var
            }
            Form::Inline => {
                let code = self.rule(call.rule, &inputs, min, &mut Exit::Value);
                let var = self.variables.fresh(functions.short_name(call.rule));
                block.lines.push(Line::Let(var, code));
                var
            }
            _ => {
                let mut arguments = self.variables.pass(&inputs);
                arguments.extend(functions.takes_min(call.rule).then(|| level(call, min)));
                let function = functions.function(call.rule);
                let var = self.variables.fresh(functions.short_name(call.rule));
                block.lines.push(if functions.is_put_in_list(site) {
                    let push = functions.push_function(call.rule);
                    Line::Do(quote!(self.#function(#(#arguments,)* Self::#push)?;))
                } else {
                    arguments.extend(functions.keep(call.rule, &quote!(Self)));
                    Line::Try(var, quote!(self.#function(#(#arguments),*)))
                });
                var
            }
        };
        self.variables.push(block, var, &rule.output, start);
    }

    /// The body of a list's loop. `item ("," item)*` is written with its item once:
    ///
    /// ```text
    /// loop { push(item); match peek() { COMMA => bump(), _ => break } }
    /// ```
    fn list_round(&mut self, rule: NonterminalId, list: &[Value]) -> TokenStream {
        let mut block = self.variables.open(list);
        if let Some(&item) = self.functions.forms.items.get(&rule) {
            for position in [item.position, item.position + 1] {
                self.step(Site { position, ..item }, &mut block, Lookahead::Unseen, None);
            }
        }
        let decision = self.decide(rule, &block.stack, None, &[], &mut Exit::List);
        braced(&self.variables.close(block, &decision))
    }

    /// Pops the values that `rule` goes on from, and gives them with where its own value starts.
    pub fn take_inputs(&mut self, rule: NonterminalId, block: &mut Block) -> (Vec<Value>, Var) {
        let count = self.functions.bnf.rules[rule].inputs.len();
        let inputs = block.stack.split_off(block.stack.len() - count);
        let start = inputs.first().map(|first| first.start);
        (inputs, start.unwrap_or_else(|| self.variables.start_here(block)))
    }
}

/// The loosest level that a call may take.
fn level(call: &Call, inherited: Option<&Ident>) -> TokenStream {
    match (call.min, inherited) {
        (Min::Operand { level, .. }, _) => quote!(#level),
        (_, Some(min)) => quote!(#min),
        _ => quote!(0),
    }
}
