//! All the errors of an input, and what is kept of its tree.

use ll1::{ErrorKind, MAX_ERRORS, Recovery};

use crate::support::spaced;

pub mod script {
    ll1::grammar! {
        token Name = r"[a-z]+";
        token Int: u8 = r"[0-9]+";
        File -> statements:Statement* ;
        #[recover]
        Statement -> "let" name:Name "=" value:Value ";" => Let
            | name:Name "=" value:Value ";" => Set
            | "do" call:Value ";" => Do
            | "{" body:Statement* "}" => Block ;
        Value -> Int | name:Name arguments:("(" Value* % "," ")")? => Call ;
    }
}

/// The columns of the errors, and the variant of each statement.
fn outcome(text: &str) -> [String; 2] {
    let recovered = script::parser().recover(text);
    let variant = |statement| format!("{statement:?}").split([' ', '(']).next().unwrap().to_owned();
    [
        spaced(recovered.errors.iter().map(ll1::Error::column)),
        spaced(recovered.tree.unwrap().statements.iter().map(variant)),
    ]
}

#[test]
fn one_slip_gives_one_error_and_the_rest_is_kept() {
    assert_eq!(outcome("let = 1; let y = 2;"), ["5", "Error Let"]);
    assert_eq!(outcome("do f(1, 2 3); a = 1;"), ["11", "Do Set"]);
    assert_eq!(outcome("a = 1; { b = 2;"), ["16", "Set Block"]);
    assert_eq!(outcome("a = 1 b = 2;"), ["7", "Set Set"]);
}

#[test]
fn recovery_goes_on_after_a_bad_token_or_value() {
    assert_eq!(outcome("a = 1 @ ; b = ;"), ["7 15", "Set Error"]);
    assert_eq!(outcome("a = 256; b = ; c = 1;"), ["5 14", "Error Error Set"]);
}

#[test]
fn an_error_says_its_repair() {
    let errors = script::GRAMMAR.check("a = 1 b = 2;");
    assert_eq!(errors.to_string(), "1:7: expected `;`, found `b` (insert `;`)");
}

#[test]
fn a_broken_rule_leaves_no_items_in_the_list_around_it() {
    ll1::grammar! {
        token Int: u8 = r"[0-9]+";
        #[recover(0)]
        Sum: u32 -> "[" items:Sum* "]" => { items.iter().sum() }
            | "<" Sum* ":" Int ">" => { 100 }
            | int:Int => { int.into() } ;
    }
    assert_eq!(parser().recover("[1 <2 3 : > 4]").tree, Some(5));
}

#[test]
fn damage_outside_every_recover_rule_leaves_no_tree() {
    ll1::grammar! { token Name = r"[a-z]+"; S -> "use" Name ";" ; }
    let recovered = parser().recover("use ;");
    assert_eq!((recovered.tree, recovered.errors.len()), (None, 1));
}

#[test]
fn the_number_of_errors_is_capped() {
    let errors = script::parser().recover(&"a = ; b = 1; ".repeat(3 * MAX_ERRORS)).errors;
    assert_eq!(errors.len(), MAX_ERRORS);
    assert_eq!(errors[MAX_ERRORS - 1].kind(), ErrorKind::TooManyErrors);
}

#[test]
fn it_ends_on_every_short_string() {
    ll1::grammar! { #[recover] S -> "(" items:S* % "," ")" => List | "x" ; }
    let mut texts = vec![String::new()];
    let mut valid = 0;
    while let Some(text) = texts.pop() {
        let parsed = parse(&text).ok();
        valid += usize::from(parsed.is_some());
        for recovery in [Recovery::Repair, Recovery::Panic] {
            let recovered = parser().recovery(recovery).recover(&text);
            assert!(recovered.tree.is_some(), "{text}");
            assert_eq!(recovered.tree.filter(|_| recovered.errors.is_empty()), parsed, "{text}");
        }
        texts.extend("(),x@".chars().filter(|_| text.len() < 6).map(|c| format!("{text}{c}")));
    }
    // x () (x) (()) ((x)) (x,x) ((())) ((),x) (x,())
    assert_eq!(valid, 9);
}

#[test]
fn a_supplied_newline_keeps_the_tree() {
    ll1::grammar! {
        skip " +";
        token Newline = r"\r?\n";
        token Name = r"[a-z]";
        File -> lines:Line* %% (Newline+) ;
        Line -> "let" name:Name ;
    }
    let recovered = parser().recover("let a let b\n\nlet c");
    assert_eq!(recovered.errors.len(), 1);
    assert_eq!(recovered.tree, Some(parse("let a\nlet b\nlet c").unwrap()));
}

#[test]
fn an_invented_operator_builds_no_node() {
    ll1::grammar! {
        token Name = r"[a-z]";
        #[recover] #[rewrite]
        E -> #[prefix(0)] Name "=>" E => Lambda | #[left(1)] E "+" E => Add | Name ;
    }
    for text in ["a b", "a @ b"] {
        let tree = parser().recover(text).tree;
        assert!(matches!(tree, Some(E::Name(_) | E::Error(_))), "{text}: {tree:?}");
    }
}

#[test]
fn a_word_that_is_no_token_is_one_error() {
    ll1::grammar! { token Name = r"[a-z]+"; token Str = r"'[a-z ]*'"; S -> (Name "=" Str ";")* ; }
    let errors = GRAMMAR.check("名前です = 'a'; b = 'c d;");
    assert_eq!(
        errors.to_string(),
        "1:1: unexpected character `名` (U+540D)\n1:17: unclosed or malformed Str: `'c d`",
    );
}
