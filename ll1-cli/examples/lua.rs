//! A checker, a formatter and a language server for Lua 5.4.
//!
//! In the folder `ll1-cli`: `cargo run --example lua -- check ../examples/lua/sample.lua`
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
//! `#!` line that has only blanks and comments before it, and no other first line with `#`.

#[path = "../../examples/lua/grammar.rs"]
mod grammar;

fn main() -> std::process::ExitCode {
    ll1_cli::main(&grammar::GRAMMAR)
}
