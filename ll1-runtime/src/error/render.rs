//! Draws an error under the lines of the input that it is about, with `annotate-snippets`.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::position::line_start;
use super::{Error, Locator};
use crate::Span;
use ll1_grammar::Escaped;

impl Error {
    /// The error with the line of `text` that it is on, and a caret under its span. An opener and the
    /// place of a repair get labels of their own. `path` names the input.
    /// A very long line is cut down to the part around the caret.
    ///
    /// It needs the feature `render`.
    ///
    /// ```
    /// ll1::grammar!("Pair -> ( a , a )");
    ///
    /// let text = "(a a)";
    /// let rendered = parse(text).unwrap_err().render("pair.txt", text);
    /// assert_eq!(rendered, "\
    /// error: expected `,`, found `a`
    ///  --> pair.txt:1:4
    ///   |
    /// 1 | (a a)
    ///   |    ^");
    /// ```
    pub fn render(&self, path: &str, text: &str) -> String {
        let span = self.span().within(text);
        let notes = [&self.0.opener, &self.0.advice].into_iter().flatten();
        let labels = notes.map(|note| (note.span.within(text), note.label()));
        let (mut here, elsewhere): (Vec<_>, Vec<_>) =
            labels.partition(|(place, _)| place.start == span.start);

        // The renderer is given only the lines from the first place to the last.
        let starts = elsewhere.iter().map(|(place, _)| place.start);
        let first = line_start(text, starts.clone().fold(span.start, usize::min));
        let last = line_end(text, starts.fold(span.start, usize::max));
        let source = printable(&text[first..last]);
        let underline = |span| underline(text, span, first);

        // The caret has room for one label, and the advice says more than the opener.
        let caret_label = here.pop().map(|(_, label)| label);
        let others = elsewhere
            .into_iter()
            .map(|(place, label)| AnnotationKind::Context.span(underline(place)).label(label));
        let snippet = Snippet::source(&source)
            .path(Escaped(path).to_string())
            .line_start(Locator::new(text).position(first).line)
            .annotation(AnnotationKind::Primary.span(underline(span)).label(caret_label))
            .annotations(others);
        let report = Level::ERROR.primary_title(self.message()).element(snippet);
        Renderer::plain().term_width(100).render(&[report])
    }
}

/// The lines as the renderer must get them. Every offset stays the same.
fn printable(lines: &str) -> String {
    // The renderer makes the ASCII controls visible, but not these. Like them, `¤` has two bytes.
    let mut lines = lines.replace(|c| matches!(c, '\u{80}'..='\u{9f}'), "¤");
    // The renderer would drop an empty last line, where an error at the end of input may be.
    if lines.ends_with('\n') {
        lines.push(' ');
    }
    lines
}

/// The part of `span` that is on its first line, counted from the offset `origin`.
fn underline(text: &str, span: Span, origin: usize) -> Range<usize> {
    let end_of_line = line_end(text, span.start);
    // A span that starts in a byte-order mark lies before the origin.
    let relative = |offset: usize| offset.min(end_of_line).saturating_sub(origin);
    relative(span.start)..relative(span.end)
}

/// Where the line that holds `offset` ends, before its `\n` or `\r\n`.
fn line_end(text: &str, offset: usize) -> usize {
    let start = line_start(text, offset);
    start + text[start..].lines().next().map_or(0, str::len)
}
