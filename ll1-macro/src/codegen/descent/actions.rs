//! The user's actions, each as a function of its own: it is compiled once however often
//! `#[rewrite]` has copied its call, and `return` and `?` in it mean what they seem to.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Functions;
use crate::bnf::NonterminalId;
use crate::codegen::hidden;
use crate::grammar::{AlternativeId, RuleId};
use crate::shape::{Build, Storage, Ty, names};
use crate::syntax::ast::Outcome;

impl Functions<'_> {
    pub fn action(&self, id: AlternativeId) -> Ident {
        hidden(&format!("__action{}", id.0))
    }

    /// The arguments that every action gets after `span`.
    pub fn action_context(&self) -> TokenStream {
        let arena = (self.context.shapes.storage == Storage::Arena).then(|| quote!(self.arena,));
        let state = self.context.grammar.settings.state.as_ref().map(|_| quote!(&mut *self.state,));
        quote!(#arena #state)
    }

    /// Whether the element that an alternative forwards is plainly of its rule's type.
    pub fn forwards_as_it_is(&self, id: AlternativeId, position: usize) -> bool {
        let (grammar, shapes) = (self.context.grammar, self.context.shapes);
        match (
            &shapes.element_types(grammar, id)[position],
            &shapes.rules[grammar.alternatives[id].rule],
        ) {
            (Ty::User(own), Ty::User(wanted)) => {
                shapes.leaves[*own].text == shapes.leaves[*wanted].text
            }
            _ => false,
        }
    }

    /// The value that stands for a broken match of `rule`, given `region` and `lists`.
    pub fn recovered(&self, rule: NonterminalId) -> TokenStream {
        let [region, lists, span] = ["region", "lists", "span"].map(hidden);
        let value = match &self.bnf.rules[rule].output {
            Ty::Node(node) => {
                let name = &self.context.shapes.nodes[*node].name;
                quote!(#name::Error(#span))
            }
            _ => {
                let (function, more) =
                    (recovery(self.bnf.rules[rule].owner), self.action_context());
                quote!(#function(#span, #more))
            }
        };
        quote!({
            self.discard_lists(#lists);
            let #span = self.input.abandon(#region);
            #value
        })
    }

    pub fn actions(&self) -> TokenStream {
        let (grammar, source) = (self.context.grammar, self.context.source);
        let recoveries = grammar.named_rules().filter_map(|(id, rule)| {
            let value = rule.attributes.recover.as_ref()?.value.as_ref()?;
            let (given, output, value) = (
                self.given(source.span(value.loc)),
                self.ty(&self.context.shapes.rules[id]),
                &value.tokens,
            );
            Some(function(&recovery(id), &given, &output, &quote!({ #value })))
        });
        grammar
            .alternatives
            .ids()
            .filter_map(|id| self.action_function(id))
            .chain(recoveries)
            .collect()
    }

    fn action_function(&self, id: AlternativeId) -> Option<TokenStream> {
        let (grammar, shapes, source) =
            (self.context.grammar, self.context.shapes, self.context.source);
        let (alternative, types) = (&grammar.alternatives[id], shapes.element_types(grammar, id));
        let output = self.ty(&shapes.rules[alternative.rule]);
        if let Build::Forward(Some(at)) = shapes.builds[id] {
            // It is here so that a mismatch of types is reported at the symbol.
            let (value, ty) = (
                Ident::new("value", source.span(alternative.elements[at].term.loc)),
                self.ty(&types[at]),
            );
            return (!self.forwards_as_it_is(id, at)).then(|| {
                function(&self.action(id), &quote!(#value: #ty), &output, &quote!({ #value }))
            });
        }
        let code = alternative.action()?;
        let parameters = alternative.elements.iter().zip(&types).filter_map(|(element, ty)| {
            let label = element.label.as_ref()?;
            let (name, ty) = (names::identifier(&label.text, source.span(label.loc)), self.ty(ty));
            Some(quote!(mut #name: #ty))
        });
        let output = match alternative.outcome {
            Outcome::FallibleAction(_) => quote!(__ll1::Result<#output, impl ::core::fmt::Display>),
            _ => output,
        };
        let given = self.given(source.span(code.loc));
        Some(function(&self.action(id), &quote!(#(#parameters,)* #given), &output, &code.tokens))
    }

    /// The parameters that need no label. They take the code's own span, so that it can see them.
    fn given(&self, at: Span) -> TokenStream {
        let arena = (self.context.shapes.storage == Storage::Arena)
            .then(|| ("arena", quote!(&'src __ll1::Arena)));
        let state = self
            .context
            .grammar
            .settings
            .state
            .as_ref()
            .map(|state| &state.tokens)
            .map(|ty| ("state", quote!(&mut #ty)));
        let parameters = [("span", quote!(__ll1::Span))].into_iter().chain(arena).chain(state).map(
            |(name, ty)| {
                let name = Ident::new(name, at);
                quote!(#[allow(unused_variables)] #name: #ty,)
            },
        );
        parameters.collect()
    }
}

fn recovery(rule: RuleId) -> Ident {
    hidden(&format!("__recovery{}", rule.0))
}

fn function(
    name: &Ident,
    parameters: &TokenStream,
    output: &TokenStream,
    body: &TokenStream,
) -> TokenStream {
    quote! {
        #[inline]
        #[allow(dead_code, unused_mut, unused_lifetimes)]
        #[allow(clippy::too_many_arguments, clippy::needless_pass_by_value, clippy::ptr_arg)]
        #[allow(clippy::unnecessary_wraps, clippy::unused_unit)]
        fn #name<'src>(#parameters) -> #output #body
    }
}
