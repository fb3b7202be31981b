//! Names and scopes.

mod classes;
mod mistakes;
mod model;
mod resolution;
mod unambiguity;

use ll1_compiler::{SourceFile, compile};

/// A grammar that is compiled at run time, or the messages of its errors.
fn load(source: &str) -> Result<ll1::Grammar, String> {
    let outcome = compile(&[SourceFile::new("test.ll1", source)]);
    match &outcome.grammar {
        Some(compiled) => Ok(ll1::__private::load(compiled).unwrap()),
        None => Err(Vec::from_iter(outcome.diagnostics.iter().map(|it| &*it.message)).join("\n")),
    }
}
