//! The known answers for the classic grammars.

use ll1::Recovery;
use ll1::inspect::{Action, Trace};

use crate::support::{names, refusal, shape, spaced};

mod digits {
    ll1::grammar_file!("examples/textbook/expressions.ll1");
}

mod ids {
    ll1::grammar!(
        "E -> T E' ; E' -> + T E' | ε ; T -> F T' ; T' -> * F T' | ε ; F -> id | ( E ) ;"
    );
}

fn applied(trace: &Trace) -> String {
    spaced(trace.productions().map(|production| production.number()))
}

#[test]
fn first_and_follow() {
    let row =
        |rule| format!("{rule} {} {}", digits::GRAMMAR.first(rule), digits::GRAMMAR.follow(rule));
    assert_eq!(
        digits::GRAMMAR.rules().map(row).collect::<Vec<_>>(),
        [
            "E { 0, 1, ( } { ), $ }",
            "E' { +, ε } { ), $ }",
            "T { 0, 1, ( } { +, ), $ }",
            "T' { *, ε } { +, ), $ }",
            "F { 0, 1, ( } { +, *, ), $ }",
        ]
    );
}

#[test]
fn the_table_with_skip_and_pop() {
    let table = digits::GRAMMAR.recovery(Recovery::Panic).table();
    let row =
        |rule| spaced(["0", "1", "(", ")", "+", "*", "$"].map(|t| table.get(rule, t).unwrap()));
    assert_eq!(
        table.rules().map(row).collect::<Vec<_>>(),
        [
            "1 1 1 pop skip skip pop",
            "skip skip skip 3 2 skip 3",
            "4 4 4 pop pop skip pop",
            "skip skip skip 6 6 5 6",
            "7 8 9 pop pop pop pop",
        ]
    );
}

#[test]
fn leftmost_derivations() {
    let trace = digits::GRAMMAR.trace("(0+1)*0");
    assert_eq!(applied(&trace), "1 4 9 1 4 7 6 2 4 8 6 3 5 7 6 3");
    assert_eq!(trace.actions().iter().filter(|a| matches!(a, Action::Match(_))).count(), 7);
    assert_eq!(spaced(trace.leftmost().unwrap().forms().last().unwrap()), "( 0 + 1 ) * 0");
    assert_eq!(applied(&ids::GRAMMAR.trace("id + id * id")), "1 4 7 6 2 4 7 5 7 6 3");
}

#[test]
fn a_rightmost_derivation() {
    let forms: Vec<_> = ids::GRAMMAR.trace("id").rightmost().unwrap().forms().map(spaced).collect();
    assert_eq!(forms, ["E", "T E'", "T", "F T'", "F", "id"]);
}

#[test]
fn panic_mode_skips_and_pops() {
    let trace = ids::GRAMMAR.recovery(Recovery::Panic).trace("+ id * + id");
    let recovering = trace.actions().iter().filter(|a| matches!(a, Action::Skip | Action::Pop(_)));
    assert_eq!(spaced(recovering), "skip pop F");
    assert_eq!(spaced(trace.errors().iter().map(ll1::Error::column)), "1 8");
    assert!(trace.leftmost().is_none());
}

#[test]
fn expected_sets_are_not_rows_of_the_table() {
    assert_eq!(names(digits::parse("(1").unwrap_err().expected()), "+ * )");
    assert_eq!(names(digits::parse("1 1").unwrap_err().expected()), "+ * $");
}

#[test]
fn plain_bnf_gives_the_full_parse_tree() {
    use digits::{E, EPrime, F, T, TPrime};
    let E(term, sum) = digits::parse("(0+1)*0").unwrap();
    let T(factor, product) = term.into_inner();
    let (F::LParen(_, inner, _), TPrime::Star(_, zero, _)) = (&*factor, &*product) else {
        panic!()
    };
    assert!(matches!((&**zero, &*sum), (F::Zero(_), EPrime::Empty)));
    assert_eq!(inner.span().range(), 1..4);
}

#[test]
fn a_list_with_a_tail() {
    ll1::grammar!("L -> id T \n T -> , id T | ;");
    assert_eq!(parse("id , id , id ;").unwrap().span().range(), 0..14);
    assert_eq!(refusal(parse("id , ;")), "1:6: expected `id`, found `;`");
}

