//! The module `visit`, with the traits `Visit` and `VisitMut`.
//!
//! As in `syn::visit`, each type has a trait method and a free function of the same name. The function
//! visits what is directly inside a node, and the method's default calls it. Recursive nodes differ, because
//! their defaults must not recurse: see [`recursive`].

mod recursive;
mod targets;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Tree;
use super::matching::{Access, Match, Reference};
use crate::codegen::types::Scope;
use crate::shape::{NodeId, Storage, Ty};
use targets::Target;
pub use targets::Targets;

pub fn module(tree: &Tree, targets: &Targets) -> TokenStream {
    let visitor = |access| Visitor { tree, targets, access }.items();
    let shared = visitor(Access::Shared);
    let mutable = (tree.shapes.storage == Storage::Owned).then(|| visitor(Access::Mutable));
    quote! {
        /// Walks a tree. In an overridden method, the function of the same name goes on below.
        pub mod visit {
            use super::__ll1;

            #shared
            #mutable
        }
    }
}

/// The generator of one of the two traits.
struct Visitor<'a> {
    tree: &'a Tree<'a>,
    targets: &'a Targets,
    access: Access,
}

/// Makes the statement for one target, given a reference to it.
type ForTarget<'a> = &'a mut dyn FnMut(&Target, &Reference) -> TokenStream;

impl Visitor<'_> {
    fn items(&self) -> TokenStream {
        let context = self.tree.context;
        let (docs, lifetime, reference) = match self.access {
            Access::Shared => ("Walks a tree.", None, quote!(&'src)),
            Access::Mutable => {
                ("Walks a tree and may change it.", Some(quote!(<'src>)), quote!(&mut))
            }
        };
        let (name, mut methods, mut functions) = (self.trait_name(), Vec::new(), Vec::new());
        for target in &self.targets.all {
            let (method, docs) = (self.method(target), &target.docs);
            let ty = context.types.ty(&target.ty, Scope::Sealed);
            let (default, function) = self.bodies(target).unzip();
            methods.push(quote! {
                #[doc = #docs]
                fn #method #lifetime(&mut self, node: #reference #ty) { #default }
            });
            functions.push(quote! {
                /// Visits what is directly inside the node, in order.
                pub fn #method<'src, V: #name + ?__ll1::Sized>(visitor: &mut V, node: #reference #ty) {
                    #function
                }
            });
        }
        let recursive = if context.is_stand_in { None } else { self.any_node() };
        quote! {
            #[doc = #docs]
            pub trait #name { #(#methods)* }

            #(#functions)*
            #recursive
        }
    }

    /// The bodies of a target's default method and of its function, unless they have nothing to do.
    fn bodies(&self, target: &Target) -> Option<(TokenStream, TokenStream)> {
        let call = &mut |child: &Target, value: &Reference| {
            let method = self.method(child);
            quote!(visitor.#method(#value))
        };
        let function = match target.ty {
            _ if self.tree.context.is_stand_in => return None,
            Ty::Node(id) if self.tree.shapes.nodes[id].is_recursive => {
                return Some(self.recursive_bodies(target));
            }
            Ty::Node(id) => self.each_field(id, call),
            _ => {
                let value = Reference::Borrowed(self.access, quote!(node.value));
                self.each_part(target.contents.as_ref()?, &value, call)?
            }
        };
        let method = self.method(target);
        (!function.is_empty()).then(|| (quote!(#method(self, node)), function))
    }

    fn trait_name(&self) -> TokenStream {
        match self.access {
            Access::Shared => quote!(Visit<'src>),
            Access::Mutable => quote!(VisitMut),
        }
    }

    fn method(&self, target: &Target) -> Ident {
        let suffix = if self.access == Access::Mutable { "_mut" } else { "" };
        format_ident!("{}{suffix}", target.method)
    }

    /// Code that runs a statement for every target directly inside the variable `node`.
    fn each_field(&self, id: NodeId, statement: ForTarget) -> TokenStream {
        let path = self.tree.context.types.node_path(id, Scope::Sealed);
        Match::new(&self.tree.shapes.nodes[id], path, [("node", self.access)]).fields(
            |_, field| field.ty.any(&|part| self.targets.get(part).is_some()),
            |used| {
                let parts = used
                    .iter()
                    .filter_map(|(field, [value])| self.each_part(&field.ty, value, statement));
                quote!(#(#parts);*)
            },
            &quote!(),
        )
    }

    /// The same for the targets in a `value` of type `ty`, or `None` if there are none.
    fn each_part(&self, ty: &Ty, value: &Reference, statement: ForTarget) -> Option<TokenStream> {
        let inner = Reference::Variable(format_ident!("inner"));
        Some(match ty {
            Ty::Option(part) => {
                let body = self.each_part(part, &inner, statement)?;
                quote!(if let __ll1::Some(#inner) = #value { #body })
            }
            Ty::List(item) => {
                let (list, body) = (value.receiver(), self.each_part(item, &inner, statement)?);
                let iter =
                    if self.access == Access::Mutable { quote!(iter_mut) } else { quote!(iter) };
                quote!(for #inner in #list.#iter() { #body })
            }
            Ty::Tuple(parts) => {
                let bodies = parts.iter().enumerate().filter_map(|(index, part)| {
                    let (tuple, index) = (value.receiver(), syn::Index::from(index));
                    self.each_part(
                        part,
                        &Reference::Borrowed(self.access, quote!(#tuple.#index)),
                        statement,
                    )
                });
                bodies.reduce(|all, next| quote!(#all; #next))?
            }
            _ => statement(self.targets.get(ty)?, value),
        })
    }
}
