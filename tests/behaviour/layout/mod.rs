//! `layout`: line breaks and indentation as tokens.

mod completion;
mod repairs;
mod with_context;

use ll1::inspect::SyntaxKind;
use ll1::{ErrorKind, Recovery};

use crate::contextual::assert_lossless;
use crate::support::refusal;

ll1::grammar! {
    layout Newline Indent Dedent except "(" ")" "[" "]";
    token Name = r"[a-z]+";
    token Str = r#""[^"]*""#;
    skip r"[ \t]+|#.*|\\\r?\n|/\*[^*]*\*/";

    File -> body:Statement* ;
    #[recover]
    Statement -> "if" test:Expr ":" Newline Indent body:Statement+ Dedent otherwise:Else? => If
               | name:Name "=" value:Expr Newline => Assign ;
    Else -> "else" ":" Newline Indent body:Statement+ Dedent ;
    Expr -> #[left(1)] Expr "+" Expr => Add | Name | Str
          | "(" Expr ")" => Group | "[" items:Expr* %% "," "]" => List ;
}

fn outline(body: &[Statement]) -> String {
    let one = |statement: &Statement| match statement {
        Statement::If { body, otherwise, .. } => {
            let otherwise = otherwise.iter().map(|it| format!("else({})", outline(&it.body)));
            format!("if({}){}", outline(body), otherwise.collect::<String>())
        }
        Statement::Assign { name, .. } => name.to_string(),
        Statement::Error(_) => "?".into(),
    };
    body.iter().map(one).collect::<Vec<_>>().join(" ")
}

/// The outline of a text that both engines accept, with either kind of line break.
#[track_caller]
fn read(text: &str) -> String {
    let [unix, windows] = [text.into(), text.replace('\n', "\r\n")].map(|text: String| {
        assert_eq!(GRAMMAR.check(&text).to_string(), "");
        assert_lossless(GRAMMAR, &text);
        outline(&parse(&text).unwrap().body)
    });
    assert_eq!(unix, windows);
    unix
}

#[test]
fn blocks_nest_by_spaces_or_tabs() {
    let text = "if a:\n  b = x\n  if c:\n  \td = x\nelse:\n\te = x\nf = x\n";
    assert_eq!(read(text), "if(b if(d))else(e) f");
}

#[test]
fn the_last_line_needs_no_break_and_the_end_closes_every_block() {
    for end in ["", "\n", "  ", " # note", "\n\n   ", "\n # note"] {
        assert_eq!(read(&format!("\u{feff}if a:\n if b:\n  c = x{end}")), "if(if(c))");
    }
    assert_eq!([read(""), read("\n \n"), read("  # note")], ["", "", ""]);
}

#[test]
fn lines_without_tokens_do_not_count() {
    let text = "\n # a\nif a: # b\n\n# c\n    b = x\n \t \n        # d\n    c = x\n";
    assert_eq!(read(text), "if(b c)");
}

#[test]
fn breaks_in_brackets_tokens_and_skips_do_not_count() {
    let text = "if a:\n  b = [(x\n+ y),\n\n      z, # w\n]\n  c = \"\nq\" \\\n+ r /*\n*/ + s\n  /*\n*/ d = x";
    assert_eq!(read(text), "if(b c d)");
}

#[test]
fn a_block_ends_with_its_last_line() {
    let text = "if a:\n  b = x\n\n# about c\nc = x";
    assert_eq!(&text[parse(text).unwrap().body[0].span()], "if a:\n  b = x\n");
    let tree = GRAMMAR.syntax_tree(text);
    let trivia = tree.root().children().filter(|node| node.kind() == SyntaxKind::Trivia);
    assert_eq!(trivia.map(|node| node.text()).collect::<Vec<_>>(), ["\n", "# about c", "\n"]);
}

#[test]
fn an_indentation_is_one_piece_of_trivia() {
    let tree = GRAMMAR.syntax_tree("if a:\n \t  b=x\n \t  c=x");
    let trivia = tree.leaves().filter(|leaf| leaf.kind() == SyntaxKind::Trivia);
    assert_eq!(trivia.map(|leaf| leaf.text()).collect::<Vec<_>>(), [" ", " \t  "]);
}

#[test]
fn a_wrong_indentation_names_the_open_levels() {
    assert_eq!(
        refusal(parse("if a:\n    if b:\n        c = x\n      d = x")),
        "4:1: an indentation of 6 spaces matches no open level: 0, 4 or 8 spaces"
    );
    assert_eq!(
        refusal(parse("if a:\n\tb = x\n        c = x")),
        "3:1: an indentation of 8 spaces mixes tabs and spaces differently from the open levels: \
         0 or 1 tab"
    );
}

