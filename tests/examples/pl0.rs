use crate::program::{run, run_on};

#[test]
fn the_sample_prints_the_primes() {
    let primes = (2..50).filter(|n| (2..*n).all(|d| n % d != 0)).map(|n| n.to_string());
    assert_eq!(run("pl0", &["examples/pl0/primes.pl0"]), Ok(primes.collect::<Vec<_>>().join("\n")));
}

#[test]
fn scopes_are_static_and_each_call_has_its_own_variables() {
    let program = "VAR x, n;
        PROCEDURE show; ! x;
        PROCEDURE count; VAR x;
          BEGIN x := n; n := n - 1; IF n # 0 THEN CALL count; IF ODD x THEN ! -x * (1 + 1) END;
        PROCEDURE hide; VAR x; BEGIN x := 9; CALL show END;
        BEGIN x := 5; n := 3; CALL count; CALL hide END.";
    assert_eq!(run_on("pl0", program).unwrap(), "-2\n-6\n5");
}

#[test]
fn every_undeclared_name_is_reported_at_its_span() {
    let program = "var a;\nprocedure p; var b; b := a;\nbegin ! 1; a := b + 1;\n  call q end.";
    let errors = "FILE:3:17: `b` is not declared\nFILE:4:8: `q` is not declared";
    assert_eq!(run_on("pl0", program).unwrap_err(), errors);
}

#[test]
fn names_ignore_case() {
    assert_eq!(run_on("pl0", "var n; begin N := 7; ! n end.").unwrap(), "7");
}

#[test]
fn every_syntax_error_is_reported() {
    let errors = run_on("pl0", "var a;\nbegin a := ;\n  a := 1;\n  if a = 1 ! a end.").unwrap_err();
    let places: Vec<_> = errors.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(places, ["FILE:2:12:", "FILE:4:12:"], "{errors}");
}

#[test]
fn errors_of_a_run_are_located() {
    let cases = [
        ("! 1 / 0.", "FILE:1:5: division by zero"),
        ("! 9223372036854775807 + 1.", "FILE:1:23: overflow"),
        ("const c = 1; c := 2.", "FILE:1:14: `c` is not a variable"),
        ("var v; call v.", "FILE:1:13: `v` is not a procedure"),
        ("procedure p; ; ! p.", "FILE:1:18: `p` is not a number"),
        ("procedure p; call p; call p.", "FILE:1:14: too many nested calls or statements"),
    ];
    for (program, error) in cases {
        assert_eq!(run_on("pl0", program).unwrap_err(), error);
    }
}

#[test]
fn long_programs_do_not_overflow_the_stack() {
    assert_eq!(run_on("pl0", format!("! 0{}.", "+1".repeat(100_000))).unwrap(), "100000");
    let error = run_on("pl0", "if 1 = 1 then ".repeat(50_000) + ".").unwrap_err();
    assert!(error.contains("nested"), "{error}");
}
