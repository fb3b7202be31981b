//! The node types. They stand in a private module and are re-exported, because `visit` must name
//! them, and a module cannot name what is declared in a function's body.
//!
//! No lint of rustc's is allowed here, since that is an error where the user forbids it. rustc
//! passes over what a macro wrote, so a name of the user's that would draw one becomes the macro's.

mod derives;
mod traits;
mod visit;

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::Context;
use super::types::{Scope, alias};
use crate::shape::{Mode, Node, NodeId, NodeKind, Origin, Ty, Variant};

/// A trait, and the two that it needs of parameters.
#[derive(Default)]
struct Implemented {
    name: Option<TokenStream>,
    ours: Option<TokenStream>,
    rusts: Option<TokenStream>,
}

impl Context<'_> {
    pub fn tree(&self) -> Option<TokenStream> {
        self.shapes.nodes.values().next()?;
        let names = self.shapes.definitions().map(|(_, node)| macros_own(&node.name));
        let nodes = self.shapes.definitions().map(|(id, node)| self.definition(id, node));
        let targets = self.targets();
        let spelled = targets.all.iter().flat_map(|it| self.shapes.spelled(&it.ty, Origin::PLAIN));
        let leaves = spelled.filter_map(|(ty, _)| match ty {
            Ty::User(leaf) | Ty::Spanned(leaf) => Some(*leaf),
            _ => None,
        });
        let aliases = leaves.collect::<BTreeSet<_>>().into_iter().map(|leaf| {
            let (alias, ty) = (alias(leaf), self.ty(&Ty::User(leaf), Scope::Tree));
            quote!(type #alias<'src> = #ty;)
        });
        let (krate, traits, visit) = (self.krate, self.traits(), self.visit(&targets));
        Some(quote! {
            pub use __ll1_tree::{#(#names,)* visit};

            #[allow(clippy::all, clippy::pedantic)]
            mod __ll1_tree {
                use super::*;
                use #krate::__private as __ll1;

                #(#nodes)*
                #(#aliases)*
                #traits
                #visit
            }
        })
    }

    fn definition(&self, id: NodeId, node: &Node) -> TokenStream {
        let (name, docs) = (type_name(&node.name), self.rule_docs(&node.rules));
        let parameters = node.arguments.iter().filter_map(|argument| {
            let is_bound = argument.held? == Mode::Node && node.has_bounds;
            let (name, bound) =
                (type_name(&argument.parameter), is_bound.then(|| quote!(: __ll1::Node)));
            Some(quote!(#name #bound))
        });
        let generics = self.generics(id, parameters.collect());
        let attributes = self.type_attributes(node);
        let body = match (node.kind, &node.variants[..]) {
            (NodeKind::Struct, [only]) => {
                let (fields, end) = (
                    self.fields(node, only, &quote!(pub)),
                    (!only.has_labels()).then(|| quote!(;)),
                );
                quote!(struct #name #generics #fields #end)
            }
            (_, variants) => {
                let variants = variants.iter().map(|variant| {
                    let name = type_name(&variant.name);
                    let docs = self.variant_docs(&variant.alternatives);
                    let fields = self.fields(node, variant, &TokenStream::new());
                    let attributes = self.variant_attributes(variant);
                    quote!(#[doc = #docs] #attributes #name #fields)
                });
                quote!(enum #name #generics { #(#variants),* })
            }
        };
        let header = self.header(id, None, Scope::Tree);
        quote! {
            #[doc = #docs]
            #attributes
            pub #body

            #header {
                /// Where it stands in the input, without the trivia around it.
                #[inline]
                #[must_use]
                pub fn span(&self) -> __ll1::Span {
                    __ll1::span_of(self)
                }
            }
        }
    }

    /// `impl Trait for Node`, or `impl Node`. A parameter must have the runtime's trait and Rust's
    /// where it is a field, and only Rust's inside a type of the user's.
    fn header(&self, id: NodeId, implemented: Option<Implemented>, scope: Scope) -> TokenStream {
        let Implemented { name, ours, rusts } = implemented.unwrap_or_default();
        let (mut parameters, mut bounded) = (Vec::new(), Vec::new());
        for argument in self.shapes.nodes[id].arguments.iter().filter(|it| it.held.is_some()) {
            let is_field = argument.held == Some(Mode::Node);
            let own = [Some(quote!(__ll1::Node)), ours.clone()].into_iter().filter(|_| is_field);
            let (name, bounds) = (&argument.parameter, own.chain([rusts.clone()]).flatten());
            parameters.push(quote!(#name));
            let name = type_name(name);
            bounded.push(quote!(#name: #(#bounds)+*));
        }
        let (path, generics) = (self.node_path(id, scope), self.generics(id, parameters));
        let name = name.map(|name| quote!(#name for));
        quote!(impl<'src #(, #bounded)*> #name #path #generics)
    }

    fn fields(&self, node: &Node, variant: &Variant, visibility: &TokenStream) -> TokenStream {
        let types = variant.fields.iter().map(|field| {
            self.generic_ty(&field.ty, &field.origin, (&node.arguments, Mode::Node), Scope::Tree)
        });
        if variant.has_labels() {
            let labels: Vec<&Ident> =
                variant.fields.iter().flat_map(|field| &field.label).collect();
            let docs = labels.iter().map(|label| format!("What the rule labels `{label}`."));
            let labels = labels.iter().map(|label| field_name(label));
            quote!({
                #(#[doc = #docs] #visibility #labels: #types,)*
                /// Where the node stands in the input.
                #visibility span: __ll1::Span,
            })
        } else if variant.fields.is_empty() {
            TokenStream::new()
        } else {
            quote!((#(#visibility #types),*))
        }
    }

    /// A pattern or an expression for a variant, from one for each field and one for its span.
    pub fn variant(
        &self,
        id: NodeId,
        variant: &Variant,
        fields: &[impl quote::ToTokens],
        span: &TokenStream,
        scope: Scope,
    ) -> TokenStream {
        let (node, name) = (self.node_path(id, scope), &variant.name);
        let path = match self.shapes.nodes[id].kind {
            NodeKind::Struct => node,
            NodeKind::Enum => quote!(#node::#name),
        };
        if variant.has_labels() {
            let labels = variant.fields.iter().map(|field| &field.label);
            quote!(#path { #(#labels: #fields,)* span: #span })
        } else if fields.is_empty() {
            path
        } else {
            quote!(#path(#(#fields),*))
        }
    }

    /// One arm for each variant, with its fields and `span` bound.
    fn arms(
        &self,
        id: NodeId,
        mut body: impl FnMut(&Variant, &[Ident]) -> TokenStream,
    ) -> TokenStream {
        let variants = &self.shapes.nodes[id].variants;
        let arms = variants.iter().map(|variant| {
            let fields = bindings(variant, "field");
            let body = body(variant, &fields);
            let pattern = self.variant(id, variant, &fields, &quote!(span), Scope::Sealed);
            quote!(#pattern => { #body })
        });
        // Only a grammar with errors has a node without variants.
        let never = variants.is_empty().then(|| quote!(_ => loop {}));
        quote!(#(#arms)* #never)
    }
}

fn bindings(variant: &Variant, prefix: &str) -> Vec<Ident> {
    (0..variant.fields.len()).map(|at| format_ident!("{prefix}{at}")).collect()
}

/// The same name at the same place, as if the macro had written it.
fn macros_own(name: &Ident) -> Ident {
    let mut own = name.clone();
    own.set_span(name.span().resolved_at(Span::call_site()));
    own
}

fn type_name(name: &Ident) -> Ident {
    let text = name.to_string();
    let is_camel = !text.starts_with(char::is_lowercase) && !text.contains('_');
    if is_camel { name.clone() } else { macros_own(name) }
}

fn field_name(name: &Ident) -> Ident {
    let text = name.to_string();
    let is_snake = !text.contains(char::is_uppercase) && !text.contains("__");
    if is_snake { name.clone() } else { macros_own(name) }
}
