//! What `#![contextual]` and `layout` settle at compile time.

use super::Outcome;
use crate::codegen;
use crate::report::Report;
use crate::source::Source;

const KEY_AND_INT: &str = r#"#![contextual] token Key = "[a-z0-9]+"; token Int = "[0-9]+";"#;

fn complaints(text: &str) -> String {
    let Outcome { errors, warnings, .. } = Outcome::of_text(text);
    [errors, warnings].concat().join("\n")
}

#[test]
fn a_pattern_needs_one_place_where_it_can_win() {
    for rules in [
        r#"S -> Key "=" Int ;"#,
        r#"S -> (Key | Int) "=" Int ;"#,
        // FOLLOW has `Key` after `A`, but it cannot come after the second.
        r#"S -> A Key A "." ; A -> "+" Int? ;"#,
    ] {
        assert_eq!(complaints(&format!("{KEY_AND_INT} {rules}")), "", "{rules}");
    }
    for rules in [r#"S -> Key | Int ;"#, r#"S -> A Key A Key ; A -> "+" Int? ;"#] {
        let complaints = complaints(&format!("{KEY_AND_INT} {rules}"));
        assert!(complaints.contains("`1` is read as `Key`"), "{rules}: {complaints}");
    }
}

#[test]
fn only_a_hard_literal_is_reserved_and_only_against_a_plain_pattern() {
    let grammar = |token: &str| format!(r#"#![contextual] {token} S -> "no" "=" T ;"#);
    assert!(complaints(&grammar(r#"token T = "no";"#)).contains("can never match"));
    for token in [
        r#"token T = "no"; soft "no" as T;"#,
        r#"#[raw] token T = "no";"#,
        r#"token T = "no" scan f;"#,
    ] {
        assert_eq!(complaints(&grammar(token)), "", "{token}");
    }
}

#[test]
fn a_token_beats_an_earlier_skip() {
    let lexicon = r#"skip r"\s"; token Break = r"\n"; S -> "a" Break ;"#;
    assert!(complaints(lexicon).contains("is skipped"));
    assert_eq!(complaints(&format!("#![contextual] {lexicon}")), "");
}

#[test]
fn under_layout_a_skip_must_leave_line_breaks_alone() {
    let grammar = |skip: &str| format!(r#"layout L I D; skip r"{skip}"; S -> "a" L I D ;"#);
    for skip in [r"\s+", r" |#.*\n"] {
        assert!(complaints(&grammar(skip)).contains("can swallow `L`"), "{skip}");
    }
    for skip in [r"\s", r"[ \t\r]+|#.*", r" +|\\\r?\n"] {
        assert_eq!(complaints(&grammar(skip)), "", "{skip}");
    }
}

#[test]
fn lexers_grow_with_the_terminals_that_overlap_and_not_with_the_places() {
    let lexers = |text: String| {
        let mut report = Report::default();
        let source = Source::of_tokens(quote::quote!(#text), &mut report);
        let analysed = crate::pipeline::analyse(&source, &mut report);
        assert!(!report.has_errors());
        let libraries =
            codegen::Libraries { krate: quote::quote!(ll1), logos: logos_codegen::generate };
        let code = codegen::parser(&libraries, &analysed, &source).to_string();
        (code.matches("enum Lexeme").count(), code.contains("ContextSource"))
    };
    let places: String = (0..40).map(|n| format!(r#""+{n}." Key? "-{n}." Int "#)).collect();
    assert_eq!(lexers(format!("{KEY_AND_INT} S -> Key Int ;")), (3, true));
    assert_eq!(lexers(format!("{KEY_AND_INT} S -> {places} ;")), (3, true));
    assert_eq!(
        lexers(r#"#![contextual] token Int = "[0-9]+"; S -> "nil" "no" Int ;"#.into()),
        (0, false)
    );
}
