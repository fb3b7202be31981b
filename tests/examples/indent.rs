use crate::program::{run, run_on};

#[test]
fn sections_nest_by_indentation() {
    let flat = r#"title = "Café"
server.port = "8080"
server.tls.key = "server.pem"
server.workers = "4"
debug = "no""#;
    assert_eq!(run("indent", &["examples/indent/sample.conf"]).unwrap(), flat);
}

#[test]
fn the_end_closes_every_section_and_comments_close_none() {
    assert_eq!(run_on("indent", "a:\n b:\n# note\n  c = 1").unwrap(), r#"a.b.c = "1""#);
    assert_eq!(run_on("indent", "").unwrap(), "");
}

#[test]
fn quotes_and_comments_are_no_part_of_a_value() {
    let flat = run_on("indent", "a = x  y#z  # note\nb = \"#fff \" # note").unwrap();
    assert_eq!(flat, "a = \"x  y#z\"\nb = \"#fff \"");
}

#[test]
fn errors_of_the_lexer_and_the_parser_are_located() {
    let cases = [
        ("a:\n    b = 1\n  c = 2\n", "FILE:3:1: ", "matches no open level: 0 or 4 spaces"),
        ("a:\n\tb = 1\n    c = 2\n", "FILE:3:1: ", "mixes tabs and spaces"),
        ("a:\nb = 1\n", "FILE:2:1: ", "expected an indented block"),
        ("a = 1\n  b = 2\n", "FILE:2:1: ", "found an indented block"),
        ("a = #fff\n", "FILE:1:9: ", "a value, found end of line"),
        ("a é\n", "FILE:1:3: ", "expected `=` or `:`, found `é`"),
    ];
    for (text, place, message) in cases {
        let error = run_on("indent", text).unwrap_err();
        assert!(error.starts_with(place) && error.contains(message), "{error}");
    }
}
