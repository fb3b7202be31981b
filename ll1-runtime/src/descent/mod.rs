//! What the generated recursive predictive functions call. This is the fast path: a failure
//! carries nothing, and the engine works out afterwards what went wrong.

mod byte_walk;
mod input;
mod plan;
mod recovering;
mod source;
mod stacks;

pub use byte_walk::ByteWalk;
pub use input::Input;
pub use recovering::{Recovered, Region};
pub use source::{ExternSource, Source, TextSource};
pub use stacks::{ListStart, Lists, Pending};

pub struct Failed;

pub type Parsed<T> = Result<T, Failed>;

/// Keeps one alternative out of a rule whose other alternatives are inlined into its callers.
#[inline(never)]
pub fn apart<T>(alternative: impl FnOnce() -> Parsed<T>) -> Parsed<T> {
    alternative()
}
