//! What generated parsers do.

mod actions;
mod backtracking;
mod comments;
mod contextual;
mod driving;
mod extern_tokens;
pub mod hygiene;
mod inspecting;
mod layout;
mod notation;
mod patterns;
mod positions;
mod precedence;
mod railroad;
mod random;
mod recovery;
mod sentences;
mod shared_types;
mod stack;
mod stored;
mod support;
mod textbook;
mod tokens;
mod tree_hygiene;
mod trees;
mod type_attributes;
mod visitors;
