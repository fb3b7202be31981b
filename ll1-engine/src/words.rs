//! What errors and repairs read in the text itself: words, their spelling, and indentation.

use alloc::vec::Vec;

use ll1_grammar::text::{edit_distance, is_in_word};

/// A line is searched this far back for its start, which keeps very long lines cheap.
const LONGEST_LINE: usize = 400;

/// Each group has the spellings that different languages use for one thing, the likeliest first.
const SYNONYMS: &[&[&str]] = &[
    &["=", "==", ":=", "==="],
    &["=", ":"],
    &["!=", "~=", "<>", "/=", "!=="],
    &[">=", "=>"],
    &["<=", "=<"],
    &["->", "=>"],
    &["&&", "and", "&"],
    &["||", "or", "|"],
    &["!", "not"],
    &["elif", "elsif", "elseif"],
    &["null", "nil", "None"],
    &["fn", "fun", "func", "function", "def"],
    &["let", "var", "local"],
];

pub fn ends_in_word(text: &str) -> bool {
    text.ends_with(is_in_word)
}

/// The letters, digits and underscores with which `text` starts.
pub fn leading_word(text: &str) -> &str {
    let end = text.char_indices().find(|&(_, c)| !is_in_word(c));
    end.map_or(text, |(end, _)| &text[..end])
}

/// Whether `word` could be a slip for `keyword`: one letter dropped, added, changed or swapped, or
/// two in a long keyword. Letter case is free.
pub fn is_misspelling(word: &str, keyword: &str) -> bool {
    let most_slips = if keyword.len() < 6 { 1 } else { 2 };
    let letters = |text: &str| text.chars().map(|c| c.to_ascii_lowercase()).collect::<Vec<_>>();
    (keyword.len() > 1 && ends_in_word(keyword) && word != keyword)
        // Recovery asks this of every keyword, so most words are ruled out without allocating.
        && word.len().abs_diff(keyword.len()) <= 2 * most_slips
        && edit_distance(&letters(word), &letters(keyword), most_slips).is_some()
}

/// What else a sign or keyword may be called.
pub fn synonyms(typed: &str) -> impl Iterator<Item = &'static str> {
    let groups = SYNONYMS.iter().filter(move |group| group.contains(&typed));
    groups.copied().flatten().copied().filter(move |&other| other != typed)
}

/// The column of `offset` from 0, if only blanks stand before it on its line.
pub fn leading_column(text: &str, offset: usize) -> Option<usize> {
    let before = text.as_bytes().get(..offset)?;
    match before.iter().rposition(|byte| !matches!(byte, b' ' | b'\t')) {
        Some(last) if before[last] != b'\n' => None,
        last => Some(width(&before[last.map_or(0, |last| last + 1)..])),
    }
}

/// The indentation of the line that `offset` is on, unless that is very long.
pub fn indentation(text: &str, offset: usize) -> Option<usize> {
    let near = text.as_bytes().get(offset.saturating_sub(LONGEST_LINE)..offset)?;
    match near.iter().rposition(|&byte| byte == b'\n') {
        Some(line_break) => Some(width(&near[line_break + 1..])),
        None => (offset <= LONGEST_LINE).then(|| width(near)),
    }
}

fn width(line: &[u8]) -> usize {
    let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    blanks.fold(0, |column, &blank| if blank == b'\t' { (column | 7) + 1 } else { column + 1 })
}

/// How far it is from the start of `text` to the end of its first line.
pub fn line_length(text: &str) -> usize {
    text.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(text.len())
}

/// Whether the first line of `text` has an odd number of this quote, not counting escaped ones.
pub fn has_odd_quotes(text: &str, quote: u8) -> bool {
    let (mut bytes, mut is_odd) = (text.bytes().take(line_length(text)), false);
    while let Some(byte) = bytes.next() {
        is_odd ^= byte == quote;
        if byte == b'\\' {
            bytes.next();
        }
    }
    is_odd
}
