//! Tokens that are split into several terminals by what their text names, as C's typedef names are.
//!
//! The lexer only ever gives the token that has the pattern, which is called the base. The parser
//! keeps a symbol table, and classifies such a token whenever it looks at it. That table is changed
//! by [`Effect`]s, which stand among the items of the productions.

use alloc::string::String;
use alloc::vec::Vec;

use crate::naming::KindId;
use crate::{TerminalId, TerminalSet};

#[derive(Debug, PartialEq)]
pub struct Classes {
    /// In the order written. The first that fits a token is its terminal.
    pub splits: Vec<Split>,
    /// The terminals whose text an effect may define, each with all classes of its pattern.
    pub nameable: TerminalSet,
    pub kinds: Vec<String>,
    pub ignores_case: bool,
}

/// `token TypeName = Name if refers(type, not variable);`
#[derive(Clone, Debug, PartialEq)]
pub struct Split {
    pub terminal: TerminalId,
    pub base: TerminalId,
    /// Each kind that is looked up, and whether it is one without `not`.
    pub kinds: Vec<(KindId, bool)>,
}

/// A change of the symbol table. Only kinds that some [`Split`] lists have any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    OpenScope,
    CloseScope,
    /// The last nameable token is defined, and is visible at once.
    Define(KindId),
    /// A `#[defines]` begins, whose binders are visible at once.
    Begin(KindId),
    /// One begins whose binders wait for a `Show`.
    BeginWaiting(KindId),
    /// One of a kind that no split lists begins. It only keeps its binders from those around it.
    BeginIgnored,
    /// The last nameable token is a binder of the innermost `#[defines]`.
    Bind,
    End,
    /// The names of a `#[defines]` that has ended become visible. This many later ones still wait.
    Show(u32),
}

impl Effect {
    /// Whether a token may be classified differently before and after it.
    pub fn can_reclassify(self) -> bool {
        matches!(self, Self::CloseScope | Self::Define(_) | Self::Bind | Self::Show(_))
    }
}

/// The part of a parser's state that concerns names. It stands beside the frames of the stack, so
/// that going back to an earlier stack also undoes definitions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NameState {
    pub version: Version,
    /// The offsets of the last nameable token. They are equal if recovery made that up.
    pub latest: (usize, usize),
}

/// One state of a symbol table. The default is the one before any effect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Version(pub usize);

impl Classes {
    /// The terminal that the lexer gives for a token of this one.
    #[inline]
    pub fn base(&self, terminal: TerminalId) -> TerminalId {
        self.splits.iter().find(|it| it.terminal == terminal).map_or(terminal, |it| it.base)
    }
}
