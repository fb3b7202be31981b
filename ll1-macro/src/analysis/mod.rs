//! Facts about a BNF, as data. Nothing here words a message or changes a rule.

mod conflicts;
mod decision;
mod flow;
mod left_recursion;
mod prediction;
mod sets;
mod shortest;
mod structural;
mod terminal_set;

pub use conflicts::{Conflict, ConflictKind, Verdict};
pub use decision::{Decision, decide};
pub use flow::{Flow, Site};
pub use left_recursion::{LeftCorners, LeftEdge};
pub use prediction::{Prediction, predict};
pub use sets::Sets;
pub use shortest::Shortest;
pub use structural::structural;
pub use terminal_set::TerminalSet;
