//! Lookahead reads each token as the parse then does, which can depend on who called the rule.

use crate::support::{refusal, shape};

#[test]
fn a_raw_token_after_another_caller_does_not_take_the_second_token() {
    ll1::grammar! {
        #![contextual]
        token N = r"[a-z]+";
        #[raw] token Text = r".+";
        S -> "if" t:T _:("=" "=" N)? => If | "say" t:T text:Text => Say ;
        #[lookahead(2)]
        T -> N "==" N => Equal | N => Name ;
    }
    assert!(matches!(parse("if x == y"), Ok(S::If { t: T::Equal(..), .. })));
    assert!(matches!(parse("if x = = y"), Ok(S::If { t: T::Name(_), .. })));
    assert_eq!(shape(GRAMMAR, "if x == y"), "<if <x == y>>");
    let Ok(S::Say { t: T::Name(_), text, .. }) = parse("say x == y") else { panic!() };
    assert_eq!(text.text(), " == y");
}

#[test]
fn a_line_break_is_a_token_only_for_the_caller_that_wants_one() {
    ll1::grammar! {
        #![contextual]
        token N = r"[a-z]+";
        S -> N "(" Arg ")" | "say" Arg "\n" ;
        #[lookahead(2)]
        Arg -> N "=" N => Named | N => Plain ;
    }
    assert!(parse("f(a\n= b)").is_ok() && parse("say a\n").is_ok());
    assert_eq!(shape(GRAMMAR, "f(a\n= b)"), "<f ( <a = b> )>");
    assert_eq!(refusal(parse("say a\n= b\n")), "2:1: expected end of input, found `=`");
}

#[test]
fn a_soft_keyword_is_a_name_for_the_caller_that_does_not_want_the_keyword() {
    ll1::grammar! {
        token N = r"[a-z]+";
        soft "as" as N;
        S -> "p" T ";" | "q" T "as" N ;
        #[lookahead(2)] #[allow(lost_name)]
        T -> N N => Two | N => One ;
    }
    for (text, tree) in [("p x as ;", "<p <x as> ;>"), ("q x as y", "<q x as y>")] {
        assert!(parse(text).is_ok(), "{text}");
        assert_eq!(shape(GRAMMAR, text), tree);
    }
}

#[test]
fn a_comment_past_a_line_break_is_text_only_in_a_block_of_text() {
    ll1::grammar! {
        #![contextual]
        layout Newline Indent Dedent;
        skip r"[ \t]+|#.*";
        token N = r"[a-z]+";
        #[raw] token Line = r"[^\r\n]+";
        File -> items:Item* ;
        #[lookahead(3)]
        Item -> N Newline Indent N Newline Dedent => Block
              | N Newline => Plain
              | "!" Newline Indent Line Newline Dedent => Text ;
    }
    let items = parse("a\n  # note\nb\n  # note\n  c\n!\n  # text\n").unwrap().items;
    assert!(matches!(items[..], [Item::Plain(..), Item::Block(..), Item::Text(..)]), "{items:?}");
}

#[test]
fn a_later_token_can_still_rule_out_the_reading_that_is_best_so_far() {
    ll1::grammar! {
        #![contextual]
        token N = r"[a-z]+";
        soft "k" as N;
        #[lookahead(3)] #[allow(lost_name)]
        S -> "k" N "k" => Keyword | N "k" N => Name ;
    }
    assert!(matches!(parse("k k x"), Ok(S::Name(..))));
    assert!(matches!(parse("k k k"), Ok(S::Keyword(..))));
}
