//! Grammars over the user's own lexer.

use std::ops::Range;

use ll1::ErrorKind;

use crate::support::{names, refusal, spaced};

#[derive(Clone, Debug)]
pub enum Tok<'src> {
    Let,
    Equals,
    Semi,
    Unknown,
    Int(i64),
    Word(&'src str),
}

ll1::grammar! {
    extern token Tok<'src> {
        "let" = Tok::Let,
        "=" = Tok::Equals,
        ";" = Tok::Semi,
        Int: i64 = Tok::Int(_),
        #[name("a word")] Word: &'src str = Tok::Word(_),
    }
    soft "let" as Word;
    File -> lines:Line* ;
    #[recover]
    Line -> "let" name:Word "=" value:Int ";" => Let ;
}

/// One token for each character.
fn lex(text: &str) -> impl Iterator<Item = (Result<Tok<'_>, &'static str>, Range<usize>)> + Clone {
    text.char_indices().filter(|(_, c)| !c.is_whitespace()).map(|(at, c)| {
        let range = at..at + c.len_utf8();
        let token = match c {
            'L' => Ok(Tok::Let),
            '=' => Ok(Tok::Equals),
            ';' => Ok(Tok::Semi),
            '?' => Ok(Tok::Unknown),
            'a'..='z' => Ok(Tok::Word(&text[range.clone()])),
            _ => c.to_digit(10).map(|digit| Tok::Int(digit.into())).ok_or("a strange sign"),
        };
        (token, range)
    })
}

fn settings(file: &File) -> String {
    spaced(file.lines.iter().map(|line| match line {
        Line::Let { name, value, .. } => format!("{name}={value}"),
        Line::Error(span) => format!("{span:?}"),
    }))
}

#[test]
fn payloads_become_values() {
    let file = parse(lex("L a = 1; L L = 2;")).unwrap();
    assert_eq!(settings(&file), "a=1 let=2");
    assert_eq!(file.lines[1].span().range(), 9..17);
}

#[test]
fn errors_have_offsets_until_they_are_located() {
    let text = "L a = 1;\nL 2";
    let error = parse(lex(text)).unwrap_err();
    assert_eq!(error.to_string(), "byte 11: expected a word, found Int");
    assert_eq!(error.locate(text).to_string(), "2:3: expected a word, found Int");
    assert_eq!(refusal(parse(lex("L a "))), "byte 3: expected `=`, found end of input");
}

#[test]
fn the_lexers_errors_are_passed_on() {
    assert_eq!(parse(lex("L é")).unwrap_err().kind(), ErrorKind::InvalidToken);
    assert_eq!(refusal(parse(lex("L é"))), "byte 2: a strange sign");
}

#[test]
fn a_token_that_the_grammar_does_not_list_is_unexpected() {
    let error = parse(lex("L ?")).unwrap_err();
    assert_eq!(
        (error.kind(), names(error.expected())),
        (ErrorKind::UnexpectedToken, "Word".into())
    );
    assert_eq!(error.message(), "expected a word, found a token that the grammar does not list");
    let errors = GRAMMAR.check("L a ? 1;", lex("L a ? 1;"));
    assert_eq!(errors.to_string(), "1:5: expected `=`, found `?` (replace `?` with `=`)");
}

#[test]
fn recovery_keeps_each_payload_in_its_place() {
    let text = "L a é = 1; L b = ; L c = 3;";
    let recovered = parser().recover(lex(text));
    assert_eq!(settings(&recovered.tree.unwrap()), "a=1 12..19 c=3");
    assert_eq!(spaced(recovered.errors.iter().map(|error| error.span().start)), "4 18");
    assert_eq!(spaced(GRAMMAR.check(text, lex(text)).iter().map(ll1::Error::column)), "5 18");
}

#[test]
fn a_malformed_token_is_given_no_repair() {
    let (word, unclosed) = (Ok(Tok::Word("a")), Err("unclosed string"));
    let tokens = [Ok(Tok::Let), word, Ok(Tok::Equals), unclosed, Ok(Tok::Semi)];
    let recovered = parser().recover(tokens.into_iter().zip([0..1, 2..3, 4..5, 6..9, 9..10]));
    assert_eq!(spaced(&recovered.errors), "byte 6: unclosed string");
}

#[test]
fn each_side_of_an_or_pattern_gives_the_value() {
    ll1::grammar! {
        extern token Result<u8, u8> { Byte: u8 = Ok(_) | Err(_) }
        Bytes: Vec<u8> -> bytes:Byte* => { bytes } ;
    }
    let tokens = [Ok(1), Err(2)].map(|token| (Ok::<_, ()>(token), 0..1));
    assert_eq!(parse(tokens), Ok(vec![1, 2]));
}

#[test]
fn traces_trees_and_completion_take_tokens_too() {
    let text = " L a = 1; L é";
    let tree = GRAMMAR.syntax_tree(text, lex(text));
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    assert_eq!(GRAMMAR.trace(text, lex(text)).errors(), tree.errors());
    assert_eq!(names(&GRAMMAR.expected_at(text, lex(text), 7)), "Int");
}

#[test]
fn spans_outside_the_text_do_no_harm() {
    let (text, backwards) = ("é;", Range { start: 9, end: 1 });
    let tokens = [(Tok::Let, 1..40), (Tok::Semi, backwards), (Tok::Semi, 0..0)];
    let tokens = || tokens.iter().cloned().map(|(token, range)| (Ok::<_, ()>(token), range));
    assert_eq!(parse(tokens()).unwrap_err().locate(text).line(), 1);
    let tree = GRAMMAR.syntax_tree(text, tokens());
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
}

