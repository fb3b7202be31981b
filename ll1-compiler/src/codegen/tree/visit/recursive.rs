//! Visits recursive nodes without recursion.
//!
//! The enum `Any`, or `AnyMut`, holds a reference to a recursive node or to a child of one. With it, the
//! runtime can keep the nodes that are still to be visited in a `Vec`. Its variants are named for the
//! methods that they go to.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Access, Target, Visitor};
use crate::codegen::number;
use crate::codegen::types::Scope;
use crate::shape::Ty;

impl Visitor<'_> {
    /// The names of the enum, and of the static in which the runtime notes the methods not overridden.
    fn names(&self) -> (Ident, Ident) {
        match self.access {
            Access::Shared => (format_ident!("Any"), format_ident!("DEFAULTS")),
            Access::Mutable => (format_ident!("AnyMut"), format_ident!("MUT_DEFAULTS")),
        }
    }

    /// The bodies of a recursive node's default method and of its function.
    pub(super) fn recursive_bodies(&self, target: &Target) -> (TokenStream, TokenStream) {
        let ((any, defaults), variant) = (self.names(), self.method(target));
        let node = quote!(#any::#variant(node));
        (quote!(#defaults.walk(self, #node)), quote!(__ll1::visit_children(visitor, #node)))
    }

    /// The enum and its impls, if any node is recursive.
    pub(super) fn any_node(&self) -> Option<TokenStream> {
        let (any, defaults) = self.names();
        let (mut recursive, mut children, mut held) = (Vec::new(), Vec::new(), HashSet::new());
        for target in &self.targets.all {
            if let Ty::Node(id) = target.ty
                && self.tree.shapes.nodes[id].is_recursive
            {
                recursive.push(self.method(target));
                held.insert(target.method.clone());
                children.push(self.each_field(id, &mut |child, value| {
                    held.insert(child.method.clone());
                    let variant = self.method(child);
                    quote!(each(#any::#variant(#value)))
                }));
            }
        }
        recursive.first()?;
        let held = self.targets.all.iter().filter(|target| held.contains(&target.method));
        let variants: Vec<_> = held.clone().map(|target| self.method(target)).collect();
        let types = held.map(|target| self.tree.context.types.ty(&target.ty, Scope::Sealed));
        let (count, indices) = (number(recursive.len()), (0..recursive.len()).map(number));
        // The nodes need not borrow, and then nothing else in `AnyMut` would use `'src`.
        let (lifetimes, reference, unused) = match self.access {
            Access::Shared => (quote!('src), quote!(&'src), None),
            Access::Mutable => (quote!('a, 'src), quote!(&'a mut), Some(quote!(Unused(&'src ())))),
        };
        let unused_arm = unused.as_ref().map(|_| quote!(_ => {}));
        let name = self.trait_name();
        Some(quote! {
            static #defaults: __ll1::DefaultMethods<#count> = __ll1::DefaultMethods::unseen();

            enum #any<#lifetimes> { #(#variants(#reference #types),)* #unused }

            impl<#lifetimes> __ll1::AnyNode for #any<#lifetimes> {
                #[inline]
                fn children(self, each: &mut dyn ::core::ops::FnMut(Self)) {
                    match self { #(#any::#recursive(node) => { #children })* _ => {} }
                }

                #[inline]
                fn method(&self) -> __ll1::Option<__ll1::usize> {
                    match self { #(#any::#recursive(_) => __ll1::Some(#indices),)* _ => __ll1::None }
                }
            }

            impl<#lifetimes, V: #name + ?__ll1::Sized> __ll1::Accept<V> for #any<#lifetimes> {
                fn accept(self, visitor: &mut V) {
                    match self { #(#any::#variants(node) => visitor.#variants(node),)* #unused_arm }
                }
            }
        })
    }
}