#[test]
fn input_that_stops_short_is_an_unexpected_end() {
    for text in ["if a:", "if a:\n if b:\n", "a = (b\n", "if a:\n b = [c,\n", "a = b +"] {
        assert_eq!(parse(text).unwrap_err().kind(), ErrorKind::UnexpectedEnd, "{text:?}");
    }
}

#[test]
fn one_slip_is_one_error_and_the_rest_is_kept() {
    for (text, kept) in [
        ("if a:\n    b = x\n   c = x\n   d = x\n    e = x\nf = x", "if(b c d e) f"),
        ("if a:\n    b = x\n else:\n    c = x\nd = x", "if(b)else(c) d"),
        ("a = x\n  b = x\n  c = x\nd = x", "a b c d"),
        ("if a:\nb = x\nc = x\nif d:\n e = x", "? b c if(e)"),
        ("if a\n  b = x\nc = x", "if(b) c"),
        ("if a:\n  b = (x + y\n  c = x\nd = x", "if(b c) d"),
        ("if a:\n  b = x + y)\n  c = x\nd = x", "if(b c) d"),
        ("if a:\n  b = x c = x\n  d = x\ne = x", "if(b c d) e"),
        ("if a:\n  b = = = x\n  c = x\nd = x", "if(b c) d"),
    ] {
        let recovered = parser().recover(text);
        assert_eq!(recovered.errors.len(), 1, "{text:?}: {:?}", recovered.errors);
        assert_eq!(outline(&recovered.tree.unwrap().body), kept, "{text:?}");
    }
}

/// Whatever recovery makes of the damage, the parser and the lexer agree on the blocks after it.
#[test]
fn recovery_keeps_indents_and_dedents_paired() {
    const PARTS: [&str; 10] =
        ["if a:\n", "else:\n", "b = x\n", "\n", " ", "  ", "\t", ":", "b", "="];
    let mut random = fastrand::Rng::with_seed(14);
    for _ in 0..300 {
        let damage: String = (0..random.usize(1..14)).map(|_| PARTS[random.usize(..10)]).collect();
        let text = format!("{damage}\ny = x\nz = x\nif p:\n q = x\nr = x\n");
        let errors = GRAMMAR.check(&text);
        let is_in_damage = |error: &ll1::Error| error.span().start < damage.len() + 13;
        assert!(errors.iter().all(is_in_damage), "{text:?}: {errors}");
        assert_lossless(GRAMMAR, &text);
        assert_lossless(GRAMMAR.recovery(Recovery::Panic), &text);
    }
}

#[test]
fn statements_can_be_read_one_at_a_time() {
    mod one {
        ll1::grammar! {
            layout Newline Indent Dedent;
            #[lookahead(3)]
            Item -> "a" Newline Indent Item+ Dedent => Block | "a" Newline => Line ;
        }
    }
    let items: Vec<_> = one::parser().each("a\n a\n  a\na\na").map(Result::unwrap).collect();
    assert!(matches!(items[..], [one::Item::Block(..), one::Item::Line(..), one::Item::Line(..)]));
}

mod other_white_space {
    use crate::support::{refusal, shape};

    ll1::grammar! {
        layout Newline Indent Dedent;
        token N = r"[a-z]+";
        F -> lines:S* ;
        S -> words:N+ Newline (Indent S+ Dedent)? ;
    }

    #[test]
    fn the_indentation_starts_after_a_form_feed() {
        let words = |text: &str| shape(GRAMMAR, text).replace(char::is_whitespace, "");
        for before in ["\x0C", "\x0B", "\r", "\x0C\x0C"] {
            let text = format!("a\n  b\n{before}  c\n");
            assert_eq!(parse(&text).unwrap().lines.len(), 1, "{text:?}");
            assert_eq!(words(&text), words("a\n  b\n  c\n"), "{text:?}");
        }
    }

    #[test]
    fn a_carriage_return_alone_between_two_tokens_is_an_error() {
        assert_eq!(
            refusal(parse("a\r  b\rc\r")),
            "1:2: a carriage return (CR) alone ends no line: use LF or CRLF"
        );
        for text in ["a\r\nb\r\n", "a\r\r\nb", "a b\r", "\ra"] {
            assert!(parse(text).is_ok(), "{text:?}");
        }
    }
}
