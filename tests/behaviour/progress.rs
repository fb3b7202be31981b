//! Recovery ends on every input, and reports no error twice.

use std::sync::atomic::{AtomicUsize, Ordering};

use ll1::{Grammar, Recovery};

mod handlers {
    ll1::grammar! {
        layout Newline Indent Dedent;
        File -> Stmt* ;
        Stmt -> "try" ":" Block "except" ":" Block | "x" Newline ;
        Block -> Newline Indent Stmt+ Dedent ;
    }
}

mod decorated {
    ll1::grammar! {
        layout Newline Indent Dedent;
        File -> Stmt* ;
        Stmt -> "@"? Plain ;
        Plain -> "pass" Newline | "if" Newline Indent Stmt+ Dedent ;
    }
}

/// The number of errors, which must all be at different places. The tree must hold the whole text.
#[track_caller]
fn error_count(grammar: Grammar, text: &str) -> usize {
    let tree = grammar.syntax_tree(text);
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    let errors = tree.errors();
    assert!(errors.windows(2).all(|two| two[0].span() != two[1].span()), "{text:?}: {errors}");
    errors.len()
}

#[test]
fn a_skipped_dedent_does_not_come_back() {
    let text = "try:\n  x\n try:\n   except:\n     x\n  try:\n";
    assert!((1..=4).contains(&error_count(handlers::GRAMMAR, text)));
    assert!(!handlers::parser().recover(text).errors.is_empty());
    assert!(handlers::GRAMMAR.expected_at(text, text.len()).iter().count() > 0);
}

#[test]
fn a_deleted_dedent_is_reported_once() {
    let text = "try:\n  try:\n    x x\n   try:\n     x x\n";
    assert!((1..=5).contains(&error_count(handlers::GRAMMAR, text)));
}

#[test]
fn panic_mode_gets_past_a_block_that_is_missing() {
    assert_eq!(error_count(decorated::GRAMMAR.recovery(Recovery::Panic), "if\n if\npass"), 1);
}

#[test]
fn any_lines_at_any_indentation_give_distinct_errors() {
    let cases: [(_, &[&str]); 2] = [
        (handlers::GRAMMAR, &["try:", "try:", "except:", "x", "x x", ":", "?"]),
        (decorated::GRAMMAR, &["if", "if", "pass", "@", "@ if", "pass if"]),
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for (grammar, lines) in cases {
        for _ in 0..500 {
            let mut text = String::new();
            for _ in 0..rng.usize(1..9) {
                text.extend([&"     "[rng.usize(..6)..], *rng.choice(lines).unwrap(), "\n"]);
            }
            text.truncate(text.len() - rng.usize(..2));
            for recovery in [Recovery::Repair, Recovery::Panic] {
                let count = error_count(grammar.recovery(recovery), &text);
                assert!(count <= 3 * text.lines().count() + 1, "{count} errors in {text:?}");
            }
        }
    }
}

/// The work is counted in the bytes that the lexer scans as white space.
#[test]
fn white_space_after_an_unclosed_string_is_scanned_a_few_times() {
    static SCANNED: AtomicUsize = AtomicUsize::new(0);
    fn blanks(_first: &str, rest: &str) -> Result<usize, &'static str> {
        let length = rest.len() - rest.trim_start().len();
        SCANNED.fetch_add(length, Ordering::Relaxed);
        Ok(length)
    }
    ll1::grammar! {
        #![contextual]
        skip r"\s" scan blanks;
        #[raw] token Chars = r#"[^"\n]+"#;
        S -> "\"" Chars* "\"" ";" ;
    }
    let breaks = 4000;
    for recovery in [Recovery::Repair, Recovery::Panic] {
        let errors = GRAMMAR.recovery(recovery).check(&format!("\"a{}", "\n".repeat(breaks)));
        let scans = SCANNED.swap(0, Ordering::Relaxed) / breaks;
        assert!(!errors.is_empty() && scans < 200, "{scans} scans: {errors}");
    }
}

#[test]
fn the_depth_limit_is_not_reported_before_the_error_that_led_to_it() {
    ll1::grammar! {
        #![contextual]
        S -> ("(" T)? ;
        T -> "<" "a" S "\n" | "." ;
    }
    let (text, panicking) = ("( <\n", GRAMMAR.max_depth(0).recovery(ll1::Recovery::Panic));
    let errors = panicking.check(text);
    let kinds = Vec::from_iter(errors.iter().map(ll1::Error::kind));
    assert_eq!(kinds, [ll1::ErrorKind::UnexpectedEnd, ll1::ErrorKind::TooDeep], "{errors}");
}

/// The work is counted in the names that the lexer reads.
#[test]
fn an_unfinished_line_costs_a_few_passes_over_a_long_text() {
    static NAMES: AtomicUsize = AtomicUsize::new(0);
    fn counted(_name: &str, _rest: &str) -> Result<usize, &'static str> {
        NAMES.fetch_add(1, Ordering::Relaxed);
        Ok(0)
    }
    ll1::grammar! {
        token Name = r"[a-z]+" scan counted;
        Block -> Statement* ;
        Statement -> Name "(" Value* % "," ")" | "if" Value "then" Block "end" ;
        Value -> Name | "[" Value* % "," "]" | "function" Block "end" ;
    }
    let line = "if a then f([b, function g(c) end]) end";
    let half = "  f(a, b)\n".repeat(1000);
    let names = |typed: &str| {
        let errors = GRAMMAR.check(&format!("if a then\n{half}  {typed}\n{half}end\n"));
        assert!(errors.len() <= 1, "{typed}: {errors}");
        NAMES.swap(0, Ordering::Relaxed)
    };
    let valid = names(line);
    for cut in 1..line.len() {
        let passes = names(&line[..cut]).div_ceil(valid);
        assert!(passes <= 5, "{passes} passes for {}", &line[..cut]);
    }
}
