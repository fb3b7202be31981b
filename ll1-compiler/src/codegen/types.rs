//! Types as Rust code.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use crate::shape::{
    Argument, LeafId, Mode, NodeId, NodeKind, Origin, Shapes, Storage, Ty, Variant, substitute,
};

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

/// Spells types and constructors.
#[derive(Clone, Copy)]
pub struct Types<'a> {
    pub shapes: &'a Shapes,
}

impl Types<'_> {
    pub fn ty(&self, ty: &Ty, scope: Scope) -> TokenStream {
        self.generic_ty(ty, Origin::PLAIN, (&[], Mode::Node), scope)
    }

    /// The type as the definition that has these `parameters` spells it, where it is held in `mode`.
    pub fn generic_ty(
        &self,
        ty: &Ty,
        origin: &Origin,
        (parameters, mode): (&[Argument], Mode),
        scope: Scope,
    ) -> TokenStream {
        if let Origin::Parameter(at) = origin {
            let mut own = parameters.iter().filter(|argument| argument.position == *at);
            let argument = if mode == Mode::Node { own.next() } else { own.next_back() };
            return argument.map(|argument| &argument.parameter).to_token_stream();
        }
        let part = |at, part| self.generic_ty(part, origin.part(at), (parameters, mode), scope);
        let applied = |&(at, argument): &(usize, &Argument)| {
            let mode = argument.held.unwrap_or(mode);
            self.generic_ty(&argument.ty, origin.part(at), (parameters, mode), scope)
        };
        let like = |ty: Ty| self.generic_ty(&ty, origin, (parameters, mode), scope);
        match ty {
            Ty::Span => quote!(__ll1::Span),
            Ty::Token(_) => quote!(__ll1::Token<'src>),
            Ty::User(leaf) if scope == Scope::Sealed => {
                let alias = alias(*leaf);
                quote!(super::#alias<'src>)
            }
            Ty::User(leaf) => {
                let (written, arguments) =
                    (scope.adjust(&self.shapes.leaves[*leaf].tokens), self.shapes.arguments(ty));
                if arguments.is_empty() {
                    return written;
                }
                substitute(written, &mut |name| {
                    arguments.iter().find(|(_, it)| it.parameter == *name).map(applied)
                })
            }
            Ty::Spanned(leaf) => {
                let value = like(Ty::User(*leaf));
                quote!(__ll1::Spanned<#value>)
            }
            Ty::Node(node) => {
                let arguments: Vec<_> = self.shapes.arguments(ty).iter().map(applied).collect();
                let (name, generics) =
                    (self.node_path(*node, scope), self.generics(*node, arguments));
                quote!(#name #generics)
            }
            Ty::Child(node) => {
                let node = like(Ty::Node(*node));
                match self.shapes.storage {
                    Storage::Owned => quote!(__ll1::Child<#node>),
                    Storage::Arena => quote!(&'src #node),
                }
            }
            Ty::Option(inner) => {
                let inner = part(0, inner);
                quote!(__ll1::Option<#inner>)
            }
            Ty::List(item) => {
                let code = part(0, item);
                if self.shapes.is_slice(item) {
                    quote!(&'src [#code])
                } else {
                    quote!(__ll1::Vec<#code>)
                }
            }
            Ty::Tuple(parts) => {
                let parts = parts.iter().enumerate().map(|(at, ty)| part(at, ty));
                quote!((#(#parts),*))
            }
            Ty::OpenList(_) => quote!(__ll1::ListStart),
        }
    }

    pub fn node_path(&self, node: NodeId, scope: Scope) -> TokenStream {
        let name = &self.shapes.nodes[node].name;
        if scope == Scope::Sealed { quote!(super::#name) } else { quote!(#name) }
    }

    /// An expression that builds a variant from its fields, and from `span` if it has labels.
    pub fn variant(
        &self,
        id: NodeId,
        variant: &Variant,
        fields: &[impl ToTokens],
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

    /// The `<...>` after a node's name: its lifetime, if it has one, and `types`.
    pub fn generics(&self, node: NodeId, mut types: Vec<TokenStream>) -> Option<TokenStream> {
        if self.shapes.nodes[node].borrows {
            types.insert(0, quote!('src));
        }
        (!types.is_empty()).then(|| quote!(<#(#types),*>))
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
