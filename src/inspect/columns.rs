//! Text in aligned columns.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use unicode_width::UnicodeWidthStr;

/// Writes rows, one a line. The first `right_aligned` columns go right, and the others left.
pub(super) fn write_columns(
    f: &mut fmt::Formatter<'_>,
    rows: &[Vec<String>],
    right_aligned: usize,
) -> fmt::Result {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().max(*width);
        }
    }
    for (index, row) in rows.iter().enumerate() {
        let mut line = String::new();
        for (column, cell) in row.iter().enumerate() {
            let padding = " ".repeat(widths[column] - cell.width());
            if column < right_aligned {
                line.extend([&padding, cell, "  "]);
            } else {
                line.extend([cell, &padding, "  "]);
            }
        }
        write!(f, "{}{}", if index == 0 { "" } else { "\n" }, line.trim_end())?;
    }
    Ok(())
}

/// Items with a space between them.
pub(super) fn spaced(items: impl IntoIterator<Item = impl fmt::Display>) -> String {
    let words: Vec<_> = items.into_iter().map(|item| alloc::format!("{item}")).collect();
    words.join(" ")
}
