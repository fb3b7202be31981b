//! The formatter never changes how a text is lexed.

use crate::assert_formats;

#[test]
fn tokens_that_would_join_stay_apart() {
    ll1::grammar! {
        skip r"\s+|--.*";
        token Int = r"[0-9]+";
        token Float = r"[0-9]+\.[0-9]+";
        E -> #[prefix(1)] "-" E => Minus | #[postfix(2)] E "." Int => Field | "[" E "]" | "[[" | Int | Float ;
    }
    assert_formats(GRAMMAR, "-  -  1", "- -1\n");
    assert_formats(GRAMMAR, "[  [  1 ] ]", "[ [1]]\n");
    assert_formats(GRAMMAR, "1  .  2", "1 .2\n");
    assert_formats(GRAMMAR, "-  -- c\n1", "- -- c\n    1\n");
}

#[test]
fn a_join_that_is_too_long_to_foresee_is_caught_afterwards() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        token Address = r"<[a-z.]+>";
        Line -> Name "=" Value ;
        Value -> "<" Name+ % "." ">" | Address ;
    }
    assert_formats(GRAMMAR, "x=< a . b . c . d >", "x = < a.b.c.d>\n");
}

#[test]
fn a_token_that_runs_to_the_end_of_its_line_keeps_that_line() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        token Rest = r"=[^\n]*";
        File -> (Name Rest ";")* ;
    }
    assert_formats(GRAMMAR, "a= b \n;c=d\n;", "a = b \n    ; c =d\n        ;\n");
}

#[test]
fn nothing_is_added_next_to_raw_text() {
    ll1::grammar! {
        #![contextual]
        token Name = r"[a-z]+";
        #[raw] token Chars = r#"[^"$]+"#;
        Expr -> Atom+ % "+" ;
        Atom -> Name | "\"" (Chars | "${" Expr "}")* "\"" ;
    }
    assert_formats(GRAMMAR, r#"a+"  b ${ c+"" }${d} "+e"#, "a + \"  b ${c + \"\"}${d} \" + e\n");
}

#[test]
fn literals_that_a_check_may_look_at_keep_their_spacing() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Shift -> lhs:Name a:">" b:">" rhs:Name =>? { if a.end == b.start { Ok(()) } else { Err("apart") } } ;
    }
    assert_formats(GRAMMAR, "a>>b", "a >> b\n");
    assert_formats(GRAMMAR, "a> >b", "a > > b\n");
}

#[test]
fn a_grammar_that_skips_no_spaces_gets_none() {
    ll1::grammar! {
        skip r"\n";
        token Name = r"[a-z]+";
        Call -> Name "(" Name* % "," ")" ;
    }
    assert_formats(GRAMMAR, "f(a,b,\n\n\n\nc)", "f(a,b,\n\nc)\n");
}

#[test]
fn skipped_punctuation_and_comments_in_one_skip_are_told_apart() {
    ll1::grammar! {
        skip r"([\s,]|#.*)+";
        token Name = r"[a-z]+";
        Set -> "{" (Name Set?)* "}" ;
    }
    assert_formats(
        GRAMMAR,
        "{a ,b{\n# one\n      # two\nc ,\n}}",
        "{ a, b {\n    # one\n    # two\n    c,\n} }\n",
    );
}
