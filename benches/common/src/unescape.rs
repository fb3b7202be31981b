//! The one function by which every contestant decodes a JSON string.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BadEscape;

impl fmt::Display for BadEscape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("invalid escape sequence")
    }
}

impl std::error::Error for BadEscape {}

/// Decodes a string token, given with its quotes.
// Never inlined, so that all contestants run the same machine code.
#[inline(never)]
pub fn unescape(token: &str) -> Result<String, BadEscape> {
    let mut decoded = String::with_capacity(token.len() - 2);
    decode(token, &mut decoded)?;
    Ok(decoded)
}

/// The same, onto the end of a buffer.
#[inline(never)]
pub fn unescape_into(token: &str, decoded: &mut String) -> Result<(), BadEscape> {
    decode(token, decoded)
}

#[inline(always)]
fn decode(token: &str, decoded: &mut String) -> Result<(), BadEscape> {
    let mut rest = &token[1..token.len() - 1];
    while let Some((plain, escaped)) = rest.split_once('\\') {
        decoded.push_str(plain);
        rest = escaped;
        decoded.push(escape(&mut rest).ok_or(BadEscape)?);
    }
    decoded.push_str(rest);
    Ok(())
}

fn escape(rest: &mut &str) -> Option<char> {
    Some(match take(rest, 1)? {
        "\"" => '"',
        "\\" => '\\',
        "/" => '/',
        "b" => '\u{8}',
        "f" => '\u{c}',
        "n" => '\n',
        "r" => '\r',
        "t" => '\t',
        "u" => code_point(rest)?,
        _ => return None,
    })
}

fn code_point(rest: &mut &str) -> Option<char> {
    let first = code_unit(rest)?;
    char::from_u32(first.into()).or_else(|| {
        *rest = rest.strip_prefix("\\u")?;
        char::decode_utf16([first, code_unit(rest)?]).next()?.ok()
    })
}

fn code_unit(rest: &mut &str) -> Option<u16> {
    let mut digits = take(rest, 4)?.chars();
    digits.try_fold(0, |unit, digit| Some(unit * 16 + digit.to_digit(16)? as u16))
}

fn take<'a>(rest: &mut &'a str, bytes: usize) -> Option<&'a str> {
    let (taken, after) = rest.split_at_checked(bytes)?;
    *rest = after;
    Some(taken)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decodes_escapes() {
        let decoded = unescape(r#""a\n\"\\é\u00e9\ud83d\ude00""#);
        assert_eq!(decoded.as_deref(), Ok("a\n\"\\éé😀"));
    }

    #[test]
    fn rejects_bad_escapes() {
        for escape in [r"\x", r"\é", r"\u12", r"\u+123", r"\ud83d", r"\ude00\ud83d"] {
            assert_eq!(unescape(&format!("\"{escape}\"")), Err(BadEscape));
        }
    }
}
