//! `#[skip(T)]`, `#[keep(T)]` and `skip none;`.

use ll1::inspect::SyntaxKind;

use crate::support::{assert_sentences_cover, names, refusal, shape, spaced};

macro_rules! configuration {
    ($($settings:tt)*) => {
        ll1::grammar! {
            $($settings)*
            skip r"[ \t]+";
            token Newline = r"\r?\n";
            token Name = r"[a-z]+";
            token Int = r"[0-9]+";

            File -> Newline* body:Body ;
            Body -> items:Item* %% (Newline+) ;
            #[recover]
            Item -> name:Name "=" value:Expr => Set ;
            #[name("an expression")]
            Expr -> #[left(1)] Expr "+" Expr                            => Add
                  | #[left(2)] Expr "*" #[skip(Newline)] _:() Expr      => Multiply
                  | "(" #[skip(Newline)] inner:Expr ")"                 => Group
                  | "[" #[skip(Newline, ",")] items:Expr* "]"           => List
                  | "{" #[keep(Newline)] body:(_:Newline* Body) "}"     => Block
                  | "null"
                  | Name
                  | Int ;
        }
    };
}

mod plain {
    configuration!();
}

mod by_context {
    configuration!(#![contextual]);
}

/// The first error of a text, which both lexers and both engines must agree on.
#[track_caller]
fn error(text: &str) -> Option<String> {
    let shown = |error: &ll1::Error| {
        format!("{:?}: {}", &text[error.span().start..], names(error.expected()))
    };
    let first = plain::parse(text).err().as_ref().map(shown);
    assert_eq!(by_context::parse(text).err().as_ref().map(shown), first);
    for grammar in [plain::GRAMMAR, by_context::GRAMMAR] {
        assert_eq!(grammar.check(text).first().map(shown), first);
    }
    first
}

#[test]
fn a_line_break_counts_only_outside_brackets() {
    assert_eq!(error("a =\n1").unwrap(), r#""\n1": Name ( [ { null Int"#);
    assert_eq!(error("a = (a +\n1)"), None);
    assert_eq!(error("a = (\n\na\n+ 1\n)\nb = 2\n"), None);
    assert_eq!(error("a = (1)\n+ 2").unwrap(), r#""+ 2": Newline Name $"#);
    assert_eq!(
        refusal(plain::parse("a = (1 +\n\n)")),
        "3:1: expected an expression, found `)`; the `(` at 1:5 is still open"
    );
}

#[test]
fn keep_makes_it_a_token_again_at_any_depth() {
    assert_eq!(error("a = (\n{\nb = 1\nc = (2\n)\n}\n+ 3)"), None);
    assert_eq!(error("a = ({ b = 1 +\n2 })").unwrap(), r#""\n2 })": Name ( [ { null Int"#);
    assert_eq!(error("a = ({ b = 1 c = 2 })").unwrap(), r#""c = 2 })": Newline + * }"#);
}

#[test]
fn an_empty_region_is_one_gap() {
    assert_eq!(error("a = 1 *\n\n2\nb = 3"), None);
    assert!(error("a = 1\n* 2").is_some());
}

#[test]
fn a_literal_can_be_skipped_too() {
    assert_eq!(shape(plain::GRAMMAR, "a = [,1,\n, 2 3,]"), "<a = <[ 1 2 3 ]>>");
    assert_eq!(error("a = (1, 2)").unwrap(), r#"", 2)": + * )"#);
}

#[test]
fn a_skipped_token_is_trivia() {
    let text = "a = (\n1 + 2\n\n)";
    let file = plain::parse(text).unwrap();
    let plain::Item::Set { value, .. } = &file.body.items[0] else { panic!() };
    let plain::Expr::Group { inner, .. } = value else { panic!() };
    assert_eq!(&text[inner.span()], "1 + 2");
    for grammar in [plain::GRAMMAR, by_context::GRAMMAR] {
        let tree = grammar.syntax_tree(text);
        let trivia = tree.leaves().filter(|leaf| leaf.kind() == SyntaxKind::Trivia);
        assert_eq!(
            Vec::from_iter(trivia.map(|leaf| leaf.text())),
            [" ", " ", "\n", " ", " ", "\n", "\n"]
        );
        let sums = tree.nodes().filter(|node| node.kind() == SyntaxKind::Rule("Expr"));
        assert_eq!(sums.map(|node| node.text()).nth(1), Some("1 + 2"));
    }
}

#[test]
fn completion_and_recovery_know_the_region() {
    for grammar in [plain::GRAMMAR, by_context::GRAMMAR] {
        assert_eq!(grammar.expected_at("a = (1\n\n", 8).to_string(), "{ +, *, ) }");
        assert_eq!(grammar.expected_at("a = (1)\n\n", 9).to_string(), "{ Newline, Name, $ }");
        assert_sentences_cover(grammar, 400);
    }
    let text = "a = (1 +\n+ 2\n)\nb =\nc = [\n3\n]";
    let recovered = plain::parser().recover(text);
    assert_eq!(spaced(recovered.errors.iter().map(|error| error.span().start)), "9 18");
    assert_eq!(recovered.tree.unwrap().body.items.len(), 3);
}

mod edges {
    ll1::grammar! {
        skip none;
        token Word = r"[a-z]+";

        Record -> #[skip(" ")] "<" Value ">" #[skip(";")] "." ;
        Value -> Word | "(" #[skip(" ")] (Word #[keep(" ")] _:" "? ) => Spaced ;
    }
}

#[test]
fn the_region_that_begins_last_decides_a_gap() {
    assert!(edges::parse("  <  a>;;.;").is_ok());
    assert!(edges::parse("<(  a >.").is_ok());
    assert_eq!(refusal(edges::parse("<(a  >.")), "1:5: expected `>`, found ` `");
    assert_eq!(refusal(edges::parse("<a >.")), "1:3: expected `>`, found ` `");
    assert_eq!(refusal(edges::parse("<a>.\n")), "1:5: unexpected character `\\n`");
}

#[test]
fn the_gap_between_two_matches_is_the_gap_of_both() {
    assert_eq!(edges::parser().prefix(" <a>.;;x").unwrap().1, 5);
    let shown = |it: Result<edges::Record, _>| {
        it.map_or_else(|it: ll1::Error| it.to_string(), |_| "ok".into())
    };
    assert_eq!(spaced(edges::parser().each("<a>.; <b>. ").map(shown)), "ok ok");
    assert_eq!(
        spaced(edges::parser().each("<a>.; <b.").map(shown)),
        "ok 1:9: expected `>`, found `.`; the `<` at 1:7 is still open"
    );
}

mod decisions {
    ll1::grammar! {
        #![arena]
        skip r" +";
        token Name = r"[a-z]+";

        Lines -> Line* %% "\n" ;
        #[lookahead(3, brackets)]
        Line -> "(" #[skip("\n")] Name* ")" #[skip("\n")] _:() "=>" Name => Lambda
              | "(" #[skip("\n")] Tried* ")" #[skip("\n")] _:() "!"      => Run
              | "<" #[skip("\n")] Name ">"                               => Tag
              | "<" #[skip("\n")] Name ":"                               => Key
              | "?" Tried ;
        #[backtrack]
        Tried -> "[" #[skip("\n")] Tried* "]" "1" => Loose
               | "[" Tried* "\n"? "]" "2"         => Strict
               | Name ;
    }
}

#[test]
fn lookahead_and_trials_skip_what_the_parse_does() {
    let check = |text| {
        let parsed = decisions::parse(&ll1::Arena::new(), text).err().map(|it| it.span().start);
        assert_eq!(decisions::GRAMMAR.check(text).first().map(|it| it.span().start), parsed);
        parsed
    };
    assert_eq!(check("(\na\nb\n)\n\n=> c\n(\na\nb\n)\n!\n<\na\n>\n<\na\n:"), None);
    assert_eq!(check("? [\n[a]2\n]1\n? [[\na]1\n]2"), None);
    assert_eq!(check("(a\n[b]1\n)\n=> c"), Some(10));
    assert_eq!(check("<\na\n\n!"), Some(5));
}

mod own_lexer {
    ll1::grammar! {
        extern token char { "(" = '(', ")" = ')', "x" = 'x', "," = ',' }
        List: usize -> items:Item+ % "," => { items.iter().sum() } ;
        Item: usize -> "x" => { 1 } | "(" #[skip(",")] items:Item* ")" => { items.iter().sum() } ;
    }
}

#[test]
fn the_tokens_of_a_users_lexer_are_skipped_too() {
    let tokens =
        |text: &'static str| text.char_indices().map(|(at, c)| (Ok::<_, ()>(c), at..at + 1));
    assert_eq!(own_lexer::parse(tokens("x,(,x,,(x,)x),x")), Ok(5));
    assert_eq!(own_lexer::parse(tokens("(x,),,x")).unwrap_err().span().start, 5);
}

mod strings {
    ll1::grammar! {
        #![contextual]
        skip r" +";
        #[raw]
        token Text = r"[^'$]+";
        token Name = r"[a-z]+";

        Expr -> "(" #[skip("\n")] Expr* ")" => List | "'" parts:Part* "'" => Quoted | Name ;
        Part -> Text | "$" Expr ;
    }
}

#[test]
fn nothing_is_skipped_where_a_raw_token_can_come() {
    assert_eq!(shape(strings::GRAMMAR, "(\n'\n$\na\n'\n)"), "<( <' \n <$ a> \n '> )>");
    assert!(strings::parse("(\n'\n$\na\n'\n)").is_ok());
}
