//! What the driver asks of a worker.
//!
//! A worker is run as `WORKER CONTESTANT LANGUAGE FILE TASK` and prints one
//! number. Each measurement has a process of its own, so that no contestant
//! inherits a heap that another has fragmented.

use std::fmt;
use std::str::FromStr;

/// It stands between the files of a workload that has several.
pub const FILE_SEPARATOR: &str = "\0";

/// Declares an enum whose variants are spelled by name on a command line.
macro_rules! named_enum {
    ($(#[$doc:meta])* $type:ident { $($(#[$variant_doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum $type {
            $($(#[$variant_doc])* $variant,)*
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self {
                    $(Self::$variant => $name,)*
                })
            }
        }

        impl FromStr for $type {
            type Err = String;

            fn from_str(name: &str) -> Result<Self, String> {
                match name {
                    $($name => Ok(Self::$variant),)*
                    _ => Err(format!("`{name}` is not one of {}", [$($name),*].join(", "))),
                }
            }
        }
    };
}

named_enum! {
    /// One way to process a text.
    Contestant {
        /// Recursive descent over logos: the baseline.
        Hand = "hand",
        /// Tokens only, with no values and no tree: the floor.
        Logos = "logos",
        Winnow = "winnow",
        Peg = "peg",
        Lalrpop = "lalrpop",
        Chumsky = "chumsky",
        Pest = "pest",
        /// Lua's own compiler.
        Liblua = "liblua",
        FullMoon = "full-moon",
        TreeSitter = "tree-sitter-lua",
        /// The `toml` crate, making a `toml::Table`.
        Toml = "toml",
        /// Actions that build the same AST as the peers.
        Ll1Actions = "ll1-actions",
        /// The generated owned tree, with spans.
        Ll1Owned = "ll1-owned",
        /// The same, with `#![contextual]` on the grammar.
        Ll1Contextual = "ll1-contextual",
        /// The generated tree in a reused arena.
        Ll1Arena = "ll1-arena",
        /// `parse` of the owned and of the arena tree, with a stray token after the input.
        Ll1OwnedFailing = "ll1-owned-failing",
        Ll1ArenaFailing = "ll1-arena-failing",
        /// `GRAMMAR.check`, for input with errors.
        Ll1Check = "ll1-check",
        /// `parser().recover`.
        Ll1Recover = "ll1-recover",
        /// The lossless tree.
        Ll1SyntaxTree = "ll1-syntax-tree",
        /// A grammar that is factored by hand, and the same language without that.
        Ll1Factored = "ll1-factored",
        Ll1Lookahead = "ll1-lookahead",
        Ll1Backtrack = "ll1-backtrack",
    }
}

named_enum! {
    Language {
        Json = "json",
        BorrowedJson = "borrowed-json",
        Arithmetic = "arithmetic",
        Lua = "lua",
        /// Assignments and calls, to plain names or to paths.
        Names = "names",
        Paths = "paths",
        Lambdas = "lambdas",
        Toml = "toml",
        Sql = "sql",
        Template = "template",
        /// Blocks by indentation.
        Blocks = "blocks",
    }
}

/// Which number a worker prints.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    /// The digest of the tree, or the count of tokens, files or errors where those are the result.
    Digest,
    /// The bytes that one pass adds to peak resident memory.
    Memory,
    /// The nanoseconds of the fastest pass. A pass is a parse and the drop of its result.
    Time { passes: u32 },
}

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Digest => f.write_str("digest"),
            Self::Memory => f.write_str("memory"),
            Self::Time { passes } => write!(f, "time={passes}"),
        }
    }
}

impl FromStr for Task {
    type Err = String;

    fn from_str(task: &str) -> Result<Self, String> {
        match task {
            "digest" => Ok(Self::Digest),
            "memory" => Ok(Self::Memory),
            _ => task
                .strip_prefix("time=")
                .and_then(|passes| passes.parse().ok())
                .map(|passes| Self::Time { passes })
                .ok_or_else(|| format!("`{task}` is not one of digest, memory, time=PASSES")),
        }
    }
}
