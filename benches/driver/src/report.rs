//! The reports. Each prints one section of Markdown.

mod comparison;
pub mod compile;
pub mod edits;
pub mod memory;
pub mod regression;
pub mod scaling;
pub mod speed;

use std::fmt::Display;

fn print_section(title: &str, explanation: &str, table: impl Display) {
    println!("## {title}\n\n{explanation}\n\n{table}");
}

fn print_nothing_selected(title: &str) {
    println!("## {title}\n\nThe filters select nothing for this report.\n");
}
