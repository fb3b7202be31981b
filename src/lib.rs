//! Write a grammar in your Rust source, and get a parser and a typed tree. The macro proves at compile
//! time that the grammar is LL(1), and so unambiguous. A conflict is a compile error, with an input
//! that reaches it and a fix.
//!
//! ```
//! ll1::grammar! {
//!     token Name = r"[a-z]+";
//!     token Int: i64 = r"[0-9]+";
//!
//!     File  -> entries:Entry* ;
//!     Entry -> key:Name "=" value:Expr ";" ;
//!     Expr  -> #[left(1)] lhs:Expr "+" rhs:Expr => Add
//!            | "[" items:Expr* %% "," "]"       => List
//!            | Int ;
//! }
//!
//! let file = parse("ports = [80, 8000 + 80];").unwrap();
//! assert_eq!(file.entries[0].key.text(), "ports");
//!
//! let error = parse("ports = [80 443];").unwrap_err();
//! assert_eq!(error.to_string(), "1:13: expected `+`, `,` or `]`, found `443`");
//! ```
//!
//! # Where to look
//!
//! | For | See |
//! |---|---|
//! | making a parser | [`grammar!`], [`grammar_file!`] |
//! | the parts of a generated tree | [`Token`], [`Spanned`], [`Child`], [`Span`], [`Node`] |
//! | the first error in an input | [`Error`], and [`Complaint`] to raise one from your own code |
//! | every error, and a tree from broken input | [`Errors`], [`Recovered`], [`Recovery`], [`Repair`] |
//! | sets, tables, traces, completion and the lossless tree | [`Grammar`], [`inspect`] |
//! | random input for tests | [`Sentences`] |
//! | the type of `GRAMMAR`, to pass it to your own functions | [`Grammar`], [`lexer`] |
//!
//! `cargo doc --open` in your own crate shows the types that your grammar generates.
//!
//! The [`manual`] starts with a [tutorial](manual::tutorial), and has a [reference](manual::grammar) of the notation.
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `arena` | `#![arena]`, for trees that are allocated in an `Arena` |
//! | `format` | `Grammar::format`, and `#![print]` for `print` and `reprint` |
//! | `serde` | `Serialize` and `Deserialize` for [`Token`], [`Spanned`], [`Child`] and [`Span`] |
//! | `render` | `Error::render`, which draws an excerpt with a caret |
//! | `miette` | `miette::Diagnostic` for [`Error`]; it needs `std` |
//! | `railroad` | `Grammar::railroad`, which draws each rule; it needs `std` |

#![no_std]

extern crate alloc;

mod errors;
#[cfg(feature = "format")]
mod format;
mod grammar;
pub mod inspect;
pub mod lexer;
mod logos_match;
mod matches;
#[cfg(feature = "format")]
mod print;
#[cfg(feature = "railroad")]
mod railroad;
mod recovery;
mod sentences;

pub use errors::Errors;
pub use grammar::{Grammar, GrammarWithNames};
#[cfg(feature = "arena")]
#[doc(inline)]
pub use ll1_runtime::Arena;
#[doc(inline)]
pub use ll1_runtime::{
    Child, Complaint, DEFAULT_MAX_DEPTH, Error, ErrorKind, MAX_ERRORS, Node, Recovery, Repair,
    Span, Spanned, Terminal, Token,
};
pub use recovery::typed_tree::Recovered;
pub use sentences::Sentences;

/// Turns a grammar into a parser and its tree types, or into compile errors.
///
/// The grammar stands in braces, or in one or more string literals, where `E'`, `→` and `ε` can
/// be written too. The items appear where the macro stands: `parse`, `parser`, `GRAMMAR`, one
/// type for each rule, and the module `visit`.
///
/// ```
/// mod list {
///     ll1::grammar! {
///         token Int: i64 = r"[0-9]+";
///         List -> "[" items:Int* %% "," "]" ;
///     }
/// }
/// mod textbook {
///     ll1::grammar!("S → a S' ; S' → , a S' | ε ;");
/// }
///
/// assert_eq!(*list::parse("[1, 2]")?.items[1], 2);
/// assert!(textbook::parse("a, a,").is_err());
/// # Ok::<(), ll1::Error>(())
/// ```
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { [$crate] $($grammar)* }
    };
}

/// Like [`grammar!`], for a grammar in a file. The path starts at the package root, and an edit
/// to the file rebuilds the crate.
///
/// ```
/// ll1::grammar_file!("examples/textbook/expressions.ll1");
///
/// assert!(parse("(0+1)*0").is_ok());
/// ```
#[macro_export]
macro_rules! grammar_file {
    ($($path:tt)*) => {
        $crate::__private::grammar_file! { [$crate] $($path)* }
    };
}

/// Keeps its tokens only when the feature `arena` is off, which the procedural macro cannot see.
#[cfg(not(feature = "arena"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __unless_arena {
    ($($error:tt)*) => { $($error)* };
}

#[cfg(feature = "arena")]
#[doc(hidden)]
#[macro_export]
macro_rules! __unless_arena {
    ($($error:tt)*) => {};
}

/// Keeps the first group of tokens if the feature `format` is on, and otherwise the second.
#[cfg(feature = "format")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_format {
    ({ $($items:tt)* } else { $($error:tt)* }) => { $($items)* };
}

#[cfg(not(feature = "format"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_format {
    ({ $($items:tt)* } else { $($error:tt)* }) => { $($error)* };
}

/// What generated code calls. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use ll1_engine::Predefined;
    pub use ll1_engine::{ContextSource, Driver, Extent, Methods, Program, Region, Seekable};
    pub use ll1_grammar::classes::Effect;
    pub use ll1_grammar::ebnf::Ebnf;
    pub use ll1_grammar::naming::KindId;
    pub use ll1_grammar::syntax::Document;
    pub use ll1_grammar::{ChainCheckId, LexRuleId, RuleId, Scanner, TerminalId, Written};
    pub use ll1_macro::{grammar, grammar_file};
    pub use ll1_runtime::generated::*;
    pub use logos;

    pub use crate::grammar::{Grammar, load, load_rules, predefine};
    pub use crate::lexer::{Extern, Text};
    pub use crate::logos_match::run_logos;
    pub use crate::matches::Matches;
    #[cfg(feature = "format")]
    pub use crate::print::generated::*;
    pub use crate::recovery::typed_tree::{Recovered, finish_recovery, repaired_input};

    /// Imported under the name of each generated variable, to hide any constant of that name.
    pub fn local() {}
}

// The examples in the manual use every feature, so only a build with all of them runs those.
#[cfg(any(
    all(doc, not(doctest)),
    all(
        doctest,
        feature = "arena",
        feature = "format",
        feature = "miette",
        feature = "railroad",
        feature = "render",
        feature = "serde"
    )
))]
pub mod manual;
