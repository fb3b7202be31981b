//! Checks the syntax of a preprocessed C11 file. It prints nothing if the file has no errors.
//!
//! `cargo run --example c -- examples/c/sample.c`

#[path = "../common/mod.rs"]
mod common;
mod grammar;

fn run() -> common::Outcome {
    let [path] = &common::arguments()[..] else { return Err("usage: c FILE".into()) };
    let text = common::read(path)?;
    // The compiler knows this type without a declaration, and <stdarg.h> relies on that.
    let parser = grammar::parser().define("typedef", ["__builtin_va_list"]);
    match parser.recover(&text).errors {
        errors if errors.is_empty() => Ok(String::new()),
        errors => Err(common::report(path, &text, errors).into()),
    }
}

fn main() -> std::process::ExitCode {
    common::finish(run())
}
