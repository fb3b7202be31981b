//! `Visit` and `VisitMut`.

mod chains;

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::codegen::Context;
use crate::codegen::docs::own_docs;
use crate::codegen::types::Scope;
use crate::shape::names::{self, Namer};
use crate::shape::{NodeId, Storage, Ty};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Shared,
    Mutable,
}

/// A type that has a method in the visitors.
pub struct Target {
    pub ty: Ty,
    method: String,
    docs: String,
}

struct Visitor<'a> {
    context: &'a Context<'a>,
    targets: &'a [Target],
    by_type: &'a HashMap<&'a Ty, &'a Target>,
    access: Access,
}

impl Context<'_> {
    pub(super) fn visit(&self, targets: &[Target]) -> TokenStream {
        let by_type = &targets.iter().map(|target| (&target.ty, target)).collect();
        let visitor = |access| Visitor { context: self, targets, by_type, access }.items();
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

    /// The nodes, then the tokens and typed values that stand in them.
    pub(super) fn targets(&self) -> Vec<Target> {
        let (mut namer, mut targets) = (Namer::default(), Vec::<Target>::new());
        let mut add = |ty: Ty, name: &str, docs: &[String]| {
            let wanted = format!("visit_{}", names::snake(name));
            let wanted = if names::is_identifier(&wanted) && !wanted.ends_with("_mut") {
                wanted
            } else {
                wanted.replace(|c: char| !c.is_ascii_alphanumeric(), "_") + "_node"
            };
            let method = namer
                .first_free([wanted.clone()])
                .unwrap_or_else(|| namer.unique(&(wanted + "_token")));
            let docs = format!("Visits each `{name}`.\n\n{}", own_docs(docs));
            targets.push(Target { ty, method, docs });
        };
        self.shapes
            .nodes
            .iter()
            .for_each(|(id, node)| add(Ty::Node(id), &node.name.to_string(), &[]));
        let mut held = HashSet::new();
        let mut types: Vec<&Ty> = self
            .shapes
            .nodes
            .values()
            .flat_map(|node| &node.variants)
            .flat_map(|v| &v.fields)
            .map(|field| &field.ty)
            .collect();
        while let Some(ty) = types.pop() {
            types.extend(ty.parts());
            held.insert(ty);
        }
        let rules = self
            .grammar
            .named_rules()
            .map(|(id, rule)| (&self.shapes.rules[id], &rule.name, &rule.attributes.docs));
        let tokens = self.grammar.terminals.ids().filter_map(|id| {
            self.grammar
                .token(id)
                .map(|token| (&self.shapes.terminals[id], &token.name.text, &token.docs))
        });
        for (ty, name, docs) in rules.chain(tokens) {
            let ty = match ty {
                Ty::User(leaf) => Ty::Spanned(*leaf),
                Ty::Token(_) => ty.clone(),
                _ => continue,
            };
            if held.contains(&ty) {
                add(ty, name, docs);
            }
        }
        targets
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
        for target in self.targets {
            let (method, docs) = (self.method(target), &target.docs);
            let ty = self.context.ty(&target.ty, Scope::Sealed);
            let (default, below) = match target.ty {
                Ty::Node(id) if self.context.shapes.nodes[id].is_recursive => {
                    self.chain_bodies(target)
                }
                Ty::Node(id) => {
                    let below = self.each_field(id, &mut |child, value| {
                        let method = self.method(child);
                        quote!(visitor.#method(#value);)
                    });
                    (quote!(#method(self, node)), below)
                }
                _ => Default::default(),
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
        let chains = self.chain_items();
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
            Ty::Child(node) => each(self.by_type.get(&Ty::Node(*node))?, value),
            _ => each(self.by_type.get(ty)?, value),
        })
    }
}

/// Makes the code for one target, given the name of a reference to it.
type Each<'a> = &'a mut dyn FnMut(&Target, &Ident) -> TokenStream;
