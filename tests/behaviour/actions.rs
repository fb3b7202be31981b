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

#[test]
fn a_question_mark_takes_errors_of_any_type() {
    ll1::grammar! {
        token Word = r"[a-z0-9.]+";
        S: i64 -> "one" a:Word =>? { let a: i64 = a.text().parse()?; Ok(a) }
            | "two" a:Word b:Word =>? {
                let (a, b): (i64, f64) = (a.text().parse()?, b.text().parse()?);
                if b < 1.0 {
                    return Err(format!("{b} is too small"));
                }
                match a {
                    0 => Err("zero"),
                    _ => a.checked_mul(b as i64).ok_or("too large"),
                }
            } ;
    }
    let message = |text| parse(text).unwrap_err().message().to_string();
    assert_eq!((parse("one 7"), parse("two 7 2.5")), (Ok(7), Ok(14)));
    assert_eq!(message("one x"), "invalid digit found in string");
    assert_eq!(message("two 1 x"), "invalid float literal");
    assert_eq!(message("two 1 0.5"), "0.5 is too small");
    assert_eq!(message("two 0 1"), "zero");
    assert_eq!(message("two 9223372036854775807 2"), "too large");
}

#[test]
fn a_question_mark_converts_to_the_error_type_that_the_action_has() {
    struct Own;
    impl From<std::num::ParseIntError> for Own {
        fn from(_: std::num::ParseIntError) -> Self {
            Own
        }
    }
    impl std::fmt::Display for Own {
        fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            f.write_str("own")
        }
    }
    macro_rules! bail {
        () => {
            return Err(Own)
        };
    }
    ll1::grammar! {
        token Word = r"[a-z0-9]+";
        S: u8 -> "a" n:Word =>? { Ok::<_, Own>(n.text().parse()?) }
            | "b" n:Word =>? { let n: u8 = n.text().parse()?; n.checked_sub(1).ok_or(Own) }
            | "c" n:Word =>? { let n = n.text().parse()?; if n == 0 { bail!(); } Ok(n) } ;
    }
    for text in ["a x", "b x", "b 0", "c x", "c 0"] {
        assert_eq!(parse(text).unwrap_err().message(), "own");
    }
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
