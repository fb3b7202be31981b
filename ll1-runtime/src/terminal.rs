use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::escape::Escaped;
use crate::tables::{Bits, Spelling, Tables, TerminalId};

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
pub struct Terminal(Spelling);

impl Terminal {
    /// A literal's text, a token's declared name, or `$` for the end of input.
    pub fn name(&self) -> &'static str {
        match self.0 {
            Spelling::End => "$",
            Spelling::Literal(name) | Spelling::Named { name, .. } => name,
        }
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
        self.0 == Spelling::End
    }
}

impl fmt::Display for Terminal {
    #[inline(never)]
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

impl Tables {
    pub fn terminal(&self, id: TerminalId) -> Terminal {
        Terminal(self[id].spelling)
    }

    pub fn terminal_named(&self, name: &str) -> Option<TerminalId> {
        self.terminal_ids().find(|&id| self.terminal(id).name() == name)
    }

    pub fn terminals_in(&self, set: Bits) -> Vec<Terminal> {
        let mut terminals = Vec::new();
        for id in self.terminal_ids().filter(|&id| set.contains(id)) {
            terminals.push(self.terminal(id));
        }
        terminals
    }
}

/// A set of terminals that owns its bits.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct BitSet(Vec<u8>);

impl BitSet {
    pub fn none(tables: &Tables) -> Self {
        Self(vec![0; tables.terminals.len().div_ceil(8)])
    }

    pub fn of(tables: &Tables, is_member: &dyn Fn(TerminalId) -> bool) -> Self {
        let mut set = Self::none(tables);
        set.add(tables, is_member);
        set
    }

    /// The set must be one of this grammar's.
    #[inline]
    pub(crate) fn add(&mut self, tables: &Tables, is_new: impl Fn(TerminalId) -> bool) {
        for id in tables.terminal_ids() {
            if let Some(byte) = self.0.get_mut(id.0 as usize / 8) {
                *byte |= u8::from(is_new(id)) << (id.0 % 8);
            }
        }
    }

    pub fn bits(&self) -> Bits<'_> {
        Bits(&self.0)
    }

    pub fn contains(&self, terminal: TerminalId) -> bool {
        self.bits().contains(terminal)
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&byte| byte == 0)
    }
}
