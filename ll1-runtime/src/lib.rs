//! What the generated functions and typed trees of the `ll1` parser generator need to read valid
//! input, and its error type. Depend on `ll1`, which re-exports it.

#![no_std]
// What only generated code uses is public but hidden, and is documented where it needs to be.
#![allow(missing_docs)]

extern crate alloc;
#[cfg(feature = "miette")]
extern crate std;

#[warn(missing_docs)]
mod complaint;
mod descent;
mod embedded;
#[warn(missing_docs)]
mod error;
mod options;
mod source;
mod span;
mod token;
mod tree;

pub use complaint::Complaint;
pub use error::{Error, ErrorKind, Repair};
pub use ll1_grammar::Terminal;
pub use options::{DEFAULT_MAX_DEPTH, MAX_ERRORS, Recovery};
pub use source::Classify;
pub use span::Span;
pub use token::{Spanned, Token};
#[cfg(feature = "arena")]
pub use tree::Arena;
pub use tree::{Child, Node};

/// What generated code calls. It may change in any release.
#[doc(hidden)]
pub mod generated {
    pub use crate::descent::{Input, ListStart, Lists, Pending, SoftKeyword, convert, map_list};
    pub use crate::embedded::Embedded;
    pub use crate::options::Options;
    pub use crate::source::{
        ByteWalk, Classify, ExternSource, Failed, Lexer, Parsed, Scan, Source, TextSource,
        debug_message, scanned,
    };
    pub use crate::tree::generated::*;
    pub use crate::{Child, Complaint, Error, Node, Recovery, Span, Spanned, Token};
    pub use alloc::string::{String, ToString};
    pub use alloc::vec::Vec;
    pub use core::marker::Sized;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u32, usize};
    pub use core::result::Result::{self, Err, Ok};

    #[cfg(feature = "arena")]
    pub use crate::Arena;
}

/// What the engine, recovery and inspection build on. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::descent::Input;
    pub use crate::embedded::{Embedded, Once};
    pub use crate::error::Locator;
    pub use crate::options::Options;
    pub use crate::source::*;
}
