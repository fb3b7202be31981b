//! Productions and their symbols, as a textbook shows them.

use core::fmt;

use ll1_grammar::{Bnf, Escaped, Item, ProductionId, Tables};
use ll1_runtime::Terminal;

/// A terminal or a rule. It displays as a textbook writes it, without quotes.
///
/// ```
/// use ll1::inspect::Symbol;
/// ll1::grammar!("S -> a S | b");
///
/// let production = GRAMMAR.trace("a b").productions().next().unwrap();
/// let symbols: Vec<_> = production.symbols().collect();
/// assert!(matches!(symbols[..], [Symbol::Terminal(a), Symbol::Rule("S")] if a.name() == "a"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A kind of token.
    Terminal(Terminal),
    /// A rule, by name.
    Rule(&'static str),
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Symbol::Terminal(terminal) => Escaped(terminal.name()).fmt(f),
            Symbol::Rule(name) => Escaped(name).fmt(f),
        }
    }
}

/// One alternative of a plain BNF rule. It displays as `E -> T E'`.
///
/// ```
/// ll1::grammar!("S -> a S | ε");
///
/// let last = GRAMMAR.trace("a").productions().last().unwrap();
/// assert_eq!(last.to_string(), "S -> ε");
/// assert_eq!((last.number(), last.rule(), last.symbols().count()), (2, "S", 0));
/// ```
#[derive(Clone, Copy)]
pub struct Production {
    pub(super) tables: &'static Tables,
    pub(super) bnf: &'static Bnf,
    pub(super) id: ProductionId,
}

impl Production {
    pub(super) fn new(tables: &'static Tables, id: ProductionId) -> Self {
        let bnf = &tables.bnf;
        Self { tables, bnf, id }
    }

    /// Its number in the displayed grammar, from 1.
    pub fn number(&self) -> usize {
        self.id.number()
    }

    /// The name of its rule.
    pub fn rule(&self) -> &'static str {
        &self.bnf[self.bnf[self.id].rule].name
    }

    /// Its right-hand side.
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> + use<> {
        let Self { tables, bnf, id } = *self;
        bnf[id].items.iter().filter_map(move |item| match *item {
            Item::Token(terminal, _) => Some(Symbol::Terminal(tables.terminal(terminal))),
            item => item.callee().map(|rule| Symbol::Rule(&bnf[rule].name)),
        })
    }
}

impl PartialEq for Production {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.bnf, other.bnf) && self.id == other.id
    }
}

impl Eq for Production {}

impl fmt::Display for Production {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} -> {}",
            Symbol::Rule(self.rule()),
            self.tables.show_right_side(self.bnf, self.id)
        )
    }
}

impl fmt::Debug for Production {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
