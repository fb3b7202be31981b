//! Any text as a grammar: the macro must give Rust items or errors, and never panic.
//!
//! A proc-macro crate cannot be linked, so its modules are compiled in here.

#![no_main]
#![allow(dead_code, reason = "`grammar_file!` is not fuzzed")]

extern crate proc_macro;

#[path = "../../ll1-macro/src/analysed.rs"]
mod analysed;
#[path = "../../ll1-macro/src/analysis/mod.rs"]
mod analysis;
#[path = "../../ll1-macro/src/bnf/mod.rs"]
mod bnf;
#[path = "../../ll1-macro/src/codegen/mod.rs"]
mod codegen;
#[path = "../../ll1-macro/src/editor/mod.rs"]
mod editor;
#[path = "../../ll1-macro/src/explain/mod.rs"]
mod explain;
#[path = "../../ll1-macro/src/grammar/mod.rs"]
mod grammar;
#[path = "../../ll1-macro/src/graph.rs"]
mod graph;
#[path = "../../ll1-macro/src/index.rs"]
mod index;
#[path = "../../ll1-macro/src/lexer/mod.rs"]
mod lexer;
#[path = "../../ll1-macro/src/lint/mod.rs"]
mod lint;
#[path = "../../ll1-macro/src/loc.rs"]
mod loc;
#[path = "../../ll1-macro/src/pipeline.rs"]
mod pipeline;
#[path = "../../ll1-macro/src/report/mod.rs"]
mod report;
#[path = "../../ll1-macro/src/rewrite/mod.rs"]
mod rewrite;
#[path = "../../ll1-macro/src/shape/mod.rs"]
mod shape;
#[path = "../../ll1-macro/src/source/mod.rs"]
mod source;
#[path = "../../ll1-macro/src/syntax/mod.rs"]
mod syntax;
#[path = "../../ll1-macro/src/table.rs"]
mod table;

use proc_macro2::TokenStream;
use quote::quote;

libfuzzer_sys::fuzz_target!(|text: &str| {
    expand(text, quote!(#text));
    if let Ok(in_braces) = text.parse() {
        expand(text, in_braces);
    }
});

fn expand(text: &str, grammar: TokenStream) {
    let items = pipeline::expand_inline(quote!([::ll1] #grammar));
    // Actions and attributes are passed on unread, for rustc to judge.
    if !text.contains(['{', '#']) {
        syn::parse2::<syn::File>(items).expect("the expansion is Rust");
    }
}
