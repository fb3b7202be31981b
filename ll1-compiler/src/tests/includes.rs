//! `include`, with files that are held in memory.

use crate::{Compilation, Includes, SourceFile, compile, compile_with};

struct Files<'a>(&'a [(&'a str, &'a str)]);

impl Includes for Files<'_> {
    fn read(&mut self, _: Option<&str>, path: &str) -> Result<SourceFile, String> {
        let found = self.0.iter().find(|(name, _)| *name == path);
        found.map(|(name, text)| SourceFile::new(*name, *text)).ok_or(format!("no `{path}`"))
    }
}

fn compiled(files: &[(&str, &str)]) -> Compilation {
    compile_with(&[SourceFile::new(files[0].0, files[0].1)], &mut Files(files))
}

/// The headline of each diagnostic with its place, or the names of the rules if there is none.
fn outcome(compilation: Compilation) -> String {
    let shown = compilation.diagnostics.iter().map(|it| {
        let start = it.location.start;
        format!("{}:{}:{}: {}", it.location.file, start.line, start.column, it.message)
    });
    let shown: Vec<_> = shown.collect();
    if !shown.is_empty() {
        return shown.join("\n");
    }
    let written = compilation.grammar.unwrap().written;
    let rules = &written.bnf.rules[..written.named_rules as usize];
    Vec::from_iter(rules.iter().map(|rule| rule.name.as_str())).join(" ")
}

#[track_caller]
fn check(files: &[(&str, &str)], expected: &str) {
    assert_eq!(outcome(compiled(files)), expected);
}

