//! Words a diagnostic in full, with an excerpt for each place in a grammar that is text.
//!
//! rustc can underline only a whole string literal or path, so for a grammar in strings or files
//! the message itself shows the line and marks the words in it.

use super::{Loc, Location, Source, host};
use crate::report::{Diagnostic, readable, width};

/// The most characters that an excerpt shows before its carets, over them, and after them.
const EXCERPT_REACH: usize = 60;

impl Source {
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let (headline, notes) = diagnostic.headline_and_notes();
        let mut message = headline.to_string();
        let related = diagnostic.related.iter().map(|(loc, note)| (*loc, note.as_str()));
        for (loc, note) in [(diagnostic.loc, "")].into_iter().chain(related) {
            message.extend(self.excerpt(loc, note));
        }
        message.extend(notes.flat_map(|line| ["\n", line]));
        if self.knows_lines() { message } else { without_line_numbers(&message) }
    }

    fn knows_lines(&self) -> bool {
        match self.texts.first().filter(|_| self.is_text) {
            Some(text) => text.knows_lines(),
            None => host::knows_lines(self.span(Loc::at(0))),
        }
    }

    fn excerpt(&self, loc: Loc, note: &str) -> Option<String> {
        let (text, bytes) = self.bytes(loc)?;
        let before = text.content[..bytes.start].rsplit('\n').next()?.trim_start();
        let from = text.content[bytes.start..].split('\n').next()?;
        let (marked, after) = from.split_at(bytes.len().min(from.len()));

        let shown = |part: &str| readable(&part.replace(char::is_whitespace, " "));
        let before = match before.char_indices().nth_back(EXCERPT_REACH) {
            Some((cut, _)) => format!("...{}", shown(&before[cut..])),
            None => shown(before),
        };
        let [marked, after] =
            [marked, after].map(|it| match it.char_indices().nth(EXCERPT_REACH) {
                Some((cut, _)) => shown(&it[..cut]) + "...",
                None => shown(it),
            });
        let carets = " ".repeat(width(&before)) + &"^".repeat(width(&marked).max(1));
        let Location { file, start, .. } = text.location(bytes);
        let place = match text.knows_lines() {
            true => format!("\n --> {}:{}:{}", readable(&file), start.line, start.column),
            false => String::new(),
        };
        let (line, underline) = (format!("{before}{marked}{after}"), format!("{carets} {note}"));
        Some(format!("{place}\n  | {}\n  | {}", line.trim_end(), underline.trim_end()))
    }
}

/// `message` without each ` (line 3)`.
fn without_line_numbers(message: &str) -> String {
    let mut parts = message.split(" (line ");
    let start = String::from_iter(parts.next());
    parts.fold(start, |kept, part| kept + part.split_once(')').map_or(part, |(_, rest)| rest))
}
