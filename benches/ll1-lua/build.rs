//! Writes the example's grammar again, with `#![arena]`.

use std::path::Path;
use std::{env, fs, io};

const GRAMMAR: &str = "../../examples/lua/grammar.rs";
const OPENING: &str = "ll1::grammar! {";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={GRAMMAR}");
    let example = fs::read_to_string(GRAMMAR)?;
    let (head, rest) = example.split_once(OPENING).ok_or(io::Error::other("found no grammar"))?;
    // An included file cannot have inner doc comments.
    let imports: String = head.lines().filter(|line| !line.starts_with("//!")).collect();
    let dir = env::var_os("OUT_DIR").ok_or(io::Error::other("run it through Cargo"))?;
    fs::write(Path::new(&dir).join("arena.rs"), format!("{imports} {OPENING} #![arena] {rest}"))
}
