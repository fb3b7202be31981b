//! Runs the real example programs, and checks their output and exit codes.

mod c;
mod calc;
mod files;
#[cfg(feature = "format")]
mod formatting;
mod indent;
mod json;
#[cfg(feature = "format")]
mod padding;
mod pl0;
mod program;
mod query;
#[cfg(feature = "format")]
mod refactor;
mod rustdoc;
mod sentences;
mod sql;
mod template;
mod textbook;
mod toml;
