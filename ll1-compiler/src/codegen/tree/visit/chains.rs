//! The nodes that can hold themselves are visited through an enum of references, so that their default
//! methods can keep what is still to be visited on the heap.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Access, Target, Visitor};
use crate::codegen::number;
use crate::codegen::types::Scope;
use crate::shape::Ty;

impl Visitor<'_> {
    fn any(&self) -> Ident {
        format_ident!("Any{}", if self.access == Access::Mutable { "Mut" } else { "" })
    }

    /// The body of a chain node's default method, and that of its function.
    pub(super) fn chain_bodies(&self, target: &Target) -> (TokenStream, TokenStream) {
        let (any, variant) = (self.any(), self.method(target));
        (quote!(#any::#variant(node).walk(self)), quote!(#any::#variant(node).below(visitor)))
    }

    pub(super) fn chain_items(&self) -> Option<TokenStream> {
        let (any, bound) = (self.any(), self.bound());
        let reference =
            if self.access == Access::Mutable { quote!(&'a mut) } else { quote!(&'src) };
        let mut held = HashSet::new();
        let (mut chains, mut listers, mut lister_names) = (Vec::new(), Vec::new(), Vec::new());
        for target in &self.targets.all {
            let Ty::Node(id) = target.ty else { continue };
            if !self.context.shapes.nodes[id].is_recursive {
                continue;
            }
            let body = self.each_field(id, &mut |child, value| {
                held.insert(child.method.clone());
                let variant = self.method(child);
                quote!(each(#any::#variant(#value));)
            });
            held.insert(target.method.clone());
            let name = format_ident!("below_{}", target.method);
            let ty = self.context.ty(&target.ty, Scope::Sealed);
            listers.push(quote! {
                #[inline]
                fn #name(node: #reference #ty, each: &mut dyn ::core::ops::FnMut(Self)) { #body }
            });
            chains.push(self.method(target));
            lister_names.push(name);
        }
        chains.first()?;
        let held = self.targets.all.iter().filter(|target| held.contains(&target.method));
        let variants: Vec<_> = held.clone().map(|target| self.method(target)).collect();
        let types = held.map(|target| self.context.ty(&target.ty, Scope::Sealed));
        let count = number(chains.len());
        let indices: Vec<_> = (0..chains.len()).map(number).collect();
        let visitor_type = quote!(__V: #bound + ?__ll1::Sized);
        Some(quote! {
            enum #any<'a, 'src> { #(#variants(#reference #types),)* Unused(&'a (), &'src ()) }

            impl<'a, 'src> __ll1::Visited for #any<'a, 'src> {
                #[inline]
                fn children(self, each: &mut dyn ::core::ops::FnMut(Self)) {
                    match self {
                        #(#any::#chains(node) => Self::#lister_names(node, each),)*
                        _ => {}
                    }
                }

                #[inline]
                fn method(&self) -> __ll1::Option<__ll1::usize> {
                    match self { #(#any::#chains(_) => __ll1::Some(#indices),)* _ => __ll1::None }
                }
            }

            impl<'a, 'src> #any<'a, 'src> {
                #(#listers)*

                fn visit<#visitor_type>(self, visitor: &mut __V) {
                    match self { #(#any::#variants(node) => visitor.#variants(node),)* _ => {} }
                }

                fn below<#visitor_type>(self, visitor: &mut __V) {
                    __ll1::visit_children(self, &mut |node| node.visit(visitor));
                }

                fn walk<#visitor_type>(self, visitor: &mut __V) {
                    static DEFAULTS: [__ll1::DefaultMethod; #count] =
                        [const { __ll1::DefaultMethod::unseen() }; #count];
                    let ty = __ll1::VisitorType::of::<__V>();
                    __ll1::walk(self, &DEFAULTS, ty, &mut |node| node.visit(visitor));
                }
            }
        })
    }
}
