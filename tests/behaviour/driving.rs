//! `prefix` and `each`.

use ll1::ErrorKind;

use crate::support::{names, refusal, spaced};

/// What `each` gives, with an error as it displays.
fn listed<T: ToString>(matches: impl Iterator<Item = Result<T, ll1::Error>>) -> String {
    let shown = matches.map(|it| it.map_or_else(|error| error.to_string(), |it| it.to_string()));
    shown.collect::<Vec<_>>().join(" | ")
}

mod sums {
    ll1::grammar! {
        token Int: i64 = r"[0-9]+";
        Sum: i64 -> #[left(2)] a:Sum "+" b:Sum => { a + b }
                  | #[nonassoc(1)] a:Sum "<" b:Sum => { i64::from(a < b) }
                  | "(" inner:Sum ")" => { inner }
                  | n:Int => { n } ;
        #[start]
        Sums: usize -> sums:Sum* => { sums.len() } ;
    }
}

#[test]
fn a_prefix_ends_with_its_last_token_whatever_comes_next() {
    for rest in ["", "  ", " }} text", ")", " 4", "\u{1f600}", " 99999999999999999999"] {
        assert_eq!(sums::parser().prefix(&format!(" 1 + (2){rest}")), Ok((3, 8)), "{rest}");
    }
    assert_eq!(sums::parser().prefix("\u{feff}7;"), Ok((7, 4)));
    assert_eq!(sums::parser().prefix_sums("  ;"), Ok((0, 0)));
}

#[test]
fn a_prefix_that_has_begun_something_must_finish_it() {
    let error = |text| sums::parser().prefix(text).unwrap_err();
    assert_eq!((error("1 +\n)").line(), names(error("1 +\n)").expected())), (2, "( Int".into()));
    assert_eq!(error("").kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(error("1 < 2 < 3").kind(), ErrorKind::NonAssociative);
}

#[test]
fn each_gives_one_match_after_another_and_ends_after_an_error() {
    assert_eq!(listed(sums::parser().each("1+2 (3)\n4 ")), "3 | 3 | 4");
    assert_eq!(listed(sums::parser().each(" \n")), "");
    let mut matches = sums::parser().each("1\n2\n 3 + ) 4");
    let error = matches.nth(2).unwrap().unwrap_err();
    assert_eq!((error.line(), error.column(), error.span().range()), (3, 6, 9..10));
    assert!(matches.next().is_none() && matches.next().is_none());
}

#[test]
fn each_has_the_errors_of_a_list_of_its_rule() {
    let (mut random, mut errors) = (fastrand::Rng::with_seed(1), 0);
    let words = ["1", "1", "22", "+", "<", "(", ")", "\n", "é", "99999999999999999999"];
    for _ in 0..3000 {
        let text = spaced((0..random.usize(..9)).map(|_| random.choice(words).unwrap()));
        let each = sums::parser().each(&text).collect::<Result<Vec<_>, _>>().map(|it| it.len());
        let essence =
            |it: ll1::Error| (it.kind(), it.span(), it.line(), it.column(), names(it.expected()));
        errors += usize::from(each.is_err());
        assert_eq!(each.map_err(essence), sums::parse_sums(&text).map_err(essence), "{text}");
    }
    assert!((1000..2900).contains(&errors), "{errors}");
}

#[test]
fn a_rule_that_matches_nothing_does_not_loop() {
    ll1::grammar! { Run: usize -> xs:"x"* end:"."? => { xs.len() + usize::from(end.is_some()) } ; #[start] Other -> "y" ; }
    assert_eq!(listed(parser().each("x x . x")), "3 | 1");
    assert_eq!(
        listed(parser().each("x y")),
        "1 | 1:3: expected `x`, `.` or end of input, found `y`"
    );
    assert_eq!(parser().each("y").count(), 1);
}

#[test]
fn rules_may_be_named_like_the_methods() {
    ll1::grammar! { Matches -> Prefix Each ; #[start] Prefix -> "p" ; #[start] Each -> "e" ; }
    assert!(parse_prefix("p").is_ok() && parse_each("e").is_ok());
    assert_eq!(parser().prefix_each("e e").unwrap().1, 1);
    assert_eq!(parser().each_prefix("p p p").flatten().count(), 3);
    assert_eq!(parser().each("p e p e").flatten().count(), 2);
}

#[test]
fn state_lasts_from_match_to_match_and_each_action_runs_once() {
    ll1::grammar! {
        #![state(Vec<i64>)]
        token Int: i64 = r"[0-9]+";
        Total: i64 -> n:Int ";" =>? {
            state.push(n);
            if n > 0 { Ok(state.iter().sum()) } else { Err("zero") }
        } ;
    }
    let mut seen = Vec::new();
    assert_eq!(listed(parser().each(&mut seen, "1; 2;\n0; 4;")), "1 | 3 | 2:1: zero");
    assert_eq!(parser().each(&mut seen, "5; 6").count(), 2);
    assert_eq!(parser().prefix(&mut seen, "7; 8;"), Ok((15, 2)));
    assert_eq!(seen, [1, 2, 0, 5, 7]);
}

#[cfg(feature = "arena")]
#[test]
fn trees_in_an_arena_outlive_the_iterator() {
    ll1::grammar! { #![arena] List -> "(" items:List* ")" ; }
    let arena = ll1::Arena::new();
    let lists: Vec<List> = parser().each(&arena, "() (()())").flatten().collect();
    assert_eq!(spaced(lists.iter().map(|list| list.items.len())), "0 2");
    assert_eq!(parser().prefix(&arena, "(()))").unwrap().1, 4);
}

#[test]
fn lookahead_stops_where_a_shorter_alternative_has_ended() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        #[lookahead(3)]
        Item: &'static str -> Name => { "name" }
                            | Name "." Name => { "field" }
                            | Name "." "*" => { "all" } ;
    }
    assert_eq!(parser().prefix("a ?"), Ok(("name", 1)));
    assert_eq!(listed(parser().each("a b.c d e.* f")), "name | field | name | all | name");
    assert_eq!(listed(parser().each("a b. .")), "name | 1:6: expected Name or `*`, found `.`");
}

#[test]
fn backtracking_takes_the_longest_match_that_can_end() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        #[backtrack]
        Item: &'static str -> Name => { "name" }
                            | Name Name "!" => { "pair" }
                            | Name "=" Name ";" => { "set" } ;
    }
    assert_eq!(parser().prefix("a b c"), Ok(("name", 1)));
    assert_eq!(parser().prefix("a b ! ?"), Ok(("pair", 5)));
    assert_eq!(listed(parser().each("a b c! d = e; f")), "name | pair | set | name");
    assert_eq!(listed(parser().each("a = ;")), "name | 1:5: expected Name, found `;`");
}

