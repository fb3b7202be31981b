//! `range`: a part of a text, with the places of the whole.

use ll1::Span;

use crate::support::{refusal, spaced};

mod sums {
    ll1::grammar! {
        token Int = r"[0-9]+";
        Sum -> terms:Term* % "+" ;
        #[recover]
        Term -> Int | "(" Sum ")" => Group ;
    }
}

mod blocks {
    ll1::grammar! {
        layout Newline Indent Dedent;
        token Name = r"[a-z]+";
        Block -> items:Item* ;
        Item -> Name Newline (Indent Block Dedent)? ;
    }
}

const PAGE: &str = "é text\nsay `1 + (2)` or `3 + + 4` ``";

#[test]
fn spans_are_those_of_the_whole_text() {
    let sum = sums::parser().range(13..20).parse(PAGE).unwrap();
    assert_eq!(spaced(sum.terms.iter().map(|term| &PAGE[term.span()])), "1 (2)");
    assert_eq!(sums::parser().range(36..36).parse(PAGE).unwrap().span, Span::new(36, 36));
}

#[test]
fn the_input_ends_with_the_range_even_inside_a_token() {
    let sum = sums::parser().range(1..=2).parse("12345").unwrap();
    assert_eq!(sum.terms[0].span(), Span::new(1, 3));
    assert!(sums::parser().range(13..19).parse(PAGE).unwrap_err().is_incomplete());
}

#[test]
fn errors_have_the_lines_and_columns_of_the_whole_text() {
    let parser = sums::parser().range(26..33);
    assert_eq!(refusal(parser.parse(PAGE)), "2:23: expected Int or `(`, found `+`");
    let recovered = parser.recover(PAGE);
    assert_eq!(recovered.tree.unwrap().terms.len(), 2);
    assert_eq!(recovered.errors, &sums::GRAMMAR.range(26..33).check(PAGE)[..]);
    assert_eq!(recovered.errors[0].span(), Span::new(30, 31));
}

#[test]
fn a_prefix_can_start_anywhere() {
    assert_eq!(sums::parser().range(13..).prefix(PAGE).unwrap().1, 20);
    let each = sums::parser().range(2..5).each("x 1 2 y").map(|sum| sum.unwrap().span.start);
    assert_eq!(spaced(each), "2 4");
}

#[test]
fn the_grammar_reads_the_same_part() {
    let grammar = sums::GRAMMAR.range(13..20);
    let tree = grammar.syntax_tree(PAGE);
    assert_eq!(tree.root().span(), Span::new(13, 20));
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), "1 + (2)");
    assert_eq!(grammar.trace(PAGE).to_string(), sums::GRAMMAR.trace("1 + (2)").to_string());
    assert_eq!(grammar.expected_at(PAGE, 17).to_string(), "{ Int, ( }");
    assert_eq!(grammar.expected_at(PAGE, 0).to_string(), "{ Int, (, $ }");
}

#[test]
fn under_layout_a_line_starts_with_the_range() {
    let text = "  <<a\n  b\nc>>";
    assert_eq!(blocks::parser().range(4..11).parse(text).unwrap().items.len(), 2);
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn a_range_that_does_not_fit_is_cut_to_the_text() {
    let span = |range| sums::GRAMMAR.range(range).syntax_tree("é12").root().span().range();
    assert_eq!([span(2..99), span(9..99), span(1..3), span(3..2)], [2..4, 4..4, 0..3, 3..3]);
    assert!(sums::parser().range(2..=usize::MAX).parse("é12").is_ok());
}
