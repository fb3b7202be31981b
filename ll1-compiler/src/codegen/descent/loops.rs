//! A rule that calls itself last, as a loop. What waits for that call goes on a stack on the heap.
//!
//! In `S -> "a" S | "b"` the first alternative cannot build its node before the inner `S` is there.
//! It leaves a frame with what it has so far, and goes round. Then the frames are unwound:
//!
//! ```text
//! let mut awaited = loop {
//!     match peek() {
//!         A => pending.push(Waiting0(bump())),
//!         B => break S::B(bump()),
//!     }
//! };
//! while let Some(Waiting0(a)) = pending.pop() { awaited = S::A(a, awaited) }
//! ```
//!
//! In a loop of operators nothing waits: each round replaces the left operand.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::body::Body;
use super::exit::{Exit, Frame, Frames, Loop};
use super::forms::keeps_nothing;
use super::variables::{Block, Line, Value, braced, tuple, variables_of};
use crate::bnf::{NonterminalId, Role, Step};
use crate::codegen::hidden;

impl Body<'_> {
    /// `exit` is that of the whole loop: a value, bare or in a `Parsed`.
    pub fn repeat(
        &mut self,
        rule: NonterminalId,
        inputs: &[Value],
        min: Option<&Ident>,
        exit: &Exit,
    ) -> TokenStream {
        let functions = self.functions;
        let members = &functions.flow.tails.members[functions.flow.tails.rank(rule)];
        let extends_one =
            inputs.len() == 1 && keeps_nothing(functions.bnf, functions.flow, members);
        let mut outer = self.variables.open(&[]);
        let mut stack = self.variables.parameters(&functions.bnf.rules[rule].inputs);
        let mut head = self.variables.open(&[]);
        if extends_one {
            (stack[0].start, stack[0].end) = (inputs[0].start, self.variables.end_here(&mut head));
        }
        if functions.bnf.rules[rule].role == Role::Operators {
            self.variables.label(stack[0].var, "lhs");
        }
        let types = stack.iter().flat_map(|value| [Some(&value.ty), None, None]);
        let types = types.take(if extends_one { 1 } else { usize::MAX });
        let mut round = Loop {
            carried: Vec::new(),
            carried_type: tuple(&types.map(|ty| functions.type_or_offset(ty)).collect::<Vec<_>>()),
            extends_one,
            is_split: functions.forms.is_large(rule),
            frames: Frames::new(functions.camel_name(rule)),
        };
        round.carried = round.vars(&stack);
        let initial = self.variables.read_all(&round.vars(inputs));
        let carried = self.variables.read_all(&round.carried);
        outer.lines.push(Line::Do(quote!(#(let mut #carried = #initial;)*)));

        let mut decision = self.decide(rule, &stack, min, &[], &mut Exit::Loop(&mut round));
        if round.is_split {
            let carried = tuple(&carried);
            head.lines.push(Line::Do(quote!(#carried = #decision?;)));
            decision = TokenStream::new();
        }
        let body = braced(&self.variables.close(head, &decision));
        let value = self.unwind(&round.frames, quote!(loop #body), &mut outer);
        let last = if matches!(exit, Exit::Parsed) { quote!(__ll1::Ok(#value)) } else { value };
        self.variables.close(outer, &last)
    }

    /// The value of `innermost`, once each frame that waits for it has had it.
    fn unwind(
        &mut self,
        frames: &Frames,
        innermost: TokenStream,
        block: &mut Block,
    ) -> TokenStream {
        if frames.all.is_empty() {
            return innermost;
        }
        self.extras.types.push(frames.definition(&TokenStream::new()));
        let [pending, awaited, frame] =
            ["pending", "awaited", "frame"].map(|it| self.functions.local(it));
        let arms = frames.all.iter().map(|frame| {
            let (pattern, name, result) =
                (frames.constructor(frame), &frame.awaited.0, &frame.result.0);
            quote!(#pattern => { let #name = #awaited; #result })
        });
        let stack = &frames.stack;
        block.lines.push(Line::Do(quote! {
            let #pending = &mut #stack::empty();
            let mut #awaited = #innermost;
            while let __ll1::Some(#frame) = #pending.pop() {
                #awaited = match #frame { #(#arms)* };
            }
        }));
        quote!(#awaited)
    }

    pub fn go_round(
        &mut self,
        rule: NonterminalId,
        waiting: &[Step],
        block: &mut Block,
        round: &mut Loop,
    ) -> TokenStream {
        let inputs = self.leave_waiting(rule, waiting, block, &mut round.frames);
        let (carried, new) = if round.extends_one {
            block.stack = inputs;
            (self.variables.read_all(&round.carried), self.variables.result(block))
        } else {
            let new = self.variables.read_all(&round.vars(&inputs));
            (self.variables.read_all(&round.carried), tuple(&new))
        };
        if round.is_split {
            return quote!(__ll1::Ok(#new));
        }
        if !carried.is_empty() {
            let carried = tuple(&carried);
            block.lines.push(Line::Do(quote!(#carried = #new;)));
        }
        TokenStream::new()
    }

    /// Takes the inputs of a jump to `rule`, and leaves a frame for the steps that wait for it.
    pub fn leave_waiting(
        &mut self,
        rule: NonterminalId,
        waiting: &[Step],
        block: &mut Block,
        frames: &mut Frames,
    ) -> Vec<Value> {
        let (functions, output) = (self.functions, &self.functions.bnf.rules[rule].output);
        let (inputs, start) = self.take_inputs(rule, block);
        if waiting.is_empty() {
            return inputs;
        }
        let var = self.variables.fresh(functions.short_name(rule));
        let mut candidates = variables_of(&block.stack);
        candidates
            .extend(candidates.iter().all(|(other, _)| *other != start).then_some((start, None)));
        let reads: Vec<_> = candidates.iter().map(|&(var, _)| self.variables.reads(var)).collect();

        let mut later = self.variables.open(&block.stack);
        self.variables.push(&mut later, var, output, start);
        self.reduce_all(waiting, &mut later);
        let (result, ty) = (self.variables.result(&mut later), later.stack[0].ty.clone());
        let mut frame = Frame {
            variant: hidden(&format!("Waiting{}", frames.all.len())),
            kept: Vec::new(),
            types: Vec::new(),
            borrows: false,
            awaited: (self.variables.read(var), output.clone()),
            result: (self.variables.close(later, &result), ty),
        };
        for (&(var, ty), before) in candidates.iter().zip(reads) {
            if self.variables.reads(var) > before {
                frame.kept.push(self.variables.read(var));
                frame.types.push(functions.type_or_offset(ty));
                frame.borrows |= ty.is_some_and(|ty| functions.context.shapes.borrows(ty));
            }
        }
        let (pending, constructor) = (self.functions.local("pending"), frames.constructor(&frame));
        block.lines.push(Line::Do(quote!(#pending.push(#constructor);)));
        frames.all.push(frame);
        inputs
    }
}
