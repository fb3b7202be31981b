//! The runtime half of typed trees: [`Child`], and the operations on nodes.
//!
//! A flat input such as `1 + 1 + ...` can make a chain of a million nodes, so a derived `Clone` or the
//! compiler's drop glue would overflow the stack. Instead, each operation is a trait whose method
//! handles one node and hands its fields to a driver. Generated code implements the trait for each
//! node type, and this module implements it for the types of fields: `Child`, `Vec`, `Option`, tuples
//! and leaves. A driver recurses for a few levels, and keeps anything deeper on the heap.
//!
//! | Operation | Trait | Driver |
//! |---|---|---|
//! | drop | [`Node`] | [`Teardown`] |
//! | `.span()` | [`Node`] | [`SpanSearch`] |
//! | `Clone`, `PartialEq`, `Hash` | `TreeClone`, `TreeEq`, `TreeHash` | [`Pass`] |
//! | `Debug` | `TreeDebug` | `Printer` |
//! | a visitor's default methods | `AnyNode`, `Accept` | `DefaultMethods` |

#[cfg(feature = "arena")]
mod arena;
mod bounds;
mod child;
mod clone;
mod compare;
mod debug;
mod hash;
mod node;
mod pass;
mod search;
mod teardown;
mod walk;

#[cfg(feature = "arena")]
pub use arena::Arena;
use bounds::Bounds;
pub use child::Child;
pub use node::Node;
use pass::Pass;
use search::SpanSearch;
use teardown::Teardown;

/// What only generated code uses.
pub mod generated {
    pub use super::bounds::Bounds;
    pub use super::clone::{ClonePass, TreeClone, clone_tree};
    pub use super::compare::{EqPass, TreeEq, trees_are_equal};
    pub use super::debug::{Printer, TreeDebug, debug_tree};
    pub use super::hash::{HashPass, TreeHash, hash_tree};
    pub use super::search::{SpanSearch, span_of};
    pub use super::teardown::Teardown;
    pub use super::walk::{Accept, AnyNode, DefaultMethods, visit_children};
}

/// How far a driver may recurse: deep enough for ordinary trees, and shallow enough for any stack.
const MAX_RECURSION: u32 = 24;

/// How far a driver that starts at a `T` may recurse.
///
/// A value of the user's, such as a `Vec<Expr>` from an action, starts a new driver for each node in
/// it, and that driver cannot know how deep the stack is already. So where input nests inside such
/// values, each level of nesting may cost a driver's whole recursion. In an optimised build a frame holds
/// a few pointers, and a few of them are affordable. In a debug build it has room for the fields of every
/// variant, so there the drivers defer everything.
#[inline]
fn recursion_limit<T: Node>() -> u32 {
    match T::nests_in_values() {
        false => MAX_RECURSION,
        true if cfg!(debug_assertions) => 0,
        true => 6,
    }
}

/// Calls a macro with `A 0 B 1`, `A 0 B 1 C 2` and so on, for each size of tuple that a group can make.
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
