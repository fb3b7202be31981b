//! What the one error of `parse` says.

use ll1::{Complaint, ErrorKind};

use crate::support::{names, refusal};

pub mod script {
    ll1::grammar! {
        skip r"\s+";
        skip r"//[^\n]*";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        #[name("a name")]
        token Name = r"[A-Za-z_]+";
        #[name("a number")]
        token Int = r"[0-9]+";
        #[name("a string")]
        token Str = r#""([^"\\\n]|\\[n"\\])*"|'[^']*'"#;

        File -> Statement* ;
        #[name("a statement")]
        Statement -> "var" Name ("=" Expr)? ";" => Var
            | "print" Expr ";" => Print
            | "return" Expr ";" => Return
            | "for" "(" ";" ";" ")" Body => For
            | "if" "(" Expr ")" Block ("else" Block)? => If
            | "while" Expr "do" Statement* "end" => While
            | Name ("=" Expr | Arguments) ";" => Simple
            | Block ;
        Body -> Name ";" => Single | Block ;
        Block -> "{" Statement* "}" ;
        Arguments -> "(" Expr* % "," ")" ;
        #[name("an expression")]
        Expr -> #[left(1)] Expr ("<" | "==" | "!=") Expr => Compare
            | #[left(2)] Expr "+" Expr => Add
            | #[left(3)] Expr ("*" | "/") Expr => Scale
            | #[prefix(4)] "!" Expr => Not
            | "(" Expr ")" => Group
            | "[" Expr* % "," "]" => List
            | "true" | Name | Int | Str ;
    }
}

#[track_caller]
fn says(text: &str, expected: &str) {
    assert_eq!(refusal(script::parse(text)), expected);
}

#[test]
fn a_rule_s_name_stands_for_its_first_tokens() {
    says("print ;", "1:7: expected an expression, found `;`");
    says("print 1 + ;", "1:11: expected an expression, found `;`");
    says("x = 1; )", "1:8: expected a statement or end of input, found `)`");
    let error = script::parse("print ;").unwrap_err();
    assert_eq!(names(error.expected()), "Name ( ! [ true Int Str");
}

#[test]
fn what_is_required_comes_before_operators() {
    says("print 1 2;", "1:9: expected `;` or an operator, found `2`");
    says("f(1 2);", "1:5: expected `)`, `,` or an operator, found `2`");
    says("f(;);", "1:3: expected `)` or an expression, found `;`");
}

#[test]
fn a_name_is_used_only_where_its_rule_can_start() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        S -> "let" Name ":" Type ;
        #[name("a type")] Type -> Name ;
    }
    assert_eq!(refusal(parse("let :")), "1:5: expected Name, found `:`");
    assert_eq!(refusal(parse("let a: :")), "1:8: expected a type, found `:`");
}

#[test]
fn names_work_in_a_ladder_of_rules_and_through_rewrite_and_lookahead() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        #[lookahead(2)] S -> "<" Field ">" => One | "<" "?" => Other ;
        #[rewrite] Field -> Name "=" Sum => Named | Sum ;
        #[name("a sum")] Sum -> Product (("+" | "-") Product)* ;
        Product -> Atom ("*" Atom)* ;
        Atom -> Name | "0" ;
    }
    assert_eq!(parse("< =").unwrap_err().message(), "expected a sum or `?`, found `=`");
    assert_eq!(parse("< 0 0").unwrap_err().message(), "expected `>` or an operator, found `0`");
}

#[test]
fn a_similar_keyword_is_named() {
    let hint = "(did you mean `return` for `retrun` at 1:1?)";
    says("retrun total;", &format!("1:8: expected `=` or `(`, found `total` {hint}"));
    let hint = "(did you mean `if` for `If` at 1:1?)";
    says("If (a + b) { }", &format!("1:12: expected `;`, found `{{` {hint}"));
    says("while a od end", "1:9: expected `do` or an operator, found `od` (did you mean `do`?)");
    says("far x;", "1:5: expected `=` or `(`, found `x` (did you mean `var` for `far` at 1:1?)");
    // As a keyword it would not parse either.
    says("far 1;", "1:5: expected `=` or `(`, found `1`");
}

