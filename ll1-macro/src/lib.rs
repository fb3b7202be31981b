//! The procedural macro of the `ll1` parser generator. Depend on `ll1`, which wraps it.

use proc_macro::TokenStream;

/// Takes `[$crate]`, then what the user gave `ll1::grammar!`.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    ll1_compiler::expand_inline(input.into(), logos_codegen::generate).into()
}

/// Takes `[$crate]`, then what the user gave `ll1::grammar_file!`.
#[proc_macro]
pub fn grammar_file(input: TokenStream) -> TokenStream {
    ll1_compiler::expand_file(input.into(), logos_codegen::generate).into()
}
