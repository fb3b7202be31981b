//! The passes from a grammar to Rust code, for the `ll1` parser generator. Depend on `ll1`.
//!
//! The macros call [`expand_inline`] and [`expand_file`]. Any other tool calls [`compile`].

// For the lines, columns and files of spans.
extern crate proc_macro;

mod analysed;
mod analysis;
mod bnf;
mod codegen;
mod compile;
mod compiled;
mod editor;
mod explain;
mod grammar;
mod graph;
mod include;
mod index;
mod lexer;
mod lint;
mod loc;
mod names;
mod pipeline;
mod regions;
mod report;
mod rewrite;
mod shape;
mod source;
mod syntax;
mod table;
#[cfg(test)]
mod tests;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod tools;

pub use codegen::LexerGenerator;
pub use compile::{Compilation, FileDiagnostic, Severity, compile, compile_with};
pub use pipeline::{expand_file, expand_inline};
pub use source::{FileSystem, Includes, Location, Position, SourceFile};
