//! The repairs of the mistakes that people make.

use ll1::{Error, Grammar};

use crate::messages::script::GRAMMAR;

pub fn repaired(text: &str, errors: &[Error]) -> String {
    let mut text = text.to_owned();
    for error in errors.iter().rev() {
        let (repair, new) = error.repair().zip(error.replacement()).expect("a repair");
        text.replace_range(repair.span().range(), new);
    }
    text
}

/// The text has one error, and its repair gives `right`, which has none.
#[track_caller]
pub fn mends(grammar: Grammar, text: &str, right: &str) {
    let errors = grammar.check(text);
    assert!(errors.len() == 1 && errors[0].repair().is_some(), "{errors}");
    assert_eq!(repaired(text, &errors), right, "{errors}");
    assert_eq!(grammar.check(right).to_string(), "");
    let tree = grammar.syntax_tree(text);
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
}

#[test]
fn spelling_picks_the_keyword() {
    mends(GRAMMAR, "retrun total;", "return total;");
    mends(GRAMMAR, "PRINT a;", "print a;");
    mends(GRAMMAR, "if (a) { } esle { }", "if (a) { } else { }");
    mends(GRAMMAR, "let a = 1;", "var a = 1;");
}

#[test]
fn a_keyword_need_not_be_like_a_name() {
    ll1::grammar! {
        token Name = r"[A-Z]+";
        S -> ("scalar" | "query") Name "{" Name "}" ;
    }
    mends(GRAMMAR, "qeury FEED { X }", "query FEED { X }");
    mends(GRAMMAR, "queryy FEED { X }", "query FEED { X }");
}

#[test]
fn a_misspelt_opener_is_found_from_its_distant_closer() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Block -> Statement* ;
        Statement -> Name "(" ")" => Call | "begin" "(" ")" Block "end" => Nested ;
    }
    let body = "f() ".repeat(100);
    mends(GRAMMAR, &format!("f() begn() {body}end"), &format!("f() begin() {body}end"));
}

#[test]
fn a_sign_is_replaced_by_its_like() {
    mends(GRAMMAR, "if (a + 1 = b) { }", "if (a + 1 == b) { }");
    mends(GRAMMAR, "if (a <> b) { }", "if (a != b) { }");
    mends(GRAMMAR, "var a == 1;", "var a = 1;");
}

#[test]
fn a_terminator_goes_at_the_end_of_its_line() {
    mends(GRAMMAR, "print 1\nprint 2;", "print 1;\nprint 2;");
    mends(GRAMMAR, "print 1 // c", "print 1; // c");
    mends(GRAMMAR, "print 1 /* c */\r\n\r\nf();", "print 1; /* c */\r\n\r\nf();");
    mends(GRAMMAR, "f(1,\n  2\n  3);", "f(1,\n  2,\n  3);");
    let errors = GRAMMAR.check("x = 1\ny = 2;");
    assert_eq!(
        errors.to_string(),
        "2:1: expected `;` or an operator, found `y` (insert `;` at 1:6)"
    );
}

#[test]
fn a_closer_goes_where_the_indentation_shows() {
    let rest = "  g();\n".repeat(60);
    let text = |closer| format!("{{\n  if (a) {{\n    f();{closer}\n{rest}}}\nh();\n");
    mends(GRAMMAR, &text(""), &text("}"));
    assert!(
        GRAMMAR.check(&text(""))[0]
            .to_string()
            .ends_with("found end of input; the `{` at 2:10 is never closed (insert `}` at 3:9)")
    );
    mends(GRAMMAR, "while a do\n\tx = y;\nf();", "while a do\n\tx = y;end\nf();");
}

#[test]
fn a_token_that_stands_where_a_closer_would_is_taken_for_it() {
    let text = "while a do\n  f();\n=\ng();\nprint 1 1;";
    let errors = GRAMMAR.check(text);
    assert!(errors.len() == 2 && repaired(text, &errors).contains("\nend\ng();"), "{errors}");
}

#[test]
fn a_lost_quote_is_one_error() {
    mends(GRAMMAR, "f(\"a b);\ng(1);", "f(\"a b\");\ng(1);");
    mends(GRAMMAR, "f(\"a, \"b\");\ng(\"c\");", "f(\"a\", \"b\");\ng(\"c\");");
    let rest = "print 'more of it';\n".repeat(200);
    mends(GRAMMAR, &format!("print 'a;\n{rest}"), &format!("print 'a';\n{rest}"));
}

#[test]
fn a_bad_escape_or_the_wrong_quotes_are_one_error() {
    mends(GRAMMAR, r#"f("C:\dir\n", "b");"#, r#"f("C:\\dir\n", "b");"#);
    mends(GRAMMAR, "print “some text”;", "print \"some text\";");
    mends(GRAMMAR, "print \"some text”;", "print \"some text\";");
    mends(GRAMMAR, "print “it’s”;", "print \"it’s\";");
}

#[test]
fn an_unclosed_comment_ends_where_code_goes_on() {
    mends(GRAMMAR, "f(); /* a b\nc d\ng();", "f(); /* a b\nc d*/\ng();");
}

#[test]
fn several_repairs_together_give_text_that_parses() {
    let text = "vra a = 1\nprint \"b;\nif (a = 2) { print ; }\nf(a,, b);";
    let errors = GRAMMAR.check(text);
    let right = "var a = 1;\nprint \"b\";\nif (a == 2) { print x; }\nf(a, b);";
    assert_eq!(repaired(text, &errors), right, "{errors}");
}

#[test]
fn text_of_quotes_and_brackets_never_panics() {
    let pieces =
        ["\"", "'", "“", "”", "\\", "/*", "{", "}", "\n", " ", "é", "print", "x", ";", "=", "("];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..1500 {
        let text: String = (0..rng.usize(1..9)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        let (first, tree) =
            (crate::messages::script::parse(&text).err(), GRAMMAR.syntax_tree(&text));
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
        assert_eq!(first.as_ref().map(Error::message), tree.errors().first().map(Error::message));
        #[cfg(feature = "render")]
        for error in tree.errors() {
            assert!(error.render("in.txt", &text).contains('^'), "{text:?}");
        }
    }
}

#[test]
fn the_wrong_separator_on_every_line_is_mended_on_each() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Enum -> "{" Value* "}" ;
        Value -> Name "=" Name ("[" (Name "=" Name)+ % "," "]")? ";" ;
    }
    let text = "{\n  a = x,\n  b = y,\n  c = z\n}";
    assert_eq!(repaired(text, &GRAMMAR.check(text)), "{\n  a = x;\n  b = y;\n  c = z;\n}");
    mends(GRAMMAR, "{\n  a = x b = y,\n  c = z];\n}", "{\n  a = x [b = y,\n  c = z];\n}");
}

#[test]
fn a_good_name_is_not_said_to_be_a_keyword_that_is_nothing_like_it() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Member -> Name Name "=" Name ";" => Field | "check" Name ";" => Check ;
    }
    assert_eq!(GRAMMAR.check("string a;").to_string(), "1:9: expected `=`, found `;`");
    mends(GRAMMAR, "chekc a;", "check a;");
}

#[test]
fn a_new_line_break_is_like_those_of_the_file() {
    ll1::grammar! {
        skip " +";
        token Newline = r"\r?\n";
        File -> ("let" "a" Newline)* ;
    }
    for end in ["\n", "\r\n"] {
        let errors = GRAMMAR.check(&format!("let a{end}let a let a{end}let a{end}"));
        assert_eq!(errors[0].replacement(), Some(end));
    }
}
