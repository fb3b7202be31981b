//! The `struct` or `enum` of each node, and the header of an `impl` for it.
//!
//! The user may choose names that rustc's style lints object to. An `#[allow]` would be an error where
//! the user forbids the lint. But lints pass over what a macro wrote, so such a name gets the macro's span.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Tree;
use crate::codegen::types::Scope;
use crate::shape::{Mode, Node, NodeId, NodeKind, Variant};

/// What an `impl` for a generic node requires of its type parameters, besides `Node`.
#[derive(Default)]
pub struct ParameterBounds {
    /// The runtime's trait, for a parameter that is the type of a field.
    pub runtime: Option<TokenStream>,
    /// The standard trait, for every parameter. It is all that a type of the user's needs of one.
    pub standard: Option<TokenStream>,
}

impl Tree<'_> {
    /// The type, with its method `span`.
    pub(super) fn definition(&self, id: NodeId) -> TokenStream {
        let node = &self.shapes.nodes[id];
        let (name, docs) = (type_name(&node.name), self.context.docs.of_rules(&node.rules));
        let parameters = node.arguments.iter().filter_map(|argument| {
            let needs_bound = argument.held? == Mode::Node && node.has_bounds;
            let (name, bound) =
                (type_name(&argument.parameter), needs_bound.then(|| quote!(: __ll1::Node)));
            Some(quote!(#name #bound))
        });
        let generics = self.context.types.generics(id, parameters.collect());
        let attributes = self.type_attributes(id);
        let body = if let Some(only) = as_struct(node) {
            let fields = self.fields(node, only, &quote!(pub));
            let end = (!only.has_labels()).then(|| quote!(;));
            quote!(struct #name #generics #fields #end)
        } else {
            let variants = node.variants.iter().map(|variant| {
                let name = type_name(&variant.name);
                let docs = self.context.docs.of_variant(&variant.alternatives);
                let fields = self.fields(node, variant, &TokenStream::new());
                let attributes = self.variant_attributes(variant);
                quote!(#[doc = #docs] #attributes #name #fields)
            });
            quote!(enum #name #generics { #(#variants),* })
        };
        let header = self.impl_header(id, None, &ParameterBounds::default());
        quote! {
            #[doc = #docs]
            #attributes
            pub #body

            #header {
                /// Where it stands in the input, without the trivia around it.
                #[inline]
                #[must_use]
                pub fn span(&self) -> __ll1::Span {
                    __ll1::span_of(self)
                }
            }
        }
    }

    /// `impl Trait for Node` in the module of the traits, or without a trait, `impl Node` beside the type.
    pub(super) fn impl_header(
        &self,
        id: NodeId,
        implemented: Option<&TokenStream>,
        bounds: &ParameterBounds,
    ) -> TokenStream {
        let node = &self.shapes.nodes[id];
        let (mut arguments, mut declared) = (Vec::new(), Vec::new());
        for argument in node.arguments.iter().filter(|argument| argument.held.is_some()) {
            let of_field = [Some(quote!(__ll1::Node)), bounds.runtime.clone()];
            let of_field = of_field.into_iter().filter(|_| argument.held == Some(Mode::Node));
            let bounds = of_field.chain([bounds.standard.clone()]).flatten();
            let (used, name) = (&argument.parameter, type_name(&argument.parameter));
            arguments.push(quote!(#used));
            declared.push(quote!(#name: #(#bounds)+*));
        }
        let declared =
            (node.borrows || !declared.is_empty()).then(|| quote!(<'src #(, #declared)*>));
        let scope = if implemented.is_some() { Scope::Sealed } else { Scope::Tree };
        let (path, generics) =
            (self.context.types.node_path(id, scope), self.context.types.generics(id, arguments));
        let implemented = implemented.into_iter();
        quote!(impl #declared #(#implemented for)* #path #generics)
    }

    fn fields(&self, node: &Node, variant: &Variant, visibility: &TokenStream) -> TokenStream {
        let types = variant.fields.iter().map(|field| {
            self.context.types.generic_ty(
                &field.ty,
                &field.origin,
                (&node.arguments, Mode::Node),
                Scope::Tree,
            )
        });
        if variant.has_labels() {
            let labels: Vec<&Ident> =
                variant.fields.iter().flat_map(|field| &field.label).collect();
            let docs = labels.iter().map(|label| format!("What the rule labels `{label}`."));
            let labels = labels.iter().map(|label| field_name(label));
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
}

/// The one variant of a node that is a struct.
pub fn as_struct(node: &Node) -> Option<&Variant> {
    match (node.kind, &node.variants[..]) {
        (NodeKind::Struct, [only]) => Some(only),
        _ => None,
    }
}

/// The same name at the same place, as if the macro had written it.
pub fn hide_from_lints(name: &Ident) -> Ident {
    let mut own = name.clone();
    own.set_span(name.span().resolved_at(Span::call_site()));
    own
}

fn type_name(name: &Ident) -> Ident {
    let text = name.to_string();
    let is_camel = !text.starts_with(char::is_lowercase) && !text.contains('_');
    if is_camel { name.clone() } else { hide_from_lints(name) }
}

fn field_name(name: &Ident) -> Ident {
    let text = name.to_string();
    let is_snake = !text.contains(char::is_uppercase) && !text.contains("__");
    if is_snake { name.clone() } else { hide_from_lints(name) }
}
