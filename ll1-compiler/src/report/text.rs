//! Users' text and lists of names, inside a message.

use ll1_grammar::text::edit_distance;

/// Users' text with its control and invisible characters written as escapes.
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

/// Whether it is drawn on the character before it. `escape_debug` escapes those only at the start.
pub fn is_combining(c: char) -> bool {
    c.escape_debug().len() > 1
        && !is_blank_letter(c)
        && String::from_iter(['a', c]).escape_debug().count() == 2
}

/// Letters and marks that draw nothing. The selector that makes an emoji is not among them.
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

/// "a, b and c", cut short if it is long.
pub fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    const MOST_SHOWN: usize = 8;
    let mut items: Vec<_> = items.into_iter().collect();
    if items.len() > MOST_SHOWN {
        let more = items.split_off(MOST_SHOWN - 1).len();
        items.push(format!("{more} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        only => only.unwrap_or_default(),
    }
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
