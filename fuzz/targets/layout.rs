//! Any text as a build recipe, whose grammar has both layout and context.

#![no_main]

use ll1_fuzz::recipes::{GRAMMAR, parse, parser};

libfuzzer_sys::fuzz_target!(|text: &str| {
    ll1_fuzz::compare_engines(GRAMMAR, text, parse(text), parser().recover(text));
});
