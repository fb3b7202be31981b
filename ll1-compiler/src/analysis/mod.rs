//! Facts about a BNF, as data. Nothing here words a message or changes a rule.

mod brackets;
mod closers;
mod configs;
mod conflict;
mod dead_alternatives;
mod decision;
mod flow;
mod left_recursion;
mod lookahead;
mod misreadings;
mod operands;
mod phrases;
mod places;
mod row;
mod sets;
mod shortest;
mod soft;
mod stacks;
mod structural;
mod verdict;

pub use brackets::{Imbalance, bracket_pairs};
pub use closers::closers;
pub use conflict::{Conflict, ConflictKind, Obstacle, Piece};
pub use dead_alternatives::dead_alternatives;
pub use flow::Flow;
pub use left_recursion::LeftCorners;
pub use ll1_grammar::{Decision, TerminalSet};
pub use misreadings::{Misreading, misreadings};
pub use operands::loose_operands;
pub use phrases::phrases;
pub use places::places;
pub use sets::{Sets, contested};
pub use shortest::Shortest;
pub use stacks::Halt;
pub use structural::structural;
pub use verdict::{Verdict, judge};
