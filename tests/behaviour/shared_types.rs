//! `#[into(Rule)]`, `#[boxed]` and `_:`, which shape a tree apart from its rules.

use ll1::{Child, Span, Token};

use crate::support::shape;

macro_rules! ladder {
    ($($attributes:tt)*) => {
        ll1::grammar! {
            $($attributes)*
            #![rewrite]
            token Int: i64 = r"[0-9]+";

            Expr -> Sum ;
            #[into(Expr)] Sum -> lhs:Sum op:("+" | "-") rhs:Product => Binary | Product ;
            #[into(Expr)] Product -> lhs:Product op:("*" | "/") rhs:Atom => Binary | Atom ;
            #[into(Expr)] #[recover] #[start]
            Atom -> Int | _:"(" Expr _:")" | "[" items:Sum* % "," "]" => List ;
        }

        fn value(expr: &Expr) -> i64 {
            match expr {
                Expr::Binary { lhs, op: ExprOp::Plus(_), rhs, .. } => value(lhs) + value(rhs),
                Expr::Binary { lhs, op: ExprOp::Minus(_), rhs, .. } => value(lhs) - value(rhs),
                Expr::Binary { lhs, op: ExprOp::Star(_), rhs, .. } => value(lhs) * value(rhs),
                Expr::Binary { lhs, op: ExprOp::Slash(_), rhs, .. } => value(lhs) / value(rhs),
                Expr::List { items, .. } => items.iter().map(value).sum(),
                Expr::Int(int) => **int,
                Expr::Error(_) => 1000,
            }
        }
    };
}

#[test]
fn a_ladder_of_rules_makes_one_flat_enum() {
    ladder!();
    assert_eq!(format!("{:?}", parse("((7))").unwrap()), "Int(7 @ 2..3)");
    assert_eq!(value(&parse("20 - 2 * (1 + 2) - [8 / 4, 1]").unwrap()), 11);
    assert_eq!(parse_atom("(1 + 2)").unwrap(), parse("1+2").unwrap());
    assert_eq!(value(&parser().recover("1 + 99999999999999999999").tree.unwrap()), 1001);
    assert_eq!(shape(GRAMMAR, "1+2*3"), "<1 + <2 * 3>>");
}

#[cfg(feature = "arena")]
#[test]
fn a_ladder_in_an_arena() {
    ladder!(#![arena]);
    assert_eq!(value(&parse(&ll1::Arena::new(), "20 - 2 * (1 + 2) - [8 / 4, 1]").unwrap()), 11);
}

#[test]
fn a_name_or_a_label_keeps_a_variant_for_one_symbol() {
    ll1::grammar! {
        Stmt -> Print | Block => Nested | "!" | inner:Skip ;
        #[into(Stmt)] Print -> "print" ;
        #[into(Stmt)] Skip -> "skip" => Pass ;
        #[into(Stmt)] Block -> "{" Stmt* "}" => Block | "(" inner:Stmt ")" => { inner } ;
    }
    let printed = ["print", "(print)", "skip"].map(|text| format!("{:?}", parse(text).unwrap()));
    assert_eq!(
        printed,
        ["Print(0..5)", "Nested(Print(1..6))", "Skip { inner: Pass(0..4), span: 0..4 }"]
    );
}

#[test]
fn a_boxed_rule_is_behind_a_pointer_in_each_field_but_not_in_a_list() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        S -> one:Big maybe:("?" Big)? pair:("(" Big Name ")") many:Big* ;
        #[boxed] #[start] Big -> "<" Name Name Name ">" ;
    }
    let tree = parse("<a b c> ? <d e f> (<g h i> j) <k l m>").unwrap();
    assert_eq!(tree.clone(), tree);
    let _: &Option<Child<Big>> = &tree.maybe;
    let _: (&(Child<Big>, Token), &Vec<Big>) = (&tree.pair, &tree.many);
    assert_eq!(tree.one.into_inner(), parse_big("<a b c>").unwrap());
}

#[cfg(feature = "arena")]
#[test]
fn a_boxed_rule_is_a_reference_in_an_arena() {
    ll1::grammar! { #![arena] S -> "s" Big ; #[boxed] Big -> "<" ">" ; }
    let arena = ll1::Arena::new();
    let big: &Big = parse(&arena, "s <>").unwrap().1;
    assert_eq!(big.span().range(), 2..4);
}

#[test]
fn a_dropped_symbol_leaves_no_trace() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Block -> "{" lines:(Name _:";"?)* "}" last:Last ;
        Last -> Name _:(";" | "," _:Name*)? | _:"." => Stop | "(" _:Name ")" ;
    }
    let block = parse("{ a; b c; } d, e f").unwrap();
    let lines: &Vec<Token> = &block.lines;
    assert_eq!(lines.len(), 3);
    assert_eq!(block, parse("{ a b; c } d").unwrap());
    assert!(matches!(block.last, Last::Name(name) if name.text() == "d"));
    assert!(matches!(parse("{} .").unwrap().last, Last::Stop));
    assert!(matches!(parse("{} (x)").unwrap().last, Last::LParen(Span { .. }, Span { .. })));
}
