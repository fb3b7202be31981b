//! The LL(1) table, cell by cell.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt;

use super::Production;
use ll1_engine::Job;
use ll1_grammar::{RuleId, TerminalId};
use ll1_runtime::{Recovery, Terminal};

/// The LL(1) table: for each rule and lookahead, the production to apply.
///
/// ```
/// use ll1::inspect::Cell;
/// ll1::grammar!("S -> ( S ) | x");
///
/// let Some(Cell::Apply(production)) = GRAMMAR.table().get("S", "(") else { unreachable!() };
/// assert_eq!(production.to_string(), "S -> ( S )");
/// assert_eq!(GRAMMAR.table().to_string(), "   (  )  x  $\nS  1  .  2  .");
/// ```
#[derive(Clone, Copy)]
pub struct Table(Job);

/// What the table says for one rule and one lookahead.
///
/// ```
/// use ll1::inspect::Cell;
/// ll1::grammar!("S -> ( S ) | x");
///
/// let table = GRAMMAR.table();
/// assert!(matches!(table.get("S", "x"), Some(Cell::Apply(it)) if it.number() == 2));
/// assert_eq!(table.get("S", ")"), Some(Cell::Pop));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    /// Apply this production.
    Apply(Production),
    /// Later tokens, an operator's level or trial parses choose among these.
    Choose(Vec<Production>),
    /// An error, on a token that can follow the rule. Panic mode gives up the rule.
    Pop,
    /// Any other error. Panic mode drops the token.
    Skip,
}

impl Table {
    pub(crate) fn new(job: Job) -> Self {
        Self(job)
    }

    /// The names of its rows. They include the rules made for EBNF, precedence and `#[rewrite]`.
    pub fn rules(&self) -> impl Iterator<Item = &'static str> + use<> {
        let bnf = &self.0.tables.bnf;
        self.0.tables.rows().map(|rule| bnf[rule].name.as_str())
    }

    /// The terminals that head its columns.
    pub fn terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        let tables = self.0.tables;
        tables.terminal_ids().map(|id| tables.terminal(id))
    }

    /// The cell for a rule and the terminal with this [`name`](Terminal::name), if both exist.
    pub fn get(&self, rule: &str, terminal: &str) -> Option<Cell> {
        let tables = self.0.tables;
        let rule = self.0.tables.rows().find(|&id| tables.bnf[id].name == rule)?;
        Some(self.cell(rule, tables.terminal_named(terminal)?))
    }

    fn cell(&self, rule: RuleId, terminal: TerminalId) -> Cell {
        let tables = self.0.tables;
        let ids = tables.cell(rule, terminal).into_iter();
        let productions: Vec<_> = ids.map(|id| Production::new(tables, id)).collect();
        let follows = tables.bnf[rule].follow.contains(terminal) || terminal == TerminalId::END;
        match productions[..] {
            [] if follows => Cell::Pop,
            [] => Cell::Skip,
            [only] => Cell::Apply(only),
            _ => Cell::Choose(productions),
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cell::Apply(production) => production.number().fmt(f),
            Cell::Choose(productions) => {
                let numbers: Vec<_> = productions.iter().map(|p| p.number().to_string()).collect();
                f.pad(&numbers.join("/"))
            }
            Cell::Pop => f.pad("pop"),
            Cell::Skip => f.pad("skip"),
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let empty = |rule, terminal| match self.0.options.recovery {
            Recovery::Panic => self.cell(rule, terminal).to_string(),
            _ => ".".into(),
        };
        f.write_str(&self.0.tables.show_table(empty))
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
