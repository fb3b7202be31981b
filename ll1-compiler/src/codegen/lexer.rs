//! The terminals' constants, and the logos lexer or the reading of the user's own tokens.

use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::{Context, hidden, number};
use crate::grammar::{Extern, TerminalId};
use crate::lexer::{LexRule, Shortcut};

impl Context<'_> {
    pub fn lexer(&self) -> TokenStream {
        let constants = self.kinds.iter().map(|(id, name)| {
            let id = number(id.0);
            quote!(pub const #name: TerminalId = TerminalId(#id);)
        });
        let (own, users) = match self.grammar.external() {
            Some(external) => (TokenStream::new(), self.classifier(external)),
            None => self.logos_lexer(),
        };
        let krate = self.krate;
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

    /// The lexer, and apart from it the calls of the user's `scan` functions.
    ///
    /// Skips are tokens to logos, and the runtime passes over them: the lossless tree needs them.
    fn logos_lexer(&self) -> (TokenStream, TokenStream) {
        let lexer = &self.analysed.lexer;
        let first_skip = self.grammar.terminals.len();
        let (mut variants, mut patterns, mut scans) = (Vec::new(), Vec::new(), Vec::new());
        let mut scanned = Vec::new();
        let (rest, opening) = (hidden("__rest"), hidden("__opening"));
        for (index, rule) in lexer.all_rules().enumerate() {
            let id = self.kind_of_rule(index, rule);
            if !rule.is_raw {
                let skip = || hidden(&format!("Skip{index}"));
                let name = rule.token.map_or_else(skip, |token| self.kinds[token].clone());
                let (regex, priority) = (&rule.regex, number(lexer.rules.len() - index));
                variants.push(quote!(#name = #id));
                patterns.push(
                    quote!(#[regex(#regex, priority = #priority, allow_greedy = true)] #name),
                );
            }
            if let Some(scan) = &rule.scan {
                let function = &scan.tokens;
                let span = self.source.span(scan.loc);
                let call = quote_spanned!(span=> __ll1::scanned(#rest, #opening, #function));
                scans.push(quote!(#id => __ll1::Some(#call),));
                scanned.push(id);
            }
        }
        let classes = lexer.shortcuts.iter().map(|shortcut| match shortcut {
            Some(Shortcut::Skip) => number(0),
            Some(Shortcut::Token(id)) if self.can_skip_lexer(*id) => number(id.0),
            _ => number(1),
        });
        let kind = hidden("__kind");
        let signature = quote! {
            <'src>(#kind: __ll1::TerminalId, #rest: &'src __ll1::str, #opening: &'src __ll1::str)
                -> __ll1::Option<__ll1::Scan<'src>>
        };
        let (scan, users) = match scans.is_empty() {
            true => Default::default(),
            false => (
                quote! {
                    #[inline]
                    fn has_scan(#kind: __ll1::TerminalId) -> __ll1::bool {
                        match #kind.0 { #(#scanned)|* => true, _ => false }
                    }

                    #[inline]
                    fn scan #signature { Self::users_scan(#kind, #rest, #opening) }
                },
                quote! {
                    impl __Lexeme {
                        #[inline]
                        fn users_scan #signature { match #kind.0 { #(#scans)* _ => __ll1::None } }
                    }
                },
            ),
        };
        let logos = self.logos(&Ident::new("__Lexeme", Span::call_site()), &quote!(#(#patterns),*));
        let (whole_words, lexicon) = (self.whole_words(), self.lexicon());
        let (straight, looks_ahead) = (self.straight_match(), self.looks_ahead());
        let (first_skip, lexer, lexeme) = (number(first_skip), hidden("lexer"), hidden("lexeme"));
        let own = quote! {
            #[repr(u32)]
            pub enum __Lexeme { #(#variants),* }

            #logos

            impl __ll1::Lexer for __Lexeme {
                const BYTES: &'static [__ll1::u16; 256] = {
                    static BYTES: [__ll1::u16; 256] = [#(#classes),*];
                    &BYTES
                };
                const FIRST_SKIP: __ll1::TerminalId = __ll1::TerminalId(#first_skip);
                const LOOKS_AHEAD: __ll1::bool = #looks_ahead;

                // Inlined into a loop, the automaton of `\p{L}+` takes LLVM many minutes.
                #[inline(never)]
                fn longest_match(#rest: &__ll1::str) -> (__ll1::TerminalId, &__ll1::str) {
                    let mut #lexer = __ll1::logos::Lexer::<Self>::new(#rest);
                    let kind = match ::core::iter::Iterator::next(&mut #lexer) {
                        __ll1::Some(__ll1::Ok(#lexeme)) => __ll1::TerminalId(#lexeme as __ll1::u32),
                        _ => __ll1::TerminalId::INVALID,
                    };
                    (kind, #lexer.slice())
                }

                #straight
                #whole_words
                #scan
            }

            #lexicon
        };
        (own, users)
    }

    /// The number under which the runtime knows the rule with this index. Skips come after tokens.
    pub fn kind_of_rule(&self, index: usize, rule: &LexRule) -> Literal {
        number(rule.token.map_or(self.grammar.terminals.len() + index, |token| token.0 as usize))
    }

    /// The shortcut keeps no text, so it is not for a token whose text may be wanted.
    fn can_skip_lexer(&self, terminal: TerminalId) -> bool {
        self.grammar.literal(terminal).is_some()
            && self.grammar.terminals[terminal].soft_as.is_none()
            && !self.keeps_words_whole(terminal)
            && u16::try_from(terminal.0).is_ok()
    }

    fn classifier(&self, external: &Extern) -> TokenStream {
        let (ty, (error_type, error_parameter)) = (&external.ty.tokens, self.lexer_error());
        let (token, error) = (hidden("__token"), hidden("__error"));
        let arms = external.patterns.iter().map(|(terminal, arm)| {
            let (pattern, kind) = (&arm.pattern.tokens, self.kind(*terminal));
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

    /// The `impl Logos` with its function marked inline, which is why ll1 calls the generator and not
    /// the derive. Inlined, the lexer's state stays in registers, and a token costs a third less.
    pub fn logos(&self, name: &Ident, variants: &TokenStream) -> TokenStream {
        let implementation =
            (self.logos)(quote!(#[logos(crate = __ll1::logos)] enum #name { #variants }));
        let mark_function = |tree| match tree {
            TokenTree::Ident(keyword) if keyword == "fn" => quote!(#[inline(always)] #keyword),
            other => other.into(),
        };
        let mark_body = |tree| match tree {
            TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => {
                let items: TokenStream = body.stream().into_iter().map(mark_function).collect();
                Group::new(Delimiter::Brace, items).into()
            }
            other => other,
        };
        implementation.into_iter().map(mark_body).collect()
    }
}
