//! A `grammar!` in a Rust file.

use std::fs;

use crate::program::{CHECKOUT, Folder, LL1};

const SEVERAL: &str = r#"
// ll1::grammar! { Comment -> "c" ; }
macro_rules! wrap { ($($t:tt)*) => { ll1::grammar! { $($t)* } } }
ll1::grammar! { Top -> "t" ; }
mod outer {
    pub mod inner { renamed::grammar!("Inner -> i"); }
    mod file { ll1::grammar_file!("grammars/a.ll1"); }
    mod including { ll1::grammar! { include "grammars/a.ll1"; Own -> A ; } }
}
"#;

#[test]
fn module_picks_one_of_several() {
    let folder = Folder::new();
    folder
        .write("Cargo.toml", "")
        .write("grammars/a.ll1", r#"A -> "a" ;"#)
        .write("src/lib.rs", SEVERAL);
    let message = "error: `src/lib.rs` has 4 grammars\nhelp: pick one with `--module`: `self` (line 4), \
                   `outer::inner` (line 6), `outer::file` (line 7) or `outer::including` (line 8)";
    folder.ll1("check src/lib.rs", "").fails(2, message);
    folder
        .ll1("check src/lib.rs --module x", "")
        .fails(2, "error: `src/lib.rs` has no grammar in `x`");
    for (module, first) in [
        ("self", "FIRST(Top) = { t }"),
        ("outer::inner", "FIRST(Inner) = { i }"),
        ("file", "FIRST(A) = { a }"),
        ("including", "FIRST(Own) = { a }"),
    ] {
        let sets = folder.ll1(&format!("sets src/lib.rs --module {module}"), "").succeeds();
        assert!(sets.contains(first), "{sets}");
    }
}

#[test]
fn an_error_has_its_place_in_the_rust_file() {
    let folder = Folder::new();
    folder.write("braces.rs", "\u{feff}// é\r\nll1::grammar! {\r\n    S -> \"é\" Gone ;\r\n}");
    let headline = "error: there is no rule or token named `Gone`\n";
    let excerpt = " --> braces.rs:3:14\n  | S -> \"é\" Gone ;\n  |          ^^^^\n";
    folder.ll1("check braces.rs", "").fails(1, &format!("{headline}{excerpt}"));
    folder.write("string.rs", "\n  ll1::grammar!(\"S -> 'a' Gone\");");
    folder.ll1("check string.rs", "").fails(1, &format!("{headline} --> string.rs:2:27\n"));

    folder
        .write("none.rs", "fn main() {}")
        .write("open.rs", "\nll1::grammar! {")
        .write("empty.rs", "grammar!();");
    folder.ll1("check none.rs", "").fails(2, "error: `none.rs` has no `grammar!` in it");
    folder.ll1("check open.rs", "").fails(2, "error: `open.rs` is not Rust: line 2");
    folder.ll1("check empty.rs", "").fails(1, "error: ");
}

/// The library's snapshots have what rustc prints for these files, each with many grammars.
#[test]
fn conflicts_are_worded_as_the_macro_words_them() {
    let (folder, mut compared) = (Folder::new(), 0);
    for name in ["common_prefix", "first_follow", "lookahead"] {
        let path = format!("{CHECKOUT}/tests/ui/conflicts/{name}.rs");
        let snapshot = fs::read_to_string(path.replace(".rs", ".stderr")).unwrap();
        let source = fs::read_to_string(&path).unwrap();
        let modules = source.lines().filter_map(|it| it.strip_prefix("mod ")?.strip_suffix(" {"));
        for module in modules {
            let output = folder.run(LL1, &["check", &path, "--module", module], "");
            let is_excerpt = |line: &&str| line.starts_with(" --> ") || line.starts_with("  |");
            for line in output.stderr.lines().filter(|line| !is_excerpt(line)) {
                assert!(snapshot.contains(line.trim()), "{name}, {module}: {line}");
                compared += 1;
            }
        }
    }
    assert!(compared > 30, "{compared}");
}
