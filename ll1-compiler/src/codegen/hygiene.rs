//! Keeps the items around the macro from changing what generated code means.
//!
//! Macro hygiene covers only local variables. These still reach in, and each has its rule:
//!
//! | The user's | would | so generated code |
//! |---|---|---|
//! | `Result`, `Some`, or no prelude | replace a name | takes every name from `__ll1` or `::core` |
//! | `const text` | turn `let text` into a pattern | is [shielded](Context::shielded), or says `__text` |
//! | blanket trait | capture `list.push(..)` | calls by path, or on exactly the receiver's type |
//! | `#![forbid(lint)]` | refuse `#[allow(lint)]` | has the macro's spans, which lints pass over |
//!
//! The lexer names nothing of the user's, so it has a module of its own, which nothing reaches.

use std::collections::HashSet;

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::Context;
use crate::shape::names;

impl Context<'_> {
    /// `items` in a block where a function hides each constant that is named like one of their
    /// variables. A variable may shadow a function. No expression of the user's may be among them.
    pub fn shielded(&self, items: &TokenStream) -> TokenStream {
        let state = self.grammar.settings.state.iter();
        let external = self.grammar.external().into_iter();
        let external = external.flat_map(|lexer| [Some(&lexer.ty), lexer.error.as_ref()]).flatten();
        let types = self.shapes.leaves.values().chain(state).chain(external).map(|ty| &ty.tokens);
        let nodes = self.shapes.nodes.values().map(|node| &node.name);
        // A constant in `[u8; size]` must stay in sight, and so must a node's constructor.
        let (code, types) = (items.to_string(), quote!(#(#types,)* #(#nodes,)*).to_string());
        let mut seen = HashSet::new();
        plain_words(&types, &mut seen);
        let names = plain_words(&code, &mut seen).into_iter().filter_map(|word| {
            let raw = word.strip_prefix("r#");
            let name = Some(raw.unwrap_or(word)).filter(|name| names::is_identifier(name))?;
            let name = names::identifier(name, Span::mixed_site());
            (name == word).then_some(name)
        });
        quote!(const _: () = { #items #(fn #names() {})* };)
    }
}

/// The new lower-case words of `code` that could be variables: they are not called, not a part of a
/// path, and not in an attribute.
fn plain_words<'a>(code: &'a str, seen: &mut HashSet<&'a str>) -> Vec<&'a str> {
    let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | 0x80..);
    let (bytes, mut at, mut words) = (code.as_bytes(), 0, Vec::new());
    while let Some(&byte) = bytes.get(at) {
        let start = at;
        at += 1;
        if byte == b'"' {
            while at < bytes.len() && bytes[at] != b'"' {
                at += if bytes[at] == b'\\' { 2 } else { 1 };
            }
            at += 1;
        } else if is_in_word(byte) {
            at += usize::from(byte == b'r' && bytes.get(at) == Some(&b'#'));
            while at < bytes.len() && is_in_word(bytes[at]) {
                at += 1;
            }
            if byte.is_ascii_lowercase() || !byte.is_ascii() {
                let (before, after) =
                    (bytes[..start].trim_ascii_end(), bytes[at..].trim_ascii_start());
                let is_bound = matches!(before, [.., b'.' | b'\'' | b':'] | [.., b'#', b'['])
                    || matches!(after, [b'(' | b'!', ..] | [b':', b':', ..]);
                if !is_bound && seen.insert(&code[start..at]) {
                    words.push(&code[start..at]);
                }
            }
        }
    }
    words
}
