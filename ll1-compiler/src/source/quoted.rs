//! Reads Rust's string and character literals, in a grammar that is text.
//!
//! The scanner cannot leave this to `proc_macro2`, which lexes a whole text or nothing. It also
//! accepts more than Rust does: `'if'` is a quoted terminal, and a lone `'` is punctuation.

use crate::report::readable;

/// If `rest` starts with a literal, its length, and its value or an error message.
pub fn read(rest: &str) -> Option<(usize, Result<String, String>)> {
    if let Some(after) = rest.strip_prefix('r').or(rest.strip_prefix("br")) {
        let body = after.trim_start_matches('#');
        let closer = format!("\"{}", &after[..after.len() - body.len()]);
        let body = body.strip_prefix('"')?;
        return Some(match body.find(&closer) {
            Some(end) => {
                let len = rest.len() - body.len() + end + closer.len();
                (len, Ok(body[..end].into()))
            }
            None => unclosed(rest),
        });
    }
    let is_byte = rest.starts_with("b'");
    let opened = &rest[usize::from(is_byte)..];
    let quote = opened.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let mut escaped = false;
    let stop = opened.char_indices().skip(1).find(|&(at, c)| {
        let ends = c == quote || quote == '\'' && at > 1 && c.is_whitespace();
        let is_stop = ends && !escaped;
        escaped = c == '\\' && !escaped;
        is_stop
    });
    let Some((end, _)) = stop.filter(|&(_, c)| c == quote) else {
        // A lone `'` starts a lifetime, or is a terminal.
        return (quote == '"').then(|| unclosed(rest));
    };
    let value = unescape(&opened[1..end]);
    if is_byte && value.as_ref().is_ok_and(|value| value.chars().count() != 1) {
        return None;
    }
    Some((usize::from(is_byte) + end + 1, value))
}

fn unclosed(rest: &str) -> (usize, Result<String, String>) {
    (rest.len(), Err("this string is never closed".into()))
}

fn unescape(written: &str) -> Result<String, String> {
    let (mut value, mut rest) = (String::new(), written);
    while !rest.is_empty() {
        let (len, c) = character(rest).ok_or_else(|| {
            let escape: String = rest.chars().take(2).collect();
            let help = "help: write a pattern as a raw string: r\"...\"";
            format!("`{}` is not an escape\n{help}", readable(&escape))
        })?;
        value.extend(c);
        rest = &rest[len..];
    }
    Ok(value)
}

/// The length and value of the first character or escape in the inside of a string literal. A
/// backslash that continues a line has no value.
pub fn character(written: &str) -> Option<(usize, Option<char>)> {
    let hex =
        |digits: &str| char::from_u32(u32::from_str_radix(&digits.replace('_', ""), 16).ok()?);
    let mut characters = written.chars();
    let (len, c) = match (characters.next()?, characters.next()) {
        ('\\', Some('\n')) => {
            let after = written[1..].trim_start_matches([' ', '\t', '\r', '\n']);
            return Some((written.len() - after.len(), None));
        }
        ('\\', Some('n')) => (2, '\n'),
        ('\\', Some('r')) => (2, '\r'),
        ('\\', Some('t')) => (2, '\t'),
        ('\\', Some('0')) => (2, '\0'),
        ('\\', Some(c @ ('\\' | '"' | '\''))) => (2, c),
        ('\\', Some('x')) => (4, hex(written.get(2..4)?)?),
        ('\\', Some('u')) => {
            let (digits, _) = written[2..].strip_prefix('{')?.split_once('}')?;
            (digits.len() + 4, hex(digits)?)
        }
        ('\\', _) => return None,
        (c, _) => (c.len_utf8(), c),
    };
    Some((len, Some(c)))
}
