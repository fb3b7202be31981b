//! Text in aligned columns.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use unicode_width::UnicodeWidthStr;

/// Joins rows, one a line. The first `right_aligned` columns go right, and the others left.
pub fn columns(rows: &[Vec<String>], right_aligned: usize) -> String {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().max(*width);
        }
    }
    let line = |row: &Vec<String>| {
        let mut line = String::new();
        for (column, cell) in row.iter().enumerate() {
            let padding = " ".repeat(widths[column] - cell.width());
            if column < right_aligned {
                line.extend([&padding, cell, "  "]);
            } else {
                line.extend([cell, &padding, "  "]);
            }
        }
        String::from(line.trim_end())
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// Items with a space between them.
pub fn spaced(items: impl IntoIterator<Item = impl fmt::Display>) -> String {
    let words: Vec<_> = items.into_iter().map(|item| alloc::format!("{item}")).collect();
    words.join(" ")
}
