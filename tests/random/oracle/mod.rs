//! What the manual says that a parser must make of a text. None of it shares code with ll1.
//!
//! There are two readers, and both ask [`lexer`] for each token. [`earley`] knows the language of
//! any grammar, and so all that a parser with a proof must do. [`predictor`] makes choices as the
//! manual describes, and so also knows which sentences `greedy`, `backtrack` and soft keywords lose.

pub mod conflicts;
pub mod derivation;
pub mod earley;
mod goals;
pub mod lexer;
mod names;
pub mod plain;
pub mod predictor;
pub mod sample;
pub mod sets;
pub mod writer;
