//! An item for each rule and token, and an import of it for each use.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::analysed::Analysed;
use crate::codegen::Context;
use crate::shape::{Ty, names};
use crate::source::{Kind, Loc, Source, respan};

pub struct Symbols {
    /// It stands in the module of the nodes.
    pub module: TokenStream,
    pub imports: TokenStream,
    /// By the index of the word.
    pub roles: HashMap<usize, Role>,
}

#[derive(Clone, Copy)]
pub enum Role {
    Definition,
    Use,
}

impl Symbols {
    pub fn of(krate: &TokenStream, analysed: &Analysed, source: &Source) -> Self {
        let Analysed { grammar, shapes, .. } = analysed;
        let name_at = |index: usize| match &source.words.get(index)?.kind {
            Kind::Name(name) if names::is_identifier(name) && !source.is_text() => {
                Some(names::identifier(name, source.span(Loc::at(index))))
            }
            _ => None,
        };
        let (mut items, mut roles) = (BTreeMap::new(), HashMap::new());
        let mut define = |loc: Loc, ty: &Ty, docs: String| {
            let name = name_at(loc.first as usize).filter(|_| loc.first == loc.last)?;
            let value = match ty {
                Ty::Node(node) if shapes.nodes[*node].name == name => None,
                Ty::Node(node) => Some(shapes.nodes[*node].name.to_token_stream()),
                Ty::User(leaf) => Some(shapes.leaves[*leaf].tokens.clone()),
                Ty::Token(_) => Some(quote!(#krate::Token<'src>)),
                _ => Some(quote!(#krate::Span)),
            };
            let lifetime = shapes.borrows(ty).then(|| quote!(<'src>));
            let item = match value.map(|value| respan(value, Span::call_site())) {
                Some(value) => {
                    quote!(#[doc = #docs] #[allow(non_camel_case_types)] pub type #name #lifetime = #value;)
                }
                None => quote!(pub use super::#name;),
            };
            roles.insert(loc.first as usize, Role::Definition);
            items.insert(name.to_string(), item)
        };
        let docs = Context::docs_of_rules(krate, analysed, source);
        for ((id, _), docs) in grammar.named_rules().zip(docs) {
            define(grammar.rules[id].loc, &shapes.rules[id], docs);
        }
        for id in grammar.terminals.ids() {
            if let Some(token) = grammar.token(id) {
                define(token.name.loc, &shapes.terminals[id], Context::docs_of_token(grammar, id));
            }
        }
        let elements = grammar.alternatives.values().flat_map(|it| &it.elements);
        let terms = elements.flat_map(|element| element.term.symbols());
        let mentions: BTreeSet<usize> = terms.map(|term| term.loc.first as usize).collect();
        let mut uses = Vec::new();
        for index in mentions {
            if let Some(name) = name_at(index).filter(|_| !roles.contains_key(&index)) {
                roles.insert(index, Role::Use);
                uses.push(name);
            }
        }
        // A word that is being typed, or a terminal of plain BNF, must not be an unresolved import.
        let (unlisted, last) = (unlisted(), Ident::new("__end", Span::call_site()));
        for name in uses.iter().chain([&last]) {
            let mut name = name.clone();
            name.set_span(Span::call_site());
            items.entry(name.to_string()).or_insert(
                quote!(#unlisted #[allow(non_camel_case_types)] pub type #name = #krate::Span;),
            );
        }
        let items = items.values();
        Self {
            module: quote!(pub mod symbols { use super::*; #(#items)* }),
            imports: quote!(#(use GRAMMAR::symbols::#uses as _;)* use GRAMMAR::symbols::#last as _;),
            roles,
        }
    }
}

/// rust-analyzer does not complete an unstable item on a stable toolchain.
pub fn unlisted() -> TokenStream {
    quote!(#[unstable(feature = "ll1_internals", issue = "none")])
}
