//! `#[lookahead(k, brackets)]`.

use std::cell::Cell;

use ll1::{ErrorKind, Recovery};

use crate::support::{assert_sentences_cover, names, refusal, shape};

mod lambdas {
    ll1::grammar! {
        token Name = r"[a-z]+";
        token Int = r"[0-9]+";

        Program -> statements:Stmt* ;
        #[lookahead(2, brackets)]
        #[recover]
        Stmt -> "[" targets:Pattern* % "," "]" "=" value:Expr ";" => Unpack
              | value:Expr ";"                                    => Evaluate ;
        #[lookahead(2, brackets)]
        Expr -> "(" params:Pattern* % "," ")" "=>" body:Expr => Lambda
              | Sum ;
        Sum -> #[left(1)] Sum "+" Sum     => Add
             | "(" items:Expr* % "," ")"  => Tuple
             | "[" items:Expr* % "," "]"  => List
             | Name
             | Int ;
        Pattern -> Name | "(" Pattern* % "," ")" => Tuple | "[" Pattern* % "," "]" => List ;
    }
}

#[test]
fn what_follows_the_closer_decides() {
    use lambdas::{Expr, Stmt};
    let kind = |text| match &lambdas::parse(text).unwrap().statements[0] {
        Stmt::Unpack { .. } => "unpack",
        Stmt::Evaluate { value: Expr::Lambda { .. }, .. } => "lambda",
        _ => "value",
    };
    let texts =
        ["((a, [b]), c) => a;", "((a, [b]), c);", "() => a;", "();", "[a, (b)] = x;", "[a, b];"];
    assert_eq!(texts.map(kind), ["lambda", "value", "lambda", "value", "unpack", "value"]);
    assert_eq!(shape(lambdas::GRAMMAR, "((a) => (b)) + c;"), "<<<( <( a ) => <( b )>> )> + c> ;>");
}

#[test]
fn an_error_is_at_the_first_token_that_no_sentence_has() {
    let error = |text| {
        let error = lambdas::parse(text).unwrap_err();
        assert_eq!(error.span(), lambdas::GRAMMAR.check(text)[0].span(), "{text}");
        format!("{}: {}", &text[error.span().start..], names(error.expected()))
    };
    assert_eq!(error("(a, 1) => x;"), "=> x;: ; +");
    assert_eq!(error("(a, b) x;"), "x;: ; => +");
    assert_eq!(error("(a, b c) => x;"), "c) => x;: , ) +");
    assert_eq!(error("[a, b + c] = x;"), "= x;: ; +");
    assert_eq!(error("((a, b) => c, d"), ": , ) +");
    assert_eq!(error("(a, (b) ? ) => x;"), "? ) => x;: , ) => +");
    assert_eq!(error("[a, (b] = x);"), "] = x);: , ) +");
}

#[test]
fn an_error_far_into_a_group_is_found() {
    let items = "a, ".repeat(3000);
    let text = format!("x; ({items}1, {items}b) => c;");
    let error = lambdas::parse(&text).unwrap_err();
    assert_eq!(&text[error.span().start..], "=> c;");
}

#[test]
fn completion_inside_a_group_offers_every_way() {
    let offered = |text: &str, offset| lambdas::GRAMMAR.expected_at(text, offset).to_string();
    assert_eq!(offered("(a, ) => x;", 4), "{ [, (, Name, Int }");
    assert_eq!(offered("(a, b) ", 7), "{ ;, =>, + }");
    assert_eq!(offered("(a, 1) ", 7), "{ ;, + }");
    assert_eq!(offered("[(a) ", 5), "{ ,, ], =>, + }");
}

#[test]
fn recovery_mends_a_group_and_keeps_the_tree() {
    let text = "(a, b => a; [a b] = c; (a, 1);";
    let recovered = lambdas::parser().recover(text);
    let places: Vec<_> = recovered.errors.iter().map(|error| &text[error.span()]).collect();
    assert_eq!(places, ["=>", "b"]);
    let statements = recovered.tree.unwrap().statements;
    assert!(matches!(statements[..], [_, lambdas::Stmt::Unpack { .. }, _]));
    for recovery in [Recovery::Repair, Recovery::Panic] {
        let tree = lambdas::GRAMMAR.recovery(recovery).syntax_tree(text);
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    }
}

#[test]
fn sentences_use_both_sides() {
    assert_sentences_cover(lambdas::GRAMMAR, 100);
}

thread_local!(static NAMES_LEXED: Cell<usize> = const { Cell::new(0) });

/// Both sides can hold the next group, and each name that the lexer reads is counted.
mod counted {
    ll1::grammar! {
        token Name = r"[a-z]+" scan count;

        #[lookahead(3, brackets)]
        Expr -> "(" Expr* ")" "=>" Name          => Arrow
              | "(" Expr* ")" "[" Expr "]" "=>" Name => Indexed
              | "(" Expr* ")" "[" Expr "]" "!"  => Forced
              | Name ;
    }

    fn count(_: &str, _: &str) -> Result<usize, &'static str> {
        super::NAMES_LEXED.set(super::NAMES_LEXED.get() + 1);
        Ok(0)
    }
}

