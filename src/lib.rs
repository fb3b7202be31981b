#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod errors;
mod grammar;
pub mod inspect;
mod matches;
mod packed;
#[cfg(feature = "railroad")]
mod railroad;
mod recovery;
mod sentences;

pub use errors::Errors;
pub use grammar::Grammar;
#[cfg(feature = "arena")]
#[doc(inline)]
pub use ll1_runtime::Arena;
#[doc(inline)]
pub use ll1_runtime::{
    Child, Complaint, DEFAULT_MAX_DEPTH, Error, ErrorKind, MAX_ERRORS, Node, Recovery, Repair,
    Span, Spanned, Terminal, Token,
};
pub use recovery::mended::Recovered;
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

/// What generated code calls. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use ll1_macro::{grammar, grammar_file};
    pub use ll1_runtime::generated::*;
    pub use logos;

    pub use crate::grammar::{Extern, Grammar, Text};
    pub use crate::matches::Matches;
    pub use crate::recovery::mended::{Recovered, finish_mended, mended};
}

/// Compiles and runs every example in the manual.
#[cfg(all(
    doctest,
    feature = "arena",
    feature = "miette",
    feature = "railroad",
    feature = "render",
    feature = "serde"
))]
mod manual {
    #[doc = include_str!("../docs/tutorial.md")]
    struct Tutorial;
    #[doc = include_str!("../docs/grammar.md")]
    struct Grammar;
    #[doc = include_str!("../docs/lexing.md")]
    struct Lexing;
    #[doc = include_str!("../docs/trees.md")]
    struct Trees;
    #[doc = include_str!("../docs/conflicts.md")]
    struct Conflicts;
    #[doc = include_str!("../docs/errors.md")]
    struct Errors;
    #[doc = include_str!("../docs/driving.md")]
    struct Driving;
    #[doc = include_str!("../docs/inspecting.md")]
    struct Inspecting;
    #[doc = include_str!("../docs/limits.md")]
    struct Limits;
    #[doc = include_str!("../docs/performance.md")]
    struct Performance;
    #[doc = include_str!("../docs/architecture.md")]
    struct Architecture;
}
