//! What both the test and its crate of grammars are made of. None of it shares code with ll1.

pub mod check;
pub mod grammar;
pub mod lexicon;
pub mod model;