#[test]
fn only_the_rules_that_are_reached_are_kept() {
    let library = r#"token N = "n"; token Spare = "s";
        Other -> Undefined | "x" | "x" ;
        #[start] Entry -> "e" ;
        #[greedy] Item -> N Pair<N> ;
        Pair<Other> -> Other Other ;
        Unused<T> -> T ;"#;
    check(&[("main", r#"include "lib"; S -> Item* ;"#), ("lib", library)], "S Item Pair<N>");
}

#[test]
fn the_own_rules_still_draw_warnings() {
    check(
        &[("main", "include \"lib\"\nS -> A\nT -> b"), ("lib", "A -> a")],
        "main:3:1: the rule `T` cannot be reached from a start rule; use it, or mark it `#[start]`",
    );
}

#[test]
fn a_file_counts_once() {
    let files = [
        ("main", r#"include "a"; include "b"; include "a"; S -> A B ;"#),
        ("a", r#"include "shared"; A -> "a" C ;"#),
        ("b", r#"include "shared"; B -> "b" C ;"#),
        ("shared", r#"token N = "n"; C -> N ;"#),
    ];
    check(&files, "S C A B");
}

#[test]
fn a_cycle_is_an_error_at_the_statement_that_closes_it() {
    check(&[("a", "include \"a\"; S -> x ;")], "a:1:9: `a` includes itself");
    let files =
        [("a", "include \"b\"; S -> x ;"), ("b", "include \"c\""), ("c", "\ninclude \"b\"")];
    check(&files, "c:2:9: `b` includes itself");
    assert_eq!(
        compiled(&files).diagnostics[0].notes[0],
        "it includes `c`, which includes `b` here"
    );
}

#[test]
fn each_mistake_is_placed_in_its_own_file() {
    let files = [
        ("main", "include \"a\"; include \"gone\"; include \"b\";\nS -> A \"\\q\" ;"),
        ("a", "include \"c\";\nA -> \"a\" /* open"),
        ("b", "token B ="),
        ("c", "C -> “c” ;"),
    ];
    check(
        &files,
        "c:1:6: `“` (U+201C) is a curly quote\n\
         a:2:10: this comment is never closed\n\
         main:1:22: no `gone`\n\
         main:2:8: `\\q` is not an escape\n\
         b:1:9: expected a pattern, such as r\"[a-z]+\"",
    );
}

#[test]
fn a_conflict_cites_the_lines_of_each_file() {
    let files = [("main", "include \"lib\"\nS -> A | x y"), ("lib", "\n\nA -> x z")];
    let error = compiled(&files).diagnostics[0].to_string();
    assert!(error.contains("`A` can start with `x` (line 3 of lib)"), "{error}");
}

#[test]
fn plain_bnf_stays_plain() {
    let main = "include \"lib\"\nS -> id = sum-list ; S | ε";
    check(&[("main", main), ("lib", "sum-list -> id + id ;")], "S sum-list");
}

#[test]
fn include_is_no_reserved_word() {
    check(&[("main", "S -> \"#\"\n  include \"x\" ;\ninclude -> \"include\" ;")], "S include");
    check(&[("main", "include -> \"a\" ;")], "include");
    let late = "S -> \"a\" ;\ninclude \"lib\";";
    check(&[("main", late)], "main:2:1: `include` must come before the first rule");
}

#[test]
fn it_may_stand_among_the_declarations() {
    let main = "//! Docs.\n#![ignore_case]\ntoken A = \"a\" => f\ninclude \"lib\"\nS -> A B";
    let main = main.replace("A =", "A: u8 =");
    check(&[("main", &main), ("lib", "/** Stray. */ token B = \"b\" /** Stray. */")], "S");
}

#[test]
fn a_grammar_needs_a_rule_of_its_own() {
    let files = [("main", "include \"lib\";"), ("lib", "A -> a")];
    check(&files, "main:1:1: the grammar has no rule of its own to start at");
}

#[test]
fn a_way_out_at_the_top_of_a_file_holds_for_its_rules_alone() {
    let library = ("lib", "#![rewrite] A -> a b | a c");
    check(&[("main", "include \"lib\"\nS -> A"), library], "S A");
    check(
        &[("main", "include \"lib\"\nS -> x A | x"), library],
        "main:2:6: LL(1) conflict in `S`: two alternatives can start with `x` (FIRST/FIRST)",
    );
}

#[test]
fn a_setting_of_the_lexer_must_be_repeated() {
    let library = ("lib", "#![ignore_case] A -> a");
    check(&[("main", "#![ignore_case] include \"lib\"\nS -> A"), library], "S A");
    check(
        &[("main", "include \"lib\"\nS -> A"), library],
        "lib:1:1: `#![ignore_case]` cannot hold for one file alone",
    );
}

#[test]
fn endless_files_are_refused() {
    struct Endless;
    impl Includes for Endless {
        fn read(&mut self, including: Option<&str>, _: &str) -> Result<SourceFile, String> {
            let number: u32 = including.unwrap().parse().unwrap();
            Ok(SourceFile::new((number + 1).to_string(), "include \"next\";"))
        }
    }
    let main = SourceFile::new("0", "include \"next\"; S -> a ;");
    let found = outcome(compile_with(&[main], &mut Endless));
    assert_eq!(found, "200:1:9: too many files are included: the limit is 200");
}

#[test]
fn on_disk_a_path_starts_at_the_including_file() {
    let root = std::env::temp_dir().join(format!("includes-{}", std::process::id()));
    std::fs::create_dir_all(root.join("parts")).unwrap();
    let write = |name: &str, text: &str| std::fs::write(root.join(name), text).unwrap();
    let main = "include \"parts/a.ll1\"; include \"./b.ll1\"; S -> A ;";
    write("main.ll1", main);
    write("parts/a.ll1", "include \"../b.ll1\"; A -> B ;");
    write("b.ll1", "token B = \"b\";");
    let folder = root.to_str().unwrap().replace('\\', "/");
    let run = || outcome(compile(&[SourceFile::new(format!("{folder}/main.ll1"), main)]));
    assert_eq!(run(), "S A");
    write("b.ll1", "include \"parts/../main.ll1\"; include \"parts\";");
    assert_eq!(
        run().replace(&folder, ""),
        "/b.ll1:1:9: `/main.ll1` includes itself\n/b.ll1:1:38: `/parts` is a folder, not a file",
    );
    std::fs::remove_dir_all(&root).unwrap();
}
