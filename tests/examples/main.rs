//! Runs the real example programs, and checks their output and exit codes.

mod calc;
mod files;
mod indent;
mod json;
mod pl0;
mod program;
mod query;
mod rustdoc;
mod sentences;
mod sql;
mod template;
mod textbook;
mod toml;
