//! Lines that are still being typed, and repairs that must not take the following lines apart.

use ll1::{ErrorKind, Grammar, Repair};

use crate::messages::script;
use crate::repairs::{mends, repaired};

mod blocks {
    ll1::grammar! {
        skip r" +";
        token N = r"[a-z]+";
        Body -> (N ("=" N | "{" Body "}") | "\n")* ;
    }
}

mod holes {
    ll1::grammar! {
        #![contextual]
        token N = r"[a-z]+";
        #[raw] token Chars = r#"[^"\n$%]+"#;
        File -> Statement* ;
        Statement -> N ("(" Value ")" | "=" Value)? ";" ;
        Value -> N | "\"" Part* "\"" ;
        Part -> Chars | "${" Value "}" | "%{" N "}" Part* "%{/}" ;
    }
}

mod schema {
    ll1::grammar! {
        token Name = r"[A-Za-z]+";
        token Text = r#""[^"\n]*""#;
        File -> ("type" Name "{" Field* "}")* ;
        Field -> Name ":" Name Directive* ;
        Directive -> "@" Name ("(" Pair+ ")")? ;
        Pair -> Name ":" Value ;
        Value -> Name | Text | "{" Pair* "}" ;
    }
}

mod graph {
    ll1::grammar! {
        token Name = r"[a-z]+";
        token Text = r#""[^"]*""#;
        Graph -> "{" Node* "}" ;
        Node -> Name ("[" (Name "=" (Name | Text))* "]")? ";"? ;
    }
}

mod indented {
    ll1::grammar! {
        layout Newline Indent Dedent except "(" ")";
        token Name = r"[a-z]+";
        File -> Statement* ;
        Statement -> "if" Value ":" Newline Indent Statement+ Dedent | Value Newline ;
        Value -> Name ("(" Value* % "," ")")? ;
    }
}

/// `typed` and then `rest` has one error, whose repair adds `missing` between them.
#[track_caller]
fn finishes(grammar: Grammar, typed: &str, missing: &str, rest: &str) {
    mends(grammar, &format!("{typed}{rest}"), &format!("{typed}{missing}{rest}"));
}

#[test]
fn a_line_gets_all_that_it_has_left_open() {
    finishes(script::GRAMMAR, "print f + (g + (1", "));", "\nprint a;");
    finishes(script::GRAMMAR, "{\n  f([\"a", "\"]);", "\n  g();\n}\n");
    finishes(script::GRAMMAR, "var a = (1 +", "1);", " // so far\r\nb = 2;");
    let errors = script::GRAMMAR.check("f((1\nprint a;");
    assert_eq!(
        errors.to_string(),
        "2:1: expected `)` or an operator, found `print`; the `(` at 1:3 is never closed \
         (insert `));` at 1:5)"
    );
    assert!(matches!(errors[0].repair(), Some(Repair::Finish(span)) if span.range() == (4..4)));
}

#[test]
fn the_statement_after_unfinished_calls_stays_whole() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        token Int = r"[0-9]+";
        File -> statements:Statement* ;
        Statement -> "print" value:Value ";" ;
        Value -> Int | Name ("(" Value* % "," ")")? => Call ;
    }
    finishes(GRAMMAR, "print f(g(1", "));", "\nprint a;");
    let statements = parser().recover("print f(g(1\nprint a;").tree.unwrap().statements;
    let spans: Vec<_> = statements.iter().map(|it| it.span.range()).collect();
    assert_eq!(spans, [0..11, 12..20]);
}

#[test]
fn strings_and_holes_that_are_read_by_context_end_with_their_line() {
    let rest = "\nx;".repeat(150);
    finishes(holes::GRAMMAR, "p(\"ab", "\");", &rest);
    finishes(holes::GRAMMAR, "a = \"%{ x }", "%{/}\";", &rest);
    finishes(holes::GRAMMAR, "a = \"b ${\"c ${d", "}\"}\";", &rest);
}

#[test]
fn the_fields_after_an_unfinished_one_stay_in_their_type() {
    let rest = "\n  id: Int @e(c: \"y\")\n  name: Text\n}\ntype B {\n  size: Int\n}\n";
    finishes(schema::GRAMMAR, "type A {\n  pic: Url @d(a: {b: \"x", "\"})", rest);
}

