//! The recursive predictive parser: one function for each rule, a `match` on the lookahead in each.

mod actions;
mod arena_lists;
mod body;
mod classes;
mod entry;
mod exit;
mod fallible;
mod forms;
mod gaps;
mod items;
mod loops;
mod names;
mod outline;
mod parser;
mod select;
mod steps;
mod tokens;
mod trampoline;
mod values;
mod variables;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::types::Scope;
use super::{Context, hidden, number};
use crate::analysis::Flow;
use crate::bnf::{Bnf, NonterminalId, Op, Role, Step};
use crate::index::IdVec;
use crate::shape::Ty;
use crate::shape::names::{Namer, upper_camel};
use crate::table::asking_rules;
use body::{Body, Extras};
use exit::Exit;
use forms::{Form, Forms};
use variables::braced;

pub struct Functions<'a> {
    context: &'a Context<'a>,
    bnf: &'a Bnf,
    flow: &'a Flow,
    /// Whether a call of the rule must note what comes after it.
    asking: IdVec<NonterminalId, bool>,
    forms: Forms,
    /// Whether the rule's function is told where its value goes.
    takes_put: IdVec<NonterminalId, bool>,
    /// In snake case, and unique.
    names: IdVec<NonterminalId, String>,
    /// In camel case, and unique.
    camel_names: IdVec<NonterminalId, String>,
    /// The item type of each stack of open lists.
    lists: Vec<Ty>,
}

impl<'a> Functions<'a> {
    pub fn new(context: &'a Context<'a>, flow: &'a Flow) -> Self {
        let bnf = &context.analysed.table.bnf;
        let (names, mut namer) =
            (names::of_rules(context, bnf, &mut Namer::default()), Namer::default());
        let camel_names = names.map(|name| namer.unique(&upper_camel(name)));
        let mut lists = Vec::new();
        for step in bnf.productions().flat_map(|(_, production)| &production.steps) {
            if let Step::Reduce(reduce) = step
                && let (Op::OpenList, Ty::OpenList(item)) = (reduce.op, &reduce.output)
                && !lists.contains(&**item)
            {
                lists.push((**item).clone());
            }
        }
        let forms = Forms::of(bnf, flow, &|rule| recovers(context, bnf, rule));
        // Where the lexer goes by context, every token asks what can come.
        let asking = match context.analysed.lexer.rivals {
            Some(_) => bnf.rules.map(|_| true),
            None => asking_rules(&context.analysed.table),
        };
        let takes_put = bnf.rules.map(|_| false);
        let mut this =
            Self { context, bnf, flow, asking, forms, takes_put, names, camel_names, lists };
        this.find_items();
        this
    }

