//! The Rust code inside a grammar.

use std::ops::Range;

use proc_macro2::{Group, Ident, Punct, Spacing, TokenStream, TokenTree};

use super::Cursor;
use crate::source::Loc;

/// syn recurses on each `&` or `<`, so what it is asked to check has a limit.
const MOST_LEXEMES_CHECKED: usize = 400;

#[derive(Clone)]
pub struct Rust {
    pub tokens: TokenStream,
    pub loc: Loc,
}

impl Rust {
    /// This pattern with `name` for the first `_` on each side of a `|`, if it has a `_`.
    pub fn binding(&self, name: &Ident) -> Option<TokenStream> {
        let mut unused = Some(name);
        let pattern = bind(self.tokens.clone(), &mut unused);
        unused.is_none().then_some(pattern)
    }
}

/// A type of the user's, with `'src` for each lifetime that was left out.
#[derive(Clone)]
pub struct UserType {
    pub tokens: TokenStream,
    /// The tokens without spaces, to tell whether two types are written alike.
    pub text: String,
    pub loc: Loc,
}

impl UserType {
    pub fn borrows(&self) -> bool {
        self.text.contains("'src")
    }
}

impl Cursor<'_> {
    /// Code that rustc will check where it is used.
    pub fn code(&mut self, range: Range<usize>) -> Option<Rust> {
        let loc = Loc::of(range.clone());
        let tokens = self.source.rust(range);
        if tokens.is_none() {
            self.report.error(loc, "this is not Rust code: a bracket or a literal is broken");
        }
        Some(Rust { tokens: tokens?, loc })
    }

    /// Reads up to `end` as a `T`, which the error calls `what`.
    pub fn checked<T: syn::parse::Parse>(&mut self, end: usize, what: &str) -> Option<Rust> {
        let range = self.at..end;
        if range.len() > MOST_LEXEMES_CHECKED {
            let message = format!("{what} may have at most {MOST_LEXEMES_CHECKED} tokens");
            self.report.error(Loc::of(range), message).help("give it a name outside the grammar");
            return None;
        }
        let tokens = self.need(|cursor| cursor.parses_as::<T>(range.clone()), what)?;
        self.at = end;
        Some(Rust { tokens, loc: Loc::of(range) })
    }

    pub fn parses_as<T: syn::parse::Parse>(&self, range: Range<usize>) -> Option<TokenStream> {
        let tokens = (range.len() <= MOST_LEXEMES_CHECKED).then(|| self.source.rust(range))??;
        syn::parse2::<T>(tokens.clone()).is_ok().then_some(tokens)
    }

    pub fn user_type(&mut self, end: usize) -> Option<UserType> {
        let Rust { tokens, loc } = self.checked::<syn::Type>(end, "a type")?;
        let mut strays = Vec::new();
        let tokens = name_lifetimes(tokens, &mut strays);
        if let Some(stray) = strays.first() {
            let error = self.report.error(loc, format!("the lifetime `'{stray}` is unknown here"));
            error.help("write `'src`, the lifetime of the input");
        }
        let text = tokens.to_string().split_whitespace().collect();
        Some(UserType { tokens, text, loc })
    }
}

fn bind(pattern: TokenStream, unused: &mut Option<&Ident>) -> TokenStream {
    let at_start = *unused;
    let bind_tree = |tree| match tree {
        TokenTree::Ident(ident) if ident == "_" => unused.take().cloned().unwrap_or(ident).into(),
        TokenTree::Group(group) => {
            TokenTree::from(Group::new(group.delimiter(), bind(group.stream(), unused)))
        }
        TokenTree::Punct(ref bar) if bar.as_char() == '|' => {
            *unused = at_start;
            tree
        }
        other => other,
    };
    pattern.into_iter().map(bind_tree).collect()
}

/// Writes `'src` for each lifetime that is left out, and for the `strays` that nothing declares.
fn name_lifetimes(tokens: TokenStream, strays: &mut Vec<Ident>) -> TokenStream {
    let is =
        |tree: Option<&TokenTree>, c| matches!(tree, Some(TokenTree::Punct(p)) if p.as_char() == c);
    let mut trees = tokens.into_iter().peekable();
    let mut named: Vec<TokenTree> = Vec::new();
    while let Some(tree) = trees.next() {
        let source = Ident::new("src", tree.span());
        match &tree {
            TokenTree::Group(group) => {
                let mut inner =
                    Group::new(group.delimiter(), name_lifetimes(group.stream(), strays));
                inner.set_span(group.span());
                named.push(inner.into());
            }
            // It declares lifetimes, so from here on the type is rustc's to judge.
            TokenTree::Ident(ident) if ident == "for" => {
                named.extend([tree].into_iter().chain(trees.by_ref()));
            }
            TokenTree::Ident(ident) if ident != "static" && is(named.last(), '\'') => {
                strays.extend((ident != "_" && ident != "src").then(|| ident.clone()));
                named.push(source.into())
            }
            _ if is(Some(&tree), '&') && !is(trees.peek(), '\'') => {
                named.extend([tree, Punct::new('\'', Spacing::Joint).into(), source.into()]);
            }
            _ => named.push(tree),
        }
    }
    named.into_iter().collect()
}
