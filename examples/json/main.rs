//! Reads a JSON file and prints its value.
//!
//! `cargo run --example json -- examples/json/sample.json`

#[path = "../common/mod.rs"]
mod common;
mod grammar;

fn run() -> common::Outcome {
    let [path] = &common::arguments()[..] else { return Err("usage: json FILE".into()) };
    let value = grammar::parse(&common::read(path)?).map_err(|error| format!("{path}:{error}"))?;
    Ok(format!("{value:?}"))
}

fn main() -> std::process::ExitCode {
    common::finish(run())
}
