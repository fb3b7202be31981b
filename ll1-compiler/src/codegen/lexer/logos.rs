//! The parts of the lexer that logos writes.
//!
//! One automaton serves the ordinary tokens that inline code cannot match. Under `#![contextual]`, each
//! pattern that has rivals gets one more, so the code grows with the terminals and not with the places.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;

use super::LexerCode;
use super::inline::any_of;
use crate::codegen::{hidden, number};
use crate::lexer::logos::{Patterns, translate};

impl LexerCode<'_> {
    /// The method `Lexer::logos_match`, for the tokens that start with one of `bytes`.
    pub fn logos_match(&self, bytes: &[u8]) -> Option<TokenStream> {
        let lexer = self.lexer;
        let rules = bytes.iter().flat_map(|&byte| &lexer.starters[usize::from(byte)]);
        let rules = Vec::from_iter(rules.copied().collect::<BTreeSet<_>>());
        let automaton = self.automaton(&rules)?;
        let first = any_of(bytes);
        Some(quote! {
            #[inline(always)]
            fn logos_match(self, rest: &[u8]) -> Option<(__ll1::TerminalId, usize)> {
                #automaton
                let (#first) = rest.first()? else { return None };
                match __ll1::run_logos(rest) {
                    Some((Lexeme::NotAscii, _)) | None => None,
                    Some((lexeme, length)) => Some((__ll1::TerminalId(lexeme as u32), length)),
                }
            }
        })
    }

    /// The method `Lexer::logos_match_rule`.
    pub fn logos_match_rule(&self) -> Option<TokenStream> {
        let lexer = self.lexer;
        let patterns = lexer.rivals.as_ref()?.all().filter(|&rule| lexer.dfas[rule].is_some());
        let arms = patterns.collect::<BTreeSet<_>>().into_iter().filter_map(|rule| {
            let (automaton, rule) = (self.automaton(&[rule])?, number(rule));
            Some(quote!(#rule => {
                #automaton
                match __ll1::run_logos(rest) {
                    Some((Lexeme::NotAscii, _)) => None,
                    Some((_, length)) => Some(length),
                    None => Some(0),
                }
            }))
        });
        Some(quote! {
            fn logos_match_rule(self, rule: __ll1::LexRuleId, rest: &[u8]) -> Option<usize> {
                match rule.0 { #(#arms)* _ => None }
            }
        })
    }

    /// An enum `Lexeme` that logos can lex, with a variant for each rule, numbered as its kind. Of two
    /// matches of one length, the earlier rule wins.
    fn automaton(&self, rules: &[usize]) -> Option<TokenStream> {
        let lexer = self.lexer;
        let all: Vec<_> = lexer.all_rules().map(|rule| &rule.hir).collect();
        let hirs: Vec<_> = rules.iter().map(|&rule| all[rule]).collect();
        let Patterns { regexes, not_ascii } = translate(&hirs)?;
        let name = |rule: usize| hidden(&format!("Rule{rule}"));
        let named =
            rules.iter().zip(regexes).filter_map(|(&rule, regex)| Some((name(rule), regex?)));
        let named: Vec<_> = named.collect();
        (!named.is_empty()).then_some(())?;
        let named = named.into_iter().chain(not_ascii.map(|regex| (hidden("NotAscii"), regex)));
        let patterns = named.enumerate().map(|(index, (name, regex))| {
            let priority = number(rules.len() + 1 - index);
            quote!(#[regex(#regex, priority = #priority, allow_greedy = true)] #name)
        });
        let implementation = self.logos(&hidden("Lexeme"), &quote!(#(#patterns),*));
        let (names, kinds) =
            (rules.iter().map(|&it| name(it)), rules.iter().map(|&it| number(lexer.kind(it).0)));
        Some(quote! {
            #[repr(u32)]
            enum Lexeme { NotAscii, #(#names = #kinds),* }
            #implementation
        })
    }

    /// The `impl Logos` with its function marked inline, which is why ll1 calls the generator and not
    /// the derive. Inlined, the lexer's state stays in registers, and a token costs a third less.
    fn logos(&self, name: &Ident, variants: &TokenStream) -> TokenStream {
        let implementation = (self.context.logos)(
            quote!(#[logos(crate = __ll1::logos, utf8 = false)] enum #name { #variants }),
        );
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