#[test]
fn another_language_s_sign_is_named() {
    says("if (a = b) { }", "1:7: expected `)` or an operator, found `=` (did you mean `==`?)");
    assert!(
        refusal(script::parse("print a <> b;")).ends_with("(did you mean `!=` for `<>` at 1:9?)")
    );
}

#[test]
fn a_word_that_is_no_token_is_shown_whole() {
    ll1::grammar! { Value -> "true" | "[" Value "]" ; }
    let error = parse("[ture]").unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::InvalidToken, 1));
    let shown = "1:2: expected `true` or `[`, found `ture` (did you mean `true`?)";
    assert_eq!(error.to_string(), shown);
}

#[test]
fn an_opener_that_is_never_closed_is_named() {
    let at_end = "expected `]`, `,` or an operator, found end of input";
    says("f(1, [2", &format!("1:8: {at_end}; the `[` at 1:6 is never closed"));
    let mismatch = "expected `]`, `,` or an operator, found `)`";
    says("f([1);", &format!("1:5: {mismatch}; the `[` at 1:3 is still open"));
    let opener = |text: &str| script::parse(text).unwrap_err().opener().map(|span| span.start);
    assert_eq!(opener("while a do\n  f();\n"), Some(0));
    assert_eq!(opener("f(1,\n  2;\ng();"), Some(1));
    assert_eq!(opener("f(1,\n  2 3);"), None);
    assert_eq!(opener("f(a < b); print"), None);
}

#[test]
fn indentation_tells_which_opener_it_is() {
    let text = "{\n  if (a) {\n    if (b) {\n      f();\n  }\n  g();\n}\nh();\n";
    assert!(refusal(script::parse(text)).ends_with("the `{` at 3:12 is never closed"));
}

#[test]
fn an_unclosed_hole_or_string_names_its_opener() {
    ll1::grammar! {
        #![contextual]
        #[raw] token Text = r"[^{]+";
        #[raw] token Chars = r#"[^"$]+"#;
        token Name = r"[a-z]+";
        Page -> (Text | "{{" Value "}}")* ;
        Value -> Name | "\"" (Chars | "${" Value "}")* "\"" => Str ;
    }
    let cases = [
        ("Hi {{ name and more, {{ b }}.", "{{", "Hi {{ name}} and more, {{ b }}."),
        ("Hi {{ \"name }} and\nmore", "\"", "Hi {{ \"name\" }} and\nmore"),
        ("Hi {{ \"a ${ b \" }}.", "${", "Hi {{ \"a ${ b} \" }}."),
    ];
    for (text, opener, mended) in cases {
        let (first, all) = (parse(text).unwrap_err(), GRAMMAR.check(text));
        assert_eq!(all.len(), 1, "{all}");
        for error in [&first, &all[0]] {
            assert_eq!(error.opener().map(|span| &text[span]), Some(opener), "{error}");
        }
        assert_eq!(crate::repairs::repaired(text, &all), mended);
    }
}

#[test]
fn a_reserved_word_is_pointed_out_only_where_a_name_was_meant() {
    says("for (;;) var x;", "1:10: expected a name or `{`, found `var`");
    says("var end = 1;", "1:5: expected a name, found `end`, which is a reserved word");
}

#[test]
fn it_says_how_text_was_read_that_hides_another_token() {
    ll1::grammar! {
        #[name("a number")] token Int = r"-?[0-9]+";
        token Hex = r"[a-f]+";
        token Name = r"[a-z]+";
        S -> "type" Type => Type | Name ("-" | ">>") Int => Operation | "#" Hex => Colour ;
        Type -> Name ("<" Type ">")? ;
    }
    let message =
        |text| parse(text).unwrap_err().message().split_once("found ").unwrap().1.to_owned();
    let read = "`>>`, which is read as one token and not as `>` and what follows";
    assert_eq!(message("type v<v<t>>"), read);
    assert_eq!(message("x-1"), "`-1`, which is read as a number and not as `-` and what follows");
    assert_eq!(message("type face"), "`face`, which is read as Hex and not as Name");
    assert_eq!(message("type 1"), "`1`");
    says("var x == 1;", "1:7: expected `=` or `;`, found `==` (did you mean `=`?)");
}

