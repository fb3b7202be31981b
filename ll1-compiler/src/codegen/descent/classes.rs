//! The code that only a grammar with classified tokens gets: `peek` classifies the lookahead, passing
//! a nameable token notes it, and each effect is a call of the driver.

use ll1_grammar::classes::{Classes, Effect};
use proc_macro2::TokenStream;
use quote::quote;

use super::Functions;
use crate::codegen::number;

impl Functions<'_> {
    /// The methods that read the lookahead, in place of those that only forward to the input.
    pub fn classifying_methods(&self, classes: &Classes) -> TokenStream {
        let (kind, input) = (self.local("kind"), quote!(&mut self.driver.input));
        let bases = self.pattern(&classes.splits.iter().map(|split| split.base).collect());
        let nameable = self.pattern(&classes.nameable);
        let note = quote! {
            if let #nameable = __ll1::Input::peek(#input) {
                __ll1::Driver::note_name(&mut self.driver);
            }
        };
        quote! {
            #[inline]
            fn peek(&mut self) -> __ll1::TerminalId {
                match __ll1::Input::peek(#input) {
                    #kind @ (#bases) => __ll1::Driver::classify(&mut self.driver, #kind),
                    #kind => #kind,
                }
            }

            #[inline]
            fn require(&mut self, #kind: __ll1::TerminalId) -> __ll1::Parsed<()> {
                if self.peek() == #kind { __ll1::Ok(()) } else { __ll1::Err(__ll1::Failed) }
            }

            #[inline]
            fn expect(&mut self, #kind: __ll1::TerminalId) -> __ll1::Parsed<__ll1::Span> {
                self.require(#kind)?;
                self.bump()
            }

            #[inline]
            fn bump(&mut self) -> __ll1::Parsed<__ll1::Span> {
                #note
                __ll1::Input::bump(#input)
            }

            #[inline]
            fn take(&mut self) -> __ll1::Parsed<__S::Token> {
                #note
                __ll1::Input::take(#input)
            }
        }
    }
}

pub fn take_effect(effect: Effect) -> TokenStream {
    let of_kind = |variant, kind: ll1_grammar::naming::KindId| {
        let kind = number(kind.0);
        quote!(#variant(__ll1::KindId(#kind)))
    };
    let effect = match effect {
        Effect::OpenScope => quote!(OpenScope),
        Effect::CloseScope => quote!(CloseScope),
        Effect::Define(kind) => of_kind(quote!(Define), kind),
        Effect::Begin(kind) => of_kind(quote!(Begin), kind),
        Effect::BeginWaiting(kind) => of_kind(quote!(BeginWaiting), kind),
        Effect::BeginIgnored => quote!(BeginIgnored),
        Effect::Bind => quote!(Bind),
        Effect::End => quote!(End),
        Effect::Show(later) => quote!(Show(#later)),
    };
    quote!(__ll1::Driver::take_effect(&mut self.driver, __ll1::Effect::#effect);)
}