#[test]
fn a_string_that_may_span_lines_ends_on_the_line_with_the_odd_quote() {
    let rest = format!("\n{}}}\n", "  b [label=\"two\" color=\"red\"];\n".repeat(50));
    finishes(graph::GRAMMAR, "{\n  a [label=\"o", "\"];", &rest);
}

#[test]
fn a_block_that_takes_the_closer_of_another_is_closed_on_its_own_line() {
    let rest = format!("\n{}}}\nh();\n", "  g();\n".repeat(300));
    finishes(script::GRAMMAR, "{\n  if (a) { f([1", "]);}", &rest);
    finishes(script::GRAMMAR, "{\n  while a do if (b) { f();", "}end", &rest);
}

#[test]
fn what_earlier_lines_have_opened_is_closed_if_nothing_else_helps() {
    finishes(script::GRAMMAR, "f([1,\n   (2", ")]);", "\nprint a;\nprint b;");
}

#[test]
fn a_line_under_layout_is_finished_with_its_block() {
    finishes(indented::GRAMMAR, "if a:\n  f(g(b", "))", "\n  c\nd\n");
    finishes(indented::GRAMMAR, "if a:\n  if f(b", "):\n      x", "\n  c\nd\n");
    finishes(indented::GRAMMAR, "if a:\n\tif b", ":\n\t\tx", "\nd\n");
}

#[test]
fn the_last_token_is_completed_or_dropped() {
    ll1::grammar! { Rows -> ("[" ("true" | "false")* "]" ";")* ; }
    mends(GRAMMAR, "[true fa\n[];", "[true false];\n[];");
    mends(script::GRAMMAR, "f([1 ?\ng();", "f([1 ]);\ng();");
    mends(script::GRAMMAR, "f();\n  +\ng();", "f();\n  \ng();");
    mends(indented::GRAMMAR, "if a:\n  b\n  f(g(?\nc\n", "if a:\n  b\n  f(g())\nc\n");
}

#[test]
fn each_unfinished_line_is_an_error_of_its_own() {
    let text = "f([1\nvar a = (2\ng(\"b\nprint 1 1;\n";
    let right = "f([1]);\nvar a = (2);\ng(\"b\");\nprint 1 ;\n";
    assert_eq!(repaired(text, &script::GRAMMAR.check(text)), right);
}

#[test]
fn completion_reads_on_after_an_unfinished_line() {
    let text = "f([(1\nvar a ";
    let expected = script::GRAMMAR.expected_at(text, text.len());
    assert_eq!(expected.iter().map(|it| it.name()).collect::<Vec<_>>(), ["=", ";"]);
}

#[test]
fn an_opener_does_not_win_because_its_missing_closer_is_far_away() {
    for lines in [1, 1000, 1300, 20_000] {
        finishes(blocks::GRAMMAR, "t", "{}", &format!("\n{}", "a = b\n".repeat(lines)));
    }
}

#[test]
fn an_opener_does_not_win_because_another_error_comes_before_the_end() {
    let rest = "a = b\n".repeat(20);
    for first in ["t", "c = d t", "t c = d"] {
        let errors = blocks::GRAMMAR.check(&format!("{first}\n{rest}a = = b\n{rest}"));
        assert_eq!(errors.iter().map(ll1::Error::line).collect::<Vec<_>>(), [1, 22], "{errors}");
    }
    let text = "t\n  a = = b\n}\n";
    assert_eq!(repaired(text, &blocks::GRAMMAR.check(text)), "t{\n  a =  b\n}\n");
}

#[test]
fn a_hole_that_is_closed_is_not_said_to_be_open() {
    let errors = holes::GRAMMAR.check("a = \"${x y}\";");
    assert_eq!(errors.to_string(), "1:10: expected `}`, found `y` (delete `y`)");
}

#[test]
fn a_literal_that_is_a_choice_in_one_rule_is_supplied_in_another() {
    ll1::grammar! {
        token N = r"[a-z]+";
        #[recover]
        Item -> N "{" Item* "}" => Block
              | "${" N ("}" | "~}") => Hole
              | "let" N "=" N ("=" | "<") N => Let ;
    }
    let tree = |text| parser().recover(text).tree.unwrap();
    assert!(matches!(tree("a {"), Item::Block { .. }));
    assert!(matches!(tree("let a b < c"), Item::Let { .. }));
    assert!(matches!(tree("${ a"), Item::Error(_)));
    assert!(matches!(tree("let a = b c"), Item::Error(_)));
}

