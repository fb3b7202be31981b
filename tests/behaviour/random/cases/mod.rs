//! What the scratch crate needs to make a grammar from its seed and to check its parser.

pub mod check;
mod earley;
pub mod generate;
pub mod model;
mod sample;
mod source;
#[macro_use]
pub mod subject;
