//! A long alternative of a large rule, as a function of its own: `parse_stat_while`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::body::{Arm, Body};
use super::exit::Exit;
use super::names;
use super::variables::{braced, variables_of};
use crate::bnf::{Min, Site, Step};
use crate::codegen::hidden;

impl Body<'_> {
    /// Writes the function, and gives the arm that calls it. It takes the variables that it reads.
    pub fn outlined(&mut self, arm: Arm, exit: &mut Exit) -> TokenStream {
        let functions = self.functions;
        let (rule, production) =
            (&functions.bnf.rules[arm.at.rule], functions.bnf.production(arm.at));
        let jump = functions.flow.jump(arm.at.rule, production);
        if let (Exit::Loop(_), None) = (&exit, jump) {
            let call = self.outlined(arm, &mut Exit::Parsed);
            return quote!(break #call?);
        }
        let own = names::of_production(functions.context, functions.bnf, production);
        let owner = names::word(functions.context.grammar.name(rule.owner));
        let name =
            hidden(&format!("parse_{}", self.extras.namer.unique(&format!("{owner}_{own}"))));

        let outer = variables_of(arm.stack);
        let reads: Vec<_> = outer.iter().map(|&(var, _)| self.variables.reads(var)).collect();
        let frames = |exit: &Exit| match exit {
            Exit::Trampoline(trampoline) => trampoline.frames.all.len(),
            _ => 0,
        };
        let frames_before = frames(exit);
        let body = braced(&self.arm(arm, exit));

        let (mut arguments, mut types) = (Vec::new(), Vec::new());
        if let Exit::Trampoline(trampoline) = &*exit
            && frames(exit) > frames_before
        {
            let stack = &trampoline.frames.stack;
            arguments.push(self.functions.local("pending"));
            types.push(quote!(&mut #stack<'src>));
        }
        for (&(var, ty), before) in outer.iter().zip(reads) {
            if self.variables.reads(var) > before {
                arguments.push(self.variables.read(var));
                types.push(functions.type_or_offset(ty));
            }
        }
        let steps = &production.steps[..jump.unwrap_or(production.steps.len())];
        let inherits =
            steps.iter().filter_map(Step::as_call).any(|call| call.min == Min::Inherited);
        let mut sites = (0..steps.len()).map(|position| Site { production: arm.at, position });
        let notes = sites.any(|site| functions.notes_rest(site));
        if let Some(min) = arm.min.filter(|_| inherits || notes) {
            arguments.push(min.clone());
            types.push(quote!(__ll1::u32));
        }
        let output = match exit {
            Exit::Loop(round) => round.carried_type.to_token_stream(),
            Exit::Trampoline(trampoline) => trampoline.next_type.clone(),
            _ => functions.ty(&rule.output),
        };
        self.extras.methods.push(quote! {
            #[inline]
            fn #name(&mut self, #(#arguments: #types),*) -> __ll1::Parsed<#output> #body
        });
        quote!(self.#name(#(#arguments),*))
    }
}
