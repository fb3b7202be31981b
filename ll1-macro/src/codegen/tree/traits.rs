//! The traits that are written out and not derived, so that they follow a chain without recursion
//! and leave spans out of equality. Each hands its fields to the runtime.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::bindings;
use crate::codegen::types::Scope;
use crate::codegen::{Context, hidden, number};
use crate::shape::{NodeId, NodeKind, Storage, Ty, Variant};

pub const WRITTEN_OUT: [&str; 4] = ["Debug", "Clone", "PartialEq", "Hash"];

impl Context<'_> {
    pub(super) fn traits(&self, id: NodeId) -> TokenStream {
        let wants = |name: &str| match &self.grammar.settings.derives {
            Some(derives) => derives.iter().any(|derive| derive.last_segment == name),
            None => name != "Hash",
        };
        let ty = self.ty(&Ty::Node(id), Scope::Tree);
        let node = self.node_trait(id, &ty);
        let debug = wants("Debug").then(|| self.debug(id, &ty));
        let clone = (wants("Clone") && self.shapes.storage == Storage::Owned)
            .then(|| self.clone_trait(id, &ty));
        let equality = wants("PartialEq").then(|| self.equality(id, &ty));
        let hash = wants("Hash").then(|| self.hash(id, &ty));
        quote!(#node #debug #clone #equality #hash)
    }

    /// The bindings of the fields that have a `Child` in them or below them.
    fn with_children<'f>(&self, variant: &Variant, fields: &'f [Ident]) -> Vec<&'f Ident> {
        let pairs = variant.fields.iter().zip(fields);
        pairs
            .filter(|(field, _)| self.shapes.has_children(&field.ty))
            .map(|(_, name)| name)
            .collect()
    }

    /// One arm for each variant, which matches two values of it.
    fn paired_arms(
        &self,
        id: NodeId,
        body: impl Fn(&Variant, &[Ident], &[Ident]) -> TokenStream,
    ) -> TokenStream {
        let arms = self.shapes.nodes[id].variants.iter().map(|variant| {
            let [own, other] = ["own", "other"].map(|prefix| bindings(variant, prefix));
            let patterns = [&own, &other]
                .map(|fields| self.variant(id, variant, fields, &quote!(_), Scope::Tree));
            let body = body(variant, &own, &other);
            quote!((#(#patterns),*) => { #body })
        });
        quote!(#(#arms)*)
    }

    fn node_trait(&self, id: NodeId, ty: &TokenStream) -> TokenStream {
        let (span, parts, work) = (hidden("span"), hidden("parts"), hidden("work"));
        let locate = self.arms(id, |variant, fields| match variant.has_labels() {
            true => quote!(__ll1::Some(*#span)),
            false => quote!(#parts.of(&[#(#fields),*])),
        });
        let release = (self.shapes.storage == Storage::Owned && self.shapes.nodes[id].has_children)
            .then(|| {
                let arms = self.arms(id, |variant, fields| {
                    let fields = self.with_children(variant, fields);
                    quote!(#(__ll1::Node::release(#fields, #work);)*)
                });
                quote! {
                    fn release<'a>(&mut self, #work: &mut __ll1::Work<'a>) where Self: 'a {
                        match self { #arms }
                    }
                }
            });
        quote! {
            impl<'src> __ll1::Node for #ty {
                #[inline]
                fn locate<'a>(
                    &'a self,
                    #parts: &mut __ll1::Parts<'a>,
                ) -> __ll1::Option<__ll1::Span> {
                    match self { #locate }
                }
                #release
            }
        }
    }

    fn debug(&self, id: NodeId, ty: &TokenStream) -> TokenStream {
        let (node, span, printer, f) =
            (&self.shapes.nodes[id], hidden("span"), hidden("printer"), hidden("f"));
        let plain = |name: &Ident| name.to_string().trim_start_matches("r#").to_string();
        let arms = self.arms(id, |variant, fields| {
            let name =
                plain(if node.kind == NodeKind::Struct { &node.name } else { &variant.name });
            let labels = variant.fields.iter().flat_map(|field| &field.label).map(plain);
            match variant.has_labels() {
                true => {
                    quote!(#printer.record(#name, &[#(#labels,)* "span"], &[#(#fields,)* #span]))
                }
                false => quote!(#printer.tuple(#name, &[#(#fields),*])),
            }
        });
        quote! {
            impl<'src> __ll1::Show for #ty {
                #[inline]
                fn show<'a>(&'a self, #printer: &mut __ll1::Printer<'a>) {
                    match self { #arms }
                }
            }

            impl<'src> ::core::fmt::Debug for #ty {
                #[inline]
                fn fmt(&self, #f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __ll1::show(self, #f)
                }
            }
        }
    }

    fn clone_trait(&self, id: NodeId, ty: &TokenStream) -> TokenStream {
        let (span, original, work) = (hidden("span"), hidden("original"), hidden("work"));
        let shell = self.arms(id, |variant, fields| {
            let shells: Vec<_> =
                fields.iter().map(|field| quote!(__ll1::Duplicate::shell(#field))).collect();
            self.variant(id, variant, &shells, &quote!(*#span), Scope::Tree)
        });
        let fill = self.shapes.nodes[id].has_children.then(|| {
            let arms = self.paired_arms(id, |variant, own, other| {
                let (own, other) =
                    (self.with_children(variant, own), self.with_children(variant, other));
                quote!(#(__ll1::Duplicate::fill(#own, #other, #work);)*)
            });
            quote! {
                #[inline]
                fn fill<'a>(&'a mut self, #original: &'a Self, #work: &mut __ll1::Work<'a>) {
                    match (self, #original) { #arms #[allow(unreachable_patterns)] _ => {} }
                }
            }
        });
        quote! {
            impl<'src> __ll1::Duplicate for #ty {
                #[inline]
                fn shell(&self) -> Self {
                    match self { #shell }
                }
                #fill
            }

            impl<'src> ::core::clone::Clone for #ty {
                #[inline]
                fn clone(&self) -> Self {
                    __ll1::duplicate(self)
                }
            }
        }
    }

    fn equality(&self, id: NodeId, ty: &TokenStream) -> TokenStream {
        let (that, work) = (hidden("that"), hidden("work"));
        let arms = self.paired_arms(id, |variant, own, other| {
            let pairs = variant
                .fields
                .iter()
                .zip(own.iter().zip(other))
                .filter(|(field, _)| field.ty != Ty::Span);
            let tests =
                pairs.map(|(_, (own, other))| quote!(__ll1::Same::same(#own, #other, #work)));
            tests.reduce(|all, test| quote!(#all && #test)).unwrap_or(quote!(true))
        });
        quote! {
            impl<'src> __ll1::Same for #ty {
                #[inline]
                fn same<'a>(
                    &'a self,
                    #that: &'a Self,
                    #work: &mut __ll1::Work<'a, __ll1::bool>,
                ) -> __ll1::bool {
                    match (self, #that) { #arms #[allow(unreachable_patterns)] _ => false }
                }
            }

            impl<'src> ::core::cmp::PartialEq for #ty {
                #[inline]
                fn eq(&self, #that: &Self) -> __ll1::bool {
                    __ll1::same(self, #that)
                }
            }
        }
    }

    fn hash(&self, id: NodeId, ty: &TokenStream) -> TokenStream {
        let (variants, work, hasher) =
            (&self.shapes.nodes[id].variants, hidden("work"), hidden("hasher"));
        let arms = self.arms(id, |variant, fields| {
            let index =
                number(variants.iter().position(|other| other.name == variant.name).unwrap_or(0));
            quote!(#work.value(&#index); #(__ll1::Digest::digest(#fields, #work);)*)
        });
        quote! {
            impl<'src> __ll1::Digest for #ty {
                #[inline]
                fn digest<'a>(&'a self, #work: &mut __ll1::HashWork<'a>) {
                    match self { #arms }
                }
            }

            impl<'src> ::core::hash::Hash for #ty {
                fn hash<__H: ::core::hash::Hasher>(&self, #hasher: &mut __H) {
                    __ll1::digest(self, #hasher);
                }
            }
        }
    }
}
