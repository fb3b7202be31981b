//! What the generated recursive predictive functions call. This is the fast path: a failure
//! carries nothing, and the engine works out afterwards what went wrong.

mod convert;
mod deciding;
mod input;
mod stacks;

pub use convert::convert;
pub use input::{Input, Region};
pub use stacks::{ListStart, Lists, Pending, map_list};
