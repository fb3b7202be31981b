//! The compiled grammar as statics. Each part has its own, so a program links only those that it uses.

use ll1_grammar::Compiled;
use ll1_grammar::wire::{Wire, encode};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub fn statics(Compiled { tables, scanner, written, ebnf, syntax }: &Compiled) -> TokenStream {
    let decisions = || tables.bnf.rules.iter().map(|rule| &rule.decision);
    let has_lookahead = decisions().any(|decision| decision.looks_ahead());
    let has_trials = decisions().any(|decision| decision.has_trials());
    let has_regions = tables.regions.is_some();
    let methods = quote!(__ll1::Methods::new(#has_lookahead, #has_trials, #has_regions));
    let methods = if tables.classes.is_some() { quote!(#methods.with_classes()) } else { methods };
    let (tables, written, ebnf, syntax) =
        (embed(tables), embed(written), embed(ebnf), embed(syntax));
    let scanner = scanner.iter().map(embed);
    quote! {
        static __PROGRAM: __ll1::Program =
            __ll1::Program { tables: #tables, methods: #methods };
        #(static __SCANNER: __ll1::Embedded<__ll1::Scanner> = #scanner;)*
        static __WRITTEN: __ll1::Embedded<__ll1::Written> = #written;
        static __EBNF: __ll1::Embedded<__ll1::Ebnf> = #ebnf;
        static __SYNTAX: __ll1::Embedded<__ll1::Document> = #syntax;
    }
}

fn embed(value: &impl Wire) -> TokenStream {
    let bytes = Literal::byte_string(&encode(value));
    quote!(__ll1::Embedded::new(#bytes))
}
