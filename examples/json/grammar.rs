//! JSON as RFC 8259 defines it, read by actions into a type of our own.

use std::str::Chars;

use ll1::Complaint;

/// An object keeps its members in the order written, repeated names included.
#[derive(Clone, Debug, PartialEq)]
pub enum Json {
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

ll1::grammar! {
    skip r"[ \t\r\n]+";
    #[name("a number")]
    token Number: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => finite;
    #[name("a string")]
    token Text: String = r#""([^"\\\x00-\x1F]|\\[^\x00-\x1F])*""# => unescape;

    #[name("a value")]
    Value: Json -> "null"                                  => { Json::Null }
                 | "true"                                  => { Json::Bool(true) }
                 | "false"                                 => { Json::Bool(false) }
                 | number:Number                           => { Json::Number(number) }
                 | text:Text                               => { Json::String(text) }
                 | "[" items:Value* % "," "]"              => { Json::Array(items) }
                 | "{" members:(Text ":" Value)* % "," "}" => { Json::Object(members) } ;
}

/// `FromStr` alone would read `1e999` as infinity.
fn finite(digits: &str) -> Result<f64, &'static str> {
    digits.parse().ok().filter(|number: &f64| number.is_finite()).ok_or("too large for an `f64`")
}

fn unescape(quoted: &str) -> Result<String, Complaint> {
    let mut chars = quoted[1..quoted.len() - 1].chars();
    let mut text = String::with_capacity(quoted.len() - 2);
    while let Some(c) = chars.next() {
        let offset = quoted.len() - chars.as_str().len() - 2;
        let at_escape = |why| Complaint::at(offset..offset + 2, why);
        text.push(if c == '\\' { escape(&mut chars).map_err(at_escape)? } else { c });
    }
    Ok(text)
}

fn escape(chars: &mut Chars) -> Result<char, &'static str> {
    match chars.next() {
        Some(c @ ('"' | '\\' | '/')) => Ok(c),
        Some('b') => Ok('\u{8}'),
        Some('f') => Ok('\u{c}'),
        Some('n') => Ok('\n'),
        Some('r') => Ok('\r'),
        Some('t') => Ok('\t'),
        Some('u') => {
            let first = code_unit(chars).ok_or("`\\u` needs four hexadecimal digits")?;
            let character = char::from_u32(first.into()).or_else(|| surrogate_pair(first, chars));
            character.ok_or("half of a surrogate pair")
        }
        _ => Err("unknown escape"),
    }
}

fn surrogate_pair(first: u16, chars: &mut Chars) -> Option<char> {
    *chars = chars.as_str().strip_prefix("\\u")?.chars();
    char::decode_utf16([first, code_unit(chars)?]).next()?.ok()
}

fn code_unit(chars: &mut Chars) -> Option<u16> {
    (0..4).try_fold(0, |unit, _| Some(unit * 16 + chars.next()?.to_digit(16)? as u16))
}