#[test]
fn each_match_begins_in_the_context_of_its_rule() {
    ll1::grammar! {
        #![contextual]
        token Name = r"[a-z]+";
        #[raw] token Text = r"[^{]+";
        Piece: String -> text:Text => { format!("{:?}", text.text()) }
                       | "{" name:Name "}" => { name.text().into() } ;
    }
    assert_eq!(listed(parser().each(" a { b } c{d}")), r#"" a " | b | " c" | d"#);
    assert_eq!(
        listed(parser().each("a\n{b} {")),
        "\"a\\n\" | b | \" \" | 2:6: expected Name, found end of input; \
         the `{` at 2:5 is never closed"
    );
    assert_eq!(parser().prefix("{b} rest"), Ok(("b".into(), 3)));
}

#[test]
fn a_match_may_end_with_the_dedents_of_its_blocks() {
    ll1::grammar! {
        layout Newline Indent Dedent;
        token Name = r"[a-z]+";
        Tree: usize -> Name Newline below:(Indent Tree+ Dedent)? => {
            1 + below.map_or(0, |(_, trees, _)| trees.iter().sum())
        } ;
    }
    assert_eq!(listed(parser().each("a\n  b\n    c\n\nd\r\ne\n  f")), "3 | 1 | 2");
    let error = parser().each("a\nb\n    c\n  d\n").last().unwrap().unwrap_err();
    assert_eq!((error.line(), error.kind()), (4, ErrorKind::InvalidToken));
    assert_eq!(parser().prefix("a\n  b\n!").unwrap().0, 2);
}

#[test]
fn the_depth_limit_is_for_each_match_on_whichever_thread() {
    let limited = || sums::parser().max_depth(2);
    assert_eq!(listed(limited().each("((1)) ((2))")), "1 | 2");
    assert!(refusal(limited().each("1 (((2)))").nth(1).unwrap()).contains("nested too deeply"));
    let mut matches = sums::parser().each("(1) (2)");
    assert_eq!(matches.next(), Some(Ok(1)));
    assert_eq!(std::thread::spawn(move || listed(matches)).join().unwrap(), "2");
}

#[test]
fn an_error_reads_no_more_than_two_matches_again() {
    use std::cell::Cell;
    thread_local!(static SCANS: Cell<usize> = const { Cell::new(0) });
    fn counted(_: &str, _: &str) -> Result<usize, &'static str> {
        SCANS.set(SCANS.get() + 1);
        Ok(0)
    }
    ll1::grammar! { token Name = r"[a-z]+" scan counted; Line -> Name ";" ; }
    let text = "a;\n".repeat(5000) + "b c";
    let error = parser().each(&text).last().unwrap().unwrap_err();
    assert_eq!((error.line(), error.column()), (5001, 3));
    assert!(SCANS.get() < 5050, "{}", SCANS.get());
}

