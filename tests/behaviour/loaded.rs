//! A grammar that is compiled at run time has no generated code, and must read text all the same.
//!
//! Its lexer runs from data alone, so it is also an independent check of the inline code and of the
//! logos automaton, and of the places where those two hand over to it.

use fastrand::Rng;
use ll1_compiler::{SourceFile, compile};

/// Compares the two on seeded texts that are made of `pieces`.
#[track_caller]
fn assert_agree(generated: ll1::Grammar, source: &str, pieces: &[&str]) {
    let compiled = compile(&[SourceFile::new("test.ll1", source)]).grammar.unwrap();
    let loaded = ll1::__private::load(&compiled).unwrap();
    assert_eq!(loaded.to_string(), generated.to_string());
    let mut rng = Rng::with_seed(1);
    let mut random = || (0..rng.u8(1..9)).map(|_| *rng.choice(pieces).unwrap()).collect::<String>();
    // Inline code leaves the last bytes of a text to the scanner, so every other text has more.
    let padded = (0..500).map(|at| random() + &" ".repeat(at % 2 * 8));
    let texts = Vec::from_iter(padded.chain(generated.sentences(1).take(50)));
    for text in &texts {
        let [ours, theirs] = [loaded, generated].map(|grammar| grammar.syntax_tree(text));
        assert_eq!(ours.to_string(), theirs.to_string(), "{text:?}");
        assert_eq!(**ours.errors(), **theirs.errors(), "{text:?}");
    }
    let valid = texts.iter().filter(|text| loaded.check(text).is_empty()).count();
    assert!((60..500).contains(&valid), "{valid} texts are valid");
}

macro_rules! agree {
    ($source:literal, $pieces:expr) => {
        ll1::grammar!($source);
        assert_agree(GRAMMAR, $source, &Vec::from_iter($pieces.split('|')));
    };
}

#[test]
fn unicode_names_beside_keywords_in_any_case() {
    agree!(
        r#"#![ignore_case]
        token Name = r"[\p{L}_][\p{L}\p{N}_]*";
        token Number = r"\d+(\.\d+)?([eE][+-]?\d+)?";
        token Str = r"'([^']|'')*'";
        skip r"\s+|--.*";
        S -> ("select" | "größe" | "<" | "<=" | "-" | Name | Number | Str)* ;"#,
        "select|SEL|ect|größe|GRÖ|ße|語|é|_|1|٣|.|e|+|-|'|<|=| |\u{a0}|\n|😀"
    );
}

#[test]
fn patterns_that_read_far_and_then_fail() {
    agree!(
        r#"token Tag = r"<\w+>";
        token End = r" *(?m:$)\n";
        skip r"/\*([^*]|\*+[^*/])*\*+/| ";
        S -> ("/" | "*" | "→" | "→→→" | "a" | Tag | End)* ;"#,
        "/|*|/*|*/|<|>|a|é|→|←| |\n"
    );
}

#[test]
fn context_and_layout() {
    agree!(
        r##"#![contextual]
        layout Newline Indent Dedent except "(" ")";
        token Name = r"\p{L}+";
        token Key = r"[\p{L}\d-]+";
        #[raw] token Chars = r#"[^"\n]+"#;
        S -> Line* ;
        Line -> Value+ Newline (Indent Line+ Dedent)? ;
        Value -> Name | "." Key | "-" | "(" Value* ")" | "\"" Chars? "\"" ;"##,
        "a|é|語|1|.|-|(|)|\"| |\n|\n  "
    );
}

#[test]
fn keywords_in_any_case_beside_names_in_one_case() {
    agree!(
        r##"#![ignore_case]
        token Name = r#"[a-z_]+|"([^"]|"")+""#;
        token Upper = r"[T-Z][A-Za-z]*";
        S -> ("in" | "int" | "to" | "_" | "Zip" | Name | Upper)* ;"##,
        "in|IN|iN|t|T|o|O|_|zip|Z|IP|x|\"| |        "
    );
}
