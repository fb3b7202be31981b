//! Whether the formatter, the printer and names take time in step with their input.
//!
//! It lives here because this package builds ll1 with the feature `format`.

#![allow(dead_code, reason = "only a part of each grammar and generator is used")]

#[path = "../../examples/refactor/grammar.rs"]
mod build;
#[path = "../../examples/c/grammar.rs"]
mod c;
#[path = "../../benches/common/src/generate"]
mod generate {
    pub mod lua;
    mod random;
}
#[path = "../../examples/lua/grammar.rs"]
mod lua;

use std::hint::black_box;
use std::time::Instant;

const USUAL_BYTES: usize = 1_000_000;
const ROUNDS: usize = 3;

fn main() {
    println!("| | MB/s | time for each byte at ten times the input |\n|--|--:|--:|");
    print_row("`format` of Lua", generate::lua::module, |text| {
        seconds(|| lua::GRAMMAR.format(text).unwrap())
    });
    print_row("`names` of Lua", generate::lua::module, |text| {
        let tree = lua::GRAMMAR.syntax_tree(text);
        seconds(|| tree.names())
    });
    print_row("`parse` of C, with a new typedef name on each line", typedefs, |text| {
        seconds(|| c::parse(text).unwrap())
    });
    print_row("`print` of a build file", build_file, |text| {
        let file = build::parse(text).unwrap();
        seconds(|| build::print(&file).unwrap())
    });
    print_row("`reprint` of it, with its items reversed", build_file, |text| {
        let mut file = build::parse(text).unwrap();
        file.items.reverse();
        seconds(|| build::reprint(text, &file).unwrap())
    });
}

fn print_row(label: &str, generate: fn(usize) -> String, measure: fn(&str) -> f64) {
    let [usual, large] = [USUAL_BYTES, 10 * USUAL_BYTES].map(|bytes| {
        let text = generate(bytes);
        measure(&text) / text.len() as f64
    });
    println!("| {label} | {:.1} | {:.2} |", 1e-6 / usual, large / usual);
}

/// The elapsed time of the fastest round.
fn seconds<T>(work: impl Fn() -> T) -> f64 {
    let round = |_| {
        let start = Instant::now();
        drop(black_box(work()));
        start.elapsed().as_secs_f64()
    };
    (0..ROUNDS).map(round).fold(f64::INFINITY, f64::min)
}

fn typedefs(bytes: usize) -> String {
    let line =
        |n| format!("typedef long t{n}; t{n} f{n}(t{n} x) {{ t{n} * p = &x; return *p; }}\n");
    (0..bytes / line(10_000).len()).map(line).collect()
}

fn build_file(bytes: usize) -> String {
    let sample = include_str!("../../examples/refactor/sample.build");
    sample.repeat(bytes / sample.len())
}