#[test]
fn extern_tokens_may_be_an_endless_stream_that_cannot_be_cloned() {
    ll1::grammar! {
        #[error(&'static str)]
        extern token u32 { "-" = 0, Number = 1.. }
        Signed: usize -> signs:"-"* Number => { signs.len() } ;
    }
    let spanned = |(at, token)| (token, at..at + 1);
    let mut endless = [Ok(0), Ok(7), Ok(8)].into_iter().cycle().enumerate().map(spanned);
    assert_eq!(listed(parser().each(endless.by_ref()).take(5)), "1 | 0 | 1 | 0 | 1");

    let tokens = |all: &[_]| all.iter().copied().enumerate().map(spanned).collect::<Vec<_>>();
    let broken = tokens(&[Ok(1), Ok(2), Ok(3), Ok(0), Err("unreadable")]);
    assert_eq!(listed(parser().each(broken.clone())), "0 | 0 | 0 | byte 4: unreadable");
    assert_eq!(parser().prefix(broken[2..].to_vec()), Ok((0, 3)));
    let error = parser().each(tokens(&[Ok(1), Ok(2), Ok(3), Err("x")])).last().unwrap();
    assert_eq!(names(error.unwrap_err().expected()), "- Number $");
}

#[test]
fn a_prefix_under_backtracking_is_a_text_that_parse_takes() {
    ll1::grammar! { #![backtrack] S -> "a" S? "b"+ | "c" ; }
    assert!(parse("a a b b").is_err() && parser().prefix("a a b b a").is_err());
    assert_eq!(parser().prefix("a c b a").unwrap(), (parse("a c b").unwrap(), 5));
}

#[test]
fn a_finished_record_is_given_before_the_next_token_is_asked_for() {
    ll1::grammar! {
        extern token char { "a" = 'a', "\n" = '\n' }
        Line: usize -> letters:"a"* "\n" => { letters.len() } ;
    }
    let pulled = std::cell::Cell::new(0);
    let tokens = "aa\n\na\n".char_indices().map(|(at, c)| (Ok::<_, ()>(c), at..at + 1));
    let lines = parser().each(tokens.inspect(|_| pulled.set(pulled.get() + 1)));
    let seen: Vec<_> = lines.map(|letters| (letters.unwrap(), pulled.get())).collect();
    assert_eq!(seen, [(2, 3), (0, 4), (1, 6)]);
}

#[test]
fn lookahead_beside_trials_sees_nothing_past_the_end_of_a_prefix() {
    ll1::grammar! {
        #![backtrack]
        #![lookahead(3)]
        S -> "<" R R ;
        R -> => None | => Again | "1" "a" => Pair ;
    }
    for text in ["< 1 a 1", "< 1 a 1 a", "< 1 a <"] {
        let (tree, end) = parser().prefix(text).unwrap();
        assert_eq!(parse(&text[..end]), Ok(tree), "{text}");
    }
}
