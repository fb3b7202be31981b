//! What the generated recursive predictive functions call. This is the fast path: a failure
//! carries nothing, and the engine works out afterwards what went wrong.

mod byte_walk;
mod convert;
mod input;
mod plan;
mod recovering;
mod source;
mod stacks;

pub use byte_walk::ByteWalk;
pub use convert::{Reason, convert};
pub use input::Input;
pub use recovering::{Recovered, Region};
pub use source::{ExternSource, Source, TextSource};
pub use stacks::{ListStart, Lists, Pending, map_list};

pub struct Failed;

pub type Parsed<T> = Result<T, Failed>;
