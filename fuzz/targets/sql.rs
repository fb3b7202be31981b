//! Any text as SQL.

#![no_main]

#[path = "../../examples/sql/grammar.rs"]
mod grammar;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (parsed, recovered) = (grammar::parse(text), grammar::parser().recover(text));
    ll1_fuzz::compare_engines(grammar::GRAMMAR, text, parsed, recovered);
});
