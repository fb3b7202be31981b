//! A rule that calls itself last, as a loop. What waits for that call goes on a stack on the heap.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::body::{Body, Exit, Lookahead, outlined};
use super::forms::keeps_nothing;
use super::variables::{Line, Run, Value, Var};
use crate::bnf::{NonterminalId, ProductionRef, Step};
use crate::codegen::hidden;
use crate::shape::Ty;

pub struct Loop {
    /// The variables that change from round to round.
    carried: Vec<Var>,
    /// Whether it only ever extends one value, whose start then never changes.
    extends_one: bool,
    frames: Vec<Frame>,
    id: usize,
}

/// An alternative that waits for the value of its last symbol.
pub struct Frame {
    /// What it keeps meanwhile, and the types of that.
    pub kept: Vec<Ident>,
    pub types: Vec<TokenStream>,
    pub borrows: bool,
    /// The value that it waits for.
    pub awaited: (Ident, Ty),
    /// Its own value, from those.
    pub result: (TokenStream, Ty),
}

impl Loop {
    fn vars(&self, values: &[Value]) -> Vec<Var> {
        match values {
            [only] if self.extends_one => vec![only.var],
            _ => values.iter().flat_map(|value| [value.var, value.start, value.end]).collect(),
        }
    }

    fn variant(&self, index: usize) -> Ident {
        hidden(&format!("Waiting{index}"))
    }
}

