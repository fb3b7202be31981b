//! `Visit` and `VisitMut`. Both go through one enum of references, which lists a node's children.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::codegen::docs::own_docs;
use crate::codegen::types::Scope;
use crate::codegen::{Context, hidden, number};
use crate::shape::names::{self, Namer};
use crate::shape::{Storage, Ty};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Shared,
    Mutable,
}

/// A type that has a method in the visitors.
struct Target {
    ty: Ty,
    method: String,
    docs: String,
    variant: Ident,
}

struct Visitor<'a> {
    context: &'a Context<'a>,
    targets: &'a [Target],
    variants: &'a HashMap<Ty, Ident>,
    access: Access,
}

impl Context<'_> {
    pub(super) fn visit(&self) -> TokenStream {
        let targets = &self.targets();
        let variants =
            &targets.iter().map(|target| (target.ty.clone(), target.variant.clone())).collect();
        let visitor = |access| Visitor { context: self, targets, variants, access }.items();
        let shared = visitor(Access::Shared);
        let mutable = (self.shapes.storage == Storage::Owned).then(|| visitor(Access::Mutable));
        let krate = self.krate;
        quote! {
            /// Walks a tree. Override a method, and call the function of the same name to go on below.
            pub mod visit {
                #[allow(unused_imports)]
                use super::super::*;
                use #krate::__private as __ll1;

                #shared
                #mutable
            }
        }
    }

    /// The nodes, then the tokens and typed values that stand in them.
    fn targets(&self) -> Vec<Target> {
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
            targets.push(Target { ty, method, docs, variant: format_ident!("V{}", targets.len()) });
        };
        self.shapes
            .nodes
            .iter()
            .for_each(|(id, node)| add(Ty::Node(id), &node.name.to_string(), &[]));
        let mut held = std::collections::HashSet::new();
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
        let context = self.context;
        let (visitor, node, each) = (hidden("visitor"), hidden("node"), hidden("each"));
        let (docs, bound, own_lifetime, reference, module) = match self.access {
            Access::Shared => {
                ("Walks a tree.", quote!(Visit<'src>), None, quote!(&'src), quote!(shared))
            }
            Access::Mutable => (
                "Walks a tree and may change it.",
                quote!(VisitMut),
                Some(quote!(<'src>)),
                quote!(&mut),
                quote!(mutable),
            ),
        };
        let any = format_ident!("__Any_{module}");
        let (mut methods, mut functions, mut variants, mut children, mut dispatch) =
            <(Vec<_>, Vec<_>, Vec<_>, Vec<_>, Vec<_>)>::default();
        let mut chains = Vec::new();
        for Target { ty, method, docs, variant } in self.targets {
            let method = hidden(&format!(
                "{method}{}",
                if self.access == Access::Mutable { "_mut" } else { "" }
            ));
            let code = context.ty(ty, Scope::Visit);
            let (mut default, mut walk) = (quote!(#method(self, #node)), None);
            if let Ty::Node(id) = ty {
                let arms = context.arms_in(*id, Scope::Visit, |variant, fields| {
                    variant
                        .fields
                        .iter()
                        .zip(fields)
                        .filter_map(|(field, name)| self.each_child(&field.ty, name, &any))
                        .collect()
                });
                children.push(quote!(#any::#variant(#node) => match #node { #arms },));
                walk = Some(quote!(#any::#variant(#node).below(#visitor)));
                if context.shapes.nodes[*id].chains {
                    default = quote!(#any::#variant(#node).walk(self));
                    chains.push((variant, method.clone()));
                }
            }
            methods.push(quote! {
                #[doc = #docs]
                fn #method #own_lifetime(&mut self, #node: #reference #code) { #default }
            });
            functions.push(quote! {
                /// Visits what is directly inside the node, in order.
                pub fn #method<'src, __V: #bound + ?::core::marker::Sized>(#visitor: &mut __V, #node: #reference #code) { #walk }
            });
            variants.push(match self.access {
                Access::Shared => quote!(#variant(&'src #code)),
                Access::Mutable => quote!(#variant(&'a mut #code)),
            });
            dispatch.push(quote!(#any::#variant(#node) => #visitor.#method(#node),));
        }
        let (count, indices) =
            (number(chains.len()), (0..chains.len()).map(number).collect::<Vec<_>>());
        let (chain_variants, chain_methods): (Vec<_>, Vec<_>) = chains.into_iter().unzip();
        let visitor_type = quote!(__V: #bound + ?::core::marker::Sized);
        quote! {
            #[doc = #docs]
            pub trait #bound { #(#methods)* }

            #(#functions)*

            enum #any<'a, 'src> { #(#variants,)* Unused(&'a (), &'src ()) }

            impl<'a, 'src> __ll1::Visited for #any<'a, 'src> {
                #[inline]
                fn children(self, #each: &mut dyn ::core::ops::FnMut(Self)) {
                    match self { #(#children)* _ => {} }
                }

                #[inline]
                fn chain(&self) -> __ll1::Option<::core::primitive::usize> {
                    match self { #(#any::#chain_variants(_) => __ll1::Some(#indices),)* _ => __ll1::None }
                }
            }

            impl<'a, 'src> #any<'a, 'src> {
                fn visit<#visitor_type>(self, #visitor: &mut __V) {
                    match self { #(#dispatch)* #any::Unused(..) => {} }
                }

                fn below<#visitor_type>(self, #visitor: &mut __V) {
                    __ll1::Visited::children(self, &mut |#node| #node.visit(#visitor));
                }

                fn walk<#visitor_type>(self, #visitor: &mut __V) {
                    static DEFAULTS: [__ll1::DefaultMethod; #count] = [const { __ll1::DefaultMethod::unseen() }; #count];
                    __ll1::walk(self, &DEFAULTS, Self::address::<__V>, &mut |#node| #node.visit(#visitor));
                }

                #[inline(never)]
                fn address<#visitor_type>(#node: ::core::primitive::usize) -> ::core::primitive::usize {
                    match #node { #(#indices => (__V::#chain_methods as *const ()).addr(),)* _ => 0 }
                }
            }
        }
    }

    /// Code that hands `each` the targets in `value`, which is a reference to a `ty`.
    fn each_child(&self, ty: &Ty, value: &Ident, any: &Ident) -> Option<TokenStream> {
        let (each, inner) = (hidden("each"), hidden("inner"));
        let variant = match ty {
            Ty::Child(node) => self.variants.get(&Ty::Node(*node))?,
            Ty::Option(part) => {
                let body = self.each_child(part, &inner, any)?;
                return Some(quote!(if let __ll1::Some(#inner) = #value { #body }));
            }
            Ty::List(item) => {
                let body = self.each_child(item, &inner, any)?;
                let items =
                    if self.access == Access::Mutable { quote!(iter_mut) } else { quote!(iter) };
                return Some(quote!(for #inner in #value.#items() { #body }));
            }
            Ty::Tuple(parts) => {
                let names: Vec<Ident> =
                    (0..parts.len()).map(|at| hidden(&format!("part{at}"))).collect();
                let bodies = parts
                    .iter()
                    .zip(&names)
                    .filter_map(|(part, name)| self.each_child(part, name, any));
                return Some(quote!({ let (#(#names),*) = #value; #(#bodies)* }));
            }
            _ => self.variants.get(ty)?,
        };
        Some(quote!(#each(#any::#variant(#value));))
    }
}
