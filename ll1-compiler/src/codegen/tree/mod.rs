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
use quote::quote;

use super::Context;
use super::types::{Scope, alias};
use crate::grammar::Grammar;
use crate::shape::{Origin, Shapes, Ty};
use depth::Depth;
use visit::Targets;

/// The generator of the tree's code.
struct Tree<'a> {
    context: &'a Context<'a>,
    grammar: &'a Grammar,
    shapes: &'a Shapes,
    depth: Depth<'a>,
}

/// The tree's module and its re-exports, unless every rule has a type of the user's.
pub fn module(context: &Context) -> Option<TokenStream> {
    let Context { krate, grammar, shapes, .. } = *context;
    shapes.nodes.values().next()?;
    let tree = Tree { context, grammar, shapes, depth: Depth::of(grammar, shapes) };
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

impl Tree<'_> {
    /// An alias for each type of the user's, by which the inner modules can name it.
    fn aliases(&self, targets: &Targets) -> TokenStream {
        let spelled = targets.all.iter().flat_map(|it| self.shapes.spelled(&it.ty, Origin::PLAIN));
        let leaves = spelled.filter_map(|(ty, _)| match ty {
            Ty::User(leaf) | Ty::Spanned(leaf) => Some(*leaf),
            _ => None,
        });
        let aliases = leaves.collect::<BTreeSet<_>>().into_iter().map(|leaf| {
            let (alias, ty) = (alias(leaf), self.context.types.ty(&Ty::User(leaf), Scope::Tree));
            quote!(type #alias<'src> = #ty;)
        });
        aliases.collect()
    }
}
