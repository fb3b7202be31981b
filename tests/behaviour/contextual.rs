//! `#![contextual]`: the lexer tries only what can come.

use ll1::inspect::SyntaxKind;

use crate::support::{names, refusal, shape, spaced};

/// The tokens that the engine reads, which must be all of a valid text.
#[track_caller]
fn tokens(grammar: ll1::Grammar, text: &str) -> String {
    let tree = grammar.syntax_tree(text);
    assert_eq!(tree.errors().to_string(), "");
    let tokens = tree.leaves().filter(|leaf| matches!(leaf.kind(), SyntaxKind::Token(_)));
    spaced(tokens.map(|token| token.text()))
}

#[track_caller]
pub fn assert_lossless(grammar: ll1::Grammar, text: &str) {
    let tree = grammar.syntax_tree(text);
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
}

mod interpolation {
    use super::*;

    ll1::grammar! {
        #![contextual]
        token Name = r"[a-z]+";
        #[raw] token Chars = r#"([^"$]|\$[^"${])+"#;

        Expr: String -> name:Name => { name.text().to_uppercase() }
                      | "\"" parts:Part* "\"" => { parts.concat() }
                      | "{" items:Expr* % "," "}" => { format!("[{}]", items.join("|")) } ;
        Part: String -> chars:Chars => { chars.text().into() }
                      | "${" value:Expr "}" => { format!("({value})") } ;
    }

    #[test]
    fn strings_nest_in_holes_and_keep_their_spaces() {
        let text = r#" " a, } ${ { x , "${y} $1 ${ "" }" } } b " "#;
        assert_eq!(parse(text).unwrap(), " a, } ([X|(Y) $1 ()]) b ");
        assert_eq!(GRAMMAR.check(text).to_string(), "");
        assert_lossless(GRAMMAR, text);
    }