#[test]
fn the_grammars_methods_take_a_vec_as_parse_does() {
    let (text, tokens) = ("L a 1;", || lex("L a 1;").collect::<Vec<_>>());
    assert_eq!(GRAMMAR.check(text, tokens())[0].span(), parse(tokens()).unwrap_err().span());
    assert_eq!(
        GRAMMAR.trace(text, tokens()).errors(),
        GRAMMAR.syntax_tree(text, tokens()).errors()
    );
    assert_eq!(names(&GRAMMAR.expected_at(text, tokens(), 4)), "=");
}

mod owned {
    #[derive(Debug)]
    pub enum Tok {
        Word(String),
        Bang,
        Query,
    }

    impl Clone for Tok {
        fn clone(&self) -> Self {
            panic!("{self:?} is cloned")
        }
    }

    ll1::grammar! {
        extern token Tok { Word: String = Tok::Word(_), "!" = Tok::Bang, "?" = Tok::Query }
        File -> lines:Line* ;
        #[backtrack]
        Line -> words:Word+ "!" => Order | words:Word+ "?" => Question ;
    }
}

#[test]
fn tokens_in_a_vec_are_moved_and_never_cloned() {
    use owned::{Line, Tok};
    let tokens = |text: &str| {
        let token = |(at, c)| match c {
            '!' => (Ok::<_, ()>(Tok::Bang), at..at + 1),
            '?' => (Ok(Tok::Query), at..at + 1),
            _ => (Ok(Tok::Word(c.into())), at..at + 1),
        };
        text.char_indices().map(token).collect::<Vec<_>>()
    };
    let file = owned::parse(tokens("ab!cd?")).unwrap();
    assert!(matches!(&file.lines[1], Line::Question { words, .. } if *words[1] == "d"));
    assert_eq!(owned::parse(tokens("ab!cd??")).unwrap_err().span().start, 6);
    let recovered = owned::parser().recover(tokens("ab!cd??"));
    assert_eq!((recovered.tree, recovered.errors.len()), (Some(file), 1));
}

fn numbered<T>(tokens: impl IntoIterator<Item = T>) -> Vec<(Result<T, ()>, Range<usize>)> {
    tokens.into_iter().zip(0..).map(|(token, at)| (Ok(token), at..at + 1)).collect()
}

#[test]
fn a_guard_narrows_a_pattern() {
    ll1::grammar! {
        extern token Tok<'src> {
            "on" = Tok::Word(w) if w == "on",
            Small: i64 = Tok::Int(n) if n < 10,
            Large: i64 = Tok::Int(_),
            Word: &'src str = Tok::Word(_),
        }
        Line: String -> "on" n:Small w:Word => { format!("{w}{n}") } | n:Large => { n.to_string() } ;
    }
    let on = Tok::Word("on");
    assert_eq!(parse(numbered([on.clone(), Tok::Int(9), Tok::Word("x")])).unwrap(), "x9");
    assert_eq!(parse(numbered([Tok::Int(10)])).unwrap(), "10");
    assert_eq!(refusal(parse(numbered([on, Tok::Int(10)]))), "byte 1: expected Small, found Large");
}

mod guarded_and_soft {
    /// It is neither `Copy` nor `From<&str>`.
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Ident(pub String, pub u8);

    #[derive(Clone)]
    pub enum Tok {
        Word(Ident),
        Keyword { ident: Ident },
        Number(String, u32),
    }

    ll1::grammar! {
        extern token Tok {
            "set" = Tok::Word(word) if word.0 == "set",
            "first" = Tok::Word(Ident(_, 0)),
            "to" = Tok::Keyword { ident } if ident.0 == "to",
            "get" = Tok::Keyword { ident: _ },
            Name: Ident = Tok::Word(word) if word.0.len() == 1,
            Hex: String = Tok::Number(_, radix) if radix == 16,
        }
        soft "set" "first" "to" "get" as Name;
        #[recover]
        Line -> "set" names:Name+ value:Hex => Set | "get" "first" "to" => Get ;
    }
}

#[test]
fn a_soft_keyword_gives_the_value_of_its_own_token() {
    use guarded_and_soft::{Ident, Line, Tok, parse, parser};
    let idents = [("set", 1), ("first", 0), ("to", 2), ("get", 3), ("x", 4)];
    let idents = idents.map(|(text, line)| Ident(text.into(), line));
    let token = |ident: &Ident| match ident.1 {
        2 | 3 => Tok::Keyword { ident: ident.clone() },
        _ => Tok::Word(ident.clone()),
    };
    let line = |radix| {
        let words = [&idents[0]].into_iter().chain(&idents).map(token);
        numbered(words.chain([Tok::Number("ff".into(), radix)]))
    };
    let tree = parse(line(16)).unwrap();
    let Line::Set { names, value, .. } = &tree else { panic!("{tree:?}") };
    assert_eq!(Vec::from_iter(names.iter().map(|name| name.value.clone())), idents);
    assert_eq!(**value, "ff");
    assert_eq!(parser().recover(line(16)).tree, Some(tree));
    assert_eq!(parse(line(10)).unwrap_err().span().start, 6);
}
