//! Finds example input for messages.
//!
//! The [`Deriver`] derives shortest sentences, and the other modules build on it. A [`Witness`]
//! shows why one token fits both sides of a conflict, [`Sentences`] lists whole sentences that take
//! one side, and an [`Ambiguity`] is a sentence with two parse trees.

mod ambiguity;
mod deriver;
mod parse_tree;
mod sentences;
mod witness;

pub use ambiguity::Ambiguity;
pub use deriver::Deriver;
pub use parse_tree::Constituent;
pub use sentences::{Sentence, Sentences, overlapping};
pub use witness::Witness;
