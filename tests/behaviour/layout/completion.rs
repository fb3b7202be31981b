//! `expected_at` among lines and blocks.

use super::GRAMMAR;
use super::with_context::just;

/// What can come at the `§`.
fn offered(grammar: ll1::Grammar, marked: &str) -> String {
    grammar.expected_at(&marked.replace('§', ""), marked.find('§').unwrap()).to_string()
}

#[test]
fn completion_sees_the_blocks() {
    let text = "if a:\n  b = x\nel";
    assert_eq!(GRAMMAR.expected_at(text, text.len()).to_string(), "{ if, Name, else, $ }");
    assert_eq!(GRAMMAR.expected_at(text, 12).to_string(), "{ Name, Str, (, [ }");
    // The cursor says which block it is in, before anything is typed there.
    assert_eq!(GRAMMAR.expected_at("if a:\n  ", 8).to_string(), "{ if, Name }");
    assert_eq!(GRAMMAR.expected_at("if a:\n  b = x\n  ", 16).to_string(), "{ if, Dedent, Name }");
    assert_eq!(GRAMMAR.expected_at(text, 14).to_string(), "{ if, Name, else, $ }");
}

#[test]
fn a_last_line_without_a_break_is_still_being_typed() {
    for (grammar, marked, expected) in [
        (GRAMMAR, "a §", "{ = }"),
        (GRAMMAR, "if a:\n  b = x\n  c §", "{ = }"),
        (GRAMMAR, "if a:§", "{ Newline }"),
        (GRAMMAR, "if a:\n  b = x # note§", "{ Newline, + }"),
        (just::GRAMMAR, "v := §", "{ Name, Str }"),
        (just::GRAMMAR, "a:\n    echo {{§", "{ Name, Str }"),
        (just::GRAMMAR, "a:\n  if x:\n    y\n  el§", "{ mod, if, Word, else, Dedent, {{ }"),
    ] {
        assert_eq!(offered(grammar, marked), expected, "{marked:?}");
        assert_eq!(offered(grammar, &format!("{marked}\n")), expected, "{marked:?}");
    }
}

#[test]
fn what_follows_the_cursor_does_not_matter() {
    for (grammar, text) in [
        (GRAMMAR, "if a:\n  if b:\n    c = (x +\n y)\n  else:\n    d = x\ne = x\n"),
        (just::GRAMMAR, "mod:\n  v := w\n  a:\n    if x:\n      y {{ v }} z\n    w\nb:\n"),
    ] {
        for offset in 0..text.len() {
            let before = &text[..offset];
            let alone = offered(grammar, &format!("{before}§"));
            for after in ["\n", " + y\n", " :\n      z\n", " = =\nq"] {
                let marked = format!("{before}§{after}");
                assert_eq!(offered(grammar, &marked), alone, "{marked:?}");
            }
        }
    }
}

#[test]
fn nothing_can_come_at_a_column_that_no_line_can_have() {
    for marked in ["if a:\n    b = x\n  §", "if a:\n    b = x\n  c§ = x", "a = x\n  §\n", " §"]
    {
        assert_eq!(offered(GRAMMAR, marked), "{ }", "{marked:?}");
    }
    // Further on in the line, it is an error before the cursor like any other.
    assert_eq!(offered(GRAMMAR, "if a:\n    b = x\n  c §"), "{ = }");
}
