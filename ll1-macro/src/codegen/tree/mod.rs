//! The node types. They stand in a private module and are re-exported, because `visit` must name
//! them, and a module cannot name what is declared in a function's body.

mod traits;
mod visit;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::types::Scope;
use super::{Context, hidden};
use crate::shape::{Node, NodeId, NodeKind, Storage, Ty, Variant};

impl Context<'_> {
    pub fn tree(&self) -> Option<TokenStream> {
        let names: Vec<&Ident> = self.shapes.nodes.values().map(|node| &node.name).collect();
        names.first()?;
        let nodes = self.shapes.nodes.iter().map(|(id, node)| {
            let (definition, traits) = (self.definition(id, node), self.traits(id));
            quote!(#definition #traits)
        });
        let (krate, visit) = (self.krate, self.visit());
        Some(quote! {
            #[allow(unused_imports)]
            pub use __ll1_tree::{#(#names,)* visit};

            #[allow(dead_code, private_interfaces, non_camel_case_types, non_snake_case)]
            #[allow(clippy::all, clippy::pedantic)]
            mod __ll1_tree {
                #[allow(unused_imports)]
                use super::*;
                use #krate::__private as __ll1;

                #(#nodes)*
                #visit
            }
        })
    }

    fn definition(&self, id: NodeId, node: &Node) -> TokenStream {
        let (name, lifetime, docs) = (&node.name, self.lifetime(id), self.rule_docs(&node.rules));
        let attributes = self.derive_attributes(node);
        let body = match (node.kind, &node.variants[..]) {
            (NodeKind::Struct, [only]) => {
                let (fields, end) =
                    (self.fields(only, &quote!(pub)), (!only.has_labels()).then(|| quote!(;)));
                quote!(struct #name #lifetime #fields #end)
            }
            (_, variants) => {
                let variants = variants.iter().map(|variant| {
                    let (name, docs) = (&variant.name, self.variant_docs(&variant.alternatives));
                    let fields = self.fields(variant, &TokenStream::new());
                    quote!(#[doc = #docs] #name #fields)
                });
                quote!(enum #name #lifetime { #(#variants),* })
            }
        };
        let ty = self.ty(&Ty::Node(id), Scope::Tree);
        quote! {
            #[doc = #docs]
            #attributes
            pub #body

            impl<'src> #ty {
                /// Where it stands in the input, without the trivia around it.
                #[inline]
                #[must_use]
                pub fn span(&self) -> __ll1::Span {
                    __ll1::span_of(self)
                }
            }
        }
    }

    fn fields(&self, variant: &Variant, visibility: &TokenStream) -> TokenStream {
        let types = variant.fields.iter().map(|field| self.ty(&field.ty, Scope::Tree));
        if variant.has_labels() {
            let labels: Vec<&Ident> =
                variant.fields.iter().flat_map(|field| &field.label).collect();
            let docs = labels.iter().map(|label| format!("What the rule labels `{label}`."));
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

    /// The derives that are not written out by `traits`.
    fn derive_attributes(&self, node: &Node) -> TokenStream {
        let is_arena = self.shapes.storage == Storage::Arena;
        let derives = self.grammar.settings.derives.iter().flatten();
        let is_passed_on =
            |name: &str| !(traits::WRITTEN_OUT.contains(&name) || is_arena && name == "Copy");
        let paths = derives
            .clone()
            .filter(|derive| is_passed_on(&derive.last_segment))
            .map(|derive| Scope::Tree.adjust(&derive.path.tokens));
        let copy = is_arena.then(|| quote!(::core::clone::Clone, ::core::marker::Copy,));
        let borrows_input =
            node.borrows && derives.clone().any(|derive| derive.last_segment == "Deserialize");
        let bound = borrows_input.then(|| quote!(#[serde(bound(deserialize = "'de: 'src"))]));
        quote!(#[derive(#copy #(#paths),*)] #bound)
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
    fn arms(&self, id: NodeId, body: impl Fn(&Variant, &[Ident]) -> TokenStream) -> TokenStream {
        self.arms_in(id, Scope::Tree, body)
    }

    fn arms_in(
        &self,
        id: NodeId,
        scope: Scope,
        mut body: impl FnMut(&Variant, &[Ident]) -> TokenStream,
    ) -> TokenStream {
        let (variants, span) = (&self.shapes.nodes[id].variants, hidden("span"));
        let arms = variants.iter().map(|variant| {
            let fields = bindings(variant, "field");
            let body = body(variant, &fields);
            let pattern = self.variant(id, variant, &fields, &quote!(#span), scope);
            quote!(#pattern => { #body })
        });
        // Only a grammar with errors has a node without variants.
        let never = variants.is_empty().then(|| quote!(_ => loop {}));
        quote!(#(#arms)* #never)
    }
}

fn bindings(variant: &Variant, prefix: &str) -> Vec<Ident> {
    (0..variant.fields.len())
        .map(|at| format_ident!("{prefix}{at}", span = proc_macro2::Span::mixed_site()))
        .collect()
}
