//! `#[backtrack]`.

use std::cell::Cell;

use ll1::ErrorKind;

use crate::support::{names, refusal, shape, spaced};

#[test]
fn the_first_alternative_that_matches_and_can_be_followed_is_taken() {
    ll1::grammar! {
        S: u8 -> A ";" ;
        #[backtrack]
        A: u8 -> "a" => { 1 } | "a" "b"+ => { 2 } | "a" "b" "c"? => { 3 } ;
    }
    assert_eq!(["a;", "a b;", "a b c;"].map(|text| parse(text).unwrap()), [1, 2, 3]);
}

#[test]
fn the_error_is_at_the_furthest_point_with_all_that_could_come_there() {
    ll1::grammar! { #[backtrack] S -> a b | a c d e | a c d f | a c g ; }
    assert_eq!(refusal(parse("a c d g")), "1:7: expected `e` or `f`, found `g`");
    assert_eq!(refusal(parse("a c")), "1:4: expected `d` or `g`, found end of input");
}

/// Without a memory of trials, each level would triple the work, and this would never end.
#[test]
fn nested_decisions_do_not_multiply() {
    thread_local!(static LEXED: Cell<usize> = const { Cell::new(0) });
    fn counted(_: &str, _: &str) -> Result<usize, &'static str> {
        LEXED.set(LEXED.get() + 1);
        Ok(0)
    }
    ll1::grammar! {
        #![state(usize)]
        token Open = r"\(" scan counted;
        #[backtrack]
        S: () -> Open S ")" "a" | Open S ")" "b" | Open S ")" "c" => { *state += 1 } | "x" ;
    }
    const LEVELS: usize = 200;
    let text = format!("{}x{}", "(".repeat(LEVELS), ")c".repeat(LEVELS));
    let mut actions = 0;
    parse(&mut actions, &text).unwrap();
    // Once for the parser, and once for all the trials.
    assert_eq!((actions, LEXED.get()), (LEVELS, 2 * LEVELS));
    let broken = &text[..text.len() - 1];
    assert_eq!(parse(&mut actions, broken).unwrap_err().span().start, broken.len());
}

mod counting {
    use std::cell::Cell;

    thread_local!(pub static LEXED: Cell<usize> = const { Cell::new(0) });

    fn counted(_: &str, _: &str) -> Result<usize, &'static str> {
        LEXED.set(LEXED.get() + 1);
        Ok(0)
    }

    ll1::grammar! {
        token Open = r"\(" scan counted;
        token Name = r"[a-z]+" scan counted;
        File -> Name* E Name* ;
        #[backtrack]
        E -> Open E ")" "=>" "1" => Lambda | Open E ")" => Group | "1" ;
    }
}

#[test]
fn a_trial_stops_at_the_depth_limit() {
    let error = counting::parse(&"(".repeat(2_000_000)).unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::TooDeep, 513));
    assert!(counting::LEXED.get() < 2000);
    assert_eq!(counting::GRAMMAR.check(&"(".repeat(2_000_000))[..], [error]);
}

#[test]
fn a_trial_reads_only_from_where_the_parser_stands() {
    let names = "a ".repeat(1000);
    counting::parse(&format!("{names} (1) {names}")).unwrap();
    // The parser reads each of them, and the trial the `(` and the name after the `)`.
    assert_eq!(counting::LEXED.get(), 2001 + 2);
}

mod template {
    ll1::grammar! {
        #[backtrack]
        Body -> nodes:Node* ;
        #[recover]
        Node -> "x" ";" => Leaf | "<" "if" ">" body:Body "<" "end" ">" => If ;
    }
}

#[test]
fn recovery_goes_on_inside_the_trial_that_got_furthest() {
    use template::{GRAMMAR, Node, parser};
    let text = "<if> x x; x x; <end>";
    assert_eq!(spaced(GRAMMAR.check(text).iter().map(ll1::Error::column)), "8 13");
    let tree = parser().recover(text).tree.unwrap();
    assert!(matches!(&tree.nodes[..], [Node::If { body, .. }] if body.nodes.len() == 4));
}