impl Body<'_> {
    pub fn repeat(
        &mut self,
        rule: NonterminalId,
        inputs: Vec<Value>,
        min: Option<&Ident>,
    ) -> TokenStream {
        let functions = self.functions;
        let members = &functions.flow.tails.members[functions.flow.tails.rank(rule)];
        let extends_one =
            inputs.len() == 1 && keeps_nothing(functions.bnf, functions.flow, members);
        let mut round =
            Loop { carried: Vec::new(), extends_one, frames: Vec::new(), id: rule.0 as usize };
        let mut head =
            Run { stack: self.parameters(&functions.bnf.rules[rule].inputs), lines: Vec::new() };
        if extends_one {
            (head.stack[0].start, head.stack[0].end) = (inputs[0].start, self.end_here(&mut head));
        }
        round.carried = round.vars(&head.stack);
        let initial: Vec<Ident> =
            round.vars(&inputs).into_iter().map(|var| self.read(var)).collect();
        let carried: Vec<Ident> = round.carried.iter().map(|&var| self.read(var)).collect();
        let decision = match functions.forms.is_large(rule) {
            true => self.outlined_round(rule, &head.stack, min, &round),
            false => self.decide(rule, &head.stack, min, &[], &mut Exit::Loop(&mut round)),
        };
        let body = self.block(head.lines, &decision);
        let rounds = quote!(#(let mut #carried = #initial;)*);
        if round.frames.is_empty() {
            return quote!({ #rounds loop #body });
        }
        let (pending, value, frames) =
            (hidden("pending"), hidden("value"), hidden(&format!("__Frame{}", round.id)));
        let variants: Vec<Ident> =
            (0..round.frames.len()).map(|index| round.variant(index)).collect();
        self.definitions.push(frame_enum(&frames, &variants, &round.frames, &TokenStream::new()));
        let arms = round.frames.iter().zip(&variants).map(|(frame, variant)| {
            let (kept, awaited, result) = (&frame.kept, &frame.awaited.0, &frame.result.0);
            quote!(#frames::#variant(#(#kept),*) => { let #awaited = #value; #result })
        });
        let frame = hidden("frame");
        quote!({
            let mut #pending = __ll1::Pending::EMPTY;
            #rounds
            let mut #value = loop #body;
            while let __ll1::Some(#frame) = #pending.pop() {
                #value = match #frame { #(#arms)* };
            }
            #value
        })
    }

    /// One round of a large loop in which nothing waits, with a frame for each alternative.
    fn outlined_round(
        &mut self,
        rule: NonterminalId,
        stack: &[Value],
        min: Option<&Ident>,
        round: &Loop,
    ) -> TokenStream {
        let functions = self.functions;
        let default = functions.default_production(rule);
        let arm = |(at, production): (ProductionRef, _)| {
            let jump = functions.flow.jump(rule, production);
            let lookahead =
                if Some(at.index) == default { Lookahead::Unseen } else { Lookahead::Seen };
            let mut run = Run { stack: stack.to_vec(), lines: Vec::new() };
            self.steps(at, jump.unwrap_or(production.steps.len()), &mut run, lookahead, min);
            let vars = if jump.is_some() { round.vars(&run.stack) } else { vec![run.stack[0].var] };
            let names: Vec<Ident> = vars.into_iter().map(|var| self.read(var)).collect();
            let block = self.block(run.lines, &quote!((#(#names),*)));
            let outlined = outlined(&block);
            match (jump, production.steps.is_empty()) {
                (Some(_), _) => outlined,
                (None, true) => quote!(break #block),
                (None, false) => quote!(break #outlined?),
            }
        };
        let arms = functions.bnf.productions_of(rule).map(arm).collect();
        let choice = functions.choose(rule, arms, min, &quote!(__ll1::Err(__ll1::Failed)));
        let carried: Vec<Ident> = round.carried.iter().map(|&var| self.read(var)).collect();
        quote!((#(#carried),*) = #choice?;)
    }

    pub fn go_round(
        &mut self,
        rule: NonterminalId,
        waiting: &[Step],
        run: &mut Run,
        round: &mut Loop,
    ) -> TokenStream {
        let (inputs, frame) = self.leave_waiting(rule, waiting, run);
        if let Some(frame) = frame {
            let (pending, frames) = (hidden("pending"), hidden(&format!("__Frame{}", round.id)));
            let (variant, kept) = (round.variant(round.frames.len()), &frame.kept);
            run.lines.push(Line::Do(quote!(#pending.push(#frames::#variant(#(#kept),*));)));
            round.frames.push(frame);
        }
        let changed =
            round.carried.iter().zip(round.vars(&inputs)).filter(|(carried, new)| *carried != new);
        let (carried, new): (Vec<Ident>, Vec<Ident>) =
            changed.map(|(&carried, new)| (self.read(carried), self.read(new))).unzip();
        let assignment = (!carried.is_empty()).then(|| quote!((#(#carried),*) = (#(#new),*);));
        quote!(#assignment continue)
    }

    /// Takes the inputs of a jump to `rule`, and makes a frame of the steps that wait for it.
    pub fn leave_waiting(
        &mut self,
        rule: NonterminalId,
        waiting: &[Step],
        run: &mut Run,
    ) -> (Vec<Value>, Option<Frame>) {
        let functions = self.functions;
        let (inputs, start) = self.take_inputs(rule, run);
        if waiting.is_empty() {
            return (inputs, None);
        }
        let (var, ty) =
            (self.variable(&functions.names[rule]), functions.bnf.rules[rule].output.clone());
        let mut later = Run { stack: run.stack.clone(), lines: Vec::new() };
        let end = self.end_here(&mut later);
        later.stack.push(Value { var, ty: ty.clone(), start, end });
        self.reduce_all(waiting, &mut later);
        let result = self.result(later.stack[0].var, &mut later.lines);
        let result = (self.block(later.lines, &result), later.stack[0].ty.clone());

        let mut frame = Frame {
            kept: Vec::new(),
            types: Vec::new(),
            borrows: false,
            awaited: (self.read(var), ty),
            result,
        };
        let values = run.stack.iter().map(|value| (value.var, Some(&value.ty)));
        let offsets = run
            .stack
            .iter()
            .flat_map(|value| [value.start, value.end])
            .chain([start])
            .map(|var| (var, None));
        for (var, ty) in values.chain(offsets) {
            if self.is_used(var) && !frame.kept.contains(&self.read(var)) {
                frame.kept.push(self.read(var));
                frame.types.push(ty.map_or(quote!(__ll1::usize), |ty| functions.ty(ty)));
                frame.borrows |= ty.is_some_and(|ty| functions.context.shapes.borrows(ty));
            }
        }
        (inputs, Some(frame))
    }
}

pub fn frame_enum(
    name: &Ident,
    variants: &[Ident],
    frames: &[Frame],
    more: &TokenStream,
) -> TokenStream {
    let lifetime = frames.iter().any(|frame| frame.borrows).then(|| quote!(<'src>));
    let types = frames.iter().map(|frame| &frame.types).map(|types| quote!(#(#types),*));
    quote!(enum #name #lifetime { #(#variants(#types),)* #more })
}
