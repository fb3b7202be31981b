//! Which attributes are ll1's own, and which are passed on to the types.

use super::Outcome;

#[test]
fn a_qualified_attribute_is_ll1s() {
    let outcome = Outcome::of_text(
        r#"#![ll1(ignore_case)]
           #[ll1(lookahead(2), name("a pair"),)] S -> "a" "b" | "a" "c" ;"#,
    );
    assert_eq!(outcome.errors, [""; 0]);
    let document = &outcome.analysed.document;
    assert!(document.settings.ignore_case.is_some());
    assert_eq!(document.rules[0].attributes.display.as_deref(), Some("a pair"));
}

#[test]
fn a_qualified_attribute_is_never_passed_on() {
    let errors = |attribute: &str| {
        let all = Outcome::of_text(&format!(r#"#[derive(Display)] {attribute} S -> "a" ;"#)).errors;
        all.iter().map(|error| error.lines().next().unwrap().to_string()).collect::<Vec<_>>()
    };
    assert_eq!(errors(r#"#[display("a")]"#), [""; 0]);
    assert_eq!(errors(r#"#[ll1(display("a"))]"#), ["unknown attribute `display`"]);
    assert_eq!(errors("#[ll1()]"), ["expected the name of an attribute, found `)`"]);
    assert_eq!(errors("#[ll1(start greedy)]"), ["expected `(...)`, `,` or `)`, found `greedy`"]);
    assert_eq!(errors("#[cfg_attr(test, ll1(start))]"), ["`ll1` cannot depend on a condition"]);
}

#[test]
fn a_foreign_derive_keeps_an_attribute_called_skip() {
    let regions = |derive: &str, attribute: &str| {
        let outcome =
            Outcome::of_text(&format!(r#"{derive} S -> "," T ; T -> {attribute} "a" => A ;"#));
        assert_eq!(outcome.errors, [""; 0]);
        outcome.analysed.grammar.regions().count()
    };
    assert_eq!(regions("", r#"#[skip(",")]"#), 1);
    assert_eq!(regions("#[derive(Display)]", r#"#[skip(",")]"#), 0);
    assert_eq!(regions("#[derive(Display)]", r#"#[ll1(skip(","))]"#), 1);
}
