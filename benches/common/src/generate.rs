//! Seeded inputs: the same bytes on every run and every machine.

pub mod arithmetic;
pub mod contextual;
pub mod json;
pub mod lua;
mod random;
pub mod sql;
pub mod statements;

use random::Random;

/// Adds a lexical or a syntax error at the end of a line about every `spacing` bytes.
pub fn with_errors(text: &str, spacing: usize) -> String {
    let mut random = Random::new();
    let mut broken = String::new();
    let mut next_error = spacing / 2;
    for line in text.lines() {
        broken += line;
        if broken.len() >= next_error {
            broken += random.pick(&[" @", " , ,", " 0 0"]);
            next_error = broken.len() + spacing;
        }
        broken.push('\n');
    }
    broken
}
