//! Operator levels.

use ll1::ErrorKind;

use crate::support::{names, shape};

ll1::grammar! {
    token Name = r"[a-z]";
    E: String -> #[right(0)] c:E "?" a:E ":" b:E => { format!("<{c} ? {a} : {b}>") }
        | #[prefix(1)] "not" a:E => { format!("<not {a}>") }
        | #[nonassoc(2)] a:E "==" b:E => { format!("<{a} == {b}>") }
        | #[nonassoc(2)] a:E "!=" b:E => { format!("<{a} != {b}>") }
        | #[left(3)] a:E op:("+" | "-") b:E
            => { format!("<{a} {} {b}>", if let EOp::Plus(_) = op { '+' } else { '-' }) }
        | #[left(4)] a:E "*" b:E => { format!("<{a} * {b}>") }
        | #[prefix(5)] "-" a:E => { format!("<- {a}>") }
        | #[right(6)] a:E "^" b:E => { format!("<{a} ^ {b}>") }
        | #[postfix(7)] f:E "(" all:E+ % "," ")" => { format!("<{f} ( {} )>", all.join(" , ")) }
        | #[postfix(7)] a:E "[" i:E "]" => { format!("<{a} [ {i} ]>") }
        | "(" a:E ")" => { format!("<( {a} )>") }
        | name:Name => { name.to_string() } ;
}

/// Checks both engines on the text that is left without the angle brackets.
#[track_caller]
fn groups_as(tree: &str) {
    let text = tree.replace(['<', '>'], "");
    assert_eq!(parse(&text).unwrap(), tree);
    assert_eq!(shape(GRAMMAR, &text), tree);
}

#[test]
fn higher_levels_bind_tighter_and_each_leans_its_own_way() {
    groups_as("<<<a - b> + <c * d>> - e>");
    groups_as("<<a ^ <b ^ c>> * d>");
    groups_as("<<( <a + b> )> * c>");
}

#[test]
fn a_prefix_operator_takes_what_binds_tighter() {
    groups_as("<<- <- <a ^ b>>> * c>");
    groups_as("<not <a == <b - <- c>>>>");
    groups_as("<<a ^ <- b>> * c>");
    groups_as("<a * <not <b + c>>>");
}

#[test]
fn the_inside_of_an_operator_starts_afresh() {
    groups_as("<- <<<f ( <a + b> , c )> [ <i == j> ]> ( d )>>");
    groups_as("<<a == b> ? <c ? d : e> : <f ? g : h>>");
}

#[test]
fn nonassociative_operators_do_not_chain() {
    groups_as("<<( <a == b> )> != <c + d>>");
    for (text, column) in [("a == b == c", 8), ("a == b + c != d", 12)] {
        let error = parse(text).unwrap_err();
        assert_eq!((error.kind(), error.column()), (ErrorKind::NonAssociative, column));
        assert!(error.message().contains("is not associative"), "{error}");
        assert_eq!(names(error.expected()), "? + - * ^ ( [ $");
    }
}

mod lone_operator {
    ll1::grammar! {
        E -> #[right(2)] a:E op:("^") b:E => Binary
           | #[left(1)] a:E op:("+" | "-") b:E => Binary
           | #[prefix(3)] sign:("!") a:E => Not
           | "x" ;
    }

    #[test]
    fn joins_the_enum_of_its_label() {
        assert!(matches!(parse("x^x"), Ok(E::Binary { op: EOp::Caret(_), .. })));
        assert!(matches!(parse("x-x^x"), Ok(E::Binary { op: EOp::Minus(_), .. })));
        assert!(matches!(parse("!x"), Ok(E::Not { sign: ll1::Span { start: 0, .. }, .. })));
    }
}

#[test]
fn a_soft_keyword_does_not_chain_where_it_stands_for_a_nonassoc_operator() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        soft "let" as Name;
        S -> "let" E ;
        E -> #[nonassoc(1)] E Name E => Compare | "1" ;
    }
    assert!(parse("let 1 let 1").is_ok());
    for text in ["let 1 eq 1 eq 1", "let 1 let 1 let 1", "let 1 eq 1 let 1"] {
        assert_eq!(parse(text).unwrap_err().kind(), ErrorKind::NonAssociative);
        assert_eq!(GRAMMAR.check(text)[0].kind(), ErrorKind::NonAssociative);
    }
}

#[test]
fn a_postfix_operator_may_share_its_level_with_a_nonassoc_one() {
    ll1::grammar! {
        E -> #[nonassoc(1)] E ".." E => Range | #[postfix(1)] E "!" => Bang | "1" | "2" ;
    }
    assert!(matches!(parse("1..2!"), Ok(E::Bang(..))));
    assert_eq!(shape(GRAMMAR, "1..2!"), "<<1 .. 2> !>");
    let chained = parse("1..2..1").unwrap_err();
    assert_eq!(
        (chained.kind(), names(chained.expected())),
        (ErrorKind::NonAssociative, "! $".into())
    );
}
