//! Seeded inputs: the same bytes on every run and every machine.

pub mod arithmetic;
pub mod json;
pub mod lua;
mod random;

use random::Random;

/// Adds a lexical or a syntax error to about one line in four.
pub fn with_errors(text: &str) -> String {
    let mut random = Random::new();
    let mut broken = String::new();
    for line in text.lines() {
        broken += line;
        if random.one_in(4) {
            broken += random.pick(&[" @", " , ,", " 0 0"]);
        }
        broken.push('\n');
    }
    broken
}
