//! The lexer does not recurse.

use super::on_small_stack;

ll1::grammar! {
    skip r"\s+";
    skip r"//.*";
    token Str = r#""([^"\\]|\\.)*""#;
    File -> strings:Str* ;
}

#[test]
fn a_huge_string_is_one_token() {
    on_small_stack(|| {
        let text = format!("\"{}\"", "é\\n\\\"éa\\é".repeat(10_000_000 / 12));
        assert_eq!(parse(&text).unwrap().strings[0].text().len(), text.len());
    });
}

#[test]
fn a_million_comment_lines_are_skipped() {
    on_small_stack(|| {
        let text = "// x\n".repeat(1_000_000) + "\"\"";
        assert_eq!(parse(&text).unwrap().strings[0].span().start, text.len() - 2);
    });
}
