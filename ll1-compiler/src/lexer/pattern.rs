//! One pattern by itself: whether logos can take it, and how its matches start.

use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

use crate::grammar::letter_cases;
use crate::report::{readable, width};

/// Reads a pattern as logos will, or says what is wrong with it.
pub fn parse(regex: &str) -> Result<Hir, String> {
    let hir = regex_syntax::parse(regex).map_err(|error| describe(regex, &error))?;
    let properties = hir.properties();
    let looks = properties.look_set().remove(Look::End).remove(Look::EndLF);
    let problem = if !looks.is_empty() {
        "a pattern cannot use `^` or a word boundary\n\
         help: leave it out; a token starts where the last one ended, and the longest match wins"
    } else if properties.minimum_len().is_none() {
        "this pattern matches nothing"
    } else if properties.maximum_len() == Some(0) {
        "this pattern matches only the empty string, and a token cannot be empty"
    } else if properties.minimum_len() == Some(0) {
        "this pattern can match the empty string, and a token cannot be empty\n\
         help: use `+` for `*`; make the token optional in the rules, with `?`"
    } else if has_lazy_repetition(&hir) {
        "a lazy repetition such as `*?` cannot stop early here: the longest match always wins\n\
         help: say what the inside cannot hold, as in r\"/\\*([^*]|\\*+[^*/])*\\*+/\", \
         or use a `scan` function"
    } else {
        return Ok(hir);
    };
    Err(problem.into())
}

/// A pattern for `text` in any letter case.
pub fn in_any_case(text: &str) -> String {
    let class = |c| format!("[{}]", regex_syntax::escape(&String::from_iter(letter_cases(c))));
    text.chars().map(class).collect()
}

fn describe(regex: &str, error: &regex_syntax::Error) -> String {
    let (why, offset) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span().start.offset),
        regex_syntax::Error::Translate(error) => {
            (error.kind().to_string(), error.span().start.offset)
        }
        _ => ("it cannot be read".into(), 0),
    };
    let indent = width(&readable(regex.get(..offset).unwrap_or("")));
    let help = cure(regex, error).map(|cure| format!("\nhelp: {cure}")).unwrap_or_default();
    format!("bad pattern: {why}\n  {}\n  {}^{help}", readable(regex), " ".repeat(indent))
}

/// What to write in place of a feature that only backtracking regex engines have.
fn cure(regex: &str, error: &regex_syntax::Error) -> Option<&'static str> {
    let regex_syntax::Error::Parse(error) = error else { return None };
    let (before, rest) = regex.split_at_checked(error.span().start.offset)?;
    let is_recursion = before.ends_with("(?R)")
        || before.ends_with("(?")
            && (rest.starts_with("P>") || rest.starts_with(|c: char| c == '&' || c.is_numeric()));
    match error.kind() {
        ErrorKind::UnsupportedLookAround if rest.starts_with("(?<") => Some(
            "to match a token only after certain others, add `#![contextual]`; a `scan` function sees only the text ahead",
        ),
        ErrorKind::UnsupportedLookAround => Some(
            "the longest match wins, which may be enough; if not, match the token's start, and \
             let a `scan` function look at the text after it",
        ),
        kind if *kind == ErrorKind::UnsupportedBackreference || rest.starts_with(r"\k") => {
            Some("match the token's start, and let a `scan` function find the same text again")
        }
        _ if is_recursion => {
            Some("a pattern cannot recurse: read what nests with a `scan` function, or with rules")
        }
        _ => None,
    }
}

fn has_lazy_repetition(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(has_lazy_repetition)
}

pub fn is_white_space(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.trim_ascii().is_empty(),
        HirKind::Class(_) => {
            let class = first_characters(hir);
            class.iter().flat_map(|range| range.start()..=range.end()).all(char::is_whitespace)
        }
        kind => kind.subs().iter().all(is_white_space),
    }
}

/// Whether every match starts with LF or CRLF.
pub fn starts_with_break(hir: &Hir) -> bool {
    let first = first_characters(hir);
    let is_break =
        |range: &ClassUnicodeRange| range.len() == 1 && matches!(range.start(), '\n' | '\r');
    first.iter().all(is_break) && first.iter().any(|range| range.start() == '\n')
        || matches!(hir.kind(), HirKind::Literal(literal) if literal.0.starts_with(b"\r\n"))
}

/// The quote or other punctuation with which a longer match must start.
pub fn opener(hir: &Hir) -> Option<String> {
    let HirKind::Concat(parts) = hir.kind() else { return None };
    let HirKind::Literal(literal) = parts.first()?.kind() else { return None };
    let text = std::str::from_utf8(&literal.0).ok()?;
    text.ends_with(|c: char| c.is_ascii_punctuation()).then(|| text.into())
}

/// The characters that a match can start with.
pub fn first_characters(hir: &Hir) -> ClassUnicode {
    let mut first = ClassUnicode::empty();
    match hir.kind() {
        HirKind::Literal(literal) => {
            let c = String::from_utf8_lossy(&literal.0).chars().next();
            first = ClassUnicode::new(c.map(|c| ClassUnicodeRange::new(c, c)));
        }
        HirKind::Class(Class::Unicode(class)) => first = class.clone(),
        HirKind::Class(Class::Bytes(class)) => first = class.to_unicode_class().unwrap_or(first),
        kind => {
            for part in kind.subs() {
                first.union(&first_characters(part));
                if matches!(kind, HirKind::Concat(_)) && part.properties().minimum_len() != Some(0)
                {
                    break;
                }
            }
        }
    }
    first
}
