//! Grammars that share files.

use crate::support::{refusal, shape, spaced};

mod calculator {
    ll1::grammar! {
        include "tests/behaviour/includes/expressions.ll1";

        Print -> "print" values:Comma<Expr> ;
        Expr -> #[right(4)] Expr "^" Expr => Power ;
    }

    /// It would clash with the type of the included rule, if that had one.
    pub struct Import;
}

mod query {
    ll1::grammar_file!("tests/behaviour/includes/query.ll1");
}

mod totals {
    ll1::grammar!(
        r#"token Unit = "kg|g";
           include "tests/behaviour/includes/expressions.ll1"
           Weight → total:Total Unit"#
    );
}

#[test]
fn each_dialect_adds_its_own_operator() {
    assert_eq!(shape(calculator::GRAMMAR, "print 1 + 2 * a ^ 4"), "<print <1 + <2 * <a ^ 4>>>>");
    assert_eq!(shape(query::GRAMMAR, "where 1 + 2 < a * 4"), "<where <<1 + 2> < <a * 4>>>");
    let values = calculator::parse("print 2 ^ 3, 1").unwrap().values;
    assert!(matches!(values[..], [calculator::Expr::Power(..), calculator::Expr::Int(_)]));
    assert!(matches!(query::parse("where 2 < 3").unwrap().condition, query::Expr::Less(..)));
    assert_eq!(refusal(calculator::parse("print 2 < 3")), "1:9: unexpected character `<`");
    assert_eq!(refusal(query::parse("where 2 ^ 3")), "1:9: unexpected character `^`");
}

#[test]
fn a_rule_that_is_not_reached_makes_no_type_and_reserves_no_word() {
    let _ = calculator::Import;
    assert_eq!(spaced(calculator::GRAMMAR.rules()), "Print Expr Comma<Expr>");
    assert!(calculator::parse("print import").is_ok());
}

#[test]
fn included_actions_run_and_an_earlier_pattern_wins() {
    assert_eq!(*totals::parse("1 + 2 kg").unwrap().total, 3);
}
