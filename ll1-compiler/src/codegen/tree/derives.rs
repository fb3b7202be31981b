//! What a node derives, and the other attributes that it and its variants get from the user.

use proc_macro2::TokenStream;
use quote::quote;

use crate::codegen::Context;
use crate::codegen::types::Scope;
use crate::shape::{Node, NodeKind, Storage, Variant};
use crate::syntax::ast::{Derive, PassedOn};

const DEFAULT: [&str; 3] = ["Debug", "Clone", "PartialEq"];
const WRITTEN_OUT: [&str; 4] = ["Debug", "Clone", "PartialEq", "Hash"];

impl Context<'_> {
    fn passed_on<'a>(&'a self, node: &Node) -> impl Iterator<Item = &'a PassedOn> + use<'a> {
        let own = self.grammar.named(node.rules[0]).map(|rule| &rule.attributes.passed_on);
        [&self.grammar.settings.passed_on].into_iter().chain(own)
    }

    fn derives(&self, node: &Node) -> Vec<&Derive> {
        let added = self.passed_on(node).flat_map(|passed_on| &passed_on.derives);
        self.grammar.settings.derives.iter().flatten().chain(added).collect()
    }

    /// The attribute to put on an `impl` of the trait, if the node is to have one.
    pub(super) fn wants(&self, node: &Node, name: &str) -> Option<TokenStream> {
        let mut conditions = Vec::new();
        let mut always = self.grammar.settings.derives.is_none() && DEFAULT.contains(&name);
        for derive in self.derives(node).iter().filter(|derive| derive.last_segment == name) {
            always |= derive.condition.is_none();
            conditions.extend(derive.condition.iter().map(|condition| &condition.tokens));
        }
        if always {
            return Some(TokenStream::new());
        }
        (!conditions.is_empty()).then(|| quote!(#[cfg(any(#(#conditions),*))]))
    }

    /// The traits without methods that a generic type cannot derive, since a derive knows nothing
    /// of the bounds on their supertraits. Each has its name, the runtime's bound and its path.
    pub(super) fn markers(&self, node: &Node) -> Vec<(&'static str, TokenStream, TokenStream)> {
        let mut markers = Vec::new();
        if node.arguments.iter().any(|argument| argument.held.is_some()) {
            markers.push(("Eq", quote!(__ll1::Same), quote!(::core::cmp::Eq)));
            if self.shapes.storage == Storage::Owned {
                markers.push(("Copy", quote!(__ll1::Duplicate), quote!(::core::marker::Copy)));
            }
        }
        markers
    }

    pub(super) fn type_attributes(&self, node: &Node) -> TokenStream {
        let is_arena = self.shapes.storage == Storage::Arena;
        // A bound of ours replaces those that serde would write, in which it is called `_serde`.
        let parameters = node.arguments.iter().filter(|argument| argument.held.is_some());
        let bounds = parameters.map(|it| format!(", {}: _serde::Deserialize<'de>", it.parameter));
        let bounds = "'de: 'src".to_string() + &bounds.collect::<String>();
        let mut attributes = Vec::new();
        attributes
            .extend(is_arena.then(|| quote!(derive(::core::clone::Clone, ::core::marker::Copy))));
        for Derive { path, last_segment: name, condition } in self.derives(node) {
            let is_marker = self.markers(node).iter().any(|marker| marker.0 == name);
            if WRITTEN_OUT.contains(&name.as_str()) || is_marker || is_arena && name == "Copy" {
                continue;
            }
            let path = Scope::Tree.adjust(&path.tokens);
            let bound = (node.borrows && name == "Deserialize")
                .then(|| quote!(serde(bound(deserialize = #bounds))));
            for attribute in [quote!(derive(#path))].into_iter().chain(bound) {
                attributes.push(match condition.as_ref().map(|condition| &condition.tokens) {
                    Some(condition) => quote!(cfg_attr(#condition, #attribute)),
                    None => attribute,
                });
            }
        }
        let others = self.passed_on(node).flat_map(|it| &it.others).map(|code| &code.tokens);
        let only = node.variants.first().filter(|_| node.kind == NodeKind::Struct);
        let variants = only.map(|only| self.variant_attributes(only));
        quote!(#(#[#attributes])* #(#[#others])* #variants)
    }

    /// Alternatives that share a variant may each have the same attribute.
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
