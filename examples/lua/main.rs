//! Checks the syntax of Lua 5.4 files, and prints every error.
//!
//! `cargo run --example lua -- examples/lua/sample.lua`
//!
//! `luac -p` also refuses these, which are not syntax:
//!
//! - a `goto` with no visible label or into the scope of a local, and a label defined twice;
//! - `break` outside a loop, and `...` outside a vararg function;
//! - an attribute other than `const` and `close`, two `close` in one statement, and an assignment
//!   to a variable with either;
//! - code past its limits on nesting, locals, upvalues and registers.
//!
//! A pattern cannot be tied to the start of the input, so unlike `luac` the grammar also takes a
//! `#!` line that has only blanks and comments before it.

#[path = "../common/mod.rs"]
mod common;
mod grammar;

fn check(path: &str) -> Result<(), String> {
    let mut text = common::read(path)?;
    // Lua's file loader passes over any first line that starts with `#`.
    if text.starts_with('#') {
        text.insert(1, '!');
    }
    let errors = grammar::parser().recover(&text).errors;
    if errors.is_empty() { Ok(()) } else { Err(common::report(path, &text, errors)) }
}

fn run() -> common::Outcome {
    let paths = common::arguments();
    if paths.is_empty() {
        return Err("usage: lua FILE...".into());
    }
    let failures: Vec<_> = paths.iter().filter_map(|path| check(path).err()).collect();
    if failures.is_empty() { Ok("no errors".into()) } else { Err(failures.join("\n").into()) }
}

fn main() -> std::process::ExitCode {
    common::finish(run())
}
