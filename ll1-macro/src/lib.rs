//! The procedural macro of the `ll1` parser generator. Depend on `ll1`, which wraps it.

mod manual;

use proc_macro::{Literal, TokenStream, TokenTree};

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

/// Takes the name of a page in ll1's own folder `docs`, and gives its text for a `#[doc]` attribute.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(name: TokenStream) -> TokenStream {
    let package = std::env::var("CARGO_MANIFEST_DIR").expect("cargo builds the documentation");
    let path = format!("{package}/docs/{name}.md");
    let page = std::fs::read_to_string(path).expect("each module of the manual has a page");
    TokenTree::Literal(Literal::string(&manual::with_rustdoc_links(&page))).into()
}
