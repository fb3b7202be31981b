//! What the host, which is the program that runs the macro, can tell about a span.
//!
//! rustc knows lines and columns. rust-analyzer answers line 1, column 1 for every span, but prints
//! a span's byte range as a part of its `Debug` form. Outside a macro nothing is known, unless a tool
//! has read the tokens from a Rust file.

use std::ops::Range;
use std::sync::OnceLock;

use proc_macro2::Span;

use super::Position;

/// Whether the macro runs for an editor, and not for a build.
pub fn is_editor() -> bool {
    static IS_EDITOR: OnceLock<bool> = OnceLock::new();
    *IS_EDITOR.get_or_init(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program.file_name().is_some_and(|name| name.to_string_lossy().contains("rust-analyzer"))
    })
}

/// The line and column at which `span` starts. Outside a macro, that is the start of a file.
pub fn start_of(span: Span) -> Position {
    #[cfg(feature = "tools")]
    if super::rust_file::name().is_some() {
        let start = span.start();
        return Position { line: start.line, column: start.column + 1, ..Position::START };
    }
    if !proc_macro::is_available() {
        return Position::START;
    }
    Position { line: span.unwrap().line(), column: span.unwrap().column(), ..Position::START }
}

/// The name of the Rust file that holds `span`. Outside a macro, it is empty.
pub fn file_of(span: Span) -> String {
    #[cfg(feature = "tools")]
    if let Some(name) = super::rust_file::name() {
        return name;
    }
    if proc_macro::is_available() { span.unwrap().file() } else { String::new() }
}

/// Whether the host gives real lines and columns.
pub fn knows_lines(span: Span) -> bool {
    let place = |span: proc_macro::Span| (span.line(), span.column());
    !is_editor() || place(span.unwrap().end()) != (1, 1)
}

/// How many columns lie between two tokens of one line, if that is known.
pub fn gap(left: Span, right: Span) -> Option<usize> {
    #[cfg(feature = "tools")]
    if super::rust_file::name().is_some() {
        let (end, start) = (left.end(), right.start());
        return start.column.checked_sub(end.column).filter(|_| end.line == start.line);
    }
    proc_macro::is_available().then_some(())?;
    if !knows_lines(left) {
        let ((left_anchor, left), (right_anchor, right)) = (byte_range(left)?, byte_range(right)?);
        return right.start.checked_sub(left.end).filter(|_| left_anchor == right_anchor);
    }
    let (end, start) = (left.unwrap().end(), right.unwrap().start());
    start.column().checked_sub(end.column()).filter(|_| end.line() == start.line())
}

/// Whether the host is an editor that does not tell how far apart tokens are.
pub fn hides_gaps(span: Span) -> bool {
    !knows_lines(span) && byte_range(span).is_none()
}

/// In an editor, a key that is equal for two spans exactly when they are at the same place.
pub fn place(span: Span) -> String {
    let printed = format!("{span:?}");
    printed.split_once("ctx:").map_or(&*printed, |(place, _hygiene)| place).into()
}

/// Reads `SpanData { range: 9..10, anchor: ..., ctx: ... }`. It gives the anchor, which is the item
/// that the bytes are counted from, and the range.
fn byte_range(span: Span) -> Option<(String, Range<usize>)> {
    let place = place(span);
    let (range, anchor) = place.split_once("range: ")?.1.split_once(',')?;
    let (start, end) = range.split_once("..")?;
    // For completion, rust-analyzer prints the input again with spacing of its own, and counts the
    // bytes of that copy from the root.
    (!anchor.contains("kind: Root")).then_some(())?;
    Some((anchor.into(), start.parse().ok()?..end.parse().ok()?))
}
