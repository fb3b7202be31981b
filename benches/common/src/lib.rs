//! What the driver and the workers share.

pub mod ast;
pub mod generate;
pub mod job;
pub mod protocol;
mod resident;
mod unescape;

pub use unescape::{BadEscape, unescape, unescape_into};
