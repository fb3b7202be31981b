//! Each way to write or save a grammar is read as meant, or refused by name.

use std::sync::atomic::{AtomicUsize, Ordering};

use quote::quote;

use super::Outcome;
use crate::grammar::{AlternativeId, Term, TermKind};
use crate::source::Source;

const SUMS: &str = "E -> T E' ; E' -> `+` T E' ; E' -> ; T -> `id`";

impl Outcome {
    fn of_braces(text: &str) -> Self {
        Self::of(|report| Source::of_tokens(text.parse().unwrap(), report))
    }

    fn of_file(bytes: &[u8]) -> Result<Self, String> {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let (process, number) = (std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let file = std::env::temp_dir().join(format!("notation-{process}-{number}.ll1"));
        std::fs::write(&file, bytes).unwrap();
        let path = file.to_str().unwrap();
        let read = |report: &mut _| Source::of_path(quote!(#path), &mut Default::default(), report);
        let outcome = read(&mut Default::default()).map(|_| Self::of(|it| read(it).unwrap()));
        std::fs::remove_file(&file).unwrap();
        outcome.map_err(|error| error.to_string())
    }

    /// The productions, with each terminal that stands alone in backticks, or else the errors.
    fn reading(&self) -> String {
        let grammar = &self.analysed.grammar;
        let term = |term: &Term| match term.kind {
            TermKind::Terminal(terminal) => grammar.quote(terminal),
            _ => grammar.show_term(term),
        };
        let production = |id: AlternativeId| {
            let alternative = &grammar.alternatives[id];
            let terms = alternative.elements.iter().map(|it| format!(" {}", term(&it.term)));
            format!("{} ->{}", grammar.name(alternative.rule), terms.collect::<String>())
        };
        let ids = grammar.named_rules().flat_map(|(id, _)| &grammar.rules[id].alternatives);
        let productions: Vec<String> = ids.copied().map(production).collect();
        if self.errors.is_empty() { productions.join(" ; ") } else { self.errors.join("\n") }
    }
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, reading) in cases {
        assert_eq!(Outcome::of_text(text).reading(), *reading, "{text}");
    }
}

#[track_caller]
fn check_refused(text: &str, part: &str) {
    let errors = Outcome::of_text(text).errors;
    assert!(matches!(&errors[..], [only] if only.contains(part)), "{part}: {errors:#?}");
}

#[test]
fn the_three_forms_agree() {
    let cases = [
        ("S -> a S | epsilon ;", "S -> `a` S ; S ->"),
        ("S ::= a ; S ::= b ;", "S -> `a` ; S -> `b`"),
        ("S -> x := ( y ) <= 1 ;", "S -> `x` `:=` `(` `y` `)` `<=` `1`"),
        ("S -> a || b | && c ;", "S -> `a` `||` `b` ; S -> `&&` `c`"),
        ("S -> a * b ? c + ;", "S -> `a` `*` `b` `?` `c` `+`"),
        ("S -> {[x]} ;", "S -> `{` `[` `x` `]` `}`"),
        ("S -> a => b ;", "S -> `a` `=>` `b`"),
        ("S -> a => First | b ;", "S -> `a` ; S -> `b`"),
        ("S -> token skip soft ;", "S -> `token` `skip` `soft`"),
        ("S -> r#if a /* b */ // c\n d ;", "S -> `if` `a` `d`"),
        (r#"#![bnf] S -> a "|" b * ;"#, "S -> `a` `|` `b` `*`"),
        (r##"S -> '+' "\x41\u{e9}" r#"""# ;"##, "S -> `+` `Aé` `\"`"),
        (r#"S -> x:"a"? ("b"|"c")+ %% "," ;"#, r#"S -> "a"? ("b" | "c")+ %% ",""#),
        (r#"token N = r"\d+"; /** Doc. */ S -> N "-" ;"#, "S -> `N` `-`"),
        (r#"S: Vec<u8> -> "a" => { vec![b'}'; 1] } ;"#, "S -> `a`"),
        (r#"S: &str -> "a" => { 'x: { let _ = '"'; "|;" } } ;"#, "S -> `a`"),
    ];
    check(&cases);
    for (text, reading) in cases {
        assert_eq!(Outcome::of_braces(text).reading(), reading, "{text}");
        assert_eq!(Outcome::of_file(text.as_bytes()).unwrap().reading(), reading, "{text}");
    }
}

#[test]
fn several_literals_are_lines_of_one_text() {
    let literals = r#""E → T E'", "E' → + T E' | ε" "T → id","#;
    assert_eq!(Outcome::of_braces(literals).reading(), SUMS);
}

#[test]
fn a_semicolon_ends_rules_only_if_it_ends_them_all() {
    check(&[
        ("L -> id T ;\nT -> , id T | ;", "L -> `id` T ; T -> `,` `id` T ; T ->"),
        ("L -> id T\nT -> , id T | ;", "L -> `id` T ; T -> `,` `id` T ; T -> `;`"),
        ("S -> a ; S | b", "S -> `a` `;` S ; S -> `b`"),
        ("S -> a ; ;", "S -> `a` `;`"),
        ("S -> a\n   | b T\n\nT -> c", "S -> `a` ; S -> `b` T ; T -> `c`"),
        ("token N = \"[0-9]\"\nS -> N T\nT -> \";\"", "S -> `N` T ; T -> `;`"),
    ]);
    check_refused("S -> a T T -> b ;", "missing `;`");
}

#[test]
fn text_from_a_book_is_read_as_meant() {
    check(&[
        ("E −> T E′\nE′ −> + T E′ ∣ ϵ\nT −> id", SUMS),
        ("E ⟶ T E’\nE’ ⟶ + T E’ | λ\nT ⟶ id", SUMS),
        ("E\u{a0}→\u{a0}T\u{2009}E'\nE' → +\u{200b} T E'\u{202f}|\u{a0}ε\nT → id", SUMS),
        ("E --> T E'\nE' --> +T E' | 𝜀\nT --> id", SUMS),
        ("E→T E'\nE'→+T E'|ε\nT→id", SUMS),
        ("<E> ::= <T> <E'>\n<E'> ::= + <T> <E'> | ε\n<T> ::= id", SUMS),
        ("⟨E⟩ ::= ⟨T⟩⟨E′⟩\n⟨E′⟩ ::= +⟨T⟩⟨E′⟩ | ε\n⟨T⟩ ::= id", SUMS),
        ("<if stmt> ::= if <a-b> < x\n<a-b> ::= y", "if-stmt -> `if` a-b `<` `x` ; a-b -> `y`"),
        ("T → λ x . T | x", "T -> `λ` `x` `.` T ; T -> `x`"),
        ("F → − F | ∗ F | id", "F -> `-` F ; F -> `*` F ; F -> `id`"),
        ("S → A″ A₁\nA'' → a\nA₁ → b", "S -> A'' A1 ; A'' -> `a` ; A1 -> `b`"),
    ]);
    check_refused("S → ‘a’", "U+2018");
    check_refused("S → a \u{202e} b", "U+202E");
    check_refused("S ⇒ a", "`⇒`");
    check_refused("E → TE′\nE′ → a\nT → b", "write `T E'`");
    check_refused("<a> ::= <b>", "no rule or token named `b`");
}

#[test]
fn symbols_that_run_together_draw_a_warning() {
    for (word, meant) in [("aSb", "`a S b`"), ("0S1", "`0 S 1`"), ("Sa", "`S a`")] {
        let warnings = Outcome::of_text(&format!("S → {word} | ε")).warnings;
        assert!(matches!(&warnings[..], [only] if only.contains(meant)), "{warnings:?}");
    }
    assert_eq!(Outcome::of_text("S → Set | SELECT | toString | s").warnings, [""; 0]);
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let clean = "// Sums, à la carte.\nE → T E'\nE' → + T E' | ε\nT → id\n";
    let marked = format!("\u{feff}{clean}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let variants: [Vec<u8>; 9] = [
        marked.clone().into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace(' ', "\t").into(),
        clean.trim_end().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
    ];
    for bytes in variants {
        assert_eq!(Outcome::of_file(&bytes).unwrap().reading(), SUMS, "{bytes:?}");
    }
    let refusal = Outcome::of_file(b"S -> a\n// \xE0 la carte").err().unwrap();
    assert!(refusal.contains("line 2") && refusal.contains("Windows-1252"), "{refusal}");
}

#[test]
fn a_grammar_past_a_limit_is_refused_by_name() {
    let nested = |depth| format!("S -> {}\"a\"{} ;", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(Outcome::of_text(&nested(64)).errors, [""; 0]);
    check_refused(&nested(65), "the limit is 64 levels");
    check_refused(&nested(50_000), "the limit is 64 levels");
    check_refused(&format!("S -> {}", "a ".repeat(1_000_000)), "the limit is 1000000 symbols");
    let long_type = format!("token N: {}u8 = \"a\"; S -> N ;", "&".repeat(5000));
    check_refused(&long_type, "at most 400 tokens");
    let deep_pattern = format!("skip \"{}a{}\"; S -> a ;", "(".repeat(5000), ")".repeat(5000));
    check_refused(&deep_pattern, "bad pattern");
}

#[test]
fn a_use_of_a_rule_takes_a_level() {
    let sums = r#"E -> #[left(1)] E "+" E | "x" ;"#;
    check(&[
        (
            &format!(r#"S -> E@2 "," E@0* % ";" ; {sums}"#),
            r#"S -> E@2 `,` E@0* % ";" ; E -> E `+` E ; E -> `x`"#,
        ),
        ("S -> a@3", "S -> `a` `@` `3`"),
    ]);
    check_refused(&format!("S -> E@70000 ; {sums}"), "a level from 0 to 65535");
    check_refused(r#"S -> T@1 ; T -> "x" ;"#, "`T` has no operators with levels");
    check_refused(r#"S -> "x"@1 ;"#, "only a rule can take a level");
}

#[test]
fn lookahead_is_from_two_to_eight() {
    for count in ["1", "9", "258", "k", "9, brackets"] {
        check_refused(&format!("#[lookahead({count})] S -> a ;"), "tokens from 2 to 8");
    }
    let grammar = Outcome::of_text("#![lookahead(8)] S -> a ;").analysed.grammar;
    assert_eq!(grammar.settings.ways_out.lookahead.map(|it| it.tokens), Some(8));
}

#[test]
fn layout_is_a_declaration_and_still_a_name() {
    check(&[
        (r#"layout L I D except "(" ")"; S -> "(" I D ")" L ;"#, "S -> `(` `I` `D` `)` `L`"),
        ("S -> \"a\" L\nlayout L I D", "S -> `a` `L`"),
        ("S -> a\n layout L I D", "S -> `a` `layout` `L` `I` `D`"),
        (
            "S -> \"a\"\n layout T ; layout -> \"b\" ; T -> ;",
            "S -> `a` layout T ; layout -> `b` ; T ->",
        ),
    ]);
    check_refused(r#"layout L I; S -> "a" ;"#, "a name for the dedent");
    check_refused(r#"layout L I D except "("; S -> "(" ;"#, "the bracket that closes");
    check_refused(r#"layout L I D except "(" ")"; S -> "(" ;"#, "no rule uses the bracket `)`");
    check_refused(r#"layout L I D except "|" "|"; S -> "|" ;"#, "listed twice");
    check_refused(r#"#[raw] token T = "a"; S -> T ;"#, "#![contextual]");
}

#[test]
fn listings_and_hyphens_are_read_as_meant() {
    let list = "S -> `a` A ; A -> `1` ; A ->";
    check(&[
        ("S -> a A\nA -> 1 | ''", list),
        ("S -> \"a\" A ; A -> \"1\" | \"\" ;", list),
        ("1. S -> a A\n2. A -> 1\n3. A -> ε", list),
        ("// A list.\n(1) S -> a A\n(2) A -> 1\n(3)   | ε", list),
        ("0 S -> a A\n1 A ->\n   1\n2   | ε", list),
        ("stmt-list -> a-b stmt-2\nstmt-2 -> x", "stmt-list -> `a` `-` `b` stmt-2 ; stmt-2 -> `x`"),
        ("S -> a-b a - b\na-b -> x", "S -> a-b `a` `-` `b` ; a-b -> `x`"),
        ("वाक्य -> नमस्ते", "वाक्य -> `नमस्ते`"),
    ]);
    let braces = Outcome::of_braces(r#"a-b -> "x" c-d ; c-d -> "y" ;"#);
    assert_eq!(braces.reading(), "a-b -> `x` c-d ; c-d -> `y`");
    check_refused("S -> cafe\u{301}", "NFC");
}

#[test]
fn the_notation_of_other_tools_is_refused_by_name() {
    for (rules, part) in [
        ("S -> N* EOF ;", "the end of input always follows"),
        ("S -> N $ ;", "the end of input is not written"),
        ("S -> N | eps ;", "an empty alternative is written"),
        ("S -> N | %empty ;", "an empty alternative is written"),
        ("S -> N [0-9]+ ;", "a class of characters"),
        ("S -> N [^a] ;", "a class of characters"),
        ("S -> N 'a'..'z' ;", "a range of characters"),
        ("S -> &(N \"=\") N ;", "there are no predicates"),
        ("S -> !\"=\" N ;", "there are no predicates"),
        ("mode Text { token T = \"t\"; } S -> N ;", "#![contextual]"),
        ("S -> N\nmode Text { token T = \"t\"; }", "#![contextual]"),
        ("mode Text; S -> N ;", "#![contextual]"),
        ("# The start.\nS -> N ;", "a comment starts with `//`"),
        ("S -> N\n# The start.\n | ;", "a comment starts with `//`"),
        ("%start S\nS -> N ;", "no `%` directives"),
        ("S -> N !(N N) N ;", "there are no predicates"),
    ] {
        check_refused(&format!("token N = r\"[a-z]+\";\n{rules}"), part);
    }
    check_refused("# The start.\nS -> a", "a comment starts with `//`");
}

#[test]
fn doc_comments_in_text_document_what_they_would_in_rust() {
    let text = "//! One.\n#![bnf]\n/*! Two. */\n/**\n * Three.\n */ S -> a /** No. */ b\n//! No.";
    let outcome = Outcome::of_file(text.as_bytes()).unwrap();
    assert_eq!(outcome.reading(), "S -> `a` `b`");
    let grammar = outcome.analysed.grammar;
    assert_eq!(grammar.settings.docs, [" One.", " Two. "]);
    assert_eq!(grammar.named_rules().next().unwrap().1.attributes.docs, ["\n Three.\n"]);
}

#[test]
fn a_type_borrows_from_the_input_only_where_rust_has_no_other_meaning() {
    for (written, named) in [
        ("Vec<(&str, &'_ u8, &'static u8)>", "Vec<(&'src str, &'src u8, &'static u8)>"),
        ("Box<dyn Fn(&str) -> bool>", "Box<dyn Fn(&str) -> bool>"),
        (
            "Box<dyn FnMut(Cow<'_, str>) -> Vec<&str> + '_>",
            "Box<dyn FnMut(Cow<'_, str>) -> Vec<&str> + 'src>",
        ),
        ("(fn(&str) -> &str, &str)", "(fn(&str) -> &str, &'src str)"),
        ("fn(u8) -> &str", "fn(u8) -> &'src str"),
        ("fn(&u8, &u8) -> &u8", "fn(&u8, &u8) -> &'src u8"),
        ("(for<'srcs> fn(&'srcs u8) -> &u8, u8)", "(for<'srcs> fn(&'srcs u8) -> &u8, u8)"),
        ("(for<'a> fn(&'a u8), &u8)", "(for<'a> fn(&'a u8), &'src u8)"),
        ("[Bits<{ A & B }>; A & B]", "[Bits<{ A & B }>; A & B]"),
    ] {
        let outcome = Outcome::of_text(&format!("S: {written} -> \"a\" => {{ x }} ;"));
        assert_eq!(outcome.errors, [""; 0], "{written}");
        let ty = outcome.analysed.grammar.named_rules().next().unwrap().1.ty.clone().unwrap();
        assert_eq!(ty.text, named.replace(' ', ""));
        assert_eq!(ty.borrows(), named.replace("'srcs", "").contains("'src"), "{written}");
    }
}

#[test]
fn a_payload_is_the_first_blank_that_every_match_has() {
    let with = |pattern: &str| format!("extern token T {{ N: u8 = {pattern} }} S -> N ;");
    for (pattern, bound) in [
        ("T::N(_, A | B)", "T::N(v, A | B)"),
        ("T::N(_, A(_) | B(_))", "T::N(v, A(_) | B(_))"),
        ("T::N(A | B(_), _)", "T::N(A | B(_), v)"),
        ("T::N(A(_) | B(_), _) | T::M { n: _, .. }", "T::N(A(v) | B(v), _) | T::M { n: v, .. }"),
    ] {
        let grammar = Outcome::of_text(&with(pattern)).analysed.grammar;
        let arm = &grammar.external().unwrap().patterns[0].1;
        let (pattern, value) = arm.binding(proc_macro2::Span::call_site()).unwrap();
        let pattern = pattern.to_string().replace(&value.to_string(), "v");
        assert_eq!(pattern.replace(' ', ""), bound.replace(' ', ""));
    }
    check_refused(&with("T::M | T::N(_)"), "on each side of `|`");
}

#[test]
fn rules_may_be_numbered_after_declarations_and_with_letters() {
    let (token, reading) = ("token N = r\"[a-z]+\"", "S -> `N` T ; T -> `x`");
    for rules in [
        "[1] S ::= N T\n[2] T ::= \"x\"",
        "[5s] S ::= N T\n[5t] T ::= \"x\"",
        "1. S -> N T\n1a. T -> \"x\"",
        "S -> N T\n(2) T: ll1::Span -> \"x\"",
        "1 <S> ::= N <T>\n2 <T> ::= \"x\"",
    ] {
        check(&[(&format!("{token}\n{rules}"), reading)]);
    }
    check(&[
        ("[4] S ::= a\n[4a] | b\n[5s] T ::= c", "S -> `a` ; S -> `b` ; T -> `c`"),
        ("S -> a\n[1] b\n(2) -> c", "S -> `a` `[` `1` `]` `b` `(` `2` `)` `->` `c`"),
        ("[1] S -> a\n[2x] b", "S -> `a` `[` `2x` `]` `b`"),
    ]);
    for [first, second] in [["[1]", "[2a]"], ["(1)", "(2)"], ["1.", "2."]] {
        let braces =
            Outcome::of_braces(&format!("{token}; {first} S -> N T ; {second} T -> \"x\" ;"));
        assert_eq!(braces.reading(), reading);
    }
}

#[test]
fn a_call_of_a_macro_is_refused_with_its_cure() {
    for (text, part) in [
        (r#"include_str!("x")"#, "grammar_file!"),
        (r#"::core::include_str!("x")"#, "grammar_file!"),
        (r#"include!("x"); S -> "a" ;"#, "grammar_file!"),
        (r#"concat!("S -> ", "a")"#, "`concat!` is not expanded"),
        (r#"S -> "a" stringify!(b) ;"#, "`stringify!` is not expanded"),
        (r#"token N = concat!("a", "b"); S -> N ;"#, "`concat!` is not expanded"),
        (r#"#[name(stringify!(b))] S -> "a" ;"#, "`stringify!` is not expanded"),
    ] {
        let errors = Outcome::of_braces(text).errors;
        assert!(matches!(&errors[..], [only] if only.contains(part)), "{text}: {errors:#?}");
    }
}

#[test]
fn what_only_a_backtracking_regex_can_do_is_refused_with_its_cure() {
    for pattern in [
        "a(?=b)",
        "a(?!b)",
        "(?<=a)b",
        r"(a+)b\1",
        r"(?<x>a)\k<x>",
        r"<(?R)?>",
        r"(<(?1)*>)",
        r"(?<x><(?&x)*>)",
    ] {
        check_refused(&format!("token N = r\"{pattern}\"; S -> N ;"), "`scan` function");
    }
}
