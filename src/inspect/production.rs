use alloc::string::ToString;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use super::columns::{spaced, write_columns};
use ll1_grammar::{Bnf, Escaped, Item, Level, ProductionId, Tables};
use ll1_runtime::Terminal;

/// A terminal or a rule. It displays as a textbook writes it, without quotes.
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
        self.id.0 as usize + 1
    }

    /// The name of its rule.
    pub fn rule(&self) -> &'static str {
        &self.bnf[self.bnf[self.id].rule].name
    }

    /// Its right-hand side.
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> + use<> {
        let Self { tables, bnf, id } = *self;
        bnf[id].items.iter().filter_map(move |item| match *item {
            Item::Token(terminal) => Some(Symbol::Terminal(tables.terminal(terminal))),
            item => item.callee().map(|rule| Symbol::Rule(&bnf[rule].name)),
        })
    }

    fn right_side(&self) -> alloc::string::String {
        match spaced(self.symbols()) {
            symbols if symbols.is_empty() => "ε".into(),
            symbols => symbols,
        }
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
        write!(f, "{} -> {}", Symbol::Rule(self.rule()), self.right_side())
    }
}

impl fmt::Debug for Production {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Every production that the parser runs, numbered.
pub(crate) struct Listing(pub &'static Tables);

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ids = (0..self.0.bnf.productions.len() as u32).map(ProductionId);
        let row = |id| {
            let production = Production::new(self.0, id);
            vec![
                production.number().to_string(),
                Symbol::Rule(production.rule()).to_string(),
                format!("->  {}", production.right_side()),
                match self.0.bnf[id].level {
                    Level::ATOM => "".into(),
                    Level(level) => format!("(level {level})"),
                },
            ]
        };
        write_columns(f, &ids.map(row).collect::<Vec<_>>(), 1)
    }
}
