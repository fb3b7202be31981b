//! What `parse`, its errors and its trees need of the `ll1` parser generator. Depend on `ll1`, which re-exports it.

#![no_std]
// What only generated code uses is public but hidden, and is documented where it needs to be.
#![allow(missing_docs)]

extern crate alloc;
#[cfg(feature = "miette")]
extern crate std;

#[warn(missing_docs)]
mod complaint;
mod descent;
mod engine;
#[warn(missing_docs)]
mod error;
mod escape;
mod options;
mod source;
mod span;
mod stack;
mod tables;
mod terminal;
mod token;
mod tree;
mod words;

pub use complaint::Complaint;
pub use error::{Error, ErrorKind, Repair};
pub use options::{DEFAULT_MAX_DEPTH, MAX_ERRORS, Recovery};
pub use span::Span;
pub use terminal::Terminal;
pub use token::{Spanned, Token};
#[cfg(feature = "arena")]
pub use tree::Arena;
pub use tree::{Child, Node};

/// What generated code calls. It may change in any release.
#[doc(hidden)]
pub mod generated {
    pub use crate::descent::{
        Input, ListStart, Lists, Pending, Region, SoftKeyword, convert, map_list,
    };
    pub use crate::engine::{Extent, Job, Methods};
    pub use crate::options::Options;
    pub use crate::source::{
        ByteWalk, Classify, ContextLexer, ContextSource, ExternSource, Failed, Layout, Lexer,
        Lexicon, Matcher, Parsed, Rival, Rivals, Role, Scan, Source, TextSource, debug_message,
        scanned,
    };
    pub use crate::tables::*;
    pub use crate::tree::generated::*;
    pub use crate::{Child, Complaint, Error, Node, Recovery, Span, Spanned, Token};
    pub use alloc::string::{String, ToString};
    pub use alloc::vec::Vec;
    pub use core::marker::Sized;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u16, u32, usize};
    pub use core::result::Result::{self, Err, Ok};

    #[cfg(feature = "arena")]
    pub use crate::Arena;
}

/// What the `ll1` crate builds recovery and inspection on. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::descent::Input;
    pub use crate::engine::*;
    pub use crate::error::Locator;
    pub use crate::escape::{Escaped, Excerpt};
    pub use crate::options::Options;
    pub use crate::source::*;
    pub use crate::stack::{Call, Goal, Stack};
    pub use crate::tables::*;
    pub use crate::terminal::BitSet;
    pub use crate::words::*;
}
