//! What the generated recursive predictive functions call. This is the fast path: a failure
//! carries nothing, and the engine works out afterwards what went wrong.

mod input;
mod plan;
mod recovering;
mod source;
mod stacks;

pub use input::Input;
pub use recovering::{Recovered, Region};
pub use source::{ExternSource, Source, TextSource};
pub use stacks::{ListStart, Lists, Pending};

pub struct Failed;

pub type Parsed<T> = Result<T, Failed>;

/// Gives one alternative of a large rule a frame of its own. A debug build shares no stack slots
/// between the arms of a `match`; an optimised one inlines this again.
#[inline(always)]
pub fn outlined<T>(alternative: impl FnOnce() -> Parsed<T>) -> Parsed<T> {
    alternative()
}

/// Keeps one alternative out of a rule whose other alternatives are inlined into its callers.
#[inline(never)]
pub fn apart<T>(alternative: impl FnOnce() -> Parsed<T>) -> Parsed<T> {
    alternative()
}
