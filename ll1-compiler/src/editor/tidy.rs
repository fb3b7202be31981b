//! Keeps what is ll1's own out of hovers, completions and renamings.

use std::collections::HashMap;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use super::symbols::{Occurrence, Symbols, unlisted};
use crate::source::{Kind, Source, host};

/// A hover shows the module of a type, so in an editor it gets a name that is ll1's already.
const TREE_MODULE: &str = "__ll1_tree";

const ITEM_KEYWORDS: &str = "const enum fn mod static struct trait type";
/// What signatures take from `__ll1`, and the crate also exports.
const PUBLIC_TYPES: &str = "Arena Child Error Grammar Recovered Recovery Span Spanned Token";
const PARAMETERS: &str = "__arena __state __text __tokens";

struct Tidier<'a> {
    krate: &'a TokenStream,
    /// By their places.
    words: HashMap<String, InputWord<'a>>,
    /// Until it has been put in the module of the nodes.
    symbols: Option<&'a TokenStream>,
}

/// A word of the grammar.
struct InputWord<'a> {
    /// Empty unless it is a name.
    text: &'a str,
    occurrence: Option<Occurrence>,
    /// For the names that are merely made from it: itself, or the mark beside it if it is a name.
    aside: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Top,
    /// In `parse` or one of its kin.
    EntryPoint,
    Inner,
}

pub fn tidy(
    krate: &TokenStream,
    items: TokenStream,
    source: &Source,
    symbols: &Symbols,
) -> TokenStream {
    let (mut words, mut mark) = (HashMap::new(), Span::call_site());
    for (index, word) in source.words.iter().enumerate().filter(|it| !source.is_text_at(it.0)) {
        let occurrence = symbols.occurrences.get(&index).copied();
        let (text, aside) = match (&word.kind, occurrence, source.words.get(index + 1)) {
            (Kind::Name(text), Some(Occurrence::Definition), Some(next)) => {
                (text.as_str(), next.span)
            }
            (Kind::Name(text), ..) => (text.as_str(), mark),
            _ => ("", word.span),
        };
        mark = if let Kind::Punct(_) = word.kind { word.span } else { mark };
        words.insert(host::place(word.span), InputWord { text, occurrence, aside });
    }
    words.remove(&host::place(Span::call_site()));
    let mut tidier = Tidier { krate, words, symbols: Some(&symbols.module) };
    let (items, unlisted) = (tidier.stream(items, Depth::Top), unlisted());
    let module =
        tidier.symbols.map(|symbols| quote!(#unlisted mod GRAMMAR { use super::*; #symbols }));
    quote!(#items #module)
}

impl Tidier<'_> {
    fn stream(&mut self, stream: TokenStream, mut depth: Depth) -> TokenStream {
        let trees: Vec<_> = stream.into_iter().collect();
        let text = |tree: &TokenTree| match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => "()".into(),
            TokenTree::Group(_) => String::new(),
            _ => tree.to_string(),
        };
        let texts: Vec<_> = trees.iter().map(text).collect();
        let (outer, mut tidied) = (depth, Vec::<TokenTree>::new());
        for (at, tree) in trees.into_iter().enumerate() {
            let (text, before) = (&*texts[at], at.checked_sub(1).map_or("", |at| &texts[at]));
            if matches!(before, "" | ";") && declares_own_item(&texts[at..]) {
                tidied.extend(unlisted());
            }
            match tree {
                TokenTree::Group(group) => {
                    let is_block = group.delimiter() == Delimiter::Brace;
                    let symbols = self.symbols.take_if(|_| is_block && before == TREE_MODULE);
                    let inner = if depth == Depth::Top { Depth::Inner } else { depth };
                    let inside = self.stream(group.stream(), inner);
                    let mut new = Group::new(group.delimiter(), quote!(#inside #symbols));
                    new.set_span(group.span());
                    tidied.push(new.into());
                    depth = if is_block { outer } else { depth };
                }
                _ if text == TREE_MODULE => tidied.extend(quote!(GRAMMAR)),
                _ if text == "__ll1" => {
                    tidied.extend(self.public_path(&texts[at + 1..]).unwrap_or(tree.into()))
                }
                _ if depth == Depth::EntryPoint && is_among(text, PARAMETERS) => {
                    tidied.push(Ident::new(&text[2..], tree.span()).into());
                }
                tree => {
                    // A label can be renamed only if all of its binding is the user's.
                    if let Some(keyword) = tidied.last_mut().filter(|_| before == "mut")
                        && self.words.contains_key(&host::place(tree.span()))
                    {
                        keyword.set_span(tree.span());
                    }
                    tidied.push(self.placed(tree, text, before));
                }
            }
            depth = if (depth, text) == (Depth::Top, "fn") { Depth::EntryPoint } else { depth };
        }
        tidied.into_iter().collect()
    }

    /// What a user would write before `rest`, where generated code writes `__ll1`.
    fn public_path(&self, rest: &[String]) -> Option<TokenStream> {
        match rest.get(2).filter(|_| rest[0] == ":")?.as_str() {
            "Option" => Some(quote!(::core::option)),
            "Result" => Some(quote!(::core::result)),
            name => is_among(name, PUBLIC_TYPES).then(|| self.krate.clone()),
        }
    }

    /// `parse_value` has the span of `Value`, and the variant `Plus` that of `"+"`. Neither is that
    /// word, so neither is to be shown for it or renamed with it.
    fn placed(&self, mut tree: TokenTree, text: &str, before: &str) -> TokenTree {
        let is_name = matches!(tree, TokenTree::Ident(_)) && !is_among(text, "core compile_error");
        let word = (is_name || text == "?").then(|| self.words.get(&host::place(tree.span())));
        let Some(word) = word.flatten() else { return tree };
        let is_same = word.text == text.trim_start_matches("r#");
        let span = match word.occurrence {
            Some(Occurrence::Definition) if is_same && is_among(before, "struct enum") => {
                return tree;
            }
            Some(Occurrence::Definition) if is_same => Span::call_site(),
            None if is_same => return tree,
            // An item that the macro has named cannot be renamed. A variable must stay in sight.
            _ if text.starts_with(char::is_uppercase) => Span::call_site().located_at(word.aside),
            _ => tree.span().located_at(word.aside),
        };
        tree.set_span(span);
        tree
    }
}

fn declares_own_item(texts: &[String]) -> bool {
    let item = match texts {
        [public, scope, item @ ..] if public == "pub" && scope == "()" => item,
        [public, item @ ..] if public == "pub" => item,
        item => item,
    };
    matches!(item, [keyword, name, ..] if is_among(keyword, ITEM_KEYWORDS) && name.starts_with("__"))
}

fn is_among(text: &str, names: &str) -> bool {
    names.split(' ').any(|name| name == text)
}
