//! TOML 1.0. The same text is a key before `=` and a number, a date or `true` after it, and `[[`
//! opens a header on its own line and two arrays in a value. The place tells them apart.

use super::datetime::DateTime;
use super::document::{Document, Table, Value};
use super::scalars::{basic, float, integer, literal, long_basic, long_literal};

ll1::grammar! {
    #![contextual]
    #![state(Document)]
    skip r"[ \t]+";
    skip r"#[^\x00-\x08\x0A-\x1F\x7F]*";
    #[name("end of line")]
    token Newline = r"\r?\n";
    #[name("a key")]
    token Bare: String = r"[A-Za-z0-9_-]+";
    soft "true" "false" as Bare;

    #[name("a string")]
    token Basic: String = r#""([^"\\\x00-\x08\x0A-\x1F\x7F]|\\[^\x00-\x1F])*""# => basic;
    #[name("a literal string")]
    token Literal: String = r"'[^'\x00-\x08\x0A-\x1F\x7F]*'" => literal;
    #[name("a multi-line string")]
    token LongBasic: String = r#"(?x) """
        ("{0,2} ([^"\\\x00-\x08\x0B-\x1F\x7F] | \\?\r\n | \\[^\r]))* "{3,5}"# => long_basic;
    #[name("a multi-line literal string")]
    token LongLiteral: String = r"(?x) '''
        ('{0,2} ([^'\x00-\x08\x0B-\x1F\x7F] | \r\n))* '{3,5}" => long_literal;

    #[name("an integer")]
    token Integer: i64 = r"(?x) [+-]? (0 | [1-9](_?[0-9])*)
        | 0x [0-9A-Fa-f](_?[0-9A-Fa-f])* | 0o [0-7](_?[0-7])* | 0b [01](_?[01])*" => integer;
    // Where it matches an integer, that wins by coming first.
    #[name("a float")]
    token Float: f64 = r"(?x) [+-]? (inf | nan
        | (0 | [1-9](_?[0-9])*) (\. [0-9](_?[0-9])*)? ([eE] [+-]? [0-9](_?[0-9])*)?)" => float;
    #[name("a date or time")]
    token Moment: DateTime = r"(?x) [0-9]{2}:[0-9]{2}:[0-9]{2} (\.[0-9]+)?
        | [0-9]{4}-[0-9]{2}-[0-9]{2}
          ([Tt\x20] [0-9]{2}:[0-9]{2}:[0-9]{2} (\.[0-9]+)? ([Zz] | [+-][0-9]{2}:[0-9]{2})?)?";

    File: () -> Line (Newline Line)* => {} ;
    Line: () -> key:Key "=" value:Item =>? { state.set(key, value) }
              | "[" key:Key "]"        =>? { state.open_table(key) }
              | "[[" key:Key "]]"      =>? { state.open_array_table(key) }
              |                        => {} ;

    #[name("a key")]
    Key: Vec<String> -> parts:Part+ % "." => { parts } ;
    #[name("a key")]
    Part: String -> Bare | Basic | Literal ;

    #[name("a value")]
    Item: Value -> text:Text      => { Value::String(text) }
                 | number:Integer => { Value::Integer(number) }
                 | number:Float   => { Value::Float(number) }
                 | moment:Moment  => { Value::DateTime(moment) }
                 | "true"         => { Value::Boolean(true) }
                 | "false"        => { Value::Boolean(false) }
                 | "[" Newline* items:Element* %% ("," Newline*) "]" => { Value::Array(items) }
                 | "{" pairs:(Key "=" Item)* % "," "}" =>? { Table::inline(pairs).map(Value::Table) } ;
    Text: String -> Basic | Literal | LongBasic | LongLiteral ;
    Element: Value -> item:Item Newline* => { item } ;
}

/// The root table of a document.
pub fn read(text: &str) -> Result<Table, ll1::Error> {
    // With the limit on dotted keys, this bounds the depth of a `Value`, which drops recursively.
    const DEEPEST_NESTING: usize = 64;
    let mut document = Document::default();
    parser().max_depth(DEEPEST_NESTING).parse(&mut document, text)?;
    Ok(document.finish())
}