#[test]
fn a_list_with_a_common_prefix() {
    ll1::grammar! { #[rewrite] L -> "id" ";" | "id" "," L ; }
    let L::IdComma(_, _, rest) = parse("id, id;").unwrap() else { panic!() };
    assert!(matches!(*rest, L::IdSemi(..)));
    assert_eq!(shape(GRAMMAR, "id, id, id;"), "<id , <id , <id ;>>>");
}

macro_rules! cad {
    ($test:ident, $way_out:ident) => {
        #[test]
        fn $test() {
            ll1::grammar! { S -> c A d ; #[$way_out] A -> a b | a ; }
            assert!(matches!(parse("cad"), Ok(S(_, A::A(_), _))));
            assert!(matches!(parse("cabd"), Ok(S(_, A::AB(..), _))));
            assert_eq!(refusal(parse("cac")), "1:3: expected `d` or `b`, found `c`");
        }
    };
}
cad!(a_common_prefix_rewritten, rewrite);
cad!(a_common_prefix_backtracked, backtrack);

#[test]
fn direct_left_recursion() {
    ll1::grammar! { #[rewrite] A -> A a | b ; }
    assert_eq!(format!("{:?}", parse("baa").unwrap()), "A(A(B(0..1), 1..2), 2..3)");
    assert_eq!(shape(GRAMMAR, "baa"), "<<b a> a>");
    let listing = spaced(GRAMMAR.to_string().split_whitespace());
    assert_eq!(listing, "1 A -> b A' 2 A' -> a A' 3 A' -> ε");
}

#[test]
fn indirect_left_recursion() {
    ll1::grammar! { #[rewrite] S -> A a | b ; A -> c | S d ; }
    assert_eq!(
        ["b", "ca", "bda", "cada"].map(|text| format!("{:?}", parse(text).unwrap())),
        [
            "B(0..1)",
            "A(C(0..1), 1..2)",
            "A(S(B(0..1), 1..2), 2..3)",
            "A(S(A(C(0..1), 1..2), 2..3), 3..4)",
        ]
    );
    assert!(parse("bd").is_err());
}

#[test]
fn left_recursive_operators_lean_left() {
    ll1::grammar! { #![rewrite] E -> E + T | T ; T -> T * F | F ; F -> ( E ) | id ; }
    let text = "id + id + id * id * id";
    assert_eq!(shape(GRAMMAR, text), "<<id + id> + <<id * id> * id>>");
    let E::E(sum, _, product) = parse(text).unwrap() else { panic!() };
    let T::T(factors, ..) = &*product else { panic!() };
    assert_eq!((sum.span().range(), factors.span().range()), (0..7, 10..17));
}

#[test]
fn ambiguous_operators_with_precedence() {
    ll1::grammar! {
        E -> #[left(1)] E + E | #[left(2)] E * E | ( E ) | #[prefix(3)] - E | id ;
    }
    assert_eq!(shape(GRAMMAR, "id + - id * id + id"), "<<id + <<- id> * id>> + id>");
    let E::EPlus(_, _, product) = parse("id + id * id").unwrap() else { panic!() };
    assert!(matches!(*product, E::EStar(..)));
}

#[test]
fn else_goes_with_the_nearest_if() {
    ll1::grammar! {
        #[rewrite] #[greedy]
        S -> "if" "(" E ")" S => If | "if" "(" E ")" S "else" S => IfElse | "other" ;
        E -> "e" ;
    }
    let S::If(.., inner) = parse("if (e) if (e) other else other").unwrap() else { panic!() };
    assert!(matches!(*inner, S::IfElse(..)));
}

#[test]
fn matched_and_unmatched_statements_backtrack() {
    ll1::grammar! {
        #![backtrack]
        S -> M | U ;
        M -> if ( E ) M else M | other ;
        U -> if ( E ) S | if ( E ) M else U ;
        E -> e ;
    }
    let text = "if (e) if (e) other else other";
    assert!(matches!(parse(text), Ok(S::U(_))));
    assert_eq!(shape(GRAMMAR, text), "<if ( e ) <if ( e ) other else other>>");
    assert!(matches!(parse("if (e) other else other"), Ok(S::M(_))));
    let text = "if (e) other else if (e) other";
    assert!(matches!(parse(text), Ok(S::U(_))));
    assert_eq!(shape(GRAMMAR, text), "<if ( e ) other else <if ( e ) other>>");
}

#[test]
fn a_regular_language_backtracks() {
    ll1::grammar! { #[backtrack] S0 -> a S0 | b S0 | a S1 ; S1 -> b S2 ; S2 -> b S3 ; S3 -> ; }
    // The bits after the leading one spell each string of up to eight letters.
    for number in 1..512 {
        let text = format!("{number:b}")[1..].replace('0', "a").replace('1', "b");
        assert_eq!(parse(&text).is_ok(), text.ends_with("abb"), "{text}");
    }
    assert_eq!(shape(GRAMMAR, "abbabb"), "<a <b <b <a <b b>>>>>");
}