    #[test]
    fn an_unclosed_string_or_hole_is_one_error_that_names_its_opener() {
        for (text, opener) in [
            (r#"{a, "b c"#, 4..5),
            (r#""a ${ b "#, 3..5),
            (r#""a ${b c d" "#, 3..5),
            (r#""a ${b" "#, 3..5),
        ] {
            let (errors, first) = (GRAMMAR.check(text), parse(text).unwrap_err());
            assert_eq!(errors.len(), 1, "{text}: {errors}");
            assert_eq!(first.span(), errors[0].span());
            for error in [&first, &errors[0]] {
                assert_eq!(
                    error.opener().map(|span| span.range()),
                    Some(opener.clone()),
                    "{error}"
                );
            }
            assert_lossless(GRAMMAR, text);
        }
    }

    #[test]
    fn completion_knows_text_from_code() {
        let text = r#""a b ${ x } c""#;
        assert_eq!(GRAMMAR.expected_at(text, 7).to_string(), r#"{ Name, ", { }"#);
        assert_eq!(GRAMMAR.expected_at(text, 10).to_string(), "{ } }");
        assert_eq!(GRAMMAR.expected_at(text, 11).to_string(), r#"{ ", Chars, ${ }"#);
    }

    #[test]
    fn each_match_starts_in_the_context_of_the_rule() {
        let all: Result<Vec<_>, _> = parser().each(r#"a "b " {c}"#).collect();
        assert_eq!(all.unwrap(), ["A", "b ", "[C]"]);
        assert_eq!(parser().prefix(r#""${a}" $ "#).unwrap(), ("(A)".into(), 6));
    }
}

mod script {
    use super::*;

    ll1::grammar! {
        #![contextual]
        token Name = r"[a-z]+";
        token Int = r"[0-9]+";
        token Regex = r"/[^/\n]+/";
        skip r"[ \n]";
        soft "of" as Name;

        Program -> statements:Statement+ %% "\n" ;
        #[recover]
        Statement -> "let" name:Name "=" value:Expr => Let | "for" Name "in" Expr "of" Expr => For ;
        Expr -> #[left(1)] Expr "+" Expr => Add | #[left(2)] Expr "/" Expr => Divide
              | "(" Expr ")" => Group | Name | Int | Regex ;
    }

    #[test]
    fn a_slash_divides_after_an_operand_and_opens_a_regex_before_one() {
        let text = "let x = a / b / c + / b / / /c/";
        assert_eq!(shape(GRAMMAR, text), "<let x = <<<a / b> / c> + </ b / / /c/>>>");
        assert!(parse(text).is_ok());
    }

    #[test]
    fn a_line_break_ends_a_statement_only_where_one_can_end() {
        let text = "\nlet\nx = 1 +\n2\n\nlet y = (a\n+ b\n)\n";
        assert_eq!(parse(text).unwrap().statements.len(), 2);
        assert_eq!(tokens(GRAMMAR, text), "let x = 1 + 2 \n let y = ( a + b ) \n");
        assert_eq!(parse("let x = 1\n+ 2").unwrap_err().span().start, 10);
    }

    #[test]
    fn words_stay_whole_and_keywords_reserved() {
        assert!(parse("for of in of of inside").is_ok());
        assert!(refusal(parse("for x inside of y")).contains("found `inside`"));
        assert!(refusal(parse("let in = 1")).contains("`in`, which is a reserved word"));
        assert!(refusal(parse("for x in1 of y")).contains("found `in1`"));
    }

    #[test]
    fn where_nothing_fits_the_error_names_what_the_ordinary_lexer_reads() {
        let error = parse("let /a b/ = 1").unwrap_err();
        assert_eq!((error.span().range(), names(error.expected())), (4..9, "Name".into()));
    }

    #[test]
    fn a_repair_lexes_again_from_its_own_place() {
        // Only once the `=` is there can a regex come.
        let recovered = parser().recover("let x /a b/\nlet y = 1");
        assert_eq!(recovered.errors.len(), 1);
        assert!(matches!(recovered.errors[0].repair(), Some(ll1::Repair::Insert(..))));
        let statements = recovered.tree.unwrap().statements;
        assert!(matches!(statements[0], Statement::Let { value: Expr::Regex(_), .. }));
        assert_eq!(statements.len(), 2);
    }
}

mod generics {
    use super::*;

    ll1::grammar! {
        #![contextual]
        #![arena]
        token Name = r"[A-Za-z]+";
        token Int = r"[0-9]+";
        token Float = r"[0-9]+\.[0-9]+";

        Let -> ty:Type "=" value:Expr ;
        Type -> name:Name arguments:("<" Type ">")? ;
        Expr -> #[nonassoc(1)] Expr ">=" Expr => AtLeast | #[left(2)] Expr ">>" Expr => Shift
              | #[postfix(3)] Expr "." Int => Field | Name | Float ;
    }

    #[test]
    fn closers_split_where_no_operator_can_come() {
        let (text, arena) = ("Vec<Vec<T>>= x >> y >= z", ll1::Arena::new());
        assert!(matches!(parse(&arena, text).unwrap().value, Expr::AtLeast(..)));
        assert_eq!(tokens(GRAMMAR, text), "Vec < Vec < T > > = x >> y >= z");
        assert_eq!(tokens(GRAMMAR, "T = x.0.1 >> 0.1"), "T = x . 0 . 1 >> 0.1");
        assert!(parse(&arena, "T = x.0.1 >> 0.1").is_ok());
        assert!(refusal(parse(&arena, "T = a >= b >= c")).contains("not associative"));
    }
}

mod ranges {
    use super::*;

    ll1::grammar! {
        #![contextual]
        token Int = r"[0-9]+";
        token Float = r"[0-9]+\.[0-9]*";

        Item -> "for" from:Int ".." to:Int => For | "by" step:Float => By ;
    }

    #[test]
    fn a_point_belongs_to_a_number_only_where_a_float_can_come() {
        assert_eq!(tokens(GRAMMAR, "for 1..2"), "for 1 .. 2");
        assert!(matches!(parse("for 1..2"), Ok(Item::For { from, .. }) if from.text() == "1"));
        assert!(matches!(parse("by 1."), Ok(Item::By { step, .. }) if step.text() == "1."));
    }
}

mod ranges_beside_floats {
    use super::*;

    // Where both can come, `1.` is the longer match, so the range takes its first bound along.
    ll1::grammar! {
        #![contextual]
        token Int = r"[0-9]+";
        token Float = r"[0-9]+\.[0-9]*";
        token From = r"[0-9]+\.\.";

        List -> items:Item* ;
        Item -> Int | Float | From Int => Range ;
    }

    #[test]
    fn the_longest_of_those_that_can_come_wins() {
        assert_eq!(tokens(GRAMMAR, "1..2 1. 3"), "1.. 2 1. 3");
        assert_eq!(parse("1..2 1. 3").unwrap().items.len(), 3);
    }
}

mod deciding {
    use super::*;

    ll1::grammar! {
        #![contextual]
        #![ignore_case]
        token Name = r"[a-z]+";
        #[raw] token Text = r"[^{]+";
        #[raw] skip r"\{#[^#]*#\}";

        #[lookahead(2)]
        Body -> nodes:Node* ;
        Node -> Text | "{%" "if" test:Test "%}" body:Body "{%" "end" "%}" => If ;
        #[backtrack]
        Test -> Name "<" Name ">" ">" Name => Typed | Name "<" Name ">>" Name "!" => Shifted ;
    }

    #[test]
    fn lookahead_and_trials_lex_for_themselves() {
        let text = "a {# b #} {% IF a<b>>c %} end {%if a<b>>c! %}{% end %}{% End %}";
        let Node::If { test, body, .. } = &parse(text).unwrap().nodes[2] else { panic!() };
        assert!(matches!(test, Test::Typed(..)));
        assert!(
            matches!(body.nodes[1], Node::If { ref test, .. } if matches!(test, Test::Shifted(..)))
        );
        assert_eq!(GRAMMAR.check(text).to_string(), "");
        assert_lossless(GRAMMAR, text);
    }

    #[test]
    fn completion_does_not_mend_an_unfinished_tag_into_text() {
        for text in ["a {% if ", "a {% if b", "a {% if b < "] {
            assert_eq!(GRAMMAR.expected_at(text, text.len()).to_string(), "{ Name }", "{text}");
        }
    }

    #[test]
    fn a_raw_skip_applies_only_in_text() {
        assert_eq!(parse("{% if {# b #}").unwrap_err().span().start, 6);
        assert_eq!(names(parse("{% if a<b>>c %}{% x").unwrap_err().expected()), "if end");
    }
}

mod scanned {
    use super::*;

    fn regex(_: &str, rest: &str) -> Result<usize, &'static str> {
        rest.find('/').map(|end| end + 1).ok_or("the regex is never closed")
    }

    ll1::grammar! {
        #![contextual]
        token Regex = "/" scan regex;
        Quotient -> Regex ("/" Regex)? ;
    }

    #[test]
    fn a_scan_may_open_with_the_text_of_a_literal() {
        assert_eq!(tokens(GRAMMAR, "/a// /b/"), "/a/ / /b/");
        assert!(refusal(parse("/a/ / /b")).contains("the regex is never closed"));
    }
}

mod no_overlap {
    ll1::grammar! {
        #![contextual]
        token Int = r"[0-9]+";
        List -> ("true" | "x" | Int)* ;
    }

    #[test]
    fn words_stay_whole_in_the_ordinary_lexer_too() {
        assert!(parse("true 1x true").is_ok());
        for text in ["true1          ", "x1", "trueé"] {
            assert_eq!(parse(text).unwrap_err().span().range(), 0..text.trim().len());
        }
    }
}
