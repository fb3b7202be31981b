//! The generated items' pages, as rustdoc renders them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use crate::program::built;

/// Calls rustdoc on the library that is already built, since `cargo doc` would check it anew.
static PAGES: LazyLock<PathBuf> = LazyLock::new(|| {
    let artifacts = built(&["--examples"]);
    let ll1 = artifacts.iter().find(|artifact| artifact["target"]["name"] == "ll1").unwrap();
    let library = Path::new(ll1["filenames"][0].as_str().unwrap());
    let folder = library.parent().unwrap();
    let pages = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pages");
    let output = Command::new(Path::new(env!("CARGO")).with_file_name("rustdoc"))
        .args(["tests/examples/documented.rs", "--edition=2024", "-Dwarnings"])
        .arg(format!("--extern=ll1={}", library.display()))
        .args([folder, &folder.join("deps")].map(|path| format!("-L{}", path.display())))
        .arg(format!("--out-dir={}", pages.display()))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    pages.join("documented")
});

/// Checks what a reader sees: the page without its tags. Whatever was taken for markup is gone.
#[track_caller]
fn shows(page: &str, expected: &[&str]) {
    let html = std::fs::read_to_string(PAGES.join(page)).unwrap();
    let text: String = html.split('<').filter_map(|part| Some(part.split_once('>')?.1)).collect();
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&amp;", "&")];
    let text = entities.iter().fold(text, |text, (entity, plain)| text.replace(entity, plain));
    for part in expected {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

#[test]
fn a_type_shows_its_productions_and_sets() {
    let parts = ["E' -> + T E'\nE' -> ε", "FIRST  = { +, ε }", "FOLLOW = { ), $ }"];
    shows("textbook/enum.EPrime.html", &parts);
}

#[test]
fn the_grammar_shows_its_table() {
    let rows = ["9  F   ->  ( E )", "    +  *  0  1  (  )  $", "T'  6  5  .  .  .  6  6"];
    shows("textbook/static.GRAMMAR.html", &rows);
}

#[test]
fn no_symbol_is_taken_for_markup() {
    let production = r#"_odd_rule_ -> "```" "<b>" "[x]" "*a*" "&amp;" "|" "\n# h" "~~~" "$" Tail"#;
    shows("odd/struct.OddRule.html", &["The user’s own words.", production, "labels _x_."]);
    shows("odd/enum.Tail.html", &[r#"Tail -> "</pre>""#, r#"Tail -> "\\""#]);
    shows("odd/enum.Tail.html", &[r#"FIRST  = { </pre>, \, ",", ε }"#]);
    shows("odd/static.GRAMMAR.html", &[r#"~~~ $ Tail"#]);
    shows("odd/static.GRAMMAR.html", &["<b>", "[x]", "*a*", "&amp;", "</pre>"]);
}