#[test]
fn a_bad_string_or_comment_is_called_that() {
    says("print \"a;\n", "1:7: unclosed string: `\"a;`");
    says("print 'a;\n", "1:7: unclosed string: `'a;\\n`");
    says(r#"print "C:\dir";"#, r"1:7: malformed string: it cannot hold `\d`");
    says("x = 1 /* a", "1:7: the comment that `/*` opens is never closed");
    says("x = 1; /* a", "1:8: the comment that `/*` opens is never closed");
    let lost = "(is a closing quote missing from the string at 1:3?)";
    assert!(refusal(script::parse(r#"f("a, "b");"#)).ends_with(lost));
}

#[test]
fn a_skip_without_a_closer_is_no_unclosed_comment() {
    ll1::grammar! {
        skip r" ";
        skip r"\\\r?\n";
        skip r"--[ \t].*";
        token Name = r"[a-z]+";
        S -> Name+ % "-" ;
    }
    assert_eq!(refusal(parse(r"a \ b")), r"1:3: unexpected character `\`");
    assert_eq!(refusal(parse("a --b")), "1:4: expected Name, found `-`");
}

#[test]
fn scripts_are_shown_as_written_and_hidden_characters_are_not() {
    let shown = |text: &str| ll1::Error::custom(ll1::Span::default(), text).message().to_owned();
    for text in ["नमस्ते", "น้ำที่", "e\u{301}", "می\u{200c}خواهم", "❤\u{fe0f}"]
    {
        assert_eq!(shown(text), text);
    }
    let escaped = r"\u{202e}\u{2066}\u{1b}\u{9b}\n\u{200b}a\u{200d}\u{e0041}";
    assert_eq!(shown("\u{202e}\u{2066}\u{1b}\u{9b}\n\u{200b}a\u{200d}\u{e0041}"), escaped);
}

#[test]
fn an_error_is_incomplete_if_more_text_could_mend_it() {
    let is_incomplete = |text| script::parse(text).unwrap_err().is_incomplete();
    for text in ["f(1,", "{ print 1;\n", "print \"a", "print 'a\nb", "/* a\n", "print 1 /* a"] {
        assert!(is_incomplete(text), "{text}");
    }
    for text in ["f(1,;", "print \"a\n", "print 1 \"a", "print @", "}"] {
        assert!(!is_incomplete(text), "{text}");
    }
}

mod pointing {
    use super::Complaint;

    fn unescape(quoted: &str) -> Result<String, Complaint> {
        match quoted.find('\\') {
            Some(at) => Err(Complaint::at(at..at + 2, "no such escape")),
            None => Ok(quoted.into()),
        }
    }

    fn fence(_: &str, rest: &str) -> Result<usize, Complaint> {
        let length = rest.find('>').ok_or(Complaint::incomplete("no `>` closes it"))?;
        match rest[..length].find('!') {
            Some(at) => Err(Complaint::at(at..at + 1, "no shouting")),
            None => Ok(length + 1),
        }
    }

    ll1::grammar! {
        token Str: String = r#""[^"]*""# => unescape;
        token Fenced = "<" scan fence;
        token Int = r"[0-9]+";
        S: () -> Str => { } | Fenced => { } | low:Int ".." high:Int =>? {
            if low.text().parse::<u8>()? > high.text().parse()? {
                return Err(Complaint::at(high.span(), "too low"));
            }
            if low.text() == "0" { Err("zero") } else { Ok(()) }
        } ;
    }
}

#[test]
fn the_user_s_code_can_point_at_a_part() {
    let seen = |text| {
        let error = pointing::parse(text).unwrap_err();
        (error.kind(), error.span().range(), error.is_incomplete())
    };
    assert_eq!(seen(r#" "ab\qc""#), (ErrorKind::InvalidValue, 4..6, false));
    assert_eq!(seen(r#" "a\é""#), (ErrorKind::InvalidValue, 3..4, false));
    assert_eq!(seen(" <ab!c>"), (ErrorKind::InvalidToken, 4..5, false));
    assert_eq!(seen(" <ab"), (ErrorKind::InvalidToken, 1..4, true));
    assert_eq!(seen("1 <ab"), (ErrorKind::InvalidToken, 2..5, false));
    assert_eq!(seen("9 .. 1"), (ErrorKind::Action, 5..6, false));
    assert_eq!(seen("0 .. 1"), (ErrorKind::Action, 0..6, false));
    assert_eq!(seen("999..1"), (ErrorKind::Action, 0..6, false));
}

const LOST_BRACE: &str = "if (a) {\n  f();\ng();\nh();\ni();\nj();\nk();\n";

#[cfg(feature = "render")]
#[test]
fn render_labels_the_opener_and_the_repair() {
    let rendered = script::GRAMMAR.check(LOST_BRACE)[0].render("in.txt", LOST_BRACE);
    assert_eq!(
        rendered,
        "\
error: expected `}` or a statement, found end of input
 --> in.txt:8:1
  |
1 | if (a) {
  |        - the `{` is never closed
2 |   f();
  |       - insert `}`
...
8 |  
  | ^"
    );
}

#[cfg(feature = "miette")]
#[test]
fn miette_labels_the_places_and_words_the_repair_once() {
    let error = script::GRAMMAR.check(LOST_BRACE)[0].clone();
    let labels: Vec<_> =
        miette::Diagnostic::labels(&error).unwrap().map(|it| it.offset()).collect();
    assert_eq!(labels, [LOST_BRACE.len(), 7, 15, LOST_BRACE.len() - 1]);
    let (report, mut shown) =
        (miette::Report::new(error).with_source_code(LOST_BRACE), String::new());
    miette::NarratableReportHandler::new().render_report(&mut shown, report.as_ref()).unwrap();
    assert_eq!(shown.matches("insert `}`").count(), 1, "{shown}");
    assert!(report.help().is_some());
}

/// miette draws only the labels that start inside the text.
#[cfg(feature = "miette")]
#[test]
fn miette_has_a_label_to_draw_for_a_place_at_the_end_of_input() {
    ll1::grammar! { token Text = r#""[^"]*""#; S -> "é" Text ";"? ; }
    let drawn = |error: &ll1::Error, text: &str| -> Vec<String> {
        let labels = miette::Diagnostic::labels(error).unwrap();
        let labels = labels.filter(|label| label.offset() < text.len());
        labels.map(|it| format!("{}+{} {}", it.offset(), it.len(), it.label().unwrap())).collect()
    };
    let of_parse = |text| drawn(&parse(text).unwrap_err(), text);
    assert_eq!(of_parse("é"), ["0+2 the input ends after this"]);
    assert_eq!(of_parse("é\n"), ["2+1 the input ends after this"]);
    assert_eq!(of_parse("é ;"), ["3+1 here"]);
    let unclosed = "é \"ab";
    assert_eq!(
        drawn(&GRAMMAR.check(unclosed)[0], unclosed),
        ["3+3 here", "5+1 the repair goes after this"]
    );
    let own = ll1::Error::custom(ll1::Span::new(2, 2), "no more").locate("ab");
    assert_eq!(drawn(&own, "ab"), ["1+1 the input ends after this"]);
}

#[test]
fn a_literal_that_hides_the_expected_pattern_is_named_with_the_cure() {
    ll1::grammar! { token DIGIT = r"[0-9]"; S -> "v" "1" ":" DIGIT+ ; }
    assert_eq!(
        parse("v1:81").unwrap_err().to_string(),
        "1:5: expected DIGIT or end of input, found `1`, which is read as the literal and not as \
         DIGIT; the grammar can allow both with `soft \"1\" as DIGIT;`"
    );
}
