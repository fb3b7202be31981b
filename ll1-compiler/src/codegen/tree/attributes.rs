//! Which traits a node gets, and the attributes on its type and variants.

use proc_macro2::TokenStream;
use quote::quote;

use super::Tree;
use super::definitions::as_struct;
use crate::codegen::types::Scope;
use crate::shape::{Node, NodeId, Storage, Variant};
use crate::syntax::ast::{Derive, PassedOn};

/// What a node derives unless `#![derive(...)]` replaces the list.
const DEFAULT_DERIVES: [&str; 3] = ["Debug", "Clone", "PartialEq"];
/// The traits for which a derive of the user's is replaced by generated code.
const REPLACED_DERIVES: [&str; 4] = ["Debug", "Clone", "PartialEq", "Hash"];

/// When a node has a trait: always, or under the predicate of a `cfg_attr`.
pub struct Condition(Option<TokenStream>);

impl Condition {
    /// The attribute for an item that exists only under the condition.
    pub fn cfg(&self) -> Option<TokenStream> {
        self.0.as_ref().map(|predicate| quote!(#[cfg(#predicate)]))
    }

    fn attribute(&self, contents: &TokenStream) -> TokenStream {
        match &self.0 {
            Some(predicate) => quote!(#[cfg_attr(#predicate, #contents)]),
            None => quote!(#[#contents]),
        }
    }
}

/// A trait without methods, such as `Eq`, whose supertrait is generated. A generic node cannot derive it,
/// because the derive would not repeat the bounds of the supertrait's impl.
pub struct Marker {
    pub name: &'static str,
    /// The runtime trait that the supertrait requires of parameters.
    pub runtime: TokenStream,
    pub standard: TokenStream,
}

impl Tree<'_> {
    /// The user's attributes for a node: those of the whole grammar, then those of its rule.
    fn passed_on<'a>(&'a self, node: &Node) -> impl Iterator<Item = &'a PassedOn> + use<'a> {
        let own = self.grammar.named(node.rules[0]).map(|rule| &rule.attributes.passed_on);
        [&self.grammar.settings.passed_on].into_iter().chain(own)
    }

    fn derives(&self, node: &Node) -> Vec<&Derive> {
        let added = self.passed_on(node).flat_map(|passed_on| &passed_on.derives);
        self.grammar.settings.derives.iter().flatten().chain(added).collect()
    }

    /// When the node has the trait `name`, or `None` if it never does.
    pub(super) fn condition(&self, node: &Node, name: &str) -> Option<Condition> {
        let mut predicates = Vec::new();
        let mut always = self.grammar.settings.derives.is_none() && DEFAULT_DERIVES.contains(&name);
        for derive in self.derives(node).iter().filter(|derive| derive.last_segment == name) {
            always |= derive.condition.is_none();
            predicates.extend(derive.condition.iter().map(|condition| &condition.tokens));
        }
        if always {
            return Some(Condition(None));
        }
        (!predicates.is_empty()).then(|| Condition(Some(quote!(any(#(#predicates),*)))))
    }

    pub(super) fn markers(&self, node: &Node) -> Vec<Marker> {
        let mut markers = Vec::new();
        if node.arguments.iter().any(|argument| argument.held.is_some()) {
            markers.push(Marker {
                name: "Eq",
                runtime: quote!(__ll1::TreeEq),
                standard: quote!(::core::cmp::Eq),
            });
            if self.shapes.storage == Storage::Owned {
                markers.push(Marker {
                    name: "Copy",
                    runtime: quote!(__ll1::TreeClone),
                    standard: quote!(::core::marker::Copy),
                });
            }
        }
        markers
    }

    pub(super) fn type_attributes(&self, id: NodeId) -> TokenStream {
        let node = &self.shapes.nodes[id];
        let is_arena = self.shapes.storage == Storage::Arena;
        let mut attributes = Vec::new();
        if is_arena {
            attributes.push(quote!(#[derive(::core::clone::Clone, ::core::marker::Copy)]));
        } else if !self.depth.is_deep(id)
            && let Some(condition) = self.condition(node, "Clone")
        {
            attributes.push(condition.attribute(&quote!(derive(::core::clone::Clone))));
        }
        for Derive { path, last_segment: name, condition } in self.derives(node) {
            let is_marker = self.markers(node).iter().any(|marker| marker.name == name);
            if REPLACED_DERIVES.contains(&name.as_str()) || is_marker || is_arena && name == "Copy"
            {
                continue;
            }
            let condition = Condition(condition.as_ref().map(|condition| condition.tokens.clone()));
            let path = Scope::Tree.adjust(&path.tokens);
            attributes.push(condition.attribute(&quote!(derive(#path))));
            if node.borrows && name == "Deserialize" {
                let bounds = deserialize_bounds(node);
                attributes.push(condition.attribute(&quote!(serde(bound(deserialize = #bounds)))));
            }
        }
        let others = self.passed_on(node).flat_map(|it| &it.others).map(|code| &code.tokens);
        let of_only_variant = as_struct(node).map(|only| self.variant_attributes(only));
        quote!(#(#attributes)* #(#[#others])* #of_only_variant)
    }

    /// The attributes of all the alternatives that share the variant, without duplicates.
    pub(super) fn variant_attributes(&self, variant: &Variant) -> TokenStream {
        let mut attributes: Vec<&TokenStream> = Vec::new();
        for &id in &variant.alternatives {
            for code in &self.grammar.alternatives[id].passed_on.others {
                let text = code.tokens.to_string();
                if attributes.iter().all(|earlier| earlier.to_string() != text) {
                    attributes.push(&code.tokens);
                }
            }
        }
        quote!(#(#[#attributes])*)
    }
}

/// The bounds that let a node borrow its tokens from the data that is deserialised. They replace those
/// that serde would write for parameters, so they repeat them. serde's derive knows itself as `_serde`.
fn deserialize_bounds(node: &Node) -> String {
    let parameters = node.arguments.iter().filter(|argument| argument.held.is_some());
    let bounds = parameters.map(|it| format!(", {}: _serde::Deserialize<'de>", it.parameter));
    "'de: 'src".to_string() + &bounds.collect::<String>()
}
