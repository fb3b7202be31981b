use alloc::string::{String, ToString};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::Error;
use crate::Span;
use crate::escape::Escaped;
use crate::source::after_byte_order_mark;

impl Error {
    /// The error with the line of `text` that it is on, and a caret under its span. `path` names
    /// the input. A very long line is cut down to the part around the caret.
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
        let located = self.clone().locate(text);
        let (line, span) = line_around(text, self.span().within(text));
        let advice = located.advice();
        let snippet = Snippet::source(&line)
            .path(Escaped(path).to_string())
            .line_start(located.line())
            .annotation(AnnotationKind::Primary.span(span.range()).label(advice));
        let report = Level::ERROR.primary_title(self.message()).element(snippet);
        Renderer::plain().term_width(100).render(&[report])
    }
}

/// The line on which `span` starts, and the part of the span that is on it.
fn line_around(text: &str, span: Span) -> (String, Span) {
    let line_start =
        text[..span.start].rfind('\n').map_or(after_byte_order_mark(text), |newline| newline + 1);
    let line = text[line_start..].lines().next().unwrap_or("");
    let on_line = |offset: usize| offset.saturating_sub(line_start).min(line.len());
    // The renderer makes the ASCII controls visible, but not these. Both are two bytes long.
    let shown = line.replace(|c| matches!(c, '\u{80}'..='\u{9f}'), "¤");
    (shown, Span::new(on_line(span.start), on_line(span.end)))
}
