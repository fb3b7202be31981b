use alloc::string::{String, ToString};
use alloc::vec::Vec;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{Error, Locator};
use crate::Span;
use crate::escape::Escaped;
use crate::source::after_byte_order_mark;

impl Error {
    /// The error with the line of `text` that it is on, and a caret under its span. An opener and the
    /// place of a repair get labels of their own. `path` names the input.
    /// A very long line is cut down to the part around the caret.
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
        let own = self.span().within(text);
        let notes = [&self.0.opener, &self.0.advice].into_iter().flatten();
        let labels = notes.map(|note| (note.span.within(text), note.before.clone() + note.after));
        let (here, elsewhere): (Vec<_>, Vec<_>) = labels.partition(|it| it.0.start == own.start);
        let starts = elsewhere.iter().map(|(span, _)| Span::new(span.start, span.start));
        let all = starts.fold(Span::new(own.start, own.start), Span::to);
        let lines = Span::new(line_start(text, all.start), line_end(text, all.end));
        let shown = |Span { start, end }| {
            let [start, end] = [start, end].map(|at| at.min(line_end(text, start)));
            start.saturating_sub(lines.start)..end.saturating_sub(lines.start)
        };
        // The renderer makes the ASCII controls visible, but not these. Both are two bytes long.
        let mut source = text[lines].replace(|c| matches!(c, '\u{80}'..='\u{9f}'), "¤");
        // An empty last line is a line too.
        source.extend(source.ends_with('\n').then_some(' '));
        let label = here.into_iter().next_back().map(|(_, label)| label);
        let context = |(span, label)| AnnotationKind::Context.span(shown(span)).label(Some(label));
        let snippet = Snippet::source(&source)
            .path(Escaped(path).to_string())
            .line_start(Locator::new(text).position(lines.start).line)
            .annotation(AnnotationKind::Primary.span(shown(own)).label(label))
            .annotations(elsewhere.into_iter().map(context));
        let report = Level::ERROR.primary_title(self.message()).element(snippet);
        Renderer::plain().term_width(100).render(&[report])
    }
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(after_byte_order_mark(text), |newline| newline + 1)
}

fn line_end(text: &str, offset: usize) -> usize {
    let start = line_start(text, offset);
    start + text[start..].lines().next().unwrap_or("").len()
}