#[test]
fn completion_offers_what_any_trial_can_take() {
    assert_eq!(names(&template::GRAMMAR.expected_at("<if> x; < ", 10)), "if end");
    assert_eq!(names(&template::GRAMMAR.expected_at("<if> x x; < ", 12)), "if end");
}

#[test]
fn panic_mode_ends_where_the_chosen_way_never_takes_the_token() {
    mod by_trial {
        ll1::grammar! { #![backtrack] S -> A f S | d A h ; A -> h b | ; }
    }
    mod by_lookahead {
        ll1::grammar! { #![lookahead(2)] S -> A f S | d A h ; A -> h b | ; }
    }
    for grammar in [by_trial::GRAMMAR, by_lookahead::GRAMMAR] {
        for text in ["h", "b h", "f h"] {
            let tree = grammar.recovery(ll1::Recovery::Panic).syntax_tree(text);
            assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
            assert!((1..=2).contains(&tree.errors().len()), "{text}: {}", tree.errors());
        }
    }
}

/// Checks both engines on the text that is left without the angle brackets.
#[track_caller]
fn groups_as(grammar: ll1::Grammar, parse: fn(&str) -> Result<String, ll1::Error>, tree: &str) {
    let text = tree.replace(['<', '>'], "");
    assert_eq!(parse(&text).unwrap(), tree);
    assert_eq!(shape(grammar, &text), tree);
}

mod application {
    ll1::grammar! {
        token N = r"[a-z]+";
        #[backtrack]
        E: String -> #[left(1)] a:E "-" b:E => { format!("<{a} - {b}>") }
            | #[prefix(2)] "-" a:E => { format!("<- {a}>") }
            | #[left(3)] a:E b:E => { format!("<{a} {b}>") }
            | "(" E ")"
            | name:N => { name.to_string() } ;
    }
}

#[test]
fn an_operator_wins_over_a_tighter_one_that_is_written_after_it() {
    for tree in ["<<a - b> - c>", "<<<f a> - <<g b> c>> - <- d>>", "<<- <f a>> - b>"] {
        groups_as(application::GRAMMAR, application::parse, tree);
    }
}

#[test]
fn operators_that_are_left_to_an_enclosing_loop_do_not_nest() {
    let text = vec!["- a"; 2000].join(" - ");
    let tree = format!("{}<- a>{}", "<".repeat(1999), " - <- a>>".repeat(1999));
    assert_eq!(application::parse(&text).unwrap(), tree);
    assert_eq!(application::GRAMMAR.check(&text).to_string(), "");
    let error = application::parse(&"a - b - (".repeat(3000)).unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::TooDeep, 513 * 9));
}

#[test]
fn the_tighter_operator_keeps_its_level_where_the_looser_does_not_fit() {
    ll1::grammar! {
        token N = r"[a-z]+";
        #[backtrack]
        #[lookahead(2)]
        E: String -> #[postfix(1)] a:E "-" b:N "!" => { format!("<{a} - {b} !>") }
            | #[left(2)] a:E "+" b:E => { format!("<{a} + {b}>") }
            | #[prefix(4)] "-" a:E => { format!("<- {a}>") }
            | #[left(3)] a:E b:E => { format!("<{a} {b}>") }
            | name:N => { name.to_string() } ;
    }
    groups_as(GRAMMAR, parse, "<<a + b> - c !>");
    groups_as(GRAMMAR, parse, "<a + <b <- c>>>");
}

#[test]
fn a_tighter_operator_that_is_written_first_wins() {
    ll1::grammar! {
        token N = r"[a-z]+";
        #[backtrack]
        E: String -> #[left(3)] a:E b:E => { format!("<{a} {b}>") }
            | #[left(1)] a:E "-" b:E => { format!("<{a} - {b}>") }
            | #[prefix(4)] "-" a:E => { format!("<- {a}>") }
            | name:N => { name.to_string() } ;
    }
    groups_as(GRAMMAR, parse, "<<a <- b>> <- c>>");
}
