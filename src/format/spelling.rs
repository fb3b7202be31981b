//! What kind of word a terminal is, judged by its characters alone.

use ll1_grammar::text::is_in_word;
use ll1_grammar::{Recipe, TerminalId};

use super::Language;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// A token with a pattern, such as a name or a number.
    Value,
    Keyword,
    /// A token of white space, such as a line break.
    Blank,
    /// A token of `layout`.
    Layout,
    Opener(Bracket),
    Closer(Bracket),
    Comma,
    Semicolon,
    /// `.` or `::`.
    Dot,
    Colon,
    /// Any other punctuation.
    Sign,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
}

impl Spelling {
    pub fn of(language: &Language, terminal: TerminalId) -> Self {
        match &language.written.terminals[terminal.0 as usize] {
            None if terminal >= TerminalId::FIRST_WRITTEN => Self::Layout,
            Some(recipe) if is_blank(recipe) => Self::Blank,
            Some(Recipe::Text(text)) => Self::of_text(text),
            _ => Self::Value,
        }
    }

    fn of_text(text: &str) -> Self {
        let bracket = |[round, square, curly]: [char; 3]| {
            let all = [(round, Bracket::Round), (square, Bracket::Square), (curly, Bracket::Curly)];
            all.into_iter().find(|&(character, _)| text.contains(character)).map(|(_, it)| it)
        };
        match (text, bracket(['(', '[', '{']), bracket([')', ']', '}'])) {
            (_, Some(_), Some(_)) => Self::Value,
            (_, Some(opened), None) => Self::Opener(opened),
            (_, None, Some(closed)) => Self::Closer(closed),
            (",", ..) => Self::Comma,
            (";", ..) => Self::Semicolon,
            ("." | "::" | "?.", ..) => Self::Dot,
            (":", ..) => Self::Colon,
            _ if text.contains(is_in_word) => Self::Keyword,
            _ => Self::Sign,
        }
    }

    /// Whether it is punctuation that is no bracket and no separator.
    pub fn is_sign(self) -> bool {
        matches!(self, Self::Sign | Self::Dot | Self::Colon)
    }

    /// Whether it is what usually ends a statement.
    pub fn is_terminator(self) -> bool {
        matches!(self, Self::Semicolon | Self::Blank | Self::Layout)
    }
}

/// The one text of a terminal, or nothing if it has many.
pub(super) fn fixed_text(language: &Language, terminal: TerminalId) -> &'static str {
    match &language.written.terminals[terminal.0 as usize] {
        Some(Recipe::Text(text)) => text,
        _ => "",
    }
}

fn is_blank(recipe: &Recipe) -> bool {
    match recipe {
        Recipe::Text(text) => text.trim().is_empty(),
        Recipe::Samples(texts) => texts.iter().all(|text| text.trim().is_empty()),
        Recipe::Class(ranges) => ranges.iter().all(|&(_, last)| last <= u32::from(' ')),
        Recipe::Sequence(parts) | Recipe::Choice(parts) => parts.iter().all(is_blank),
        Recipe::Repeat { part, .. } => is_blank(part),
    }
}
