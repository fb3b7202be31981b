//! The generated lexer.

use ll1::ErrorKind;

use crate::support::{names, refusal, spaced};

mod words {
    fn unescape(text: &str) -> Result<String, &'static str> {
        let inner = &text[1..text.len() - 1];
        if inner.contains("\\q") { Err("no such escape") } else { Ok(inner.replace("\\n", "\n")) }
    }

    fn long_bracket(opening: &str, rest: &str) -> Result<usize, String> {
        let closing = opening.replace('[', "]");
        rest.find(&closing).map(|at| at + closing.len()).ok_or(format!("no `{closing}` closes it"))
    }

    fn nested_comment(_: &str, rest: &str) -> Result<usize, &'static str> {
        let mut depth = 1;
        let closes = |pair: &[u8]| {
            depth += i32::from(pair == b"(*") - i32::from(pair == b"*)");
            depth == 0
        };
        rest.as_bytes().windows(2).position(closes).map(|at| at + 2).ok_or("unclosed comment")
    }

    ll1::grammar! {
        skip r"[ \t\r\n]+";
        skip r"//.*";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        skip r"\(\*" scan nested_comment;
        token Hex = r"[a-f]+";
        token Name = r"[a-z]+";
        token Float: f64 = r"[0-9]+\.[0-9]+";
        #[name("a byte")]
        token Int: u8 = r"[0-9]+";
        token Str: String = r#""([^"\\\n]|\\.)*""# => unescape;
        token Long = r"\[=*\[" scan long_bracket;

        Words: Vec<String> -> Word* ;
        Word: String -> "x" => { "X".into() }
            | "if" => { "IF".into() }
            | ".." => { "DOTS".into() }
            | "$" name:Name => { format!("${name}") }
            | "%" int:Int => { format!("%{int}") }
            | hex:Hex => { format!("hex:{hex}") }
            | name:Name => { format!("name:{name}") }
            | float:Float => { format!("float:{float}") }
            | int:Int => { format!("int:{int}") }
            | long:Long => { format!("long:{long}") }
            | Str ;
    }
}

fn lexed(text: &str) -> String {
    spaced(words::parse(text).unwrap())
}

#[test]
fn the_longest_match_wins_then_a_literal_then_the_earlier_pattern() {
    assert_eq!(lexed("x xy if iffy fab fax"), "X name:xy IF name:iffy hex:fab name:fax");
    assert_eq!(lexed("1..2 1.5..2"), "int:1 DOTS int:2 float:1.5 DOTS int:2");
}

#[test]
fn comments_are_skipped_up_to_the_end_of_the_file() {
    assert_eq!(lexed("1 // x\r\n2 /* x */ 3 (* (* x *) x *) 4 // x"), "int:1 int:2 int:3 int:4");
}

