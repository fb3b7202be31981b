//! Leaves out the function bodies that hold no code of the user's.
//!
//! rust-analyzer checks every body again after each edit. For Lua's grammar that takes half a
//! minute, and can find nothing: the signatures give all the types.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use crate::grammar::Grammar;
use crate::source::{Source, host};

pub fn without_own_bodies(items: TokenStream, grammar: &Grammar, source: &Source) -> TokenStream {
    let actions = grammar.alternatives.values().filter_map(|alternative| alternative.code());
    let recoveries = grammar
        .named_rules()
        .filter_map(|(_, rule)| rule.attributes.recover.as_ref()?.value.as_ref());
    let converters = grammar.terminals.ids().filter_map(|id| grammar.token(id)?.converter.as_ref());
    let scans = grammar.patterns().iter().filter_map(|pattern| pattern.scan.as_ref());
    let patterns = grammar.external().into_iter().flat_map(|it| &it.patterns);
    let patterns = patterns.flat_map(|(_, arm)| arm.guard.iter().chain([&arm.pattern]));
    let code = actions.chain(recoveries).chain(converters).chain(scans).chain(patterns);
    // In a string or file all words have one place, and so nothing to go to.
    let code = code.filter(|code| !source.is_text_at(code.loc.first as usize));
    let words = code.flat_map(|code| &source.words[code.loc.range()]);
    prune(items, &words.map(|word| host::place(word.span)).collect())
}

fn prune(items: TokenStream, users: &HashSet<String>) -> TokenStream {
    let (mut in_signature, mut after_fn, mut after_const) = (false, false, false);
    let one = |tree: TokenTree| match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
            let inside = match std::mem::take(&mut in_signature) {
                true if mentions(group.stream(), users) => return group.into(),
                true if users.contains(&host::place(group.span_open())) => return group.into(),
                true => quote!(loop {}),
                false => prune(group.stream(), users),
            };
            let mut pruned = Group::new(Delimiter::Brace, inside);
            pruned.set_span(group.span());
            pruned.into()
        }
        TokenTree::Group(_) => {
            after_fn = false;
            tree
        }
        _ => {
            let text = tree.to_string();
            // `fn(` starts a type, and a constant may need a `const fn`.
            in_signature = (in_signature || after_fn) && text != ";";
            after_fn = text == "fn" && !after_const;
            after_const = text == "const";
            tree
        }
    };
    items.into_iter().map(one).collect()
}

fn mentions(code: TokenStream, users: &HashSet<String>) -> bool {
    !users.is_empty()
        && code.into_iter().any(|tree| match tree {
            TokenTree::Group(group) => mentions(group.stream(), users),
            TokenTree::Ident(ident) => users.contains(&host::place(ident.span())),
            _ => false,
        })
}
