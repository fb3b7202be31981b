//! Checks and runs a PL/0 program.
//!
//! `cargo run --example pl0 -- examples/pl0/primes.pl0`

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod interpreter;

use ll1::Error;
use ll1::inspect::SyntaxNode;

fn check_and_run(text: &str) -> Result<(), Vec<Error>> {
    let program = match grammar::parser().recover(text) {
        ll1::Recovered { tree: Some(program), errors } if errors.is_empty() => program,
        broken => return Err(broken.errors),
    };
    let tree = grammar::GRAMMAR.syntax_tree(text);
    let error =
        |name: SyntaxNode| Error::custom(name.span(), format!("`{}` is not declared", name.text()));
    let undeclared: Vec<_> = tree.names().unresolved().map(error).collect();
    if !undeclared.is_empty() {
        return Err(undeclared);
    }
    interpreter::run(&program.block, None, 0).map_err(|error| vec![error])
}

fn run() -> common::Outcome {
    let [path] = &common::arguments()[..] else { return Err("usage: pl0 FILE".into()) };
    let text = common::read(path)?;
    check_and_run(&text).map_err(|errors| common::report(path, &text, errors))?;
    Ok(String::new())
}

fn main() -> std::process::ExitCode {
    common::finish(run())
}
