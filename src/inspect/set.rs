//! A set of terminals as users see it, which may also hold ε.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Deref;

use super::Symbol;
use ll1_grammar::{Tables, TerminalId};
use ll1_runtime::Terminal;

/// A FIRST, FOLLOW or completion set. It derefs to a slice, and displays as `{ +, ε }`.
///
/// ```
/// ll1::grammar!("Sign -> + | - | ε");
///
/// let first = GRAMMAR.first("Sign");
/// assert!(first.has("+") && first.has_epsilon());
/// assert_eq!(first.len(), 2);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct TerminalSet {
    terminals: Vec<Terminal>,
    epsilon: bool,
}

impl TerminalSet {
    pub(crate) fn new(
        tables: &'static Tables,
        member: impl Fn(TerminalId) -> bool,
        epsilon: bool,
    ) -> Self {
        let terminals = tables.terminals_in(&tables.terminals_where(member));
        Self { terminals, epsilon }
    }

    /// Whether it has the terminal with this [`name`](Terminal::name).
    pub fn has(&self, name: &str) -> bool {
        self.iter().any(|terminal| terminal.name() == name)
    }

    /// Whether it is the FIRST set of a rule that can match nothing.
    pub fn has_epsilon(&self) -> bool {
        self.epsilon
    }
}

impl Deref for TerminalSet {
    type Target = [Terminal];

    fn deref(&self) -> &[Terminal] {
        &self.terminals
    }
}

impl IntoIterator for TerminalSet {
    type Item = Terminal;
    type IntoIter = alloc::vec::IntoIter<Terminal>;

    fn into_iter(self) -> Self::IntoIter {
        self.terminals.into_iter()
    }
}

impl<'a> IntoIterator for &'a TerminalSet {
    type Item = &'a Terminal;
    type IntoIter = core::slice::Iter<'a, Terminal>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for TerminalSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terminals = self.iter().map(|&terminal| Symbol::Terminal(terminal));
        let mut members: Vec<_> = terminals.map(|member| alloc::format!(" {member}")).collect();
        members.extend(self.epsilon.then(|| " ε".into()));
        f.pad(&alloc::format!("{{{} }}", members.join(",")))
    }
}

impl fmt::Debug for TerminalSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
