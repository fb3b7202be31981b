//! Reads a TOML 1.0 file and prints each value with its path.
//!
//! `cargo run --example toml -- examples/toml/sample.toml`

#[path = "../common/mod.rs"]
mod common;
mod datetime;
mod document;
mod grammar;
mod scalars;

use document::{Table, Value};

fn list_table(path: &str, table: &Table, lines: &mut Vec<String>) {
    let is_bare = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    for (key, value) in &table.entries {
        let needs_quotes = key.is_empty() || !key.chars().all(is_bare);
        let key = if needs_quotes { format!("{key:?}") } else { key.clone() };
        list(&if path.is_empty() { key } else { format!("{path}.{key}") }, value, lines);
    }
    if table.entries.is_empty() && !path.is_empty() {
        lines.push(format!("{path} = {{}}"));
    }
}

fn list(path: &str, value: &Value, lines: &mut Vec<String>) {
    let paths = (0..).map(|index| format!("{path}[{index}]"));
    let shown = match value {
        Value::String(text) => format!("{text:?}"),
        Value::Integer(number) => number.to_string(),
        Value::Float(number) => format!("{number:?}"),
        Value::Boolean(truth) => truth.to_string(),
        Value::DateTime(moment) => moment.to_string(),
        Value::Array(items) if items.is_empty() => "[]".into(),
        Value::Array(items) => return paths.zip(items).for_each(|(at, it)| list(&at, it, lines)),
        Value::Tables(all) => {
            return paths.zip(all).for_each(|(at, it)| list_table(&at, it, lines));
        }
        Value::Table(table) => return list_table(path, table, lines),
    };
    lines.push(format!("{path} = {shown}"));
}

fn run() -> common::Outcome {
    let [path] = &common::arguments()[..] else { return Err("usage: toml FILE".into()) };
    // TOML allows no other encoding and no lone CR, so the text is read as it is.
    let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let table = grammar::read(&text).map_err(|error| format!("{path}:{error}"))?;
    let mut lines = Vec::new();
    list_table("", &table, &mut lines);
    Ok(lines.join("\n"))
}

fn main() -> std::process::ExitCode {
    common::finish(run())
}
