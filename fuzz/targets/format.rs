//! Any text for the formatters of Lua, of templates and of build recipes.

#![no_main]

#[path = "../../examples/lua/grammar.rs"]
mod lua;
#[path = "../../examples/template/grammar.rs"]
mod template;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The first character chooses the language.
    let (grammar, text) = match text.split_at_checked(1) {
        Some(("L", text)) => (lua::GRAMMAR, text),
        Some(("T", text)) => (template::GRAMMAR, text),
        Some(("R", text)) => (ll1_fuzz::recipes::GRAMMAR, text),
        _ => return,
    };
    // The other targets cover recovery, which would take most of the time here.
    if grammar.recovery(ll1::Recovery::Panic).check(text).is_empty() {
        ll1_fuzz::check_formatting(grammar, text);
    }
});
