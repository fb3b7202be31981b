//! Grammars that `#[rewrite]` can factor only by unfolding a rule into itself.

use crate::support::{refusal, shape};

#[test]
fn sizeof_takes_an_expression_or_a_type_in_brackets() {
    ll1::grammar! {
        #![rewrite]
        U: String -> "x" => { "x".into() }
                   | "(" inner:U ")" => { format!("({inner})") }
                   | "sizeof" inner:U => { format!("value[{inner}]") }
                   | "sizeof" "(" "int" ")" => { "type".into() } ;
    }
    assert_eq!(parse("sizeof sizeof (sizeof (int))").unwrap(), "value[value[(type)]]");
    assert_eq!(shape(GRAMMAR, "sizeof sizeof ( x )"), "<sizeof <sizeof <( x )>>>");
    assert_eq!(refusal(parse("sizeof (int x)")), "1:13: expected `)`, found `x`");
}

#[test]
fn a_caller_of_such_a_rule_is_factored_too() {
    ll1::grammar! {
        #![rewrite]
        #![allow(needless_attribute)]
        #[lookahead(2)]
        B -> "const"* U => Size | "const"+ "static" => Static | "const"* "*" "]" => Star ;
        #[lookahead(2)]
        U -> "x" | "(" U ")" | "sizeof" U => Value | "sizeof" "(" "int" ")" => Type | "*" U ;
    }
    assert!(matches!(parse("const const * sizeof (int)"), Ok(B::Size(..))));
    assert!(matches!(parse("const static"), Ok(B::Static(..))));
    assert!(matches!(parse("const * ]"), Ok(B::Star(..))));
}

#[test]
fn casts_stand_beside_compound_literals_and_groups() {
    ll1::grammar! {
        #![rewrite]
        C -> U | "(" T ")" C => Cast ;
        U -> P | "-" C | "sizeof" U => Value | "sizeof" "(" T ")" => Type ;
        P -> "x" | "(" C ")" => Group | P "++" | "(" T ")" "{" "}" => Literal ;
        T -> "int" "*"* ;
    }
    for (text, tree) in [
        ("(int) - x", "<( int ) <- x>>"),
        ("(int*){}++", "<<( <int *> ) { }> ++>"),
        ("sizeof (int)", "<sizeof ( int )>"),
        ("sizeof (int){}", "<sizeof <( int ) { }>>"),
        ("sizeof ((int) x)++", "<sizeof <<( <( int ) x> )> ++>>"),
    ] {
        assert!(parse(text).is_ok(), "{text}");
        assert_eq!(shape(GRAMMAR, text), tree);
    }
    assert!(matches!(parse("(int) x"), Ok(C::Cast(..))));
}
