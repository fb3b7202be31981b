//! One line of the input, as the evidence for a repair reads it.

use ll1_engine::{Lexeme, State, indentation, line_length};
use ll1_runtime::Span;

/// Nobody types a line of more bytes than this, and the limit keeps each look at a line cheap.
const LONGEST: usize = 1000;

/// A line without its line break.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    text: &'a str,
    pub start: usize,
    pub end: usize,
}

impl<'a> Line<'a> {
    /// The line that holds the byte `offset` or ends there, unless it is very long.
    pub fn at(text: &'a str, offset: usize) -> Option<Self> {
        let (before, after) = text.as_bytes().split_at_checked(offset)?;
        let back = before.iter().rev().take_while(|&&byte| byte != b'\n').take(LONGEST).count();
        let on = after.iter().take_while(|byte| !b"\r\n".contains(byte)).take(LONGEST).count();
        (back + on < LONGEST).then_some(Self { text, start: offset - back, end: offset + on })
    }

    /// The line whose last token the parse has just read, if `next` is not on it.
    pub fn before(text: &'a str, state: &State, next: &Lexeme) -> Option<Self> {
        let gap = text.as_bytes().get(state.last.end..=next.span.start);
        let has_break = gap.is_none_or(|gap| gap.iter().any(|byte| b"\r\n".contains(byte)));
        (has_break && state.at.empties == 0).then_some(())?;
        let last = text.get(state.last.range())?;
        let ends_in_line = !last.trim_end_matches([' ', '\t']).ends_with('\n');
        Self::at(text, state.last.end).filter(|_| ends_in_line && !last.is_empty())
    }

    /// The line on which a token starts, if the token has text both on it and after it.
    pub fn left_by(text: &'a str, lexeme: &Lexeme) -> Option<Self> {
        let own = text.get(lexeme.span.range())?;
        (1..own.len()).contains(&line_length(own)).then(|| Self::at(text, lexeme.span.start))?
    }

    pub fn content(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    /// The rest of the line from the byte `offset` of the text on.
    pub fn from(&self, offset: usize) -> &'a str {
        self.text.get(offset..self.end).unwrap_or("")
    }

    /// The blanks with which it starts.
    pub fn margin(&self) -> &'a str {
        let content = self.content();
        &content[..content.len() - content.trim_start_matches([' ', '\t']).len()]
    }

    pub fn indentation(&self) -> Option<usize> {
        indentation(self.text, self.start + self.margin().len())
    }

    pub fn with_break(&self) -> Span {
        let rest = &self.text[self.end..];
        let line_break = ["\r\n", "\n"].into_iter().find(|it| rest.starts_with(it));
        Span::new(self.start, self.end + line_break.map_or(0, str::len))
    }

    /// The nearest line before it that is not blank.
    pub fn previous(&self) -> Option<Self> {
        let before = self.text[..self.start].trim_ascii_end();
        Self::at(self.text, before.len()).filter(|_| !before.is_empty())
    }

    /// The nearest line after it that is not blank.
    pub fn next(&self) -> Option<Self> {
        let rest = self.text[self.end..].trim_ascii_start();
        Self::at(self.text, self.text.len() - rest.len()).filter(|_| !rest.is_empty())
    }

    /// Whether another line follows, and is not indented as if it continued this one.
    pub fn stands_alone(&self) -> bool {
        self.next().is_some_and(|next| next.indentation() <= self.indentation())
    }
}
