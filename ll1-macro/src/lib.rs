//! The procedural macro of the `ll1` parser generator. Depend on `ll1`, which wraps it.

mod analysed;
mod analysis;
mod bnf;
mod codegen;
mod editor;
mod explain;
mod grammar;
mod graph;
mod index;
mod lexer;
mod lint;
mod loc;
mod pipeline;
mod report;
mod rewrite;
mod shape;
mod source;
mod syntax;
mod table;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

/// Takes `[$crate]`, then what the user gave `ll1::grammar!`.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    pipeline::expand_inline(input.into()).into()
}

/// Takes `[$crate]`, then what the user gave `ll1::grammar_file!`.
#[proc_macro]
pub fn grammar_file(input: TokenStream) -> TokenStream {
    pipeline::expand_file(input.into()).into()
}
