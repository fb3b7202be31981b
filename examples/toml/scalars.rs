//! The values of strings and numbers. The patterns have checked their form.

use std::borrow::Cow;
use std::num::ParseIntError;

pub fn literal(quoted: &str) -> String {
    quoted[1..quoted.len() - 1].into()
}

pub fn long_literal(quoted: &str) -> String {
    inside_triple_quotes(quoted).into()
}

pub fn basic(quoted: &str) -> Result<String, &'static str> {
    unescape(&quoted[1..quoted.len() - 1])
}

pub fn long_basic(quoted: &str) -> Result<String, &'static str> {
    unescape(inside_triple_quotes(quoted))
}

/// A line break right after the opening quotes is no part of the string.
fn inside_triple_quotes(quoted: &str) -> &str {
    let inside = &quoted[3..quoted.len() - 3];
    after_line_break(inside).unwrap_or(inside)
}

fn after_line_break(text: &str) -> Option<&str> {
    text.strip_prefix('\n').or_else(|| text.strip_prefix("\r\n"))
}

fn unescape(mut rest: &str) -> Result<String, &'static str> {
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escaped)) = rest.split_once('\\') {
        text.push_str(plain);
        rest = match after_line_break(escaped.trim_start_matches([' ', '\t'])) {
            Some(next_line) => next_line.trim_start_matches([' ', '\t', '\r', '\n']),
            None => {
                let (character, length) = escape(escaped)?;
                text.push(character);
                &escaped[length..]
            }
        };
    }
    Ok(text + rest)
}

/// The character that the text after a backslash stands for, and how much of the text that takes.
fn escape(escaped: &str) -> Result<(char, usize), &'static str> {
    let unicode = |count: usize| {
        let digits = escaped.get(1..=count).filter(|it| it.bytes().all(|b| b.is_ascii_hexdigit()));
        let code = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        let code = code.ok_or("`\\u` needs four hexadecimal digits, and `\\U` eight")?;
        Ok((char::from_u32(code).ok_or("the escape is no Unicode scalar value")?, 1 + count))
    };
    let character = match escaped.chars().next() {
        Some(same @ ('"' | '\\')) => same,
        Some('b') => '\u{8}',
        Some('t') => '\t',
        Some('n') => '\n',
        Some('f') => '\u{c}',
        Some('r') => '\r',
        Some('u') => return unicode(4),
        Some('U') => return unicode(8),
        _ => return Err("unknown escape"),
    };
    Ok((character, 1))
}

pub fn integer(text: &str) -> Result<i64, ParseIntError> {
    let digits = without_underscores(text);
    match digits.split_at_checked(2) {
        Some(("0x", digits)) => i64::from_str_radix(digits, 16),
        Some(("0o", digits)) => i64::from_str_radix(digits, 8),
        Some(("0b", digits)) => i64::from_str_radix(digits, 2),
        _ => digits.parse(),
    }
}

/// `FromStr` alone would read `1e999` as infinity.
pub fn float(text: &str) -> Result<f64, &'static str> {
    let is_meant = |number: &f64| !number.is_infinite() || text.ends_with("inf");
    without_underscores(text).parse().ok().filter(is_meant).ok_or("too large for an `f64`")
}

fn without_underscores(text: &str) -> Cow<'_, str> {
    if text.contains('_') { text.replace('_', "").into() } else { text.into() }
}
