//! How soon the command and the server answer, each against what a user would wait for otherwise.
//!
//! `cargo bench` in this folder prints the table. It needs Linux.

#[allow(dead_code)]
#[path = "../../benches/common/src/generate"]
mod generate {
    pub mod lua;
    mod random;
}
#[path = "../../examples/lua/grammar.rs"]
mod lua;

use std::hint::black_box;
use std::io::BufReader;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;
use std::{env, fs};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

const ROUNDS: usize = 7;
const LINES: usize = 10_000;
/// How often a round repeats the short measurements.
const PASSES: usize = 20;

/// The seconds of ours and of the reference, in each round.
type Rounds = Vec<(f64, f64)>;

fn main() -> ExitCode {
    // This program is also the Lua server that it measures.
    if env::args().nth(1).is_some_and(|argument| argument == "lsp") {
        return ll1_cli::main(&lua::GRAMMAR);
    }
    println!("| | ms | against, ms | ratio |\n|--|--:|--:|--:|");
    print_row(
        "`ll1 parse` with the SQL grammar, against `cargo check` after an edit to it",
        first_answer(),
    );
    print_row(
        "diagnostics after a keystroke in 10,000 lines of Lua, against `syntax_tree`",
        keystroke(),
    );
    ExitCode::SUCCESS
}

fn print_row(label: &str, rounds: Rounds) {
    let median = |figure: fn(&(f64, f64)) -> f64| {
        let mut figures = Vec::from_iter(rounds.iter().map(figure));
        figures.sort_by(f64::total_cmp);
        figures[figures.len() / 2]
    };
    let (ours, theirs) = (median(|it| 1000.0 * it.0), median(|it| 1000.0 * it.1));
    println!("| {label} | {ours:.1} | {theirs:.1} | {:.2} |", median(|it| it.0 / it.1));
}

/// CPU time, after a keyword of the grammar is respelled.
fn first_answer() -> Rounds {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("sql");
    let manifest = format!(
        "package = {{ name = \"sql\", edition = \"2024\" }}\nlib.path = \"lib.rs\"\n\
         dependencies.ll1.path = {checkout:?}\n[workspace]"
    );
    fs::create_dir_all(&scratch).unwrap();
    fs::write(scratch.join("Cargo.toml"), manifest).unwrap();
    fs::copy(checkout.join("Cargo.lock"), scratch.join("Cargo.lock")).unwrap();
    fs::write(scratch.join("query.sql"), "select t.*, a + 1 from t where b < 2 order by a")
        .unwrap();
    let grammar = fs::read_to_string(checkout.join("examples/sql/grammar.rs")).unwrap();
    assert!(grammar.contains("\"having\""));

    let cpu_seconds = |program: &str, arguments: &[&str], passes: usize| {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&scratch).stdout(Stdio::null());
        command.env("CARGO_INCREMENTAL", "1").env("RUSTC_WRAPPER", "");
        let before = children_cpu_seconds();
        (0..passes).for_each(|_| assert!(command.status().unwrap().success()));
        (children_cpu_seconds() - before) / passes as f64
    };
    let mut rounds = Vec::from_iter((0..=ROUNDS).map(|round| {
        let edited = grammar.replace("\"having\"", &format!("\"having{round}\""));
        fs::write(scratch.join("lib.rs"), edited).unwrap();
        let ours =
            cpu_seconds(env!("CARGO_BIN_EXE_ll1"), &["parse", "lib.rs", "query.sql"], PASSES);
        (ours, cpu_seconds(env!("CARGO"), &["check", "--quiet"], 1))
    }));
    // The first check builds the dependencies and fills the incremental cache.
    rounds.remove(0);
    rounds
}

/// Fields 16 and 17 of the process's status, which count in hundredths of a second.
fn children_cpu_seconds() -> f64 {
    let status = fs::read_to_string("/proc/self/stat").unwrap();
    let from_field_3 = status.rsplit_once(')').unwrap().1.split_whitespace();
    from_field_3.skip(13).take(2).map(|ticks| ticks.parse::<f64>().unwrap() / 100.0).sum()
}

/// Elapsed time, from sending a change that breaks the middle line to reading its diagnostic.
fn keystroke() -> Rounds {
    let mut modules = (1..).map(|step| generate::lua::module(step * 5_000));
    let text = modules.find(|text| text.lines().count() >= LINES).unwrap();
    let offset = text.len() / 2 + text[text.len() / 2..].find("\nfunction").unwrap() + 1;
    let (line, broken) =
        (text[..offset].lines().count(), [&text[..offset], "(", &text[offset..]].concat());

    let mut server = Command::new(env::current_exe().unwrap());
    let mut server =
        server.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) =
        (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
    // Each message here gets exactly one in return.
    let mut exchange = |message: Message| {
        let mut frame = Vec::new();
        message.write(&mut frame).unwrap();
        std::io::Write::write_all(&mut input, &frame).unwrap();
        Message::read(&mut output).unwrap().unwrap()
    };
    exchange(Request::new(1.into(), "initialize".into(), json!({ "capabilities": {} })).into());
    let mut has_errors_after = |method: &str, params: Value| match exchange(
        Notification::new(format!("textDocument/{method}"), params).into(),
    ) {
        Message::Notification(published) => published.params["diagnostics"][0].is_object(),
        other => panic!("{other:?}"),
    };
    let document =
        json!({ "uri": "file:///a.lua", "languageId": "lua", "version": 1, "text": text });
    assert!(!has_errors_after("didOpen", json!({ "textDocument": document })));
    let mut has_errors_with = |removed: usize, typed: &str| {
        let place = |character| json!({ "line": line, "character": character });
        let change =
            json!({ "range": { "start": place(0), "end": place(removed) }, "text": typed });
        let document = json!({ "uri": "file:///a.lua", "version": 2 });
        has_errors_after(
            "didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        )
    };

    let mut round = || {
        let mut fastest = (f64::INFINITY, f64::INFINITY);
        for _ in 0..PASSES {
            let start = Instant::now();
            assert!(has_errors_with(0, "("));
            fastest.0 = fastest.0.min(start.elapsed().as_secs_f64());
            assert!(!has_errors_with(1, ""));
            let start = Instant::now();
            drop(black_box(lua::GRAMMAR.syntax_tree(&broken)));
            fastest.1 = fastest.1.min(start.elapsed().as_secs_f64());
        }
        fastest
    };
    let rounds = Vec::from_iter((0..ROUNDS).map(|_| round()));
    drop(input);
    server.wait().unwrap();
    rounds
}
