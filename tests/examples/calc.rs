use crate::program::{run, run_typing};

fn both(text: &str) -> Result<String, String> {
    let result = run("calc", &[text]);
    assert_eq!(result, run("calc_natural", &[text]));
    result
}

#[test]
fn operators_lean_left_and_bind_as_usual() {
    let cases = [("(1+2)*3-4-1", "4"), ("100/10/5", "2"), ("1 + 2*3", "7"), ("-2*--3 - -1", "-5")];
    for (text, value) in cases {
        assert_eq!(both(text).unwrap(), value, "{text}");
    }
}

#[test]
fn a_bad_expression_is_located() {
    assert_eq!(
        both("(1+2").unwrap_err(),
        "1:5: expected `)` or an operator, found end of input; the `(` at 1:1 is never closed"
    );
    assert!(both("1 + x").unwrap_err().starts_with("1:5: "));
}

#[test]
fn arithmetic_errors_are_located() {
    // The tree has each operator's span; a failed action has that of its whole alternative.
    let cases = [
        ("1+6/(2-2)", "division by zero", 4, 3),
        ("9223372036854775807+1", "overflow", 20, 1),
        ("1+4294967296*4294967296", "overflow", 13, 3),
        ("(-9223372036854775807-1)/-1", "overflow", 25, 1),
        ("-(-9223372036854775807-1)", "overflow", 1, 1),
    ];
    for (text, message, operator, operation) in cases {
        assert_eq!(run("calc", &[text]), Err(format!("1:{operator}: {message}")));
        assert_eq!(run("calc_natural", &[text]), Err(format!("1:{operation}: {message}")));
    }
    let error = both("1+9223372036854775808").unwrap_err();
    assert!(error.starts_with("1:3: ") && error.contains("too large"), "{error}");
}

#[test]
#[cfg_attr(windows, ignore = "the command line is too long for Windows")]
fn flat_input_uses_no_stack() {
    assert_eq!(both(&("1+".repeat(60_000) + "1")).unwrap(), "60001");
    assert_eq!(both(&("1*".repeat(60_000) + "7")).unwrap(), "7");
    assert_eq!(run("calc", &[&("-".repeat(100_001) + "7")]).unwrap(), "-7");
}

#[test]
fn deep_input_is_an_error() {
    let nested = |depth| "(".repeat(depth) + "1" + &")".repeat(depth);
    assert_eq!(both(&nested(200)).unwrap(), "1");
    for example in ["calc", "calc_natural"] {
        assert!(run(example, &[&nested(10_000)]).unwrap_err().contains("nested too deeply"));
    }
}

#[test]
fn the_repl_asks_for_another_line_while_the_input_is_incomplete() {
    let session = |typed| run_typing("calc", &["--repl"], typed).unwrap();
    assert_eq!(session("1 + 2\n\n(3 *\n\n4\n)\n"), "> 3\n> > . . . 12\n>");
    assert_eq!(session("1 +\r\n2 / 0\n5"), "> . 2:3: division by zero\n> 5\n>");
    assert!(session("1 + )\n2\n").ends_with("found `)`\n> 2\n>"));
    assert!(session("(1\n").starts_with("> . 1:3: expected "));
}
