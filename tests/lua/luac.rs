//! Agreement with the reference compiler.

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;

use crate::corpus::{self, Kind};
use crate::grammar::{GRAMMAR, parse};

/// What luac says when the syntax may be right but the meaning is not.
const SEMANTIC_CHECKS: [&str; 8] = [
    "no visible label",
    "jumps into the scope of",
    "already defined on line",
    "break outside loop",
    "cannot use '...' outside a vararg function",
    "unknown attribute",
    "attempt to assign to const variable",
    "multiple to-be-closed variables",
];

/// Whether `luac5.4 -p` accepts the syntax, unless a semantic check stopped it first.
fn luac_accepts(text: &str) -> Option<bool> {
    let mut luac = Command::new("luac5.4");
    luac.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut luac = luac.spawn().expect("lua5.4 is installed");
    // luac stops reading at its first error.
    _ = luac.stdin.take().unwrap().write_all(text.as_bytes());
    let output = luac.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    let is_semantic = SEMANTIC_CHECKS.iter().any(|check| message.contains(check));
    (!is_semantic).then_some(output.status.success())
}

#[test]
#[ignore = "needs Debian's Lua packages"]
fn both_accept_every_file() {
    let files = corpus::files();
    for file in &files {
        assert_eq!(luac_accepts(&file.text), Some(true), "{}", file.path.display());
        assert_eq!(parse(&file.text).err(), None, "{}", file.path.display());
    }
    println!("luac and the example both accept {} files", files.len());
}

#[test]
#[ignore = "needs Debian's Lua packages"]
fn both_agree_on_corrupted_files() {
    const CASES: usize = 3000;
    let (subjects, mut rng) = (corpus::subjects(1), Rng::with_seed(54));
    let (mut accepted, mut rejected) = (0, 0);
    for case in 0..CASES {
        let subject = rng.choice(&subjects).unwrap();
        let edit = subject.edit(Kind::nth(case), &mut rng);
        let text = subject.edited(&[&edit]);
        let Some(accepts) = luac_accepts(&text) else { continue };
        assert_eq!(parse(&text).is_ok(), accepts, "{}", subject.describe(&edit));
        *if accepts { &mut accepted } else { &mut rejected } += 1;
    }
    let semantic = CASES - accepted - rejected;
    println!("both accept {accepted} and reject {rejected}; a semantic check stops {semantic}");
    assert!(accepted > 0 && semantic < CASES / 20);
}

#[test]
#[ignore = "needs Debian's lua5.4"]
fn both_agree_on_odd_tokens() {
    let numerals = ["0", "1", "9", ".", "0x", "e", "E", "p", "f", "+", "-", "_", " "];
    let escapes = ["\\", "\\", "\\u{", "\\x", "}", "7FFFFFF", "F", "25", "5", "6", "z", "\n", "\r"];
    let brackets = ["[", "]", "[[", "]]", "[=[", "]=]", "=", "--", "\n", "\r", "'", "a"];
    let mut rng = Rng::with_seed(55);
    for (around, pieces) in [("", &numerals[..]), ("'", &escapes), ("", &brackets)] {
        for _ in 0..700 {
            let count = rng.usize(1..6);
            let inside: String = (0..count).map(|_| *rng.choice(pieces).unwrap()).collect();
            let text = format!("x = {around}{inside}{around}");
            assert_eq!(Some(parse(&text).is_ok()), luac_accepts(&text), "{text:?}");
        }
    }
}

#[test]
#[ignore = "needs Debian's lua5.4"]
fn luac_accepts_random_sentences() {
    const CASES: usize = 1000;
    let mut accepted = 0;
    for text in GRAMMAR.sentences(1).take(CASES) {
        let verdict = luac_accepts(&text);
        assert_ne!(verdict, Some(false), "{text}");
        accepted += usize::from(verdict.is_some());
    }
    println!("luac accepts {accepted} sentences; a semantic check stops {}", CASES - accepted);
    assert!(accepted > CASES / 4);
}
