//! Markdown tables that also line up as plain text.

use std::fmt;

/// A table with labels in its first column and figures in the rest.
pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new<'a>(headings: impl IntoIterator<Item = &'a str>) -> Self {
        Self { rows: vec![headings.into_iter().map(str::to_owned).collect()] }
    }

    pub fn row(&mut self, label: impl fmt::Display, figures: impl IntoIterator<Item = String>) {
        self.rows.push([label.to_string()].into_iter().chain(figures).collect());
    }

    fn width(&self, column: usize) -> usize {
        self.rows.iter().map(|row| row[column].chars().count()).fold(1, usize::max)
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, row) in self.rows.iter().enumerate() {
            write!(f, "| {:<1$} |", row[0], self.width(0))?;
            for (column, figure) in row.iter().enumerate().skip(1) {
                write!(f, " {figure:>0$} |", self.width(column))?;
            }
            writeln!(f)?;
            if index == 0 {
                write!(f, "|{}|", "-".repeat(self.width(0) + 2))?;
                for column in 1..row.len() {
                    write!(f, "{}:|", "-".repeat(self.width(column) + 1))?;
                }
                writeln!(f)?;
            }
        }
        Ok(())
    }
}

/// A ratio as a cell: a dash if its reference was too small to measure.
pub fn ratio(value: f64) -> String {
    if value.is_finite() { format!("{value:.2}") } else { "-".to_owned() }
}
