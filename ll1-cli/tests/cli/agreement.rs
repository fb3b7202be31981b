//! On each example's own source file, the command gives what the compiled grammar gives.
//!
//! The random grammars are compared in the library's `tests/random`, which compiles them anyway.

use fastrand::Rng;
use ll1::Grammar;

use crate::program::{CHECKOUT, Folder, LL1};

#[allow(dead_code, clippy::duplicate_mod)]
#[path = "../../../examples"]
mod examples {
    #[path = "c/grammar.rs"]
    pub mod c;
    #[path = "calc/main.rs"]
    pub mod calc;
    #[path = "calc_natural/main.rs"]
    pub mod calc_natural;
    #[path = "indent/main.rs"]
    pub mod indent;
    #[path = "json/grammar.rs"]
    pub mod json;
    #[path = "pl0/grammar.rs"]
    pub mod pl0;
    #[path = "query/grammar.rs"]
    pub mod query;
    #[path = "refactor/grammar.rs"]
    pub mod refactor;
    #[path = "sql/grammar.rs"]
    pub mod sql;
    #[path = "template/grammar.rs"]
    pub mod template;
    pub mod toml {
        mod datetime;
        mod document;
        pub mod grammar;
        mod scalars;
    }
}

mod textbook {
    ll1::grammar_file!("../examples/textbook/expressions.ll1");
}

/// Sentences, each followed by two copies with a piece cut out, doubled or put in.
fn texts(grammar: &Grammar) -> Vec<String> {
    let rng = &mut Rng::with_seed(28);
    let mut texts = Vec::new();
    for sentence in grammar.sentences(1).size(30).take(15) {
        let characters = Vec::from_iter(sentence.chars());
        texts.push(sentence);
        for _ in 0..2 {
            let (mut damaged, start) = (characters.clone(), rng.usize(..=characters.len()));
            let piece = start..characters.len().min(start + rng.usize(1..5));
            let new = match rng.u8(..3) {
                0 => Vec::new(),
                1 => characters[piece.clone()].repeat(2),
                _ => Vec::from_iter(rng.choice(['(', ']', '"', '\n', 'é', '😀', '\x1b', ','])),
            };
            damaged.splice(piece, new);
            texts.push(String::from_iter(damaged));
        }
    }
    texts
}

fn agree(source: &str, grammar: &Grammar) {
    let (folder, source) = (Folder::new(), format!("{CHECKOUT}/examples/{source}"));
    let texts = texts(grammar);
    let names = Vec::from_iter((0..texts.len()).map(|index| index.to_string()));
    let (mut trees, mut errors, mut formatted) = (String::new(), String::new(), Vec::new());
    for (name, text) in names.iter().zip(&texts) {
        folder.write(name, text);
        let tree = grammar.syntax_tree(text);
        trees += &format!("{}\n", tree.dot());
        errors.extend(tree.errors().iter().map(|error| error.render(name, text) + "\n\n"));
        formatted.push(grammar.format(text).unwrap_or(text.clone()));
    }
    let run = |command: &[&str]| {
        let files = names.iter().map(String::as_str);
        folder.run(LL1, &[command, &[&source], &Vec::from_iter(files)].concat(), "")
    };
    let parsed = run(&["parse", "--dot"]).fails(1, "error: ");
    assert_eq!(parsed.stdout, trees);
    // A sentence's comment may have invisible characters, which the command escapes in an excerpt.
    let places = |all: &str| -> Vec<String> {
        all.lines()
            .filter(|it| it.starts_with("error") || it.contains("-->"))
            .map(String::from)
            .collect()
    };
    assert_eq!(places(&parsed.stderr), places(&errors));
    assert_eq!(run(&["fmt"]).stderr, parsed.stderr);
    assert_eq!(Vec::from_iter(names.iter().map(|name| folder.read(name))), formatted);
    let table = folder.run(LL1, &["table", &source], "").succeeds();
    assert_eq!(table, format!("{grammar}\n\n{}\n", grammar.table()));
}

macro_rules! agreement {
    ($($name:ident: $source:literal, $grammar:expr;)*) => {
        $(#[test] fn $name() { agree($source, &$grammar) })*

        #[test]
        fn every_example_is_compared_but_lua_which_has_scan_functions() {
            for entry in std::fs::read_dir(format!("{CHECKOUT}/examples")).unwrap() {
                let name = entry.unwrap().file_name().into_string().unwrap();
                assert!([$(stringify!($name),)* "common", "lua"].contains(&&*name), "{name}");
            }
        }
    };
}

agreement! {
    c: "c/grammar.rs", examples::c::GRAMMAR;
    calc: "calc/main.rs", examples::calc::GRAMMAR;
    calc_natural: "calc_natural/main.rs", examples::calc_natural::GRAMMAR;
    indent: "indent/main.rs", examples::indent::GRAMMAR;
    json: "json/grammar.rs", examples::json::GRAMMAR;
    pl0: "pl0/grammar.rs", examples::pl0::GRAMMAR;
    query: "query/grammar.rs", examples::query::GRAMMAR;
    refactor: "refactor/grammar.rs", examples::refactor::GRAMMAR;
    sql: "sql/grammar.rs", examples::sql::GRAMMAR;
    template: "template/grammar.rs", examples::template::GRAMMAR;
    textbook: "textbook/main.rs", textbook::GRAMMAR;
    toml: "toml/grammar.rs", examples::toml::grammar::GRAMMAR;
}