/// How many times each name is lexed, on average, in groups that are nested this deep.
fn lexings_of_a_name(depth: usize, end: &str, read: impl Fn(&str)) -> usize {
    let text = "(a ".repeat(depth) + &end.repeat(depth);
    NAMES_LEXED.set(0);
    read(&text);
    NAMES_LEXED.get() / text.matches(char::is_alphabetic).count()
}

#[test]
fn nested_groups_are_scanned_once() {
    let parse = |text: &str| assert!(counted::parser().max_stack(usize::MAX).parse(text).is_ok());
    let check = |text: &str| assert!(counted::GRAMMAR.check(text).is_empty());
    for end in [") => b ", ") [b] => b ", ") [b] ! "] {
        assert!(lexings_of_a_name(200, end, parse) <= 4, "{end}");
        assert!(lexings_of_a_name(200, end, check) <= 4, "{end}");
    }
}

#[test]
fn an_error_under_many_open_groups_is_exact_and_soon_found() {
    let refuse = |text: &str| {
        let error = counted::parse(text).unwrap_err();
        assert_eq!((error.span().start, names(error.expected())), (text.len(), "( ) Name".into()));
    };
    let [shallow, deep] = [50, 200].map(|depth| lexings_of_a_name(depth, "", refuse));
    assert!(deep < 2 * shallow, "{shallow} and {deep}");
}

#[test]
fn the_depth_limit_holds_in_a_group_that_is_never_closed() {
    let error = lambdas::parser().max_depth(20).parse(&"(".repeat(100)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
}

mod calls {
    ll1::grammar! {
        #![arena]
        token Name = r"[a-z]+";
        soft "async" as Name;

        Expr -> #[postfix(1)] Expr "(" Expr* % "," ")" => Call | Atom ;
        #[lookahead(3, brackets)]
        Atom -> "async" "(" Name* % "," ")" "=>" Block => Async
              | Name "(" Name* % "," ")" Block         => Method
              | Name
              | "${" Expr "}"                          => Splice
              | Braces ;
        #[lookahead(2, brackets)]
        Braces -> Block "!" => Run | "{" Expr* % "," "}" => Set ;
        Block -> "{" Expr? "}" ;
    }
}

#[test]
fn the_group_may_belong_to_the_caller() {
    assert_eq!(shape(calls::GRAMMAR, "f(a, b)"), "<f ( a , b )>");
    assert_eq!(shape(calls::GRAMMAR, "f(a, b) {}"), "<f ( a , b ) <{ }>>");
    let arena = ll1::Arena::new();
    let error = calls::parse(&arena, "f(a, b(c)) {}").unwrap_err();
    assert_eq!((error.span().start, names(error.expected())), (11, "( $".into()));
}

#[test]
fn a_soft_keyword_is_a_name_where_the_group_rules_it_out() {
    assert_eq!(shape(calls::GRAMMAR, "async(a, b) => {}"), "<async ( a , b ) => <{ }>>");
    assert_eq!(shape(calls::GRAMMAR, "async(a, b)(c)"), "<<async ( a , b )> ( c )>");
}

#[test]
fn every_opener_of_a_closer_is_counted() {
    assert_eq!(shape(calls::GRAMMAR, "{ ${a} }!"), "<<{ <${ a }> }> !>");
    assert_eq!(shape(calls::GRAMMAR, "{ ${ {a}! } }"), "<{ <${ <<{ a }> !> }> }>");
}

mod pairs {
    ll1::grammar! {
        token Name = r"[a-z]+";
        #[lookahead(2, brackets)]
        Item -> Names "=" Name => Bind | "(" Item* ")" => List | Name ;
        Names -> "(" (Name | Names)* Close ;
        Close -> ")" ;
    }
}

#[test]
fn a_prefix_may_end_with_a_group_and_a_closer_may_be_a_rule() {
    assert_eq!(pairs::parser().prefix("(a (b)) ?").unwrap().1, 7);
    assert_eq!(pairs::parser().prefix("(a (b)) = c d").unwrap().1, 11);
    assert_eq!(pairs::parser().each("(a) (b) = c (d)").flatten().count(), 3);
    assert!(refusal(pairs::parser().prefix("(a (b)")).starts_with("1:7: expected"));
}

mod rewritten {
    ll1::grammar! {
        #![rewrite]
        #![lookahead(2, brackets)]
        token Name = r"[a-z]+";

        Stmt -> "f" "(" Pattern* ")" "=" Sum => Define | "f" "(" Sum* ")" => Call | Flags ;
        Flags -> "[" "-" "-" "a" "]" => A | "[" "-" "-" "b" "]" => B ;
        Sum -> Sum "+" Atom => Add | Atom ;
        Atom -> Name | "(" Sum* ")" => Group ;
        Pattern -> Name | "(" Pattern* ")" => Group ;
    }
}

#[test]
fn rewriting_stops_at_a_group_only_where_it_could_not_settle_the_choice() {
    use rewritten::{Stmt, parse};
    assert!(matches!(parse("f(x (y)) = x + y + z"), Ok(Stmt::Define(..))));
    assert!(matches!(parse("f(x (y))"), Ok(Stmt::Call(..))));
    assert!(matches!(parse("[--b]"), Ok(Stmt::Flags(_))));
}
