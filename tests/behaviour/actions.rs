//! Actions, typed rules and state.

use ll1::ErrorKind;

#[test]
fn an_action_takes_plain_values_and_its_span() {
    ll1::grammar! {
        token Int: u32 = r"[0-9]+";
        Line: (u32, &'static str, usize) -> terms:Term+ % "+" unit:("in" Unit)?
            => { (terms.iter().sum(), unit.unwrap_or("none"), span.end) } ;
        Term: u32 -> Int | "(" Term ")" | "twice" n:Term => { 2 * n } ;
        Unit: &'static str -> "cm" => { "centimetres" } ;
    }
    assert_eq!(parse("1 + twice (3) in cm  "), Ok((7, "centimetres", 19)));
    assert_eq!(parse("5"), Ok((5, "none", 1)));
}

#[test]
fn a_fallible_action_fails_at_its_span() {
    ll1::grammar! {
        token Int: i32 = r"[0-9]+";
        E: i32 -> #[left(1)] a:E "+" b:E => { a + b }
            | #[left(2)] a:E "/" b:E =>? { a.checked_div(b).ok_or("division by zero") }
            | Int ;
    }
    assert_eq!(parse("1 + 6 / 2"), Ok(4));
    let error = parse("1 + 6 / 0 + 1").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Action, 4..9));
    assert_eq!((error.to_string().as_str(), error.expected()), ("1:5: division by zero", &[][..]));
}

mod logging {
    ll1::grammar! {
        #![state(Vec<String>)]
        token Name = r"[a-z]+";
        File: () -> Statement* ;
        #[backtrack] #[recover(state.push("broken".into()))]
        Statement: () -> Word+ "!" => { state.push("!".into()) }
            | Word+ "?" => { state.push("?".into()) } ;
        Word: () -> name:Name => { state.push(name.to_string()) } ;
    }
}

#[test]
fn trials_and_the_search_for_an_error_run_no_actions() {
    let mut log = Vec::new();
    logging::parse(&mut log, "a b ? c ! !").unwrap_err();
    assert_eq!(log, ["a", "b", "?", "c", "!"]);
}

#[test]
fn recovery_runs_each_action_once() {
    let mut log = Vec::new();
    let recovered = logging::parser().recover(&mut log, "a b ? c @ d ! e ?");
    assert_eq!(recovered.errors.len(), 1);
    assert_eq!(log, ["a", "b", "?", "c", "d", "!", "e", "?"]);
}