#[test]
fn a_converter_makes_the_value_or_an_error_at_the_token() {
    assert_eq!(lexed(r#""a\nb""#), "a\nb");
    assert_eq!(
        refusal(words::parse(r#"1 "\q""#)),
        r#"1:3: cannot read `"\q"` as Str: no such escape"#
    );
    let error = words::parse("1 256").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::InvalidValue, 2..5));
    assert!(error.message().starts_with("cannot read `256` as a byte: "), "{error}");
}

#[test]
fn a_scan_function_says_where_a_token_ends_or_why_it_is_bad() {
    assert_eq!(lexed("[=[ ]] ]=] 1"), "long:[=[ ]] ]=] int:1");
    assert_eq!(refusal(words::parse("1 [==[ ]]")), "1:3: no `]==]` closes it");
    assert_eq!(refusal(words::parse("1 (* (* *)")), "1:3: unclosed comment");
}

#[test]
fn text_that_is_no_token_is_shown_readably() {
    let texts = ["1 @", "1 \u{a0}", "1 “x”", "1 \u{1b}", "1 \"open\n2", "1 /* open"];
    let errors = texts.map(|text| words::parse(text).unwrap_err());
    assert!(errors.iter().all(|e| (e.kind(), e.column()) == (ErrorKind::InvalidToken, 3)));
    assert_eq!(
        errors.each_ref().map(ll1::Error::message),
        [
            "unexpected character `@`",
            "unexpected character `\\u{a0}` (U+00A0, a no-break space)",
            "unexpected character `“` (U+201C, a curly quote)",
            "unexpected character `\\u{1b}`",
            "unclosed Str: `\"open`",
            "unclosed comment: `/* open`",
        ]
    );
}

#[test]
fn errors_use_display_names_and_point_out_reserved_words() {
    assert_eq!(refusal(words::parse("% x")), "1:3: expected a byte, found `x`");
    let reserved = "1:3: expected Name, found `if`, which is a reserved word";
    assert_eq!(refusal(words::parse("$ if")), reserved);
}

#[test]
fn a_skip_replaces_the_default_one() {
    ll1::grammar! { skip " +"; Lines -> lines:("x" "\n")* ; }
    assert_eq!(parse("x \n x\n").unwrap().lines.len(), 2);
    assert_eq!(parse("x\t\n").unwrap_err().kind(), ErrorKind::InvalidToken);
}

#[test]
fn literals_can_ignore_case() {
    ll1::grammar! {
        #![ignore_case]
        token Name = r"[a-z]+";
        Query -> "select" column:Name "x" "É" ;
    }
    assert_eq!(parse("SeLeCt selects X é").unwrap().column.text(), "selects");
    assert!(parse("select A x É").is_err());
}

#[test]
fn a_soft_keyword_is_a_name_wherever_it_cannot_come_itself() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        soft "type" "from" as Name;
        #[allow(lost_name)]
        S -> "type" name:Name "from" source:Name => Alias | target:Name "=" value:Name => Set ;
    }
    let S::Alias { name, source, .. } = parse("type from from type").unwrap() else { panic!() };
    assert_eq!([name.text(), source.text()], ["from", "type"]);
    assert!(matches!(parse("from = type"), Ok(S::Set { target, .. }) if target.text() == "from"));
    assert_eq!(refusal(parse("type = a")), "1:6: expected Name, found `=`");
}

#[test]
fn the_reading_of_a_soft_keyword_can_depend_on_the_caller() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        soft "from" as Name;
        S: usize -> "import" n:Names "from" Name => { n } | "export" n:Names ";" => { n } ;
        #[allow(lost_name)]
        Names: usize -> names:Name* => { names.len() } ;
    }
    assert_eq!(parse("import a from from"), Ok(1));
    assert_eq!(parse("export a from from;"), Ok(3));
    assert_eq!(names(parse("export a from").unwrap_err().expected()), "Name ;");
}

#[test]
fn a_converter_that_cannot_fail_returns_its_value_bare() {
    ll1::grammar! {
        token Quoted: &str = r"'[a-z]*'" => |text| text.trim_matches('\'');
        token Word: String = r"[a-z]+" => str::to_uppercase;
        token Int: u8 = r"[0-9]+" => |text| text.parse();
        Line: (&str, String, u8) -> a:Quoted b:Word c:Int => { (a, b, c) } ;
    }
    assert_eq!(parse("'a' b 7"), Ok(("a", "B".to_string(), 7)));
}

