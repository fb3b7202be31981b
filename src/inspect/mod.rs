//! The results of the methods of [`Grammar`](crate::Grammar): sets, the table, traces, derivations
//! and the lossless tree. You can read each of them as data, or print it.
//!
//! Parsing uses none of it, so a program carries only the parts that it calls.

mod completion;
mod context;
mod derivation;
mod names;
mod production;
mod reason;
mod set;
mod sites;
mod syntax_tree;
mod table;
mod trace;

pub(crate) use completion::expected_at;
pub(crate) use context::candidates_at;
pub use context::{Candidate, CursorContext};
pub use derivation::Derivation;
pub use names::{Definition, Names};
pub use production::{Production, Symbol};
pub(crate) use reason::Claim;
pub use reason::Reason;
pub use set::TerminalSet;
#[cfg(feature = "format")]
pub(crate) use syntax_tree::Kind as NodeKind;
pub use syntax_tree::{Dot, SyntaxKind, SyntaxNode, SyntaxTree};
pub use table::{Cell, Table};
pub use trace::{Action, Trace, TraceStep};
