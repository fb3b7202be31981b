//! The Rust code inside a grammar.

use std::ops::Range;

use proc_macro2::TokenStream;

use super::Cursor;
use super::lifetimes::Lifetimes;
use crate::source::Loc;

/// syn recurses on each `&` or `<`, so what it is asked to check has a limit.
const MOST_WORDS_CHECKED: usize = 400;

#[derive(Clone)]
pub struct Rust {
    pub tokens: TokenStream,
    pub loc: Loc,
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
