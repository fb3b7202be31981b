//! The Rust code inside a grammar.

use std::ops::Range;

use proc_macro2::{Ident, TokenStream, TokenTree};

use super::Cursor;
use super::lifetimes::{Lifetimes, is_punct, regroup};
use crate::source::Loc;

/// syn recurses on each `&` or `<`, so what it is asked to check has a limit.
const MOST_WORDS_CHECKED: usize = 400;

#[derive(Clone)]
pub struct Rust {
    pub tokens: TokenStream,
    pub loc: Loc,
}

impl Rust {
    /// This pattern with `name` for the first `_` that every match has.
    pub fn binding(&self, name: &Ident) -> Option<TokenStream> {
        bind(self.tokens.clone(), name)
    }
}

/// A type of the user's, with `'src` for each lifetime that was left out.
#[derive(Clone)]
pub struct UserType {
    pub tokens: TokenStream,
    /// The tokens without spaces, to tell whether two types are written alike.
    pub text: String,
    borrows: bool,
    pub loc: Loc,
}

impl UserType {
    pub fn borrows(&self) -> bool {
        self.borrows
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
        if range.len() > MOST_WORDS_CHECKED {
            let message = format!("{what} may have at most {MOST_WORDS_CHECKED} tokens");
            self.report.error(Loc::of(range), message).help("give it a name outside the grammar");
            return None;
        }
        let tokens = self.need(|cursor| cursor.parses_as::<T>(range.clone()), what)?;
        self.at = end;
        Some(Rust { tokens, loc: Loc::of(range) })
    }

    pub fn parses_as<T: syn::parse::Parse>(&self, range: Range<usize>) -> Option<TokenStream> {
        let tokens = (range.len() <= MOST_WORDS_CHECKED).then(|| self.source.rust(range))??;
        syn::parse2::<T>(tokens.clone()).is_ok().then_some(tokens)
    }

    pub fn user_type(&mut self, end: usize) -> Option<UserType> {
        let Rust { tokens, loc } = self.checked::<syn::Type>(end, "a type")?;
        let mut lifetimes = Lifetimes::default();
        let tokens = lifetimes.name(tokens);
        if let Some(stray) = lifetimes.strays.first() {
            let error = self.report.error(loc, format!("the lifetime `'{stray}` is unknown here"));
            error.help("write `'src`, the lifetime of the input");
        }
        let text = tokens.to_string().split_whitespace().collect();
        Some(UserType { tokens, text, borrows: lifetimes.borrows, loc })
    }
}

/// Binds in the first field that has a `_` on each side of its `|`s: in
/// `T(A | B(_), C(_) | D(_), _)` that is the second.
fn bind(fields: TokenStream, name: &Ident) -> Option<TokenStream> {
    let mut trees: Vec<_> = fields.into_iter().collect();
    let bind_option = |option: &mut [TokenTree]| {
        (0..option.len()).any(|at| {
            let is_type = at > 0 && is_punct(&option[at - 1], '<');
            option[at] = match &option[at] {
                TokenTree::Ident(ident) if ident == "_" && !is_type => name.clone().into(),
                TokenTree::Group(group) => match bind(group.stream(), name) {
                    Some(inside) => regroup(group, inside),
                    None => return false,
                },
                _ => return false,
            };
            true
        })
    };
    let is_bound = trees.split_mut(|tree| is_punct(tree, ',')).any(|field| {
        let mut bound = field.to_vec();
        let mut options = bound.split_mut(|tree| is_punct(tree, '|')).filter(|it| !it.is_empty());
        let binds = !field.is_empty() && options.all(bind_option);
        if binds {
            field.clone_from_slice(&bound);
        }
        binds
    });
    is_bound.then(|| trees.into_iter().collect())
}
