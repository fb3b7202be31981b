//! Patterns, literals and types that mean just what they say.

#[test]
fn an_ascii_letter_matches_only_ascii_in_any_case() {
    ll1::grammar! {
        #![ignore_case]
        S -> "select" | "ok" | "^-]" => Marks ;
    }
    assert!(parse("SELECT").is_ok() && parse("oK").is_ok() && parse("^-]").is_ok());
    assert!(parse("\u{17f}elect").is_err() && parse("o\u{212a}").is_err());
}

#[test]
fn literals_that_differ_only_in_case_are_one_terminal() {
    ll1::grammar! { #![ignore_case] S -> "σ" "ς" "k" "\u{212a}" ; }
    assert!(parse("ς Σ K \u{212a}").is_ok());
    assert!(parse("ς Σ K K").is_err());
}

#[test]
fn a_pattern_that_ends_a_line_hides_no_other() {
    ll1::grammar! {
        skip r"(?m) +$";
        token Gap = r" +";
        S -> "a" gap:Gap "b" "\n" "c" ;
    }
    assert_eq!(parse("a  b  \nc ").unwrap().gap.text(), "  ");
    assert!(parse("a b\n c").is_err());
}

#[test]
fn a_pattern_may_hold_what_logos_takes_for_a_subpattern() {
    ll1::grammar! {
        token Op = r"[(?&_)]";
        token Call = r"x(\(?&a)";
        S -> ops:Op+ calls:Call+ ;
    }
    let tree = parse("(?&_) x&a x(&a").unwrap();
    assert_eq!((tree.ops.len(), tree.calls.len()), (5, 2));
}

#[test]
fn a_signature_in_a_type_keeps_its_own_lifetimes() {
    ll1::grammar! {
        token Word: String = r"[a-z]+";
        Filter: Box<dyn Fn(&str) -> bool> -> word:Word => { Box::new(move |s: &str| s == word) } ;
        #[start]
        Trim: fn(&str) -> &str -> "<" => { str::trim_start } | ">" => { str::trim_end } ;
    }
    let filter: Box<dyn Fn(&str) -> bool> = parse(&String::from("yes")).unwrap();
    assert!(filter(&String::from("yes")) && !filter("no"));
    assert_eq!(parse_trim("<").unwrap()(&String::from(" a ")), "a ");
}

#[test]
fn a_payload_can_stand_beside_a_choice_of_patterns() {
    #[derive(Clone)]
    enum Radix {
        Dec,
        Hex,
        Oct,
    }
    #[derive(Clone)]
    struct Tok(i64, Radix);
    ll1::grammar! {
        #[error(String)]
        extern token Tok { Int: i64 = Tok(_, Radix::Dec | Radix::Hex) }
        S: i64 -> Int ;
    }
    let read = |radix| parse([(Ok(Tok(7, radix)), 0..1)]).ok();
    assert_eq!([Radix::Dec, Radix::Hex, Radix::Oct].map(read), [Some(7), Some(7), None]);
}

#[test]
fn named_literals_in_parentheses_tell_operators_apart() {
    ll1::grammar! {
        E -> #[left(1)] l:E op:("or" => Or) r:E => Logic
           | #[left(2)] l:E op:("and" => And) r:E => Logic
           | "x" ;
    }
    assert_ne!(parse("x or x"), parse("x and x"));
}

#[test]
fn a_grammar_reads_its_own_listing() {
    macro_rules! listed {
        ($listing:literal) => {
            ll1::grammar!($listing);
            assert_eq!(GRAMMAR.to_string().trim_end(), $listing);
        };
    }
    listed!("1  stmt-list  ->  a stmt-list\n2  stmt-list  ->  ε");
    assert!(parse("a a").is_ok());
}

#[test]
fn a_pattern_may_have_the_end_of_a_line_in_its_middle() {
    ll1::grammar! {
        token End = r" *(?m:$)\n";
        skip r"\t";
        S -> "a" first:End "b" second:End ;
    }
    let S { first, second, .. } = parse("a  \nb\n").unwrap();
    assert_eq!([first.text(), second.text()], ["  \n", "\n"]);
    assert!(parse("a  b\n").is_err());
}
