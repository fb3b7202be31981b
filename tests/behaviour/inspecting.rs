//! Completion, reasons and the lossless tree.

use ll1::inspect::SyntaxKind;

use crate::recovery::script::GRAMMAR;
use crate::support::{names, spaced};

/// What can come at the `|`.
fn offered(text: &str) -> String {
    names(&GRAMMAR.expected_at(&text.replace('|', ""), text.find('|').unwrap()))
}

#[test]
fn completion_gives_what_can_come_at_the_cursor() {
    assert_eq!(offered("let a |"), "=");
    assert_eq!(offered("a = f(1| ; b"), ", )");
    assert_eq!(offered("{ | }"), "let Name do { }");
}

#[test]
fn completion_in_a_word_replaces_that_word() {
    assert_eq!(offered("a = 1; le|"), offered("a = 1; |"));
    assert_eq!(offered("let na|me = 1;"), "Name");
}

#[test]
fn a_word_may_start_with_punctuation() {
    ll1::grammar! {
        token Value = r#"\$[a-z]+|\./[a-z]+|-[0-9]+|'[a-z]*'"#;
        Line -> "echo" Value ";" ;
    }
    let at_the_end = |text: &str| names(&GRAMMAR.expected_at(text, text.len()));
    assert_eq!(["echo $", "echo $ho", "echo ./b"].map(at_the_end), ["Value"; 3]);
    assert_eq!(["echo $ho ", "echo -1", "echo 'a'"].map(at_the_end), [";"; 3]);
}

#[test]
fn completion_passes_earlier_errors() {
    assert_eq!(offered("let = 1; @ b = 2; let c |"), "=");
}

#[test]
fn completion_takes_any_offset() {
    assert_eq!(names(&GRAMMAR.expected_at("let a ", 99)), "=");
    assert_eq!(names(&GRAMMAR.expected_at("let é", 5)), "Name");
}

#[test]
fn each_member_of_a_set_has_a_reason_and_nothing_else_has() {
    let terminals: Vec<_> = GRAMMAR.table().terminals().map(|terminal| terminal.name()).collect();
    for rule in GRAMMAR.rules() {
        for name in &terminals {
            assert_eq!(GRAMMAR.why_first(rule, name).is_some(), GRAMMAR.first(rule).has(name));
            assert_eq!(GRAMMAR.why_follow(rule, name).is_some(), GRAMMAR.follow(rule).has(name));
        }
    }
}

#[test]
fn a_reason_is_a_chain_of_productions() {
    ll1::grammar!("S -> A B c ; A -> a D ; B -> b | ε ; D -> d ;");
    let chain = |reason: Option<ll1::inspect::Reason>| {
        spaced(reason.unwrap().productions().map(|production| format!("{production};")))
    };
    assert_eq!(chain(GRAMMAR.why_first("S", "a")), "S -> A B c; A -> a D;");
    assert_eq!(chain(GRAMMAR.why_follow("D", "c")), "A -> a D; S -> A B c;");
}

#[test]
fn the_lossless_tree_keeps_trivia_and_damage() {
    let text = "\u{feff} a = 1 @ ;\r\n{ b = é";
    let tree = GRAMMAR.syntax_tree(text);
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    let skipped = tree.leaves().filter(|leaf| leaf.kind() == SyntaxKind::Error);
    assert_eq!(spaced(skipped.map(|leaf| leaf.text())), "@ é");
    assert!(tree.leaves().any(|leaf| matches!(leaf.kind(), SyntaxKind::Missing(_))));
}

#[test]
fn dot_escapes_the_input() {
    ll1::grammar! { token Any = r"[^ ]+"; S -> Any ; }
    let dot = GRAMMAR.syntax_tree("\"];\\N&lt;\n\u{1b}").dot().to_string();
    assert!(dot.contains(r#"label="Any \"\"];\\N&amp;lt;\\n\\u{1b}\""];"#), "{dot}");
}

#[test]
fn columns_are_aligned_by_display_width() {
    ll1::grammar! { S -> "語語" S | "e\u{301}" ; }
    assert_eq!(GRAMMAR.table().to_string(), "   語語  e\u{301}  $\nS  1     2  .");
    let trace = GRAMMAR.trace("語語 e\u{301}").to_string();
    let rows: Vec<_> = trace.lines().take(3).collect();
    let expected = [
        "   stack     input  action",
        "     S $  語語 e\u{301} $  1: S -> 語語 S",
        "語語 S $  語語 e\u{301} $  match 語語",
    ];
    assert_eq!(rows, expected);
}
