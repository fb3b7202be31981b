//! Each command on a grammar file, and the ways in which a call can go wrong.

use std::io::Write;

use serde_json::{Value, json};

use crate::program::{Folder, LL1};

const LIST: &str = r#"token Int = r"[0-9]+"; List -> "[" items:Int* % "," "]" ;"#;

#[test]
fn check_shows_errors_and_warnings() {
    let folder = Folder::new();
    assert_eq!(folder.ll1("check toy.ll1", "").succeeds(), "");
    folder.write("a.ll1", "List -> \"[\" Item* \"]\" ;");
    let excerpt = "error: there is no rule or token named `Item`\n --> a.ll1:1:13\n  \
                   | List -> \"[\" Item* \"]\" ;\n  |             ^^^^\n";
    folder.ll1("check a.ll1", "").fails(1, excerpt);
    folder.ll1("parse a.ll1", "[]").fails(1, excerpt);
    folder.write("b.ll1", r#"token Unused = "u+"; List -> "[" "]" ;"#);
    folder.ll1("check b.ll1", "").fails(0, "warning: ");
    folder.ll1("parse -q b.ll1", "[]").succeeds();
    folder.ll1("check toy.ll1 -", "let").fails(1, "error: expected");
}

#[test]
fn a_grammar_that_is_not_ll1_still_shows_its_sets_and_table() {
    let folder = Folder::new();
    folder.write("else.ll1", "S → i E t S X | a\nX → e S | ε\nE → b");
    let sets = folder.ll1("sets else.ll1", "").fails(1, "error: LL(1) conflict in `X`").stdout;
    assert!(sets.contains("FIRST(X) = { e, ε }\n") && sets.contains("FOLLOW(X) = { e, $ }\n"));
    let table = folder.ll1("table else.ll1", "").fails(1, "error: LL(1) conflict in `X`").stdout;
    let row = table.lines().rfind(|line| line.starts_with('X')).unwrap();
    assert_eq!(Vec::from_iter(row.split_whitespace()), ["X", ".", ".", ".", "3/4", ".", "4"]);

    folder.write("cycle.ll1", "Z → d | X Y Z\nY → ε | c\nX → Y | a");
    let sets = folder.ll1("sets cycle.ll1", "").fails(1, "error: ");
    assert!(sets.stderr.contains("make the cycle read at least one token"), "{}", sets.stderr);
    assert!(sets.stdout.contains("FOLLOW(Y) = { d, c, a }\n"), "{}", sets.stdout);
    folder.write("unknown.ll1", r#"S -> "a" Gone ;"#);
    assert_eq!(folder.ll1("sets unknown.ll1", "").fails(1, "error: there is no rule").stdout, "");
}

#[test]
fn parse_prints_the_tree_or_every_error() {
    let folder = Folder::new();
    folder.write("list.ll1", LIST).write("good", "[]").write("bad", "[1 2, 3, 4, 5, 6,, 7]");
    let tree = "List 0..3\n  \"[\" 0..1\n  Int \"7\" 1..2\n  \"]\" 2..3\n";
    assert_eq!(folder.ll1("parse list.ll1", "[7]").succeeds(), tree);
    let both = folder.ll1("parse list.ll1 bad good", "");
    let both = both.fails(1, "error: expected `,` or `]`, found `2`\n --> bad:1:4\n");
    assert_eq!(both.stderr.matches("error: ").count(), 2);
    assert!(both.stdout.starts_with("==> good <==\nList 0..2\n"));
    assert_eq!(folder.ll1("parse --quiet list.ll1 good", "").succeeds(), "");
}

#[test]
fn json_has_the_errors_and_the_tree() {
    let folder = Folder::new();
    let output = folder.write("list.ll1", LIST).ll1("parse --json list.ll1", "[1").fails(1, "");
    let expected = json!({
        "file": "<stdin>",
        "errors": [{
            "kind": "UnexpectedEnd", "message": "expected `,` or `]`, found end of input",
            "span": [2, 2], "line": 1, "column": 3, "expected": [",", "]"],
            "opener": [0, 1], "advice": "insert `]`", "repair": { "text": "]", "span": [2, 2] },
        }],
        "tree": { "kind": "rule", "name": "List", "span": [0, 2], "children": [
            { "kind": "token", "name": "[", "span": [0, 1], "text": "[" },
            { "kind": "token", "name": "Int", "label": "items", "span": [1, 2], "text": "1" },
            { "kind": "missing", "name": "]", "span": [2, 2], "text": "" },
        ]},
    });
    assert_eq!(serde_json::from_str::<Value>(&output.stdout).unwrap(), expected);
}

#[test]
fn text_from_the_input_cannot_reach_the_terminal() {
    fn leaves(node: &Value) -> String {
        match node["children"].as_array() {
            Some(children) => children.iter().map(leaves).collect(),
            None => node["text"].as_str().unwrap().into(),
        }
    }
    let (folder, nasty) = (Folder::new(), "\x1b[2J\u{9b}\x7f\u{202e}\\\0");
    for text in [format!("print \"{nasty}\";"), format!("fun f() {{}} print {nasty};")] {
        for command in ["parse", "parse --dot", "parse --json", "trace"] {
            let output = folder.ll1(&format!("{command} toy.ll1"), &text);
            let all = output.stdout + &output.stderr;
            assert!(
                !all.contains(['\x1b', '\u{9b}', '\x7f', '\u{202e}', '\0']),
                "{command}: {all:?}"
            );
        }
        let json = folder.ll1("parse --json toy.ll1", &text).stdout;
        assert_eq!(leaves(&serde_json::from_str::<Value>(&json).unwrap()["tree"]), text);
    }
    folder.ll1("parse toy.ll1 \x1b", "").fails(2, "error: there is no file `\\u{1b}`");
}

#[test]
fn a_long_chain_of_operators_is_no_danger() {
    let chain = format!("print 1{};", "+1".repeat(20_000));
    let json = Folder::new().ll1("parse --json toy.ll1", chain).succeeds();
    assert_eq!(json.matches(r#""variant":"Add""#).count(), 20_000);
    assert_eq!(json.matches('{').count(), json.matches('}').count());
}

#[test]
fn start_takes_only_start_rules() {
    let folder = Folder::new();
    assert!(folder.ll1("parse toy.ll1 --start Expr", "1").succeeds().starts_with("Expr 0..1"));
    let message =
        "error: the rule `Stmt` is not marked `#[start]`\nhelp: `--start` takes `File` or `Expr`";
    folder.ll1("parse toy.ll1 --start Stmt", "").fails(2, message);
    folder.ll1("trace toy.ll1 --start X", "").fails(2, "error: the grammar has no rule named `X`");
}

#[test]
fn the_textbook_commands_give_what_the_methods_do() {
    ll1::grammar!("S -> ( S ) S | ε");
    let folder = Folder::new();
    folder.write("s.txt", "S -> ( S ) S | ε");
    let print = |line, input| folder.ll1(line, input).succeeds();
    assert_eq!(print("sets s.txt", ""), "FIRST(S) = { (, ε }\n\nFOLLOW(S) = { ), $ }\n");
    assert_eq!(print("trace s.txt", "()"), format!("{}\n", GRAMMAR.trace("()")));
    assert_eq!(print("railroad s.txt", ""), GRAMMAR.railroad());
    let sentences = GRAMMAR.sentences(5).size(9).take(3).map(|it| format!("{}\n", json!(it)));
    let printed = print("sentences s.txt -n 3 --seed 5 --size 9 --json", "");
    assert_eq!(printed, String::from_iter(sentences));
    assert!(folder.ll1("trace s.txt", "(").fails(1, "error: expected").stdout.contains("S"));
}

#[test]
fn a_lexer_in_rust_is_refused_only_where_it_is_needed() {
    let folder = Folder::new();
    folder.write("scan.ll1", r#"token Text = "'" scan text; S -> Text ;"#);
    folder.write("extern.ll1", r#"extern token T { "a" = T::A, N = T::N } S -> "a" N ;"#);
    for (grammar, cure) in [("scan.ll1", "ll1_cli::main(&GRAMMAR)"), ("extern.ll1", "with_lexer")] {
        for command in ["parse", "trace", "fmt", "lsp"] {
            let refusal = folder.ll1(&format!("{command} {grammar}"), "");
            assert!(refusal.fails(2, "error: this grammar has").stderr.contains(cure));
        }
        for command in ["check", "sets", "table", "railroad"] {
            folder.ll1(&format!("{command} {grammar}"), "").succeeds();
        }
    }
    folder.ll1("sentences extern.ll1", "").fails(1, "error: cannot make a text for the token `N`");
}

#[test]
fn what_cannot_be_read_gets_a_plain_message() {
    let folder = Folder::new();
    folder.write("folder/good", "").write("latin", b"let\ncaf\xE9").write("wide", b"\xFF\xFEa\0");
    for (line, message) in [
        ("check none", "error: there is no file `none`\n"),
        ("lsp none", "error: there is no file `none`\n"),
        ("sets folder", "error: `folder` is a folder, not a file\n"),
        ("check latin", "error: `latin` is not UTF-8: line 2 has the byte 0xE9"),
        ("fmt toy.ll1 folder", "error: `folder` is a folder, not a file\n"),
        ("parse toy.ll1 latin", "error: `latin` is not UTF-8: line 2 has the byte 0xE9\n"),
        ("parse toy.ll1 wide", "error: `wide` is not UTF-8: it starts as UTF-16 does\n"),
        ("check toy.ll1 --module m", "error: `--module` is for a Rust file"),
        ("parse", "error: the following required arguments"),
        ("parse toy.ll1 --json --dot", "error: the argument '--json' cannot be used with"),
    ] {
        folder.ll1(line, "").fails(2, message);
    }
    let output = folder.ll1("parse toy.ll1 none folder/good", "").fails(2, "error: there is no");
    assert!(output.stdout.contains("File 0..0"));
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let folder = Folder::new();
    for command in ["parse", "trace", "fmt"] {
        let mut child = folder.command(LL1, &[command, "toy.ll1"]).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all("print 1;".repeat(100).as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{command}");
    }
}

/// `script`, from util-linux, gives the command a terminal.
#[test]
#[cfg(target_os = "linux")]
fn colour_needs_a_terminal_and_no_objection() {
    let folder = Folder::new();
    folder.write("bad", "let");
    let on_terminal = |no_color| {
        let mut script = folder.command("script", &["-qc", "\"$LL1\" check toy.ll1 bad", "log"]);
        let output =
            script.envs([("LL1", LL1), ("TERM", "xterm"), ("NO_COLOR", no_color)]).output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    assert!(on_terminal("").contains("\x1b[31merror"));
    assert!(on_terminal("1").contains("error: expected") && !on_terminal("1").contains('\x1b'));
}
