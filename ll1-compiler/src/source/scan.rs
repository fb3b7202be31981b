//! Makes words from a grammar in strings or files.
//!
//! Such a grammar is often pasted from a book or a PDF. So the scanner takes typeset arrows, bars,
//! primes and subscripts for their ASCII forms, and skips the numbers before productions. It also
//! knows Rust's comments and literals, which is enough to find the end of an action.

use std::ops::RangeInclusive;

use super::{DocComment, Documented, Kind, Loc, Text, Word, WordOrigin, quoted};
use crate::report::{Report, is_combining, readable};

const ARROWS: [&str; 7] = ["−>", "–>", "—>", "→", "⟶", "⩴", "➔"];
const ACCENTS: RangeInclusive<char> = '\u{300}'..='\u{36f}';

pub fn lex(text: &Text, report: &mut Report) -> (Vec<Word>, Vec<DocComment>) {
    let (mut words, mut docs): (Vec<Word>, _) = (Vec::new(), Vec::new());
    let mut numbering = Numbering::AtFirstLine;
    let (mut offset, mut starts_line, mut spaced) = (0, true, false);
    while offset < text.content.len() {
        let rest = text.rest(offset);
        let number = starts_line.then(|| numbering.strip(rest)).flatten();
        let (len, read) = number.map_or_else(|| next(rest), |len| (len, Ok(None)));
        let bytes = offset..offset + len;
        offset += len;
        let kind = match read {
            Ok(Some(kind)) => kind,
            Ok(None) => {
                docs.extend(doc_comment(&rest[..len], words.len()));
                starts_line |= rest[..len].contains('\n');
                spaced = true;
                continue;
            }
            Err(message) => {
                report.error(Loc::at(words.len()), message);
                Kind::Bad
            }
        };
        if let Some(previous) = words.last_mut() {
            previous.touches_next = !spaced;
        }
        words.push(Word {
            kind,
            span: text.piece(bytes.start).span,
            starts_line,
            touches_next: false,
            closer: None,
            origin: WordOrigin::Bytes(0, bytes),
        });
        (starts_line, spaced) = (false, false);
    }
    (words, docs)
}

/// Recognises the numbers that books and specifications put before productions, such as `1.`, `2)`,
/// `(3)` and `[4a]`, so that the scanner can skip them.
///
/// A number at the start of a line may also be a terminal that continues a rule. So it is skipped
/// only on the first line, before the head of a rule, or where it continues the numbering so far.
enum Numbering {
    AtFirstLine,
    Absent,
    Next { number: u32, marks: [String; 2] },
}

impl Numbering {
    /// The length of the number that `line` starts with, if that is to be skipped.
    fn strip(&mut self, line: &str) -> Option<usize> {
        if line.starts_with(|c: char| "#/\u{feff}".contains(c) || c.is_whitespace()) {
            return None;
        }
        let is_first_line = matches!(self, Self::AtFirstLine);
        if is_first_line {
            *self = Self::Absent;
        }
        let digits = line.strip_prefix(['(', '[']).unwrap_or(line);
        let letters = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        let number = digits[..digits.len() - letters.len()].parse::<u32>().ok()?;
        let after = letters.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
        let rest = after.strip_prefix(['.', ')', ']', ':']).unwrap_or(after);
        let marks = [&line[..line.len() - digits.len()], &after[..after.len() - rest.len()]];
        let has_letters = after.len() < letters.len();
        let is_number = !marks[1].is_empty() || !has_letters && rest.starts_with([' ', '\t']);
        // Lines may have been cut from a listing, but a bare number may well be a terminal.
        let continues = matches!(self, Self::Next { number: next, marks: usual }
            if *usual == marks && (number == *next || marks != ["", ""]));
        let continues = continues && (!has_letters || rest.trim_start().starts_with('|'));
        (is_number && (is_first_line || continues || starts_rule(rest))).then(|| {
            *self = Self::Next { number: number.saturating_add(1), marks: marks.map(String::from) };
            line.len() - rest.len()
        })
    }
}