/// ll1 matches simple tokens by straight-line code, so the oracle is a lexer from logos's derive.
#[test]
fn straight_line_matching_agrees_with_logos() {
    /// The same terminals for ll1 and for logos's derive, each with a number. Earlier ones win ties.
    macro_rules! terminals {
        ($($word:ident $rank:tt $text:tt)* ; $($name:ident $priority:tt $pattern:tt)*) => {
            ll1::grammar! {
                skip r"[ \n]+";
                $(token $name = $pattern;)*
                Text: Vec<(u8, ll1::Span)> -> Any* ;
                Any: (u8, ll1::Span) -> $($text => { ($rank, span) })|*
                    $(| $name => { ($priority, span) })* ;
            }

            #[derive(logos::Logos)]
            #[logos(skip r"[ \n]+")]
            enum Oracle {
                $(#[token($text, priority = $rank)] $word = $rank,)*
                $(#[regex($pattern, priority = $priority)] $name = $priority,)*
            }
        };
    }
    terminals! {
        Dot 30 "." Dots 29 "..." Minus 28 "-" Arrow 27 "->" Eel 26 "eel" Ab 25 "ab" Abc 24 "abc"
        Bang 23 "c!" Plus 22 "+" Same 21 "==" ;
        Number 20 r"-?(0|[1-9][0-9]*)(\.[0-9]+)?(e[+-]?[0-9]+)?"
        Fraction 19 r"\.[0-9]+"
        Str 18 r#""([^"\\\n]|\\["\\/aceg]|\\b[0-9]{2})*""#
        Word 17 r"[a-c][a-z0-9é]*"
        Pairs 16 r"@(ab|c)+\.{2}"
        Unsettled 15 r"\+[0-9]*1"
        Foreign 14 r"#[é中]*a?"
    }
    let pieces = "0,1,123456789,-,+,.,..,>,=,!,e,eel,\",\",\\,a,b,ab,c,é,中,@,@c..,#, , ,\n";
    let pieces: Vec<_> = pieces.split(',').collect();
    let (mut random, mut valid) = (fastrand::Rng::with_seed(7), 0);
    for _ in 0..20_000 {
        let words = (0..random.usize(1..7)).map(|_| random.choice(&pieces).unwrap());
        // The straight-line code leaves the last eight bytes to logos.
        let text = words.copied().collect::<String>() + "\n        ";
        let by_logos: Option<Vec<_>> = <Oracle as logos::Logos>::lexer(&text)
            .spanned()
            .map(|(token, range)| Some((token.ok()? as u8, range.into())))
            .collect();
        assert_eq!(parse(&text).ok(), by_logos, "{text:?}");
        valid += usize::from(by_logos.is_some());
    }
    assert!(valid > 2_000, "only {valid} inputs were valid");
}

#[test]
fn straight_line_matching_of_skips_and_openings_agrees_with_logos() {
    ll1::grammar! {
        skip r"[ \n]+";
        skip r"#[^\n]*";
        skip r"--" scan to_bang;
        token Word = r"[a-c]+";
        token Quoted = r"'|<=*<" scan to_bang;
        token Arrow = r"->" scan to_bang;
        Text: Vec<(u8, ll1::Span)> -> Any* ;
        Any: (u8, ll1::Span) -> Word => { (0, span) } | Quoted => { (1, span) }
            | Arrow => { (2, span) } | "-" => { (3, span) } | "---" => { (4, span) }
            | "!" => { (5, span) } ;
    }
    fn to_bang(_: &str, rest: &str) -> Result<usize, &'static str> {
        rest.find('!').map(|at| at + 1).ok_or("no `!`")
    }
    fn scan(lexer: &mut logos::Lexer<Oracle>) -> bool {
        to_bang("", lexer.remainder()).map(|len| lexer.bump(len)).is_ok()
    }
    #[derive(logos::Logos, PartialEq)]
    #[logos(skip r"[ \n]+")]
    enum Oracle {
        #[regex("[a-c]+")]
        Word,
        #[regex("'|<=*<", scan)]
        Quoted,
        #[token("->", scan)]
        Arrow,
        #[token("-")]
        Minus,
        #[token("---")]
        Rule,
        #[token("!")]
        Bang,
        #[token("--", scan)]
        #[regex(r"#[^\n]*", allow_greedy = true)]
        Comment,
    }

    let pieces = [" ", "\n", "#", "-", "--", "->", "'", "<<", "<=<", "<", "!", "!", "ab", "é"];
    let (mut random, mut valid) = (fastrand::Rng::with_seed(7), 0);
    for _ in 0..20_000 {
        let words = (0..random.usize(1..9)).map(|_| random.choice(pieces).unwrap());
        let text = words.collect::<String>() + "\n        ";
        let by_logos: Option<Vec<_>> = <Oracle as logos::Logos>::lexer(&text)
            .spanned()
            .filter(|(token, _)| *token != Ok(Oracle::Comment))
            .map(|(token, range)| Some((token.ok()? as u8, range.into())))
            .collect();
        assert_eq!(parse(&text).ok(), by_logos, "{text:?}");
        valid += usize::from(by_logos.is_some());
    }
    assert!(valid > 2_000, "only {valid} inputs were valid");
}

#[test]
fn two_signs_that_touch_can_stand_for_one() {
    mod shift {
        ll1::grammar! {
            token Name = r"[A-Za-z]+";

            Let -> Type "=" Name (Shift Name)? ;
            Type -> Name ("<" Type ">")? ;
            Shift: () -> a:">" b:">" =>? { (a.end == b.start).then_some(()).ok_or("write `>>`") } ;
        }
    }
    assert!(shift::parse("Vec<Vec<T>> = a >> b").is_ok());
    assert_eq!(shift::parse("T = a > > b").unwrap_err().message(), "write `>>`");
}
