//! Writes the lexer, or else the code that maps the user's own tokens to terminals.
//!
//! A generated lexer tries three ways, the fastest first: a table of bytes that are a token by
//! themselves, [`inline`] code for simple patterns, and a [`logos`] automaton. What none of them
//! settles is left to the compiled grammar's scanner, which runs from data.

mod inline;
mod logos;

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use super::{Context, hidden, number};
use crate::grammar::{Extern, Grammar};
use crate::lexer::Lexer;

pub struct LexerCode<'a> {
    context: &'a Context<'a>,
    lexer: &'a Lexer,
}

impl<'a> LexerCode<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self { context, lexer: &context.analysed.lexer }
    }

    pub fn items(&self) -> TokenStream {
        let constants = self.context.kinds.iter().map(|(id, name)| {
            let id = number(id.0);
            quote!(pub const #name: TerminalId = TerminalId(#id);)
        });
        let (own, users) = match self.context.grammar.external() {
            Some(external) => (TokenStream::new(), self.classifier(external)),
            None => self.text_lexer(),
        };
        let krate = self.context.krate;
        quote! {
            mod __lexer {
                use #krate::__private as __ll1;
                use ::core::prelude::v1::*;

                pub mod __kind {
                    use super::__ll1::TerminalId;
                    #(#constants)*
                }
                #own
            }
            use __lexer::*;
            #users
        }
    }

    /// The lexer's own items, and apart from them what must see the user's items and the statics.
    fn text_lexer(&self) -> (TokenStream, TokenStream) {
        let (scan_methods, scan_calls) = self.scans().unzip();
        let declaration = quote! {
            #[derive(Clone, Copy, Default)]
            pub struct __Lexer;
        };
        if self.context.is_stand_in {
            return (declaration, quote!(impl __Lexer { #scan_calls }));
        }
        let (lexer, decisions) = (self.lexer, &self.context.analysed.table.decisions);
        let looks_ahead = decisions.values().any(|decision| decision.looks_ahead());
        let looks_ahead = looks_ahead.then(|| {
            quote!(
                const LOOKS_AHEAD: bool = true;
            )
        });
        let needs_context = lexer.rivals.as_ref().map(|_| {
            quote!(
                const NEEDS_CONTEXT: bool = true;
            )
        });
        let byte_kinds = Literal::byte_string(&lexer.byte_kinds);
        let first_skip = number(self.context.grammar.terminals.len());
        let words: Vec<_> = lexer.whole_words.iter().map(|id| self.context.kind(id)).collect();
        let whole_words = (!words.is_empty()).then(|| {
            quote! {
                #[inline]
                fn keeps_words_whole(self, kind: __ll1::TerminalId) -> bool {
                    match kind { #(#words)|* => true, _ => false }
                }
            }
        });
        let arms = lexer.arms();
        let (walk, logos_match) =
            (self.inline_walk(&arms), self.logos_match(&lexer.bytes_for_logos(&arms)));
        let logos_match_rule = self.logos_match_rule();
        let own = quote! {
            #declaration

            impl __ll1::Lexer for __Lexer {
                #looks_ahead
                #needs_context

                #[inline]
                fn scanner(self) -> &'static __ll1::Scanner { Self::embedded_scanner().get() }

                #[inline]
                fn byte_kinds(self) -> &'static [u8; 256] { #byte_kinds }

                #[inline]
                fn first_skip(self) -> __ll1::TerminalId { __ll1::TerminalId(#first_skip) }

                #whole_words
                #walk
                #logos_match
                #logos_match_rule
                #scan_methods
            }
        };
        let users = quote! {
            impl __Lexer {
                #[inline]
                fn embedded_scanner() -> &'static __ll1::Embedded<__ll1::Scanner> { &__SCANNER }
                #scan_calls
            }
        };
        (own, users)
    }

    /// The lexer's methods for `scan` functions, and the function that calls the user's code.
    fn scans(&self) -> Option<(TokenStream, TokenStream)> {
        let lexer = self.lexer;
        let [kind, rest, opening] = ["__kind", "__rest", "__opening"].map(hidden);
        let scans = lexer.all_rules().enumerate().filter_map(|(index, rule)| {
            let scan = rule.scan.as_ref()?;
            let (function, span) = (&scan.tokens, self.context.source.span(scan.loc));
            let call = quote_spanned!(span=> __ll1::scanned(#rest, #opening, #function));
            Some((number(lexer.kind(index).0), call))
        });
        let (kinds, calls): (Vec<_>, Vec<_>) = scans.unzip();
        (!kinds.is_empty()).then_some(())?;
        let signature = quote! {
            <'src>(self, #kind: __ll1::TerminalId, #rest: &'src __ll1::str, #opening: &'src __ll1::str)
                -> __ll1::Option<__ll1::Scan<'src>>
        };
        let methods = quote! {
            #[inline]
            fn has_scan(self, #kind: __ll1::TerminalId) -> bool {
                match #kind.0 { #(#kinds)|* => true, _ => false }
            }

            #[inline]
            fn scan #signature { self.users_scan(#kind, #rest, #opening) }
        };
        let calls = quote! {
            #[inline]
            fn users_scan #signature { match #kind.0 { #(#kinds => __ll1::Some(#calls),)* _ => __ll1::None } }
        };
        Some((methods, calls))
    }

    fn classifier(&self, external: &Extern) -> TokenStream {
        let (ty, (error_type, error_parameter)) =
            (&external.ty.tokens, error_type(self.context.grammar));
        let (token, error) = (hidden("__token"), hidden("__error"));
        let arms = external.patterns.iter().map(|(terminal, arm)| {
            let (pattern, kind) = (&arm.pattern.tokens, self.context.kind(*terminal));
            // Entering the arm would move its variables out of the borrowed token. A guard that
            // returns makes the arm unreachable, so rustc accepts variables that are not `Copy`.
            let guard = arm.guard.iter().map(|guard| &guard.tokens);
            quote!(#pattern #(if (#guard) && return #kind)* => #kind,)
        });
        let message = match external.error {
            Some(_) => quote!(__ll1::Some(__ll1::ToString::to_string(#error))),
            None => quote!(__ll1::debug_message(#error)),
        };
        quote! {
            impl<'src, #error_parameter> __ll1::Classify<#ty, #error_type> for ParserOptions {
                #[inline]
                fn kind(#token: &#ty) -> __ll1::TerminalId {
                    match *#token {
                        #(#arms)*
                        _ => __ll1::TerminalId::INVALID,
                    }
                }

                fn message(#error: &#error_type) -> __ll1::Option<__ll1::String> {
                    #message
                }
            }
        }
    }
}

/// The error type of the user's lexer, and the parameter that stands for it if it is not given.
pub fn error_type(grammar: &Grammar) -> (TokenStream, Option<TokenStream>) {
    match grammar.external().map(|external| &external.error) {
        Some(Some(error)) => (error.tokens.clone(), None),
        Some(None) => (quote!(__E), Some(quote!(__E: ::core::fmt::Debug))),
        None => (TokenStream::new(), None),
    }
}
