//! Reads one token, and makes its value.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::Functions;
use super::variables::{Line, Var, fail};
use crate::analysis::TerminalSet;
use crate::codegen::hidden;
use crate::grammar::{Extern, TerminalId};
use crate::shape::Ty;
use crate::syntax::{ExternPattern, Rust, UserType};

/// Whether the `match` has already seen a production's first token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lookahead {
    Seen,
    Unseen,
}

impl Functions<'_> {
    /// The statements that read a token into `var`.
    pub fn read_token(&self, terminal: TerminalId, var: Var, lookahead: Lookahead) -> Vec<Line> {
        let (grammar, kind) = (self.context.grammar, self.context.kind(terminal));
        let ty = &self.context.shapes.terminals[terminal];
        let read = match ty {
            Ty::Span => quote!(self.bump()?),
            Ty::Token(_) => quote!(self.take()?),
            _ => {
                let function = self.token_function(terminal);
                quote!(self.#function()?)
            }
        };
        let bind = |code| match ty {
            Ty::Span | Ty::Token(_) => Line::Token(var, code),
            _ => Line::Let(var, code),
        };
        if lookahead == Lookahead::Seen {
            return vec![bind(read)];
        }
        let softs = grammar.token(terminal).into_iter().flat_map(|_| grammar.terminals.iter());
        let passing: TerminalSet =
            softs.filter(|(_, other)| other.soft_as == Some(terminal)).map(|(id, _)| id).collect();
        let check = if !passing.is_empty() {
            let (passing, fail) = (self.pattern(&passing), fail());
            quote!(let (#kind | #passing) = self.peek() else { #fail };)
        } else if *ty == Ty::Span {
            return vec![bind(quote!(self.expect(#kind)?))];
        } else {
            quote!(self.require(#kind)?;)
        };
        vec![Line::Do(check), bind(read)]
    }

    fn token_function(&self, terminal: TerminalId) -> Ident {
        hidden(&format!("take_{}", self.context.kinds[terminal].to_string().to_lowercase()))
    }

    /// One function for each token with a type. It converts before it lexes the next token, which
    /// lets the processor overlap the two.
    pub fn token_functions(&self) -> TokenStream {
        let grammar = self.context.grammar;
        let (token, value) = (hidden("__token"), hidden("__value"));
        let function = |terminal| {
            let declaration = grammar.token(terminal)?;
            let (ty, name) = (declaration.ty.as_ref()?, self.token_function(terminal));
            let made = match grammar.external() {
                Some(external) => self.payload(terminal, external),
                None => self.conversion(terminal, ty, declaration.converter.as_ref()),
            };
            let ty = &ty.tokens;
            Some(quote! {
                #[inline]
                fn #name(&mut self) -> __ll1::Parsed<#ty> {
                    let #token = __ll1::Input::token(&mut self.driver.input)?;
                    let #value: #ty = #made;
                    self.bump()?;
                    __ll1::Ok(#value)
                }
            })
        };
        grammar.terminals.ids().filter_map(function).collect()
    }

    /// Converts the tokens that a failure in `region` has left unread, so that each bad value in a
    /// broken rule is reported. The tokens of a user's lexer have their values already.
    pub fn convert_rest(&self, region: &Ident) -> Option<TokenStream> {
        let (grammar, kind) = (self.context.grammar, self.local("kind"));
        let arm = |terminal| {
            grammar.token(terminal)?.ty.as_ref()?;
            let (kind, function) = (self.context.kind(terminal), self.token_function(terminal));
            Some(quote!(#kind => _ = self.#function(),))
        };
        let arms: Vec<_> = grammar.terminals.ids().filter_map(arm).collect();
        (!arms.is_empty() && grammar.external().is_none()).then(|| {
            quote! {
                while let __ll1::Some(#kind) = __ll1::Driver::next_unread(&mut self.driver, &#region) {
                    match #kind { #(#arms)* _ => {} }
                }
            }
        })
    }

    /// The value of `token`, from its text.
    fn conversion(
        &self,
        terminal: TerminalId,
        ty: &UserType,
        converter: Option<&Rust>,
    ) -> TokenStream {
        let token = hidden("__token");
        if converter.is_none() && ty.text == "&'srcstr" {
            return quote!(__ll1::Token::text(&#token));
        }
        let span = self.context.source.span(converter.map_or(ty.loc, |converter| converter.loc));
        let declaration = self.context.grammar.token(terminal).expect("only a token has a type");
        let name = declaration.display.as_ref().unwrap_or(&declaration.name.text);
        let (ty, input) = (&ty.tokens, quote!(&mut self.driver.input));
        let Some(Rust { tokens: converter, .. }) = converter else {
            return quote_spanned!(span=> __ll1::Input::parsed::<#ty>(#input, #token, #name)?);
        };
        let call = quote_spanned!(span=> __ll1::convert::<#ty, _, _>(#token, #converter));
        quote!(__ll1::Input::converted(#input, #call, #name)?)
    }

    /// The value inside `token`, which is from the user's lexer. The token has been classified
    /// already, so the terminal's own guard is not run again.
    fn payload(&self, terminal: TerminalId, external: &Extern) -> TokenStream {
        let (grammar, source) = (self.context.grammar, self.context.source);
        let (ty, mut arms) = (self.ty(&self.context.shapes.terminals[terminal]), Vec::new());
        for (_, own) in external.patterns.iter().filter(|(id, _)| *id == terminal) {
            arms.extend(own.binding(source.span(own.pattern.loc)).map(|(pattern, value)| {
                let others = own.guard_variables().into_iter().filter(|it| *it != value);
                quote!(#pattern => { #(let _ = &#others;)* #value })
            }));
            for (keyword, arm) in &external.patterns {
                if grammar.terminals[*keyword].soft_as == Some(terminal) && !own.covers(arm) {
                    arms.push(self.soft_payload(*keyword, arm, &ty));
                }
            }
        }
        let (token, fail) = (hidden("__token"), fail());
        quote!(match #token { #(#arms)* _ => #fail })
    }

    /// The arm that makes a name's value from a soft keyword, whose token has another pattern.
    fn soft_payload(
        &self,
        keyword: TerminalId,
        arm: &ExternPattern,
        ty: &TokenStream,
    ) -> TokenStream {
        let (text, span) =
            (self.context.grammar.literal(keyword), self.context.source.span(arm.pattern.loc));
        // On the two sides of a `|`, the `_` need not have one type.
        let binding = arm.binding(span).filter(|(pattern, value)| {
            pattern.to_string().matches("__payload").count() == 1 || value != "__payload"
        });
        let (pattern, payload) = match binding {
            Some((pattern, value)) => (pattern, quote!(#value)),
            None => (arm.pattern.tokens.clone(), quote!(())),
        };
        let guard = arm.guard.iter().map(|guard| &guard.tokens);
        let value =
            quote_spanned!(span=> __ll1::SoftKeyword::<#ty, _>::new(#payload).keyword_value(#text));
        quote!(#pattern #(if #guard)* => #value,)
    }
}
