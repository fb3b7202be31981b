//! The table-driven parser of the `ll1` parser generator. Depend on `ll1`.
//!
//! The generated functions parse valid input by themselves. They turn to this crate, through a
//! [`Driver`], to find and word the error after a failure, to make a decision that needs the whole
//! stack or a trial parse, and to lex by context and layout. Recovery and inspection in the `ll1`
//! crate run the [`Engine`] directly.
//!
//! Nothing here is a public interface. It may change in any release.

#![no_std]
// The items are internal to ll1, and are documented where their names do not say enough.
#![allow(missing_docs)]

extern crate alloc;

mod closers;
mod contextual;
mod driver;
mod engine;
mod program;
mod seekable;
mod symbols;
mod tokens;
mod words;

pub use contextual::{Blocks, ContextSource, Reindentation};
pub use driver::{Driver, Region};
pub use engine::*;
pub use program::{Extent, Job, Program};
pub use seekable::{RegionId, Seekable};
pub use symbols::Symbols;
pub use tokens::*;
pub use words::*;
