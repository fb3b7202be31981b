//! Terminals: by number inside ll1, and by spelling in its public interface.

use alloc::string::String;
use core::fmt;

use crate::Escaped;

/// The number of a terminal. The lexer numbers its `skip` patterns after the last terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TerminalId(pub u32);

impl TerminalId {
    /// The end of input.
    pub const END: Self = Self(0);
    /// What the lexer gives for text that is no token. No production has it.
    pub const INVALID: Self = Self(1);
    /// The grammar's own terminals start here, in the order that its rules first use them.
    pub const FIRST_WRITTEN: Self = Self(2);
}

/// How a terminal is written in the grammar and in messages.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    /// The end of input.
    End,
    /// A terminal that stands for its own text.
    Literal(String),
    /// A declared `token`.
    Named {
        /// The name in the declaration.
        name: String,
        /// The text of its `#[name]` attribute, or else its name.
        display: String,
    },
}

impl Spelling {
    /// A literal's text, a token's declared name, or `$` for the end of input.
    pub fn name(&self) -> &str {
        match self {
            Spelling::End => "$",
            Spelling::Literal(name) | Spelling::Named { name, .. } => name,
        }
    }

    /// Whether the terminal stands for its own text.
    pub fn is_literal(&self) -> bool {
        matches!(self, Self::Literal(_))
    }
}

/// A kind of token: a literal, a declared `token`, or the end of input.
///
/// It displays as an error message words it: `` `,` ``, `Name` or `end of input`.
///
/// ```
/// ll1::grammar! {
///     token Name = r"[a-z]+";
///     Pair -> Name ("," Name)? ;
/// }
///
/// let error = parse("a b").unwrap_err();
/// let [comma, end] = error.expected() else { unreachable!() };
/// assert_eq!(comma.literal(), Some(","));
/// assert!(end.is_end());
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Terminal(pub(crate) &'static Spelling);

impl Terminal {
    /// A literal's text, a token's declared name, or `$` for the end of input.
    pub fn name(&self) -> &'static str {
        self.0.name()
    }

    /// The text, if it is a literal: what an editor would offer to type.
    pub fn literal(&self) -> Option<&'static str> {
        match self.0 {
            Spelling::Literal(text) => Some(text),
            _ => None,
        }
    }

    /// Whether it is the end of input.
    pub fn is_end(&self) -> bool {
        *self.0 == Spelling::End
    }
}

impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Spelling::End => f.write_str("end of input"),
            Spelling::Literal(text) => write!(f, "`{}`", Escaped(text)),
            Spelling::Named { display, .. } => Escaped(display).fmt(f),
        }
    }
}

impl fmt::Debug for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
