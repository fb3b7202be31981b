//! A rule with small alternatives, such as a value in JSON, is built in its place in a list.
//!
//! Returned from the rule's function, an item would be written field by field and then copied
//! whole, which stalls the processor. So the function takes `put`, which says where its value goes:
//! `self.parse_value(Self::push_value)` in a list, and `self.parse_value(Self::keep)` elsewhere.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Functions;
use super::forms::Form;
use crate::bnf::{NonterminalId, Op, Production, Site, Step, Symbol, symbols};
use crate::shape::Ty;

impl Functions<'_> {
    /// Whether the step is a call whose rule does the push that comes next.
    pub fn is_put_in_list(&self, site: Site) -> bool {
        self.pushed_rule(site).is_some_and(|rule| self.takes_put[rule])
    }

    pub fn find_items(&mut self) {
        for (production, written) in self.bnf.productions() {
            for position in 0..written.steps.len() {
                if let Some(rule) = self.pushed_rule(Site { production, position }) {
                    self.takes_put[rule] = self.is_small(rule);
                }
            }
        }
    }

    /// The rule that a step calls, if the next step pushes its value just as it is.
    fn pushed_rule(&self, site: Site) -> Option<NonterminalId> {
        let steps = &self.bnf.production(site.production).steps[site.position..];
        let [Step::Call(call), Step::Reduce(push), ..] = steps else { return None };
        let Ty::OpenList(item) = &push.output else { return None };
        (push.op == Op::Push && push.skip == 0 && **item == self.bnf.rules[call.rule].output)
            .then_some(call.rule)
    }

    fn is_small(&self, id: NonterminalId) -> bool {
        let rule = &self.bnf.rules[id];
        let is_one_token = |production: &Production| {
            let mut symbols = symbols(&production.steps);
            matches!((symbols.next(), symbols.next()), (Some(Symbol::Terminal(_)), None))
        };
        self.forms.of_rule(id) == Form::Function
            && !self.forms.is_large(id)
            && !self.flow.tails.is_cyclic(id)
            && rule.inputs.is_empty()
            && rule.productions.len() > 1
            && rule.productions.iter().any(is_one_token)
    }

    pub fn push_function(&self, rule: NonterminalId) -> Ident {
        self.named("push", rule)
    }

    /// The argument for `put` that gives the value back, if the rule takes one.
    pub fn keep(&self, rule: NonterminalId, parser: &TokenStream) -> Option<TokenStream> {
        self.takes_put[rule].then(|| quote!(#parser::keep))
    }

    /// What can be passed for `put`.
    pub fn put_functions(&self) -> TokenStream {
        let item = self.local("item");
        let mut functions = TokenStream::new();
        for (id, rule) in self.bnf.rules.iter().filter(|&(id, _)| self.takes_put[id]) {
            let (name, stack, ty) =
                (self.push_function(id), self.list_stack(&rule.output), self.ty(&rule.output));
            functions.extend(quote! {
                #[inline]
                fn #name(&mut self, #item: #ty) { __ll1::Lists::push(&mut self.#stack, #item); }
            });
        }
        if !functions.is_empty() {
            functions
                .extend(quote!(#[inline] fn keep<__T>(&mut self, #item: __T) -> __T { #item }));
        }
        functions
    }
}
