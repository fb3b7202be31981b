//! Generates the typed tree: the node types, their trait impls and the visitors.
//!
//! ```text
//! mod __ll1_tree {            // The types. It imports all of the user's names, which fields may use.
//!     mod __ll1_traits { }    // The impls. This and `visit` import none of them.
//!     pub mod visit { }
//! }
//! ```
//!
//! The types stand in a module and are re-exported, because `visit` must name them, and a module cannot
//! name what is declared in a function's body.
//!
//! rustc checks all of this code after every edit to the user's crate. So it says only what differs from
//! type to type, which is the list of fields, and leaves the logic to the runtime's `tree` module.

mod attributes;
mod definitions;
mod depth;
mod matching;
mod traits;
mod visit;

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Context;
use super::types::{Scope, alias};
use crate::grammar::Grammar;
use crate::shape::{NodeId, NodeKind, Origin, Shapes, Ty, Variant};
use depth::Depth;
use visit::Targets;

/// The generator of the tree's code.
struct Tree<'a> {
    context: &'a Context<'a>,
    grammar: &'a Grammar,
    shapes: &'a Shapes,
    depth: Depth<'a>,
}

impl Context<'_> {
    /// The tree's module and its re-exports, unless every rule has a type of the user's.
    pub fn tree(&self) -> Option<TokenStream> {
        let Self { krate, grammar, shapes, .. } = *self;
        shapes.nodes.values().next()?;
        let tree = Tree { context: self, grammar, shapes, depth: Depth::of(grammar, shapes) };
        let targets = Targets::of(grammar, shapes);

        let names = shapes.definitions().map(|(_, node)| definitions::hide_from_lints(&node.name));
        let types = shapes.definitions().map(|(id, _)| tree.definition(id));
        let impls = shapes.definitions().map(|(id, _)| tree.trait_impls(id));
        let (aliases, visit) = (tree.aliases(&targets), visit::module(&tree, &targets));
        Some(quote! {
            pub use __ll1_tree::{#(#names,)* visit};

            #[allow(clippy::all, clippy::pedantic)]
            mod __ll1_tree {
                use super::*;
                use #krate::__private as __ll1;

                #(#types)*
                #aliases

                mod __ll1_traits {
                    use super::__ll1;

                    #(#impls)*
                }

                #visit
            }
        })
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
}

impl Tree<'_> {
    /// An alias for each type of the user's, by which the inner modules can name it.
    fn aliases(&self, targets: &Targets) -> TokenStream {
        let spelled = targets.all.iter().flat_map(|it| self.shapes.spelled(&it.ty, Origin::PLAIN));
        let leaves = spelled.filter_map(|(ty, _)| match ty {
            Ty::User(leaf) | Ty::Spanned(leaf) => Some(*leaf),
            _ => None,
        });
        let aliases = leaves.collect::<BTreeSet<_>>().into_iter().map(|leaf| {
            let (alias, ty) = (alias(leaf), self.context.ty(&Ty::User(leaf), Scope::Tree));
            quote!(type #alias<'src> = #ty;)
        });
        aliases.collect()
    }
}
