//! Where a line that is too long is broken.

use crate::{assert_formats, lines};

ll1::grammar! {
    #![format(indent = 2, width = 24)]
    skip r"\s+|//.*";
    token Name = r"\w+";
    File -> Stmt* ;
    Stmt -> "while" Expr "do" Stmt* "end" | "use" Name+ % "," ";" | Expr ";" ;
    Expr -> #[left(1)] Expr "or" Expr => Or
          | #[left(2)] Expr "+" Expr => Sum
          | #[postfix(3)] Expr "(" Expr* % "," ")" => Call
          | "[" Expr* % "," "]" => List
          | Name ;
}

#[track_caller]
fn assert_wraps(text: &str, expected: &str) {
    assert_formats(GRAMMAR, text, &lines(expected));
}

#[test]
fn a_line_of_exactly_the_width_stays() {
    assert_wraps("call(first, second, xy);", "call(first, second, xy);\n");
    assert_wraps("call(first, second, xyz);", "call(\n  first,\n  second,\n  xyz\n);\n");
    assert_wraps("call(éééééééééé, ééééé);", "call(éééééééééé, ééééé);\n");
    assert_wraps("call(中中中中中, 中中中);", "call(\n  中中中中中,\n  中中中\n);\n");
}

#[test]
fn the_outermost_list_breaks_first() {
    assert_wraps(
        "outer(inner(a, b), another(first, second, third));",
        "
        outer(
          inner(a, b),
          another(
            first,
            second,
            third
          )
        );
        ",
    );
    assert_wraps("use first, second, thirdly, x;", "use first, second,\n  thirdly, x;\n");
}

#[test]
fn the_loosest_operator_breaks_first() {
    assert_wraps(
        "one + two or f(a, b) or three + x;",
        "one + two\n  or f(a, b)\n  or three + x;\n",
    );
}

#[test]
fn a_body_breaks_before_its_heading() {
    assert_wraps("while a or b do f(a); g(b); end", "while a or b do\n  f(a);\n  g(b);\nend\n");
}

#[test]
fn a_lone_list_in_a_call_shares_its_lines() {
    assert_wraps("call([first, second, third]);", "call([\n  first,\n  second,\n  third\n]);\n");
}

#[test]
fn rows_stay_rows() {
    assert_wraps(
        "[aaaa, bbbb, cccc, dddd, e,\nf, g];",
        "[aaaa, bbbb, cccc, dddd,\n  e,\n  f, g];\n",
    );
    assert_wraps(
        "[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];",
        "[\n  1, 2, 3, 4, 5, 6, 7,\n  8, 9, 10, 11\n];\n",
    );
}

#[test]
fn what_no_break_can_shorten_is_left() {
    let (name, comment) = ("n".repeat(30), "// a comment that is far too long");
    for text in [format!("f({name});\n"), format!("f(a, b); {comment}\n")] {
        assert_wraps(&text, &text);
    }
}

#[test]
fn where_a_line_break_would_end_the_statement_it_goes_after_the_operator() {
    ll1::grammar! {
        #![contextual]
        #![format(width = 12)]
        token Name = r"[a-z]+";
        File -> Sum+ %% "\n" ;
        Sum -> Name ("+" Name)* ;
    }
    assert_formats(GRAMMAR, "first+second+third\nx\n", "first +\n    second +\n    third\nx\n");
}
