//! `#[lookahead(k)]`.

use crate::support::{names, refusal, shape};

mod blocks {
    ll1::grammar! {
        #[lookahead(2)]
        Body -> Node* ;
        Node -> "x" ";" | "<" "if" ">" Body "<" "end" ">" ;
    }
}

#[test]
fn a_list_goes_on_or_stops_by_its_second_token() {
    let text = "<if> x; <if> <end> <end> x;";
    assert_eq!(blocks::parse(text).unwrap().0.len(), 2);
    assert_eq!(shape(blocks::GRAMMAR, text), "<<< if > <<x ;> << if > < end >>> < end >> <x ;>>");
}

#[test]
fn an_error_is_at_the_first_token_that_no_sentence_has() {
    let error = |text| refusal(blocks::parse(text));
    assert_eq!(error("<if> < x"), "1:8: expected `if` or `end`, found `x`");
    // `end` follows a `Body` elsewhere, but not here.
    assert_eq!(error("x; <end>"), "1:5: expected `if`, found `end`");
    let unclosed = "1:2: expected `if`, found end of input; the `<` at 1:1 is never closed";
    assert_eq!(error("<"), unclosed);
}

#[test]
fn completion_and_recovery_are_exact() {
    assert_eq!(names(&blocks::GRAMMAR.expected_at("<if> x; < ", 10)), "if end");
    let errors = blocks::GRAMMAR.check("<if> x x; x x; <end>");
    assert_eq!(errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), [7, 12]);
}

#[test]
fn the_end_of_input_counts_as_a_token() {
    ll1::grammar! {
        #[lookahead(4)]
        S: u8 -> "a" => { 1 } | "a" "a" "a" => { 3 } | "a" "a" "a" "a" => { 4 } ;
    }
    assert_eq!(["a", "a a a", "a a a a"].map(|text| parse(text).unwrap()), [1, 3, 4]);
    assert_eq!(refusal(parse("a a")), "1:4: expected `a`, found end of input");
}

#[test]
fn operators_may_start_alike_at_any_levels() {
    ll1::grammar! {
        #[lookahead(2)]
        E -> #[left(1)] E "not" "in" E => NotIn
           | #[left(2)] E "+" E
           | #[nonassoc(3)] E "not" "like" E => NotLike
           | "x" ;
    }
    let text = "x + x not like x not in x + x";
    assert_eq!(shape(GRAMMAR, text), "<<x + <x not like x>> not in <x + x>>");
    assert!(matches!(parse(text), Ok(E::NotIn(..))));
    let chained = parse("x not like x not like x").unwrap_err();
    assert_eq!(chained.kind(), ll1::ErrorKind::NonAssociative);
    assert_eq!(refusal(parse("x + x not x")), "1:11: expected `in` or `like`, found `x`");
}

#[test]
fn a_soft_keyword_is_a_name_where_the_next_tokens_rule_out_the_keyword() {
    ll1::grammar! {
        token Text = "'[^']*'";
        token Name = "[a-z]+";
        soft "date" "all" as Name;
        List: Vec<&'static str> -> items:Item+ % "," => { items } ;
        #[lookahead(2)]
        Item: &'static str -> "date" Text => { "literal" } | "all" => { "all" } | Name => { "name" } ;
    }
    // Nothing rules out the keyword `all`, so it wins.
    assert_eq!(parse("date, date '2020', all, date").unwrap(), ["name", "literal", "all", "name"]);
    assert_eq!(GRAMMAR.check("date, date '2020', all, date").len(), 0);
}

#[test]
#[deny(deprecated)]
fn the_lookahead_that_a_lost_name_asks_for_keeps_it() {
    ll1::grammar! {
        token N = "[a-z]+";
        soft "map" "message" "optional" as N;
        #[lookahead(3)] Member -> "map" "<" N ">" N ";" => Map | "message" N "{" "}" | Field ;
        #[lookahead(3)] Field -> "optional"? ty:N name:N ";" ;
    }
    for text in ["map m;", "message m;", "optional m;", "optional map message;"] {
        assert!(matches!(parse(text), Ok(Member::Field(_))), "{text}");
    }
    assert!(matches!(parse("map<map> map;"), Ok(Member::Map(..))));
}

#[test]
fn a_soft_keyword_after_a_rule_depends_on_the_caller_and_on_the_next_token() {
    ll1::grammar! {
        token Name = "[a-z]+";
        soft "limit" as Name;
        S: bool -> "!" Alias ("limit" "1")? => { false } | "?" named:Alias "limit"? ";" => { named }
                 | "." named:Alias "1" => { named } ;
        #[lookahead(2)]
        Alias: bool -> Name => { true } | => { false } ;
    }
    assert!(parse("! limit 1").is_ok() && parse("! limit limit 1").is_ok());
    assert_eq!([parse("? limit ;").unwrap(), parse("? limit limit ;").unwrap()], [false, true]);
    // `limit 1` is the keyword after `!`, but here no keyword can come.
    assert!(parse(". limit 1").unwrap());
}

#[test]
fn greedy_settles_only_what_the_tokens_leave() {
    ll1::grammar! {
        token N = "[a-z]+";
        Doc -> Def+ ;
        #[greedy]
        #[lookahead(3)]
        Def -> "{" N (":" N)? "}" | "type" N ("{" N ":" N "}")? ;
    }
    let counts = ["type t { a: b }", "type t { a }"].map(|text| parse(text).unwrap().0.len());
    assert_eq!(counts, [1, 2]);
}

#[test]
fn trials_settle_only_what_the_tokens_leave() {
    ll1::grammar! {
        // By trial alone the first would win on `a b`, since `b` can follow.
        S: u8 -> it:A "b"? ";" => { it } ;
        #[backtrack]
        #[lookahead(3)]
        A: u8 -> "a" => { 1 } | "a" "b" "c" => { 2 } | "("+ "x" => { 3 } | "("+ "y" => { 4 } ;
    }
    let all = ["a b;", "a b c;", "((((x;", "((((y;"].map(|text| parse(text).unwrap());
    assert_eq!(all, [1, 2, 3, 4]);
}

#[test]
fn a_rule_keeps_its_lookahead_when_rewriting_merges_it_into_another() {
    ll1::grammar! {
        Line: u8 -> S "," "end" ;
        #[rewrite]
        S: u8 -> Pair | "x" "?" => { 0 } ;
        #[lookahead(2)]
        Pair: u8 -> "x" => { 1 } | "x" "," "x" => { 2 } ;
    }
    assert_eq!(["x?, end", "x, end", "x, x, end"].map(|text| parse(text).unwrap()), [0, 1, 2]);
}

#[test]
fn groups_that_print_alike_keep_their_own_values_under_rewriting() {
    ll1::grammar! {
        token N = "[a-z]+";
        #[rewrite]
        S -> p:(keep:N N) "!" => A | p:(N keep:N) "?" => B
           | q:("+" => Up | "-" => Down) "!" => C | q:("+" => Down | "-" => Up) "?" => D ;
    }
    let shown = |text| format!("{:?}", parse(text).unwrap());
    assert!(
        shown("first second !").contains("first") && !shown("first second !").contains("second")
    );
    assert!(
        shown("first second ?").contains("second") && !shown("first second ?").contains("first")
    );
    assert!(shown("+ !").contains("Up") && shown("+ ?").contains("Down"));
}
