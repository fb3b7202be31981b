//! Keeps the items around the macro from changing what generated code means.
//!
//! Macro hygiene covers only local variables. These still reach in, and each has its rule:
//!
//! | The user's | would | so generated code |
//! |---|---|---|
//! | `Result`, `Some`, or no prelude | replace a name | takes every name from `__ll1` or `::core` |
//! | `const text` | turn `let text` into a pattern | is [shielded](Locals::shield), or says `__text` |
//! | blanket trait | capture `list.push(..)` | calls by path, or on exactly the receiver's type |
//! | `#![forbid(lint)]` | refuse `#[allow(lint)]` | has the macro's spans, which lints pass over |
//!
//! The lexer names nothing of the user's, so it has a module of its own, which nothing reaches.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

use crate::analysed::Analysed;
use crate::shape::names;

/// Hands out the names of the generated functions' variables, and remembers them.
#[derive(Default)]
pub struct Locals(RefCell<BTreeSet<String>>);

impl Locals {
    pub fn named(&self, name: &str) -> Ident {
        self.0.borrow_mut().insert(name.into());
        names::identifier(name, Span::mixed_site())
    }

    /// Puts `items` in a block that imports a function under the name of each variable so far. That
    /// hides any constant of the same name, and a variable may shadow a function.
    ///
    /// No expression of the user's may be among the items, since it could need such a constant.
    pub fn shield(
        &self,
        krate: &TokenStream,
        analysed: &Analysed,
        items: &TokenStream,
    ) -> TokenStream {
        let (locals, visible) = (self.0.borrow(), names_in_types(analysed));
        let names =
            locals.difference(&visible).map(|name| names::identifier(name, Span::mixed_site()));
        quote! {
            const _: () = {
                use #krate::__private::{#(local as #names),*};
                #items
            };
        }
    }
}

/// The names that must stay visible: the constructors of nodes, and a constant as in `[u8; size]`.
fn names_in_types(Analysed { grammar, shapes, .. }: &Analysed) -> BTreeSet<String> {
    let external = grammar.external().into_iter();
    let external = external.flat_map(|lexer| [Some(&lexer.ty), lexer.error.as_ref()]).flatten();
    let types = shapes.leaves.values().chain(&grammar.settings.state).chain(external);
    let mut names: BTreeSet<_> = shapes.nodes.values().map(|node| node.name.to_string()).collect();
    types.for_each(|ty| add_unqualified_names(&ty.tokens, &mut names));
    names
}

fn add_unqualified_names(tokens: &TokenStream, names: &mut BTreeSet<String>) {
    let trees: Vec<_> = tokens.clone().into_iter().collect();
    let is_colon = |at| matches!(trees.get(at), Some(TokenTree::Punct(it)) if it.as_char() == ':');
    for (at, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(group) => add_unqualified_names(&group.stream(), names),
            TokenTree::Ident(name)
                if !is_colon(at + 1) && !at.checked_sub(1).is_some_and(is_colon) =>
            {
                names.insert(name.to_string().trim_start_matches("r#").into());
            }
            _ => {}
        }
    }
}
