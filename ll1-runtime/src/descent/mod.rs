//! What the generated recursive predictive functions call. This is the fast path: a failure
//! carries nothing, and the engine works out afterwards what went wrong.

mod convert;
mod input;
mod soft_keyword;
mod stacks;

pub use convert::convert;
pub use input::Input;
pub use soft_keyword::SoftKeyword;
pub use stacks::{ListStart, Lists, Pending, map_list};
