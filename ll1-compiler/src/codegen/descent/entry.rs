//! The bodies of `parse`, `recover`, `prefix` and `each`.

use proc_macro2::TokenStream;
use quote::quote;

use super::Functions;
use crate::codegen::api::{Api, EntryMode, Receiver};
use crate::codegen::number;
use crate::grammar::RuleId;

impl Functions<'_> {
    pub fn entry(&self, rule: RuleId, mode: EntryMode, receiver: Receiver) -> TokenStream {
        let (parser, parsed) = (self.local("parser"), self.local("parsed"));
        let (source, id, function) =
            (Api::new(self.context).token_source(mode), number(rule.0), self.function(rule.into()));
        let (names, _) = self.context_fields();
        let extent = match mode {
            EntryMode::Parse | EntryMode::Recover => quote!(Whole),
            EntryMode::Prefix => quote!(Prefix),
            EntryMode::Each => quote!(Each),
        };
        let driver = quote! {
            __ll1::Driver::new(#source, self.0, &__PROGRAM, __ll1::RuleId(#id), __ll1::Extent::#extent)
        };
        let driver = match receiver {
            Receiver::Options => driver,
            Receiver::WithNames => quote!(__ll1::Driver::defining(#driver, &self.1)),
        };
        let min = self.takes_min(rule.into()).then(|| quote!(0));
        let arguments = min.into_iter().chain(self.keep(rule.into(), &quote!(__Parser)));
        let make =
            |driver: &TokenStream| quote!(let mut #parser = __Parser::new(#driver, #(#names),*););
        let call = quote!(let #parsed = __Parser::#function(&mut #parser, #(#arguments),*););
        let run = |driver: &TokenStream| TokenStream::from_iter([make(driver), call.clone()]);
        let plain = run(&driver);
        match mode {
            EntryMode::Parse => {
                return quote!(#plain __ll1::Driver::finish(&mut #parser.driver, #parsed));
            }
            EntryMode::Prefix => {
                return quote!(#plain __ll1::Driver::finish_prefix(&mut #parser.driver, #parsed));
            }
            EntryMode::Each => {
                let (make, matches) = (make(&driver), self.local("matches"));
                return quote! {
                    #make
                    let mut #matches = __ll1::Matches::NONE;
                    ::core::iter::from_fn(move || {
                        __ll1::Matches::begin(&mut #matches, &mut #parser.driver)?;
                        #call
                        __ll1::Some(__ll1::Matches::end(&mut #matches, &mut #parser.driver, #parsed))
                    })
                };
            }
            EntryMode::Recover => {}
        }
        let (tree, repaired) = (self.local("tree"), run(&quote!(__ll1::repaired_input(#driver))));
        let attempt = self.can_parse_twice().then(|| {
            quote!({
                #plain
                if let (__ll1::Ok(#tree), __ll1::TerminalId::END) =
                    (#parsed, __ll1::Input::peek(&mut #parser.driver.input))
                {
                    return __ll1::Recovered { tree: __ll1::Some(#tree), errors: __ll1::Vec::new() };
                }
            })
        });
        quote!(#attempt #repaired __ll1::finish_recovery(&mut #parser.driver, #parsed))
    }

    /// Whether nothing would notice. Then `recover` tries a plain parse first, which is much faster.
    fn can_parse_twice(&self) -> bool {
        let grammar = self.context.grammar;
        let converts = |id| grammar.token(id).is_some_and(|token| token.converter.is_some());
        grammar.external().is_none()
            && grammar.settings.state.is_none()
            && !grammar.terminals.ids().any(converts)
            && grammar.alternatives.values().all(|alternative| alternative.code().is_none())
    }
}
