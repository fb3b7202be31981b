//! `Expr@3`.

use crate::support::{names, refusal, shape};

mod sql {
    ll1::grammar! {
        E -> #[left(1)] E "or" E
           | #[left(2)] E "and" E
           | #[prefix(3)] "not" E
           | #[nonassoc(4)] E "between" E@5 "and" E
           | #[left(5)] E "+" E
           | #[prefix(6)] "-" E
           | "(" E ")" => Group
           | "x" ;
    }
}

#[test]
fn a_use_with_a_level_leaves_looser_operators_to_what_follows() {
    let text = "x between - x + x and x + x and x";
    assert_eq!(shape(sql::GRAMMAR, text), "<<x between <<- x> + x> and <x + x>> and x>");
    assert!(matches!(sql::parse(text), Ok(sql::E::EAnd(..))));
    assert!(sql::parse("x between (not x or x) and x").is_ok());
}

#[test]
fn looser_operators_are_neither_taken_nor_expected_there() {
    let error = |text| refusal(sql::parse(text));
    assert_eq!(error("x between x or x and x"), "1:13: expected `and` or `+`, found `or`");
    assert_eq!(error("x between x + not x and x"), "1:15: expected `-`, `(` or `x`, found `not`");
    assert_eq!(names(&sql::GRAMMAR.expected_at("x between ", 10)), "- ( x");
}

#[test]
fn it_stands_in_any_rule_and_has_the_type_of_its_rule() {
    ll1::grammar! {
        token Int: i64 = "[0-9]+";
        Row: Vec<i64> -> cells:E@2+ % "|" ":" last:E@9 "*" => { [cells, vec![last]].concat() } ;
        E: i64 -> #[left(1)] a:E "|" b:E => { a | b }
                | #[left(2)] a:E "*" b:E => { a * b }
                | "(" E ")"
                | Int ;
    }
    assert_eq!(parse("2 * 3 | (1 | 4) : 7 *").unwrap(), [6, 5, 7]);
}

mod power {
    ll1::grammar! {
        Term -> E@3 ";" ;
        E -> #[left(1)] E "+" E
           | #[left(2)] E "*" E
           | #[left(3)] E "^" E@2
           | "x" ;
    }
}

#[test]
fn on_a_last_operand_it_sets_how_much_that_operand_holds() {
    let term = |text| shape(power::GRAMMAR, text);
    assert_eq!(term("x ^ x * x ^ x;"), "<<x ^ <x * <x ^ x>>> ;>");
    assert_eq!(refusal(power::parse("x * x;")), "1:3: expected `;` or `^`, found `*`");
    ll1::grammar! { E -> #[left(1)] E "as" E@3 | #[left(2)] E "+" E | "x" ; }
    assert_eq!(shape(GRAMMAR, "x + x as x + x"), "<<<x + x> as x> + x>");
    assert!(matches!(parse("x + x as x + x"), Ok(E::EPlus(..))));
}

#[test]
fn a_last_operand_that_holds_its_own_operator_counts_as_nesting() {
    let deep = format!("x{};", " ^ x".repeat(100_000));
    assert_eq!(power::parse(&deep).unwrap_err().kind(), ll1::ErrorKind::TooDeep);
}

#[test]
fn the_rule_recovers_there_too() {
    ll1::grammar! {
        S -> "[" item:E@2 "+" "]" ;
        #[recover]
        E -> #[left(1)] E "+" E | #[left(2)] E "*" E | "x" ;
    }
    let recovered = parser().recover("[ + ]");
    assert_eq!(recovered.errors.len(), 1);
    assert!(matches!(recovered.tree.unwrap().item, E::Error(..)));
}

#[test]
fn function_application_stands_beside_unary_minus() {
    ll1::grammar! {
        token N = r"[a-z]+";
        E: String -> #[left(1)] a:E "-" b:E => { format!("({a} - {b})") }
                   | #[prefix(2)] "-" a:E => { format!("(-{a})") }
                   | #[postfix(3)] f:E x:(E@4) => { format!("({f} {x})") }
                   | "(" E ")"
                   | n:N => { n.to_string() } ;
    }
    assert_eq!(parse("f x - g (-y) z").unwrap(), "((f x) - ((g (-y)) z))");
    assert_eq!(parse("- f x - - y").unwrap(), "((-(f x)) - (-y))");
}
