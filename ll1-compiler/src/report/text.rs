//! Helpers for the wording of messages.
//!
//! A message quotes the user's own text, which may hold anything, so [`readable`] escapes what would
//! hide or move text on a terminal. The rest aligns columns, joins lists and suggests spellings.

use ll1_grammar::text::edit_distance;

/// The text with its control and invisible characters written as escapes.
pub fn readable(text: &str) -> String {
    let (mut shown, mut has_base) = (String::new(), false);
    for c in text.chars() {
        let is_plain = match c {
            '"' | '\'' | '\\' => true,
            _ if is_blank_letter(c) => false,
            _ => c.is_alphabetic() || c.escape_debug().len() == 1 || has_base && is_combining(c),
        };
        match c {
            _ if is_plain => shown.push(c),
            _ if c.is_ascii() => shown.extend(c.escape_debug()),
            _ => shown.extend(c.escape_unicode()),
        }
        has_base = is_plain;
    }
    shown
}

/// Whether `c` is drawn on the character before it. The standard library has no such test, but
/// `escape_debug` escapes exactly these characters at the start of a string and not after it.
pub fn is_combining(c: char) -> bool {
    c.escape_debug().len() > 1
        && !is_blank_letter(c)
        && String::from_iter(['a', c]).escape_debug().count() == 2
}

/// Whether `c` is a letter or mark that draws nothing. U+FE0F, which makes an emoji, is left out.
fn is_blank_letter(c: char) -> bool {
    matches!(c, '\u{34f}' | '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}' | '\u{17b4}')
        || matches!(c, '\u{17b5}' | '\u{180b}'..='\u{180f}' | '\u{fe00}'..='\u{fe0e}')
        || matches!(c, '\u{e0100}'..='\u{e01ef}')
}

/// How many columns of a terminal the text takes.
pub fn width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(text)
}

/// The text, with spaces after it up to a width of `columns`.
pub fn padded(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(width(text))))
}

/// Joins the items as in "a, b and c", and cuts a long list short.
pub fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    const MAX_SHOWN: usize = 8;
    let mut items: Vec<_> = items.into_iter().collect();
    if items.len() > MAX_SHOWN {
        let more = items.split_off(MAX_SHOWN - 1).len();
        items.push(format!("{more} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        only => only.unwrap_or_default(),
    }
}

/// The advice to give for `name`, if it looks like a misspelling of one of the candidates.
pub fn did_you_mean<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(name, known).map(|near| format!("did you mean `{near}`?"))
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wanted: Vec<_> = name.to_lowercase().chars().collect();
    let most = wanted.len().div_ceil(3).min(wanted.len().saturating_sub(1));
    let distance = |candidate: &'a str| {
        let letters: Vec<_> = candidate.to_lowercase().chars().collect();
        (letters.len() <= 64).then_some(())?;
        Some((edit_distance(&wanted, &letters, most)?, candidate))
    };
    candidates.into_iter().filter_map(distance).min_by_key(|it| it.0).map(|(_, nearest)| nearest)
}

#[cfg(test)]
mod tests {
    use super::{readable, width};

    #[test]
    fn marks_are_shown_and_what_hides_is_escaped() {
        for text in ["नमस्ते", "น้ำ", "e\u{301}", "❤\u{fe0f}", "a \"\\'"] {
            assert_eq!(readable(text), text);
        }
        assert_eq!(readable("a\u{202e}\u{1b}\n\u{200c}"), r"a\u{202e}\u{1b}\n\u{200c}");
        assert_eq!(readable("\u{301}a\u{34f}\u{3164}"), r"\u{301}a\u{34f}\u{3164}");
        assert_eq!(width("e\u{301}語"), 3);
    }
}
