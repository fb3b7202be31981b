//! Each warning comes where it should, with its fix, and nowhere else.

use super::Outcome;

const NAME: &str = r#"token N = r"[a-z]+";"#;

/// The one warning of `text` has `part` in it, and `#![allow]` by its own name silences it.
#[track_caller]
fn check_warns(text: &str, part: &str) {
    let Outcome { errors, warnings, .. } = Outcome::of_text(text);
    assert_eq!(errors, [""; 0], "{text}");
    assert!(matches!(&warnings[..], [only] if only.contains(part)), "{text}: {warnings:#?}");
    let lint = warnings[0].split("`#[").last().unwrap().trim_end_matches('`');
    check_quiet(&format!("#![{lint}\n{text}"));
}

#[track_caller]
fn check_quiet(text: &str) {
    let Outcome { errors, warnings, .. } = Outcome::of_text(text);
    assert_eq!([errors, warnings].concat(), [""; 0], "{text}");
}

#[test]
fn a_label_that_the_tree_drops() {
    for (rule, part) in [
        (r#"S -> "var" name:N ("=" value:N)? ";" ;"#, r#"`value:("=" N)?`"#),
        (r#"S -> name:N ("," (a:N b:N))* ;"#, "`a` is dropped"),
        (r#"S -> name:N (a:N | "-") ;"#, "label the group too"),
        (r#"S: u8 -> N ("=" value:N)? => { 1 } ;"#, "`value` is dropped"),
        (r#"S -> N+ % (op:"+") ;"#, r#"`first:N rest:(op:("+") item:N)*`"#),
    ] {
        check_warns(&format!("{NAME} {rule}"), part);
    }
    for rule in [
        r#"S -> "var" name:N value:("=" N)? ";" ;"#,
        r#"S -> "var" N ("=" value:N)? ;"#,
        r#"S -> name:N pair:(a:N b:N)? ("," N)? ;"#,
    ] {
        check_quiet(&format!("{NAME} {rule}"));
    }
}

#[test]
fn literals_that_one_variant_cannot_tell_apart() {
    let logic = |or: &str, and: &str| {
        format!(
            "{NAME} E -> #[left(1)] l:E {or} r:E => Logic | #[left(2)] l:E {and} r:E => Logic | N ;"
        )
    };
    check_warns(
        &logic(r#"op:"or""#, r#"op:"and""#),
        r#"`op:("or" => Or)` and `op:("and" => And)`"#,
    );
    check_warns(&logic(r#"op:("or")"#, r#"op:("and")"#), "a variant of its own");
    check_warns(&logic(r#""or""#, r#""and""#), r#"whether it read `"or"` or `"and"`"#);
    check_warns(r#"S -> sign:"+"? "1" => One | "!" sign:"-"? "1" => One ;"#, "the variant `One`");
    check_quiet(&logic(r#"op:("or" => Or)"#, r#"op:("and" => And)"#));
    check_quiet(&logic(r#"op:("or" | "xor")"#, r#"op:("and")"#));
    check_quiet(r#"S -> "!=" => Ne | "<>" => Ne | "=" ;"#);
    check_quiet(r#"E -> #[left(1)] E "&&" E => And | #[left(1)] E "and" E => And | "x" ;"#);
}

#[test]
fn a_literal_that_splits_a_word() {
    check_warns(&format!(r#"{NAME} S -> N "not in" N ;"#), r#"write `"not" "in"`"#);
    check_warns(&format!(r##"{NAME} S -> "#include" N ;"##), "`#includex` is read as `#include`");
    check_warns(&format!(r#"{NAME} S -> T N? ; T -> "is a" ;"#), r#"write `"is" "a"`"#);
    for rules in [
        r#"S -> N "not" "in" N ;"#,
        r##"S -> "#include" "<" N ">" ;"##,
        r##"token D = r"#[a-z]+"; S -> "#include" N | D ;"##,
        r#"S -> "0x" N | "-O" N | "\\u" N ;"#,
    ] {
        check_quiet(&format!("{NAME} {rules}"));
    }
    check_quiet(&format!(r#"#![contextual] {NAME} S -> N "not in" N ;"#));
}

#[test]
fn raw_text_that_hides_a_literal() {
    let lines = |text: &str, rule: &str| {
        format!(
            r#"#![contextual] layout L I D; {NAME} #[raw] token T = r"{text}";
            S -> N ":" L I B+ D ; B -> {rule} ;"#
        )
    };
    for (text, rule, part) in [
        (r"[^\r\n]+", r#""if" N ":" L I B+ D | T L"#, "all of `if x` is read as `T`"),
        (r"[^\r\n]+", r#""@"? T L"#, r#"`T` hides `"@"`"#),
        (r"\S+", r#""else" ":" L | T L"#, "all of `else:`"),
    ] {
        check_warns(&lines(text, rule), part);
    }
    for (text, rule) in [
        (r"[a-z]+|\S", r#""if" N ":" L | "else" ":" L | "@" N L | T L"#),
        (r"[^\r\n]+", r#""end" L | T L"#),
        (r"[^\r\n]+", r#""if" N L | "say" T L"#),
        (r"[^{\r\n]+|\{", r#"(T | "{{" N "}}")+ L"#),
    ] {
        check_quiet(&lines(text, rule));
    }
}

#[test]
fn a_skip_that_eats_a_token() {
    let lines = |lexicon: &str, end: &str| format!(r#"{lexicon} {NAME} S -> (N "=" N {end})* ;"#);
    let newline = r#""\n""#;
    check_warns(&lines(r#"skip r"\s+";"#, newline), r#"all of " \n" is skipped"#);
    check_warns(&lines(r#"token End = r"\r?\n"; skip r"\s+";"#, "End"), "can swallow `End`");
    check_warns(&lines(r#"skip r" +"; skip r"//.*\n";"#, newline), "end the comment before");
    check_warns(&lines(r#"skip r"[ \t]+";"#, r#""\t""#), r#"leave "\t" out"#);
    for lexicon in [
        "",
        r#"skip r"[ \t\r]+"; skip r"//.*";"#,
        r#"skip r"\s";"#,
        r#"skip r" +"; skip r"\\\n"; skip r"\n +"; skip r"/\*[^*]*\*/";"#,
    ] {
        check_quiet(&lines(lexicon, newline));
    }
    check_quiet(&lines(r#"token End = r"\s*\n\s*"; skip r"\s+";"#, "End"));
    check_quiet(&lines(r#"skip r"(?m) +$"; token Gap = r" +";"#, "Gap"));
}

#[test]
fn other_spellings_of_nothing() {
    for empty in ["eps", "EPSILON", "e", "#", "∈", "%empty", "lambda", "empty", "€", "є", "ɛ"]
    {
        let part = format!("`{empty}` is read as a terminal, not as an empty alternative");
        check_warns(&format!("S -> a S | {empty}"), &part);
        check_warns(&format!("S -> A b\nA -> a | {empty}"), &part);
        check_quiet(&format!("#![bnf] S -> a S | \"{empty}\""));
    }
    for text in [
        "S -> i E t | e S | a\nE -> b | e",
        "S -> if E then x\nE -> e",
        "Hex -> a | b | c | d | e",
        "Vowel -> a | e | i",
        "S -> A e\nA -> a | ε",
        "S -> x O y\nO -> ∈ | ⊆",
        "Money -> $ | €",
        "Unary -> - | not | #",
        "Level -> full | half | empty",
        "T -> lambda x . T | x",
    ] {
        check_quiet(text);
    }
}

#[test]
fn marks_for_an_end_or_a_comment() {
    check_warns("Z -> S $\nS -> a", "`$` is read as a terminal, not as the end of input");
    check_warns("Z -> a b EOF", "`EOF` is read as a terminal, not as the end of input");
    check_warns("E -> id A .\nA -> + id A .\nA -> .", "not as the end of a rule");
    check_warns("S -> a T\n# the tail\nT -> b", "`#` is read as a terminal, not as the start");
    check_warns("S -> a T |\n# the tail\nT -> b", "not as the start of a comment");
    check_warns("S -> a T  # the tail\nT -> b", "not as the start of a comment");
    check_warns("S -> a T\n-- tail\nT -> b", "`--` is read as a terminal");
    for text in [
        "V -> $ id | num",
        "Price -> num $",
        "S -> T $\nT -> $ id",
        "S -> C .\nC -> id . id",
        "S -> # include file | a # b",
        "S -> a |\n  # T\nT -> b",
    ] {
        check_quiet(text);
    }
}

#[test]
fn ebnf_in_plain_bnf() {
    for (text, part) in [
        ("P ::= main { C }\nC ::= id = num", "not as repetition"),
        ("E -> T { + T } R\nT -> id\nR -> ! | ε", "write `( ... )*`"),
        ("S -> if c then S [ else S ] | a", "write `( ... )?`"),
        ("P -> begin S* end\nS -> a", "`*` is read as a terminal, not as repetition"),
        ("P -> id (, id)+", "`+` is read as a terminal"),
        ("P -> Sign? num\nSign -> -", "not as an option"),
        ("P -> x ( a | b ) y", "not as a group"),
        ("D -> [0-9]", "not as a class of characters"),
    ] {
        check_warns(text, part);
    }
    for text in [
        "B -> { L }\nL -> s L | ε",
        "B -> main { L }\n#[rewrite] L -> s , L | s",
        "S -> { S } | [ S ] | ( S ) | a",
        "Block -> { Stmt }\nStmt -> Block | x",
        "V -> id [ E ]\nE -> num",
        "T -> F*F | * F\nF -> id *",
        "#[rewrite] R -> R* | a",
        "Bracket -> ( | ) | [ | ]",
        "S -> [ a - b ]",
    ] {
        check_quiet(text);
    }
}

#[test]
fn a_likely_cause_is_shown_beside_errors() {
    let Outcome { errors, warnings, .. } = Outcome::of_text("S -> a b | a c | eps\nU -> u");
    assert_eq!(errors.len(), 1);
    assert!(matches!(&warnings[..], [only] if only.contains("`eps`")), "{warnings:?}");
}

#[test]
fn allow_reaches_as_far_as_what_it_stands_on() {
    let unused = r#"token A = "a"; S -> "s" ; U -> "u" ;"#;
    check_warns(&unused.replace("U ->", "#[allow(unused)] U ->"), "the token `A`");
    check_warns(&format!("#[allow(unused)] {unused}"), "the rule `U`");
    check_warns("S -> a A | #[allow(foreign_notation)] eps\nA -> b | EPS", "`EPS`");
    check_warns(r#"#[allow(unused)] #[greedy] S -> "a" ;"#, "resolves no conflict");
    check_quiet(r#"#[allow(unused, needless_attribute)] #[greedy] S -> "a" ;"#);
    check_quiet(r#"#[allow(skipped_token)] skip r"\s+"; S -> "a" "\n" ;"#);
    check_quiet(r#"skip r"\s+"; #[allow(skipped_token)] S -> "a" "\n" ;"#);
    check_quiet(r#"extern token T { "a" = T::A, #[allow(unused)] B = T::B } S -> "a" ;"#);
    let errors = Outcome::of_text("#[allow(unsued)] S -> a").errors;
    assert!(matches!(&errors[..], [only] if only.contains("did you mean `unused`?")), "{errors:?}");
}

#[test]
fn an_allow_of_rusts_own_goes_to_the_type() {
    let Outcome { analysed, errors, .. } = Outcome::of_text("#[allow(clippy::all)] S -> a");
    let (_, rule) = analysed.grammar.named_rules().next().unwrap();
    assert_eq!((errors.len(), rule.attributes.passed_on.others.len()), (0, 1));
    let errors = Outcome::of_text(r#"#[allow(dead_code)] token A = "a"; S -> A ;"#).errors;
    assert!(matches!(&errors[..], [only] if only.contains("no warning of ll1's")), "{errors:?}");
}

#[test]
fn layout_tokens_between_the_brackets_of_except() {
    let grammar = |rules: &str| format!(r#"layout L I D except "(" ")"; {NAME} {rules}"#);
    for (rules, part) in [
        (
            r#"S -> N "(" L I N L D ")" ;"#,
            "`L` can never match here, between the brackets of `except`",
        ),
        (r#"S -> B | "(" B ")" ; B -> N L I N L D ;"#, "`B` can never match"),
        (r#"S -> "(" T ")" ; T -> N | "do" L N ;"#, "`L` can never match"),
        (r#"S -> "(" N+ % L ")" L ;"#, "`L` can never match"),
        (r#"S -> "(" "(" N ")" (L N)? ")" ;"#, "`(L N)` can never match"),
        (r#"S -> Open N L ")" ; Open -> "(" ;"#, "`L` can never match"),
        (r#"S -> P<(N L)> ; P<T> -> "(" T ")" ;"#, "can never match"),
    ] {
        check_warns(&grammar(rules), part);
    }
    for rules in [
        r#"S -> N "(" N ")" L I N L D ;"#,
        r#"S -> "(" L* (N "," L?)* ";" (L+)? ")" L ;"#,
        r#"S -> "(" (N | L)* ")" ;"#,
        r#"S -> "(" S ")" | N | "fn" L I S L D ;"#,
        r#"S -> "(" N Close ; Close -> ")" L ;"#,
        r#"S -> "("? N L ")"? ;"#,
        r#"S -> B<N> | "(" B<"x"> ")" ; B<T> -> T | L I T L D ;"#,
        r#"S -> "(" ")" "[" L N "]" ;"#,
    ] {
        check_quiet(&grammar(rules));
    }
}

#[test]
fn an_empty_alternative_without_its_bar() {
    for text in [
        "A ->\n  : id\n  ε",
        "A -> ε a",
        r#"A -> "a" ("b" epsilon) ;"#,
        "A ->\n  : id\n  λ\nB -> b\n#[start] B -> c",
        "A -> a\n  eps",
    ] {
        check_warns(text, "is a `|` missing?");
    }
    for text in ["A ->\n  : id\n  | ε", "T -> x |\n  λ x . T", r#"A -> "a" | ε => None ;"#] {
        check_quiet(text);
    }
}

#[test]
fn patterns_that_mean_something_else() {
    let grammar = |pattern: &str| format!(r#"token T = r"{pattern}"; S -> T+ ;"#);
    for (pattern, part) in [
        ("#.*$", "write `(?m:$)` for the end of a line"),
        (r"x+|(#[^\n]*$)", "only at the end of the input"),
        ("x|$[a-z]+", r"write `\$`"),
        ("[:digit:]+", "write `[[:digit:]]`"),
        ("x[^:alpha:_]", "write `[^[:alpha:]_]`"),
        ("[_[:digits:]]", "the named classes are alnum,"),
        (r"\{([^{}]|(?R))*\}", "a `scan` function"),
        ("<(?R)>|x", "cannot recurse"),
    ] {
        check_warns(&grammar(pattern), part);
    }
    for pattern in [
        "(?m)#.*$",
        "#.*(?m:$)",
        r"#.*\z",
        r"#.*(\n|$)",
        r"#.*\n|#.*$",
        r"__END__[\s\S]*$",
        r"(?s)__END__.*$",
        r"\x1A$",
        r"\$[a-z$]+",
        "[[:digit:]_]+",
        "[:a-z:;]+",
        "(?R)[a-z]+",
        "#(?R).*",
    ] {
        check_quiet(&grammar(pattern));
    }
}

#[test]
fn a_pattern_that_wins_only_by_unicode_case_folding() {
    let tokens = |second: &str| format!(r#"token W = r"[a-zA-Z]+"; token K = r"{second}";"#);
    for second in ["(?i)select", "(?i:like)", "(?i)from|ask"] {
        check_warns(&format!("{} S -> W | K ;", tokens(second)), "move this one up");
    }
    check_warns(&format!("#![contextual] {} S -> W | K ;", tokens("(?i)select")), "`ſ`");
    check_quiet(&format!("#![contextual] {} S -> K W ;", tokens("(?i)select")));
    check_quiet(&format!("{} S -> W | K ;", tokens("(?i)[a-z]+(_[0-9]+)?")));
    check_quiet(r#"token K = r"(?i)select"; token W = r"[a-zA-Z]+"; S -> W | K ;"#);
}

#[test]
fn a_call_of_a_macro_in_plain_bnf() {
    check_warns("K -> stringify!(k) ;", "macros are not expanded here");
    check_warns("K -> a concat![b, c] ;", "macros are not expanded here");
    for text in ["M -> println!(x) | vec![x]", "M -> concat!(A)\nA -> a", "E -> n ! ( E ) | x"] {
        check_quiet(text);
    }
}
