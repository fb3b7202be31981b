//! Types as Rust code.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::Context;
use crate::shape::{LeafId, NodeId, Storage, Ty};

/// The module that code stands in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// Where the macro stands.
    User,
    /// The module of the node types, which imports all that the user's module has.
    Tree,
    /// A module inside that. It imports nothing of the user's, so no constant can capture a
    /// variable there, and no trait a call.
    Sealed,
}

impl Context<'_> {
    pub fn ty(&self, ty: &Ty, scope: Scope) -> TokenStream {
        match ty {
            Ty::Span => quote!(__ll1::Span),
            Ty::Token(_) => quote!(__ll1::Token<'src>),
            Ty::User(leaf) if scope == Scope::Sealed => {
                let alias = alias(*leaf);
                quote!(super::#alias<'src>)
            }
            Ty::User(leaf) => scope.adjust(&self.shapes.leaves[*leaf].tokens),
            Ty::Spanned(leaf) => {
                let value = self.ty(&Ty::User(*leaf), scope);
                quote!(__ll1::Spanned<#value>)
            }
            Ty::Node(node) => {
                let (name, lifetime) = (self.node_path(*node, scope), self.lifetime(*node));
                quote!(#name #lifetime)
            }
            Ty::Child(node) => {
                let node = self.ty(&Ty::Node(*node), scope);
                match self.shapes.storage {
                    Storage::Owned => quote!(__ll1::Child<#node>),
                    Storage::Arena => quote!(&'src #node),
                }
            }
            Ty::Option(inner) => {
                let inner = self.ty(inner, scope);
                quote!(__ll1::Option<#inner>)
            }
            Ty::List(item) => {
                let code = self.ty(item, scope);
                if self.shapes.is_slice(item) {
                    quote!(&'src [#code])
                } else {
                    quote!(__ll1::Vec<#code>)
                }
            }
            Ty::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.ty(part, scope));
                quote!((#(#parts),*))
            }
            Ty::OpenList(_) => quote!(__ll1::ListStart),
        }
    }

    pub fn node_path(&self, node: NodeId, scope: Scope) -> TokenStream {
        let name = &self.shapes.nodes[node].name;
        if scope == Scope::Sealed { quote!(super::#name) } else { quote!(#name) }
    }

    pub fn lifetime(&self, node: NodeId) -> Option<TokenStream> {
        self.shapes.nodes[node].borrows.then(|| quote!(<'src>))
    }
}

/// The name by which a sealed module knows a type of the user's.
pub fn alias(leaf: LeafId) -> Ident {
    format_ident!("__Value{}", leaf.0)
}

impl Scope {
    /// Makes the user's `self::` and `super::` paths mean here what they mean where written.
    pub fn adjust(self, tokens: &TokenStream) -> TokenStream {
        let up = match self {
            Scope::User => return tokens.clone(),
            Scope::Tree => quote!(super),
            Scope::Sealed => quote!(super::super),
        };
        let mut adjusted = TokenStream::new();
        let mut in_path = false;
        for tree in tokens.clone() {
            let is_colon = matches!(&tree, TokenTree::Punct(punct) if punct.as_char() == ':');
            adjusted.extend(match tree {
                TokenTree::Ident(ident) if ident == "self" => up.clone(),
                TokenTree::Ident(ident) if ident == "super" && !in_path => quote!(#up::#ident),
                TokenTree::Group(group) => {
                    TokenTree::from(Group::new(group.delimiter(), self.adjust(&group.stream())))
                        .into()
                }
                other => other.into(),
            });
            in_path = is_colon;
        }
        adjusted
    }
}
