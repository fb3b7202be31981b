//! `#[format(...)]` before a symbol overrides the defaults.

use crate::assert_formats;

ll1::grammar! {
    skip r"\s+|#.*";
    token Name = r"[a-z]+";
    File -> Item* ;
    Item -> "set" Name #[format(tight_before, tight_after)] "=" Name ";"
          | "into" Name #[format(spaced)] columns:("(" Name* % "," ")") ";"
          | #[format(spaced)] "-" Name
          | "module" Name "{" #[format(flat)] Item* "}"
          | "[" Name "]" #[format(indent)] Pair* ";"
          | "enum" "{" #[format(lines)] Name* %% "," "}"
          | "keys" #[ll1(format(lines))] Keys ";"
          | "table" #[format(verbatim)] Row+ ";" ;
    Pair -> Name "=" Name ;
    Keys -> Name+ % "," ;
    Row -> "|" Name+ ;
}

#[test]
fn spaces() {
    assert_formats(GRAMMAR, "set a = b ;", "set a=b;\n");
    assert_formats(GRAMMAR, "into t(a,b) ;", "into t (a, b);\n");
    assert_formats(GRAMMAR, "-a", "- a\n");
}

#[test]
fn indentation() {
    assert_formats(GRAMMAR, "module m {\n  -a\n  # b\n  }", "module m {\n- a\n# b\n}\n");
    assert_formats(GRAMMAR, "[s]\na=b\nc=\nd;", "[s]\n    a = b\n    c =\n        d;\n");
}

#[test]
fn a_line_for_each_item() {
    assert_formats(GRAMMAR, "enum{a,b,} enum{}", "enum {\n    a,\n    b,\n} enum {}\n");
    assert_formats(GRAMMAR, "keys a, # c\nb;", "keys\n    a, # c\n    b;\n");
}

#[test]
fn verbatim_text() {
    assert_formats(GRAMMAR, "table   |a   b\n        |cc  d  ;", "table |a   b\n        |cc  d;\n");
}

#[test]
fn a_hint_cannot_join_two_tokens() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Pair -> Name #[format(tight_before)] Name #[format(tight_before)] "=" Name ;
    }
    assert_formats(GRAMMAR, "a  b  =  c", "a b= c\n");
}
