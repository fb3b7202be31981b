//! `Visit` and `VisitMut`.

mod chains;
mod targets;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::codegen::Context;
use crate::codegen::types::Scope;
use crate::shape::{NodeId, Storage, Ty};
use targets::{Target, Targets};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Shared,
    Mutable,
}

struct Visitor<'a> {
    context: &'a Context<'a>,
    targets: &'a Targets,
    access: Access,
}

impl Context<'_> {
    pub(super) fn visit(&self, targets: &Targets) -> TokenStream {
        let visitor = |access| Visitor { context: self, targets, access }.items();
        let shared = visitor(Access::Shared);
        let mutable = (self.shapes.storage == Storage::Owned).then(|| visitor(Access::Mutable));
        quote! {
            /// Walks a tree. In an overridden method, the function of the same name goes on below.
            pub mod visit {
                use super::__ll1;

                #shared
                #mutable
            }
        }
    }
}

impl Visitor<'_> {
    fn items(&self) -> TokenStream {
        let bound = self.bound();
        let (docs, lifetime, reference) = match self.access {
            Access::Shared => ("Walks a tree.", None, quote!(&'src)),
            Access::Mutable => {
                ("Walks a tree and may change it.", Some(quote!(<'src>)), quote!(&mut))
            }
        };
        let (mut methods, mut functions) = (Vec::new(), Vec::new());
        for target in &self.targets.all {
            let (method, docs) = (self.method(target), &target.docs);
            let ty = self.context.ty(&target.ty, Scope::Sealed);
            let call = &mut |child: &Target, value: &Ident| {
                let method = self.method(child);
                quote!(visitor.#method(#value);)
            };
            let (default, below) = match target.ty {
                _ if self.context.is_stand_in => Default::default(),
                Ty::Node(id) if self.context.shapes.nodes[id].is_recursive => {
                    self.chain_bodies(target)
                }
                Ty::Node(id) => (quote!(#method(self, node)), self.each_field(id, call)),
                _ => {
                    let value = format_ident!("value");
                    let below =
                        target.contents.as_ref().and_then(|it| self.each_part(it, &value, call));
                    below.map_or_else(Default::default, |below| {
                        (
                            quote!(#method(self, node)),
                            quote!(let __ll1::Spanned { value, .. } = node; #below),
                        )
                    })
                }
            };
            methods.push(quote! {
                #[doc = #docs]
                fn #method #lifetime(&mut self, node: #reference #ty) { #default }
            });
            functions.push(quote! {
                /// Visits what is directly inside the node, in order.
                pub fn #method<'src, __V: #bound + ?__ll1::Sized>(
                    visitor: &mut __V,
                    node: #reference #ty,
                ) { #below }
            });
        }
        let chains = if self.context.is_stand_in { None } else { self.chain_items() };
        quote! {
            #[doc = #docs]
            pub trait #bound { #(#methods)* }

            #(#functions)*
            #chains
        }
    }

    fn bound(&self) -> TokenStream {
        match self.access {
            Access::Shared => quote!(Visit<'src>),
            Access::Mutable => quote!(VisitMut),
        }
    }

    fn method(&self, target: &Target) -> Ident {
        let suffix = if self.access == Access::Mutable { "_mut" } else { "" };
        format_ident!("{}{suffix}", target.method)
    }

    /// A `match` on `node` that runs the code from `each` on every target directly inside it.
    fn each_field(&self, id: NodeId, each: Each) -> TokenStream {
        let arms = self.context.arms(id, |variant, names| {
            let fields = variant.fields.iter().zip(names);
            fields.filter_map(|(field, name)| self.each_part(&field.ty, name, each)).collect()
        });
        quote!(match node { #arms })
    }

    /// `value` is a reference to a `ty`.
    fn each_part(&self, ty: &Ty, value: &Ident, each: Each) -> Option<TokenStream> {
        let inner = format_ident!("inner");
        Some(match ty {
            Ty::Option(part) => {
                let body = self.each_part(part, &inner, each)?;
                quote!(if let __ll1::Some(#inner) = #value { #body })
            }
            Ty::List(item) => {
                let body = self.each_part(item, &inner, each)?;
                let items =
                    if self.access == Access::Mutable { quote!(iter_mut) } else { quote!(iter) };
                quote!(for #inner in #value.#items() { #body })
            }
            Ty::Tuple(parts) => {
                let names: Vec<_> = (0..parts.len()).map(|at| format_ident!("part{at}")).collect();
                let pairs = parts.iter().zip(&names);
                let bodies = pairs.filter_map(|(part, name)| self.each_part(part, name, each));
                quote!({ let (#(#names),*) = #value; #(#bodies)* })
            }
            Ty::Child(node) => each(self.targets.of(&Ty::Node(*node))?, value),
            _ => each(self.targets.of(ty)?, value),
        })
    }
}

/// Makes the code for one target, given the name of a reference to it.
type Each<'a> = &'a mut dyn FnMut(&Target, &Ident) -> TokenStream;