/// Whether `text` starts with the name of a rule, perhaps with parameters or a type, and an arrow.
fn starts_rule(text: &str) -> bool {
    let line = text.lines().next().unwrap_or(text).trim_start();
    let arrow = ["-->", "->", "::="].iter().chain(&ARROWS).filter_map(|it| line.find(it)).min();
    arrow.map(|at| line[..at].trim_end()).is_some_and(|head| {
        head.starts_with(|c: char| c.is_alphabetic() || "_<⟨〈".contains(c))
            && head.ends_with(|c: char| c.is_alphanumeric() || "_'′’>⟩〉".contains(c))
            && !head.contains(['|', '"', ';', '=', '(', '{', '/'])
    })
}

/// The doc comment that `trivia` is, if it is one.
fn doc_comment(trivia: &str, before: usize) -> Option<DocComment> {
    let block = |opener| trivia.strip_prefix(opener)?.strip_suffix("*/");
    let outer = block("/**").filter(|text| !text.is_empty() && !text.starts_with('*'));
    let (documents, text) = match trivia.strip_prefix("//!").or(block("/*!")) {
        Some(text) => (Documented::Grammar, text),
        None => (Documented::NextItem, outer?),
    };
    // The stars down the side of a block, and its indentation, are no part of the Markdown.
    let bare = |line| str::trim_start(line).strip_prefix('*').unwrap_or(str::trim_start(line));
    let lines: Vec<_> = text.lines().map(bare).collect();
    let text = if lines.len() > 1 { lines.join("\n") } else { text.into() };
    Some(DocComment { before, documents, text })
}

/// How many bytes were read, and what they are: a word, `None` for trivia, or an error message.
type Read = (usize, Result<Option<Kind>, String>);

fn next(rest: &str) -> Read {
    let c = rest.chars().next().expect("the scanner stops at the end of the text");
    let one = |kind| (c.len_utf8(), Ok(Some(kind)));
    if let Some(arrow) = ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
        return (arrow.len(), Ok(Some(Kind::Arrow)));
    }
    if let Some(read) = comment(rest) {
        return read;
    }
    if let Some((len, value)) = quoted::read(rest) {
        return (len, value.map(|value| Some(Kind::Quoted(value))));
    }
    match c {
        '\u{feff}' | '\u{200b}' | '\u{ad}' => (c.len_utf8(), Ok(None)),
        _ if c.is_whitespace() => (c.len_utf8(), Ok(None)),
        _ if c.is_alphanumeric() || c == '_' => name_or_number(rest),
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
        _ if ACCENTS.contains(&c) => {
            let message =
                format!("the accent U+{:04X} is saved apart from its letter", u32::from(c));
            (c.len_utf8(), Err(message + "\nhelp: type the letter again, or save the text as NFC"))
        }
        _ if readable(&c.to_string()) != c.to_string() || c == '\u{fffd}' => {
            let message = format!("the character U+{:04X} cannot stand in a grammar", u32::from(c));
            (c.len_utf8(), Err(message + "\nhelp: in a quoted terminal, write it as `\\u{...}`"))
        }
        _ => one(Kind::Punct(c)),
    }
}

fn name_or_number(rest: &str) -> Read {
    let raw =
        if rest.starts_with("r#") && rest[2..].starts_with(char::is_alphabetic) { 2 } else { 0 };
    // An accent that stands apart from its letter would make two names that look alike.
    let is_mark = |c| is_combining(c) && !ACCENTS.contains(&c);
    let is_letter = |c: char| c.is_alphanumeric() || c == '_' || is_mark(c);
    let letters = &rest[raw..rest.len() - rest[raw..].trim_start_matches(is_letter).len()];
    let plain_digit = |c: char| char::from_digit(u32::from(c).wrapping_sub('₀'.into()), 10);
    let (mut len, mut name) =
        (raw + letters.len(), letters.chars().map(|c| plain_digit(c).unwrap_or(c)).collect());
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
