//! Any text as TOML.

#![no_main]
#![allow(dead_code, reason = "the example's output is not fuzzed")]

#[path = "../../examples/toml/datetime.rs"]
mod datetime;
#[path = "../../examples/toml/document.rs"]
mod document;
#[path = "../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../examples/toml/scalars.rs"]
mod scalars;

use document::Document;
use ll1::Recovered;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // As text, since `nan` is not equal to itself.
    let show = |document: Document| format!("{:?}", document.finish());
    let (mut first, mut second) = (Document::default(), Document::default());
    let parsed = grammar::parse(&mut first, text).map(|()| show(first));
    let Recovered { tree, errors } = grammar::parser().recover(&mut second, text);
    let recovered = Recovered { tree: tree.map(|()| show(second)), errors };
    ll1_fuzz::compare_engines(grammar::GRAMMAR, text, parsed, recovered);
});
