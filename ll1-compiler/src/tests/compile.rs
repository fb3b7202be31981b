//! `compile` gives the macro's diagnostics as plain data, with places in the files as they were given.

use quote::quote;

use crate::{FileDiagnostic, Location, Severity, SourceFile, compile, expand_file};

fn diagnostics(files: &[(&str, &str)]) -> Vec<FileDiagnostic> {
    let files: Vec<_> = files.iter().map(|(name, text)| SourceFile::new(*name, *text)).collect();
    compile(&files).diagnostics
}

fn place(location: &Location) -> String {
    let Location { file, start, end } = location;
    format!("{file}:{}:{}-{}:{}", start.line, start.column, end.line, end.column)
}

#[test]
fn a_grammar_with_only_warnings_compiles() {
    let compilation = compile(&[SourceFile::new("a.ll1", "S -> a T\nT -> b\nU -> c")]);
    let rules = compilation.grammar.unwrap().syntax.rules;
    assert_eq!(Vec::from_iter(rules.iter().map(|rule| &rule.name)), ["S", "T", "U"]);
    let [warning] = &compilation.diagnostics[..] else { panic!("{:?}", compilation.diagnostics) };
    assert_eq!((warning.severity, warning.lint), (Severity::Warning, Some("unused")));
    assert_eq!(place(&warning.location), "a.ll1:3:1-3:2");
    assert_eq!(warning.notes, ["note: if it is meant, mark the statement `#[allow(unused)]`"]);
}

#[test]
fn the_words_are_those_of_the_macro() {
    let path = std::env::temp_dir().join(format!("compile-{}.ll1", std::process::id()));
    let name = path.to_str().unwrap();
    let many: String = (0..40).map(|n| format!("Undefined{n} ")).collect();
    for (text, count) in [
        ("S -> a b\n   | a c", 1),
        ("S -> a S | eps", 1),
        ("token N = \"a\"; token N = \"b\";\nS -> N M ;", 2),
        (&format!("S -> \"a\" {many};"), 25),
    ] {
        std::fs::write(&path, text).unwrap();
        let expansion = expand_file(quote!([::ll1] #name), logos_codegen::generate).to_string();
        let found = diagnostics(&[(name, text)]);
        assert_eq!(found.len(), count, "{found:#?}");
        for diagnostic in found {
            let shown = diagnostic.to_string();
            let (_severity, words) = shown.split_once(": ").unwrap();
            assert!(expansion.contains(&quote!(#words).to_string()), "{shown}");
            assert!(words.starts_with(&diagnostic.message), "{shown}");
            assert!(words.ends_with(&diagnostic.notes.join("\n")), "{shown}");
        }
    }
    std::fs::remove_file(&path).unwrap();
}

#[test]
fn ranges_count_the_bytes_of_the_text_as_given() {
    for (start, line_end) in [("", "\n"), ("\u{feff}", "\r\n"), ("", "\r")] {
        let text = format!("{start}// é{line_end}S → \"語\" T ;{line_end}T → \"é\" Größe ;");
        let [error] = &diagnostics(&[("a", &text)])[..] else { panic!("{text}") };
        assert_eq!(&text[error.location.range()], "Größe");
        assert_eq!(place(&error.location), "a:3:9-3:14");
    }
}

#[test]
fn several_files_make_one_grammar() {
    let (main, tokens) = ("token N = \"n\";\nS -> N M ;", "token M = \"m\";\ntoken N = \"o\";");
    let [error] = &diagnostics(&[("main", main), ("tokens", tokens)])[..] else { panic!() };
    assert_eq!(error.message, "the token `N` is declared twice");
    assert_eq!(place(&error.location), "tokens:2:7-2:8");
    assert_eq!(&tokens[error.location.range()], "N");
    assert_eq!(place(&error.related[0].0), "main:1:7-1:8");
}

#[test]
fn a_comment_does_not_run_into_the_next_file() {
    let found = diagnostics(&[("a", "S -> a T /* open"), ("b", "T -> b /* closed */")]);
    let found = found.iter().map(|it| (it.message.as_str(), place(&it.location)));
    assert_eq!(Vec::from_iter(found), [("this comment is never closed", "a:1:10-1:17".into())]);
}

#[test]
fn nothing_at_all_is_an_error() {
    for files in [&[][..], &[("a", "")], &[("a", "// No rules."), ("b", "")]] {
        let [error] = &diagnostics(files)[..] else { panic!("{files:?}") };
        assert_eq!((&*error.message, error.location.range()), ("the grammar has no rules", 0..0));
    }
}

#[test]
fn a_warning_is_allowed_beside_a_syntax_error_too() {
    let found = diagnostics(&[("a", "#![allow(foreign_notation)] S -> \"a\" ε ; T")]);
    assert_eq!(Vec::from_iter(found.iter().map(|it| it.severity)), [Severity::Error]);
}
