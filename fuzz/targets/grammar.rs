//! Any text as a grammar: the macro must give Rust items or errors, and never panic.

#![no_main]

use proc_macro2::TokenStream;
use quote::quote;

libfuzzer_sys::fuzz_target!(|text: &str| {
    expand(text, quote!(#text));
    if let Ok(in_braces) = text.parse() {
        expand(text, in_braces);
    }
});

fn expand(text: &str, grammar: TokenStream) {
    let items = ll1_compiler::expand_inline(quote!([::ll1] #grammar), logos_codegen::generate);
    // Actions and attributes are passed on unread, for rustc to judge.
    if !text.contains(['{', '#']) {
        syn::parse2::<syn::File>(items).expect("the expansion is Rust");
    }
}