#[test]
fn each_bad_value_in_a_broken_rule_is_reported_once() {
    ll1::grammar! {
        token Int: u8 = r"[0-9]+";
        #[recover] Lines -> lines:Line* => All ;
        #[recover] Line -> Int "," Int ";" => Pair ;
    }
    let errors = |text| {
        let errors = parser().recover(text).errors;
        errors.iter().map(|error| (error.column(), error.kind())).collect::<Vec<_>>()
    };
    let (value, syntax) = (ErrorKind::InvalidValue, ErrorKind::UnexpectedToken);
    assert_eq!(errors("300, 400;"), [(1, value), (6, value)]);
    assert_eq!(errors("300, 4; 5, 600;"), [(1, value), (12, value)]);
    assert_eq!(errors(", 400;"), [(1, syntax), (3, value)]);
}

#[test]
fn a_new_token_does_not_fall_into_a_comment() {
    ll1::grammar! { skip r"#.*"; S -> "x"+ ; }
    mends(GRAMMAR, "# note", "x# note");
}

#[test]
fn new_tokens_do_not_join_each_other() {
    ll1::grammar! { token N = r"[a-z]+"; S -> R* ; R -> N N | "(" R ")" ; }
    let errors = GRAMMAR.check("k )(k");
    let text = repaired("k )(k", &errors);
    assert!(parse(&text).is_ok(), "{text:?} after {errors}");
}

#[test]
fn repairs_beside_a_raw_token_do_not_overlap() {
    let pieces = ["a", " = ", "\"", "${", "%{", "}", "%{/}", ";", "\n", " ", "p(", ")", "$"];
    let (mut rng, mut mended) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..1500 {
        let text: String = (0..rng.usize(1..10)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        let errors = holes::GRAMMAR.check(&text);
        let spans: Vec<_> = errors.iter().filter_map(|it| Some(it.repair()?.span())).collect();
        assert!(spans.windows(2).all(|two| two[0].end <= two[1].start), "{text:?}: {errors}");
        if errors.iter().all(|error| error.replacement().is_some()) {
            assert!(holes::parse(&repaired(&text, &errors)).is_ok(), "{text:?}: {errors}");
            mended += 1;
        }
    }
    assert!(mended > 500, "only {mended} texts were mended");
}

#[test]
fn a_block_that_has_lost_its_first_line_is_opened_again() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Table -> "{" (Name "=" Value)* %% "," "}" ;
        Value -> Name | Table | "function" "(" ")" ("let" Name ";")* "end" ;
    }
    let rest = "\n    let a;\n    let b;\n    let c;\n  end,\n  d = e,\n}\n";
    finishes(GRAMMAR, "{\n  b =", "function()", rest);
    finishes(GRAMMAR, "{\n  b = c,", "x=function()", rest);
    mends(GRAMMAR, &format!("{{\n  b = fun{rest}"), &format!("{{\n  b = function(){rest}"));
}

#[test]
fn prose_that_is_read_as_code_is_one_error() {
    let prose = "This was a comment and it has lost the signs at its start\n".repeat(20);
    let text = format!("f();\n{prose}{}print 1 1;", "g();\n".repeat(5));
    let errors = script::GRAMMAR.check(&text);
    assert_eq!(errors.iter().map(ll1::Error::line).collect::<Vec<_>>(), [2, 27], "{errors}");
    assert_eq!(script::GRAMMAR.trace(&text).to_string().matches("expected").count(), 2);
}

#[test]
fn a_separator_that_is_left_out_again_and_again_is_no_cascade() {
    assert_eq!(script::GRAMMAR.check("f(1 2, 3 4, 5 6, 7 8);").len(), 4);
}

#[test]
fn a_string_that_is_continued_by_escapes_gets_the_one_that_it_lacks() {
    ll1::grammar! { token Text = r#""([^"\\\n]|\\\n)*""#; File -> ("say" Text)* ; }
    mends(GRAMMAR, "say \"a\\\nb\nc d\"\nsay \"\"", "say \"a\\\nb\\\nc d\"\nsay \"\"");
}
