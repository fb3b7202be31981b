//! `#[backtrack]`.

use std::cell::Cell;

use crate::support::refusal;

#[test]
fn the_first_alternative_that_matches_and_can_be_followed_is_taken() {
    ll1::grammar! {
        S: u8 -> A ";" ;
        #[backtrack]
        A: u8 -> "a" => { 1 } | "a" "b"+ => { 2 } | "a" "b" "c"? => { 3 } ;
    }
    assert_eq!(["a;", "a b;", "a b c;"].map(|text| parse(text).unwrap()), [1, 2, 3]);
}

#[test]
fn the_error_is_at_the_furthest_point_with_all_that_could_come_there() {
    ll1::grammar! { #[backtrack] S -> a b | a c d e | a c d f | a c g ; }
    assert_eq!(refusal(parse("a c d g")), "1:7: expected `e` or `f`, found `g`");
    assert_eq!(refusal(parse("a c")), "1:4: expected `d` or `g`, found end of input");
}

/// Without a memory of trials, each level would triple the work, and this would never end.
#[test]
fn nested_decisions_do_not_multiply() {
    thread_local!(static LEXED: Cell<usize> = const { Cell::new(0) });
    fn counted(_: &str, _: &str) -> Result<usize, &'static str> {
        LEXED.set(LEXED.get() + 1);
        Ok(0)
    }
    ll1::grammar! {
        #![state(usize)]
        token Open = r"\(" scan counted;
        #[backtrack]
        S: () -> Open S ")" "a" | Open S ")" "b" | Open S ")" "c" => { *state += 1 } | "x" ;
    }
    const LEVELS: usize = 200;
    let text = format!("{}x{}", "(".repeat(LEVELS), ")c".repeat(LEVELS));
    let mut actions = 0;
    parse(&mut actions, &text).unwrap();
    // Once for the parser, and once for all the trials.
    assert_eq!((actions, LEXED.get()), (LEVELS, 2 * LEVELS));
    let broken = &text[..text.len() - 1];
    assert_eq!(parse(&mut actions, broken).unwrap_err().span().start, broken.len());
}
