//! What the program that runs the macro can tell of a span.
//!
//! rustc knows lines and columns. rust-analyzer answers 1:1 for every span, but prints a span's
//! bytes as a part of its `Debug` form.

use std::ops::Range;
use std::sync::OnceLock;

use proc_macro2::Span;

/// Whether the macro runs for an editor, and not for a build.
pub fn is_editor() -> bool {
    static IS_EDITOR: OnceLock<bool> = OnceLock::new();
    *IS_EDITOR.get_or_init(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program.file_name().is_some_and(|name| name.to_string_lossy().contains("rust-analyzer"))
    })
}

/// Whether lines and columns mean anything here.
pub fn knows_lines(span: Span) -> bool {
    let place = |span: proc_macro::Span| (span.line(), span.column());
    !is_editor() || place(span.unwrap().end()) != (1, 1)
}

/// How many columns lie between two tokens of one line, if that is known.
pub fn gap(left: Span, right: Span) -> Option<usize> {
    proc_macro::is_available().then_some(())?;
    if !knows_lines(left) {
        let ((left_anchor, left), (right_anchor, right)) = (extent(left)?, extent(right)?);
        return right.start.checked_sub(left.end).filter(|_| left_anchor == right_anchor);
    }
    let (end, start) = (left.unwrap().end(), right.unwrap().start());
    start.column().checked_sub(end.column()).filter(|_| end.line() == start.line())
}

/// Whether an editor leaves it open how far apart tokens are.
pub fn hides_gaps(span: Span) -> bool {
    !knows_lines(span) && extent(span).is_none()
}

/// In an editor, a text that is the same for two spans just if they are at the same place.
pub fn place(span: Span) -> String {
    let printed = format!("{span:?}");
    printed.split("ctx:").next().unwrap_or("").into()
}

/// From `SpanData { range: 9..10, anchor: ..., ctx: ... }`: what the bytes are counted from, and the bytes.
fn extent(span: Span) -> Option<(String, Range<usize>)> {
    let place = place(span);
    let (range, anchor) = place.split_once("range: ")?.1.split_once(',')?;
    let (start, end) = range.split_once("..")?;
    // For completion it prints the input again, with spaces of its own, and counts from the root.
    (!anchor.contains("kind: Root")).then_some(())?;
    Some((anchor.into(), start.parse().ok()?..end.parse().ok()?))
}
