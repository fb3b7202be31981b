//! The runtime of the `ll1` parser generator. Depend on `ll1`, which re-exports it.

#![no_std]
// What only generated code uses is public but hidden, and is documented where it needs to be.
#![allow(missing_docs)]

extern crate alloc;
#[cfg(feature = "miette")]
extern crate std;

mod descent;
mod engine;
#[warn(missing_docs)]
mod error;
mod escape;
mod grammar;
#[warn(missing_docs)]
pub mod inspect;
mod lex;
mod options;
mod span;
mod tables;
mod terminal;
mod token;
mod tree;

pub use descent::Recovered;
pub use error::{Error, ErrorKind, Errors, Repair};
pub use grammar::Grammar;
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
        ByteWalk, ExternSource, Failed, Input, ListStart, Lists, Parsed, Pending, Reason, Region,
        Source, TextSource, convert, map_list,
    };
    pub use crate::grammar::{Extern, Text};
    pub use crate::lex::{Classify, Lexer, Scan, debug_message, scanned};
    pub use crate::options::Options;
    pub use crate::tables::{
        Bits, Bnf, Item, Level, Min, Opener, Production, ProductionId, Rule, RuleId, Spelling,
        Tables, TerminalId, TerminalInfo,
    };
    pub use crate::tree::generated::*;
    pub use crate::{Child, Error, Grammar, Node, Recovered, Recovery, Span, Spanned, Token};
    pub use alloc::string::{String, ToString};
    pub use alloc::vec::Vec;
    pub use core::marker::Sized;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u16, u32, usize};
    pub use core::result::Result::{self, Err, Ok};

    #[cfg(feature = "arena")]
    pub use crate::Arena;
}
