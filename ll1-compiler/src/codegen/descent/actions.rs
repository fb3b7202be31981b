//! The user's actions, each as a function of its own: it is compiled once however often
//! `#[rewrite]` has copied its call, and `return` and `?` in it mean what they seem to.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Functions;
use super::fallible::with_complaint;
use super::names::word;
use crate::bnf::NonterminalId;
use crate::codegen::hidden;
use crate::grammar::{AlternativeId, RuleId};
use crate::shape::{Build, Storage, Ty, names};
use crate::syntax::Rust;
use crate::syntax::ast::{Name, Outcome};

/// A parameter of an action that needs no label.
#[derive(Clone, Copy)]
pub enum Given {
    Span,
    Arena,
    State,
}

impl Given {
    fn name(self) -> &'static str {
        match self {
            Given::Span => "span",
            Given::Arena => "arena",
            Given::State => "state",
        }
    }

    /// Nothing for the span, which the caller works out.
    pub fn argument(self) -> Option<TokenStream> {
        match self {
            Given::Span => None,
            Given::Arena => Some(quote!(self.arena)),
            Given::State => Some(quote!(self.state)),
        }
    }
}

impl Functions<'_> {
    pub fn action(&self, id: AlternativeId) -> Ident {
        let grammar = self.context.grammar;
        let rule = word(grammar.name(grammar.alternatives[id].rule));
        hidden(&format!("__{rule}_action_{}", id.0))
    }

    /// What `code` gets after its labelled values: only what it mentions, even inside a string.
    pub fn given_to(&self, code: &Rust) -> Vec<Given> {
        let offered = [
            (Given::Span, true),
            (Given::Arena, self.context.shapes.storage == Storage::Arena),
            (Given::State, self.context.grammar.settings.state.is_some()),
        ];
        let text = code.tokens.to_string();
        let wanted = offered.into_iter().filter(|(given, is)| *is && text.contains(given.name()));
        wanted.map(|(given, _)| given).collect()
    }

    fn recovery_value(&self, rule: RuleId) -> Option<&Rust> {
        self.context.grammar.named(rule)?.attributes.recover.as_ref()?.value.as_ref()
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
        let [region, lists, span] = ["region", "lists", "span"].map(|it| self.local(it));
        let owner = self.bnf.rules[rule].owner;
        let value = match (&self.bnf.rules[rule].output, self.recovery_value(owner)) {
            (Ty::Node(node), None) => {
                let name = &self.context.shapes.nodes[*node].name;
                quote!(#name::Error(#span))
            }
            (_, code) => {
                let given = code.into_iter().flat_map(|code| self.given_to(code));
                let arguments = given.map(|given| given.argument().unwrap_or(quote!(#span)));
                let function = recovery(owner);
                quote!(#function(#(#arguments),*))
            }
        };
        let convert_rest = self.convert_rest(&region);
        quote!({
            self.discard_lists(#lists);
            #convert_rest
            let #span = __ll1::Driver::abandon(&mut self.driver, #region);
            #value
        })
    }

    pub fn actions(&self) -> TokenStream {
        let grammar = self.context.grammar;
        let recoveries = grammar.named_rules().filter_map(|(id, _)| {
            let value = self.recovery_value(id)?;
            let (given, output, value) = (
                self.given_parameters(value),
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
                Ident::new("__value", source.span(alternative.elements[at].term.loc)),
                self.ty(&types[at]),
            );
            if let Some(converted) = self.list_conversion(id, at, &quote!(#value)) {
                let arena = hidden("__arena");
                let parameters = quote!(#value: #ty, #arena: &'src __ll1::Arena);
                return Some(function(
                    &self.action(id),
                    &parameters,
                    &output,
                    &quote!({ #converted }),
                ));
            }
            return (!self.forwards_as_it_is(id, at)).then(|| {
                function(&self.action(id), &quote!(#value: #ty), &output, &quote!({ #value }))
            });
        }
        let code = alternative.code()?;
        let (parameters, output): (Vec<_>, _) = match &shapes.builds[id] {
            // A check need not look at every label, since each makes a field anyway.
            Build::Variant(node, index, _) => {
                let fields = shapes.nodes[*node].variants[*index].fields.iter();
                let labels = alternative.elements.iter().flat_map(|element| &element.label);
                let parameters = labels.zip(fields).map(|(label, field)| {
                    let (name, ty) = (self.variable_for(label)?, self.ty(&field.ty));
                    Some(quote!(#[allow(unused_variables)] #name: &#ty))
                });
                (parameters.flatten().collect(), quote!(()))
            }
            _ => {
                let parameters = alternative.elements.iter().zip(&types).map(|(element, ty)| {
                    let (name, ty) = (self.variable_for(element.label.as_ref()?)?, self.ty(ty));
                    Some(quote!(mut #name: #ty))
                });
                (parameters.flatten().collect(), output)
            }
        };
        let (output, body) = match alternative.outcome {
            Outcome::Action(_) => (output, code.tokens.clone()),
            _ => match with_complaint(&code.tokens) {
                Some(body) => (quote!(__ll1::Result<#output, __ll1::Complaint>), body),
                None => (
                    quote!(__ll1::Result<#output, impl ::core::convert::Into<__ll1::Complaint>>),
                    code.tokens.clone(),
                ),
            },
        };
        let (given, body) = (self.given_parameters(code), source.traceable(body, code.loc));
        Some(function(&self.action(id), &quote!(#(#parameters,)* #given), &output, &body))
    }

    /// Nothing for a label that has been reported.
    fn variable_for(&self, label: &Name) -> Option<Ident> {
        let span = self.context.source.span(label.loc);
        names::is_identifier(&label.text).then(|| names::identifier(&label.text, span))
    }

    /// They take the code's own span, so that it can see them.
    fn given_parameters(&self, code: &Rust) -> TokenStream {
        let state = self.context.grammar.settings.state.as_ref().map(|state| &state.tokens);
        let parameter = |given: Given| {
            let name = Ident::new(given.name(), self.context.source.span(code.loc));
            let ty = match given {
                Given::Span => quote!(__ll1::Span),
                Given::Arena => quote!(&'src __ll1::Arena),
                Given::State => quote!(&mut #state),
            };
            quote!(#[allow(unused_variables)] #name: #ty,)
        };
        self.given_to(code).into_iter().map(parameter).collect()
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
        #[allow(clippy::too_many_arguments, clippy::needless_pass_by_value, clippy::ptr_arg)]
        #[allow(clippy::unnecessary_wraps, clippy::unused_unit)]
        fn #name<'src>(#parameters) -> #output #body
    }
}
