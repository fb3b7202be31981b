//! Repairs of indentation, and the text of repairs where lines matter.

use super::with_context::{just, recipes};
use super::{GRAMMAR, outline, parser};
use crate::contextual::assert_lossless;

/// The text with every replacement, if each error has one.
fn mended(grammar: ll1::Grammar, text: &str) -> Option<String> {
    let mut mended = String::from(text);
    for error in grammar.check(text).iter().rev() {
        mended.replace_range(error.repair()?.span().range(), error.replacement()?);
    }
    Some(mended)
}

#[test]
fn lines_get_the_indentation_of_the_level_that_recovery_took() {
    for (text, advice, whole) in [
        ("if a:\n    B\n\tB\n\tB\nB", "of 2 lines to 4 spaces", "if a:\n    B\n    B\n    B\nB"),
        ("if a:\n  B\n    B\n", "change the indentation to 2 spaces", "if a:\n  B\n  B\n"),
        ("if a:\n\tB\n    B\n\tB", "change the indentation to 1 tab", "if a:\n\tB\n\tB\n\tB"),
        ("B\n  B\n\n# c\n  B\nB", "remove the indentation of 2 lines", "B\nB\n\n# c\nB\nB"),
        ("if a:\n    B\n   else:\n     B", "remove the", "if a:\n    B\nelse:\n  B"),
        ("if a:\n  if b:\n\tB\nB", "to 4 spaces", "if a:\n  if b:\n    B\nB"),
        ("B\n b = \"\n q\"\n B", "of 2 lines", "B\nb = \"\n q\"\nB"),
        ("if a:\n  B\n  @ B", "delete `@`", "if a:\n  B\n  B"),
    ] {
        let [text, whole] = [text, whole].map(|it| it.replace('B', "b = x"));
        let recovered = parser().recover(&text);
        let errors = &recovered.errors;
        assert!(matches!(&errors[..], [it] if it.to_string().contains(advice)), "{errors:?}");
        assert_eq!(mended(GRAMMAR, &text).unwrap(), whole);
        let meant = parser().parse(&whole).unwrap();
        assert_eq!(outline(&recovered.tree.unwrap().body), outline(&meant.body), "{text:?}");
    }
}

#[test]
fn text_at_a_wrong_indentation_is_one_error_and_stays_in_its_block() {
    for text in ["a:\n    x\n  y\n  z\nb:", "a:\n    x\n y\n z\nb:", "a:\n  x\n    y\n  z\nb:"] {
        let recovered = recipes::parser().recover(text);
        assert_eq!(recovered.errors.len(), 1, "{:?}", recovered.errors);
        assert_eq!(recovered.tree.unwrap(), "a(x,y,z)b()");
    }
}

#[test]
fn a_wrong_indentation_that_comes_again_is_an_error_again() {
    let text = "if a:\n    b = x\n\tc = x\n    d = x\n\te = x\n";
    assert_eq!(GRAMMAR.check(text).iter().map(ll1::Error::line).collect::<Vec<_>>(), [3, 5]);
}

#[test]
fn an_edit_that_the_text_would_not_follow_has_no_replacement() {
    assert_eq!(mended(GRAMMAR, "a = b +\n  c").unwrap(), "a = b +  c");
    let errors = GRAMMAR.check("a = b + # note\n  c");
    assert!(matches!(errors[0].repair(), Some(ll1::Repair::Delete(_))));
    assert_eq!(errors[0].replacement(), None);
}

#[test]
fn an_unclosed_hole_is_closed_before_text_that_is_no_code() {
    for (line, whole) in [
        (r#"echo "{{ v" > it's.txt"#, r#"echo "{{ v}}" > it's.txt"#),
        ("cc {{ v -o {{ w }}", "cc {{ v}} -o {{ w }}"),
        ("cc {{ v } -o", "cc {{ v }} -o"),
    ] {
        let text = format!("a:\n  {line}\n");
        assert_eq!(mended(just::GRAMMAR, &text).unwrap(), format!("a:\n  {whole}\n"));
        assert_eq!(just::GRAMMAR.check(&text)[0].opener().map(|span| &text[span]), Some("{{"));
    }
    assert_eq!(mended(just::GRAMMAR, "a:\n  {{ v ? }}").unwrap(), "a:\n  {{ v  }}");
}

#[test]
fn the_text_with_all_replacements_parses() {
    const BLANKS: [&str; 8] = ["", "", " ", "  ", "  ", "    ", "\t", "      "];
    let cases: [(_, &[&str]); 3] = [
        (GRAMMAR, &["if a:", "else:", "b = x", "b = x", "b = (x", "y)", "# c", "@ b = x", "b ="]),
        (recipes::GRAMMAR, &["a:", "x y", "#c", "", "a"]),
        (just::GRAMMAR, &["a:", "mod:", "if x:", "else:", "v := w", "e {{ v", "#c", "x"]),
    ];
    let mut random = fastrand::Rng::with_seed(3);
    for (grammar, lines) in cases {
        let mut count = 0;
        for _ in 0..400 {
            let mut text = format!("{}\n", lines[0]);
            for _ in 0..random.usize(1..6) {
                text.extend([BLANKS[random.usize(..8)], lines[random.usize(..lines.len())], "\n"]);
            }
            assert_lossless(grammar, &text);
            if let Some(mended) = mended(grammar, &text).filter(|mended| *mended != text) {
                assert_eq!(grammar.check(&mended).to_string(), "", "{text:?} as {mended:?}");
                count += 1;
            }
        }
        assert!(count > 50, "only {count} texts were mended");
    }
}

#[test]
fn a_comment_that_recovery_reads_as_text_has_no_errors() {
    ll1::grammar! {
        #![contextual]
        layout Newline Indent Dedent;
        skip r"[ \t]+|#.*";
        token Name = r"[a-z]+";
        #[raw] token Text = r"[^\n{]";
        Recipe -> Name ":" Newline Indent Line+ Dedent ;
        Line -> (Text | "{" Name "}")+ Newline ;
    }
    for text in ["all:\n# see {a b}\n", "all:\n#{?}{?}\n"] {
        for recovery in [ll1::Recovery::Repair, ll1::Recovery::Panic] {
            let (errors, first) =
                (GRAMMAR.recovery(recovery).check(text), parse(text).unwrap_err());
            assert_eq!((errors.len(), errors[0].span()), (1, first.span()), "{errors}");
        }
    }
}