    /// The parser's functions, and the types that only they use.
    pub fn rules(&self) -> TokenStream {
        let (mut functions, mut extras) = (Vec::new(), Extras::default());
        for name in self.names.values() {
            extras.namer.unique(name);
        }
        for rule in self.bnf.rules.ids().filter(|&rule| self.forms.of_rule(rule) == Form::Function)
        {
            functions.push(self.rule_function(rule, &mut extras));
            functions.append(&mut extras.methods);
        }
        for states in &self.forms.trampolines {
            functions.push(self.trampoline(states, &mut extras));
        }
        let (rules, types) = (self.parser_impl(&quote!(#(#functions)*)), extras.types);
        quote!(#rules #(#types)*)
    }

    /// All that holds expressions of the user's, and the parser's struct, which that needs.
    pub fn users_code(&self) -> TokenStream {
        let tokens = self.parser_impl(&self.token_functions());
        [self.parser_struct(), tokens, self.actions()].into_iter().collect()
    }

    fn rule_function(&self, rule: NonterminalId, extras: &mut Extras) -> TokenStream {
        let mut body = Body::new(self, extras);
        let inputs = body.variables.parameters(&self.bnf.rules[rule].inputs);
        let min = self.takes_min(rule).then(|| self.local("min"));
        let put = self.takes_put[rule].then(|| self.local("put"));
        let mut exit = if put.is_some() { Exit::Put } else { Exit::Parsed };
        let code = braced(&body.rule(rule, &inputs, min.as_ref(), &mut exit));
        let mut parameters = body.declare(&inputs);
        parameters.extend(min.iter().map(|min| quote!(#min: __ll1::u32)));
        let (name, output) = (self.function(rule), self.ty(&self.bnf.rules[rule].output));
        let signature = match &put {
            None => quote!((&mut self, #(#parameters),*) -> __ll1::Parsed<#output>),
            Some(put) => quote! {
                <__R>(
                    &mut self,
                    #(#parameters,)*
                    #put: impl ::core::ops::Fn(&mut Self, #output) -> __R + ::core::marker::Copy,
                ) -> __ll1::Parsed<__R>
            },
        };
        if !self.recovers(rule) {
            return quote!(#[inline] fn #name #signature #code);
        }
        let (inner, id, mut error) =
            (self.named("try", rule), number(rule.0), self.recovered(rule));
        let [region, lists, parsed] = ["region", "lists", "parsed"].map(|it| self.local(it));
        if let Some(put) = &put {
            error = quote!({ let #parsed = #error; #put(self, #parsed) });
        }
        let arguments = min.iter().chain(&put);
        let attempt = quote!(self.#inner(#(#arguments),*));
        quote! {
            #[inline]
            fn #name #signature {
                let #region = __ll1::Driver::region(&mut self.driver, __ll1::RuleId(#id));
                let __ll1::Some(#region) = #region else { return #attempt };
                let #lists = self.open_lists();
                match #attempt {
                    __ll1::Err(_) => __ll1::Ok(#error),
                    #parsed => #parsed,
                }
            }

            #[inline]
            fn #inner #signature #code
        }
    }

    fn local(&self, name: &str) -> Ident {
        self.context.local(name)
    }

    fn function(&self, rule: NonterminalId) -> Ident {
        self.named("parse", rule)
    }

    fn named(&self, verb: &str, rule: NonterminalId) -> Ident {
        hidden(&format!("{verb}_{}", self.names[rule]))
    }

    /// The name for a variable with the rule's value.
    fn short_name(&self, rule: NonterminalId) -> &str {
        match self.bnf.rules[rule].role {
            Role::Named => &self.names[rule],
            Role::Operand => "operand",
            Role::Optional => "option",
            Role::List => "items",
            _ => "value",
        }
    }

    fn camel_name(&self, rule: NonterminalId) -> &str {
        &self.camel_names[rule]
    }

    fn recovers(&self, rule: NonterminalId) -> bool {
        recovers(self.context, self.bnf, rule)
    }

    fn takes_min(&self, rule: NonterminalId) -> bool {
        self.bnf.rules[rule].role == Role::Operators || self.bnf.operators_of(rule).is_some()
    }

    fn list_stack(&self, item: &Ty) -> Ident {
        hidden(&format!("lists{}", self.lists.iter().position(|other| other == item).unwrap_or(0)))
    }

    fn ty(&self, ty: &Ty) -> TokenStream {
        self.context.types.ty(ty, Scope::User)
    }

    fn type_or_offset(&self, ty: Option<&Ty>) -> TokenStream {
        ty.map_or(quote!(__ll1::usize), |ty| self.ty(ty))
    }

    /// The type of a value with its offsets.
    fn passed_type(&self, ty: &Ty) -> TokenStream {
        let ty = self.ty(ty);
        quote!((#ty, __ll1::usize, __ll1::usize))
    }
}

fn recovers(context: &Context, bnf: &Bnf, rule: NonterminalId) -> bool {
    let rule = &bnf.rules[rule];
    rule.role == Role::Named
        && context.grammar.named(rule.owner).is_some_and(|named| named.attributes.recover.is_some())
}
