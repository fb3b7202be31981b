//! Lexemes from a string or a file. It reads what a book prints as well as what a keyboard types,
//! and enough of Rust to find the end of an action.

use super::{Kind, Lexeme, Loc, Origin, Position, Text};
use crate::report::{Report, readable};

const ARROWS: [&str; 7] = ["−>", "–>", "—>", "→", "⟶", "⩴", "➔"];

pub fn lex(text: &Text, report: &mut Report) -> Vec<Lexeme> {
    let mut lexemes: Vec<Lexeme> = Vec::new();
    let (mut offset, mut starts_line, mut spaced) = (0, true, false);
    while offset < text.content.len() {
        let rest = &text.content[offset..];
        let (len, read) = next(rest);
        let bytes = offset..offset + len;
        offset += len;
        let kind = match read {
            Ok(Some(kind)) => kind,
            Ok(None) => {
                starts_line |= rest[..len].contains('\n');
                spaced = true;
                continue;
            }
            Err(message) => {
                report.error(Loc::at(lexemes.len()), message);
                Kind::Bad
            }
        };
        if let Some(previous) = lexemes.last_mut() {
            previous.touches_next = !spaced;
        }
        lexemes.push(Lexeme {
            kind,
            span: text.piece(bytes.start).span,
            starts_line,
            touches_next: false,
            closer: None,
            origin: Origin::Bytes(bytes),
        });
        (starts_line, spaced) = (false, false);
    }
    lexemes
}

/// A length, and the lexeme of that length, nothing for trivia, or what is wrong.
type Read = (usize, Result<Option<Kind>, String>);

fn next(rest: &str) -> Read {
    let c = rest.chars().next().unwrap_or(' ');
    let one = |kind| (c.len_utf8(), Ok(Some(kind)));
    if let Some(arrow) = ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
        return (arrow.len(), Ok(Some(Kind::Arrow)));
    }
    if let Some(read) = comment(rest).or_else(|| quoted(rest)) {
        return read;
    }
    match c {
        '\u{feff}' | '\u{200b}' | '\u{ad}' => (c.len_utf8(), Ok(None)),
        _ if c.is_whitespace() => (c.len_utf8(), Ok(None)),
        _ if c.is_alphanumeric() || c == '_' => word(rest),
        '(' | '[' | '{' => one(Kind::Open(c)),
        ')' | ']' | '}' => one(Kind::Close(c)),
        '∣' | '│' | '｜' => one(Kind::Punct('|')),
        '−' | '–' => one(Kind::Punct('-')),
        '∗' => one(Kind::Punct('*')),
        '⟨' | '〈' => one(Kind::Punct('<')),
        '⟩' | '〉' => one(Kind::Punct('>')),
        '“' | '”' | '‘' | '’' | '„' => {
            let word = rest.split(char::is_whitespace).next().unwrap_or(rest);
            let message = format!(
                "`{c}` (U+{:04X}) is a curly quote\nhelp: quote a terminal with `\"`",
                u32::from(c),
            );
            (word.len(), Err(message))
        }
        _ if readable(&c.to_string()) != c.to_string() || c == '\u{fffd}' => {
            let message = format!("the character U+{:04X} cannot stand in a grammar", u32::from(c));
            (c.len_utf8(), Err(message + "\nhelp: in a quoted terminal, write it as `\\u{...}`"))
        }
        _ => one(Kind::Punct(c)),
    }
}

fn word(rest: &str) -> Read {
    let raw =
        if rest.starts_with("r#") && rest[2..].starts_with(char::is_alphabetic) { 2 } else { 0 };
    let letters =
        rest[raw..].split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("");
    let on_the_line = |c: char| match c {
        '₀'..='₉' => char::from_digit(u32::from(c) - u32::from('₀'), 10).unwrap_or(c),
        _ => c,
    };
    let (mut len, mut name) = (raw + letters.len(), letters.chars().map(on_the_line).collect());
    if letters.starts_with(|c: char| c.is_ascii_digit()) {
        return (len, Ok(Some(Kind::Number(name))));
    }
    for c in rest[len..].chars() {
        name += match c {
            '\'' | '′' | '’' | '´' => "'",
            '″' => "''",
            _ => break,
        };
        len += c.len_utf8();
    }
    (len, Ok(Some(Kind::Name(name))))
}

fn comment(rest: &str) -> Option<Read> {
    if rest.starts_with("//") {
        let line = rest.split('\n').next()?;
        let doc = line.strip_prefix("///").filter(|doc| !doc.starts_with('/'));
        return Some((line.len(), Ok(doc.map(|doc| Kind::Doc(doc.into())))));
    }
    rest.strip_prefix("/*")?;
    let (mut depth, mut len) = (1, 2);
    while depth > 0 {
        (depth, len) = match rest.as_bytes().get(len..len + 2) {
            Some(b"/*") => (depth + 1, len + 2),
            Some(b"*/") => (depth - 1, len + 2),
            Some(_) => (depth, len + 1),
            None => return Some((rest.len(), Err("this comment is never closed".into()))),
        };
    }
    Some((len, Ok(None)))
}

fn quoted(rest: &str) -> Option<Read> {
    if let Some(after) = rest.strip_prefix('r').or(rest.strip_prefix("br")) {
        let body = after.trim_start_matches('#');
        let closer = format!("\"{}", &after[..after.len() - body.len()]);
        let body = body.strip_prefix('"')?;
        return Some(match body.find(&closer) {
            Some(end) => {
                let len = rest.len() - body.len() + end + closer.len();
                (len, Ok(Some(Kind::Quoted(body[..end].into()))))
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
    Some((usize::from(is_byte) + end + 1, value.map(|value| Some(Kind::Quoted(value)))))
}

fn unclosed(rest: &str) -> Read {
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
fn character(written: &str) -> Option<(usize, Option<char>)> {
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

/// Where in the real file the `value` of a string literal stands, given how it is `written`.
pub fn positions(written: &str, value: &str, mut at: Position) -> Vec<(usize, Position)> {
    let (opening, mut rest) = written.split_once('"').unwrap_or(("", ""));
    at.column += opening.len() + 1;
    let (mut offset, mut positions) = (0, vec![(0, at)]);
    while offset < value.len() {
        let plain = rest.chars().next().map(|c| (c.len_utf8(), Some(c)));
        let Some((len, c)) = (if opening.is_empty() { character(rest) } else { plain }) else {
            break;
        };
        for passed in rest[..len].chars() {
            at = match passed {
                '\n' => Position { line: at.line + 1, column: 1 },
                _ => Position { column: at.column + 1, ..at },
            };
        }
        offset += c.map_or(0, char::len_utf8);
        if rest.starts_with(['\\', '\n']) && value.is_char_boundary(offset) {
            positions.push((offset, at));
        }
        rest = &rest[len..];
    }
    positions
}
