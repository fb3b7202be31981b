//! What generated nodes stand on. A flat list can be a chain a million nodes long, so nothing
//! here recurses without bound: each operation is a trait that nodes implement field by field.

#[cfg(feature = "arena")]
mod arena;
mod child;
mod clone;
mod compare;
mod debug;
mod edges;
mod hash;
mod node;
mod search;
mod teardown;
mod walk;
mod work;

#[cfg(feature = "arena")]
pub use arena::Arena;
pub use child::Child;
use edges::Edges;
pub use node::Node;
use search::Search;
use teardown::Teardown;
use work::Work;

pub mod generated {
    pub use super::clone::{Duplicate, duplicate};
    pub use super::compare::{Same, same};
    pub use super::debug::{Printer, Show, show};
    pub use super::edges::Edges;
    pub use super::hash::{Digest, HashWork, digest};
    pub use super::search::{Search, span_of};
    pub use super::teardown::Teardown;
    pub use super::walk::{DefaultMethod, Visited, VisitorType, visit_children, walk};
    pub use super::work::Work;
}

/// Calls a macro for each size of tuple that a group can make.
macro_rules! for_tuples {
    ($implement:ident) => {
        for_tuples!(@ $implement [A 0] B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
    };
    (@ $implement:ident [$($done:tt)*]) => {};
    (@ $implement:ident [$($done:tt)*] $name:ident $index:tt $($rest:tt)*) => {
        $implement!($($done)* $name $index);
        for_tuples!(@ $implement [$($done)* $name $index] $($rest)*);
    };
}
use for_tuples;
