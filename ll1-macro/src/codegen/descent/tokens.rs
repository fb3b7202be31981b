//! Reads one token, and makes its value.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::Functions;
use super::body::Lookahead;
use crate::analysis::TerminalSet;
use crate::codegen::hidden;
use crate::codegen::lexer::bind_payload;
use crate::grammar::TerminalId;
use crate::shape::Ty;

impl Functions<'_> {
    pub fn read_token(&self, terminal: TerminalId, lookahead: Lookahead) -> TokenStream {
        let (grammar, kind) = (self.context.grammar, self.context.kind(terminal));
        let ty = &self.context.shapes.terminals[terminal];
        let read = match ty {
            Ty::Span => quote!(self.input.bump()?),
            Ty::Token(_) => quote!(self.input.take()?),
            _ => {
                let function = self.token_function(terminal);
                quote!(self.#function()?)
            }
        };
        if lookahead == Lookahead::Seen {
            return read;
        }
        let softs = grammar.token(terminal).into_iter().flat_map(|_| grammar.terminals.iter());
        let passing: TerminalSet =
            softs.filter(|(_, other)| other.soft_as == Some(terminal)).map(|(id, _)| id).collect();
        if !passing.is_empty() {
            let passing = self.pattern(&passing);
            quote!(match self.input.peek() { #kind | #passing => #read, _ => return __ll1::Err(__ll1::Failed) })
        } else if *ty == Ty::Span {
            quote!(self.input.expect(#kind)?)
        } else {
            quote!({ self.input.require(#kind)?; #read })
        }
    }

    fn token_function(&self, terminal: TerminalId) -> Ident {
        hidden(&format!("take_{}", self.context.kinds[terminal].to_string().to_lowercase()))
    }

    /// One function for each token with a type.
    pub fn token_functions(&self) -> TokenStream {
        let grammar = self.context.grammar;
        let (token, value) = (hidden("token"), hidden("value"));
        let function = |terminal| {
            let declaration = grammar.token(terminal)?;
            let user_type = declaration.ty.as_ref()?;
            let (ty, kind, name) =
                (&user_type.tokens, self.context.kind(terminal), self.token_function(terminal));
            let body = match (grammar.external(), &declaration.converter) {
                (Some(external), _) => {
                    let own = external.patterns.iter().filter(|(id, _)| *id == terminal);
                    let arms = own.map(|(_, pattern)| {
                        let value = Ident::new("payload", self.context.source.span(pattern.loc));
                        let pattern =
                            bind_payload(pattern.tokens.clone(), &mut Some(value.clone()));
                        quote!(#pattern => __ll1::Ok(#value),)
                    });
                    let softs = self.soft_payloads(terminal);
                    quote!(match #token { #(#arms)* #softs #[allow(unreachable_patterns)] _ => __ll1::Err(__ll1::Failed) })
                }
                (None, None) if user_type.text == "&'srcstr" => quote!(__ll1::Ok(#token.text())),
                (None, converter) => {
                    let span = self
                        .context
                        .source
                        .span(converter.as_ref().map_or(user_type.loc, |converter| converter.loc));
                    let from_str = quote_spanned!(span=> <#ty as ::core::str::FromStr>::from_str);
                    let converter =
                        converter.as_ref().map_or(&from_str, |converter| &converter.tokens);
                    let call = quote_spanned!(span=> __ll1::convert::<#ty, _>(#token, #converter));
                    quote!(let #value = #call; self.input.converted(#value, #kind))
                }
            };
            Some(quote! {
                #[inline]
                fn #name(&mut self) -> __ll1::Parsed<#ty> {
                    let #token = self.input.token()?;
                    let #value: __ll1::Parsed<#ty> = { #body };
                    let #value = #value?;
                    self.input.bump()?;
                    __ll1::Ok(#value)
                }
            })
        };
        grammar.terminals.ids().filter_map(function).collect()
    }

    /// A soft keyword from the user's lexer has no payload, so its own text becomes the name's.
    fn soft_payloads(&self, name: TerminalId) -> TokenStream {
        let grammar = self.context.grammar;
        let patterns = grammar.external().into_iter().flat_map(|external| &external.patterns);
        let arms = patterns
            .filter(|(keyword, _)| grammar.terminals[*keyword].soft_as == Some(name))
            .map(|(keyword, pattern)| {
                let (text, pattern) = (grammar.literal(*keyword), &pattern.tokens);
                quote!(#pattern => __ll1::Ok(::core::convert::From::from(#text)),)
            });
        arms.collect()
    }
}
