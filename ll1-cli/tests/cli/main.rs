//! Runs the real programs: `ll1`, and the examples that are built on this package.

mod agreement;
mod client;
mod commands;
mod dsl_server;
mod formatting;
mod grammar_server;
mod program;
mod protocol;
mod rust_files;
mod tools;
