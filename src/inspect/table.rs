use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::columns::write_columns;
use super::{Production, Symbol};
use ll1_engine::Job;
use ll1_grammar::{Decision, RuleId, TerminalId};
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
        self.rule_ids().map(|rule| bnf[rule].name.as_str())
    }

    /// Its columns.
    pub fn terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        let tables = self.0.tables;
        tables.terminal_ids().map(|id| tables.terminal(id))
    }

    /// The cell for a rule and the terminal with this [`name`](Terminal::name), if both exist.
    pub fn get(&self, rule: &str, terminal: &str) -> Option<Cell> {
        let tables = self.0.tables;
        let rule = self.rule_ids().find(|&id| tables.bnf[id].name == rule)?;
        Some(self.cell(rule, tables.terminal_named(terminal)?))
    }

    /// A rule that `#[rewrite]` has merged into all its callers has no productions, and no row.
    fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        let bnf = &self.0.tables.bnf;
        (0..bnf.rules.len() as u32).map(RuleId).filter(|&id| !bnf[id].productions.is_empty())
    }

    fn cell(&self, rule: RuleId, terminal: TerminalId) -> Cell {
        let tables = self.0.tables;
        let follows = tables.bnf[rule].follow.contains(terminal);
        let decision = tables.bnf[rule].decision.on(terminal);
        let first = tables.bnf[rule].productions.start;
        let selected: Vec<_> = (tables.bnf.productions_of(rule))
            .filter(|(_, it)| it.first.contains(terminal) || it.nullable && follows)
            .filter(|&(id, _)| can_take(decision, (id.0 - first) as usize))
            .map(|(id, _)| Production::new(tables, id))
            .collect();
        match selected[..] {
            [] if follows || terminal == TerminalId::END => Cell::Pop,
            [] => Cell::Skip,
            [only] => Cell::Apply(only),
            _ => Cell::Choose(selected),
        }
    }
}

/// Whether some path through `decision` ends in the production with this index.
fn can_take(decision: &Decision, index: usize) -> bool {
    decision.any(&|leaf| match leaf {
        Decision::Take(taken) => *taken == index,
        Decision::ByTrial(candidates) => candidates.contains(&index),
        _ => false,
    })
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
        let tables = self.0.tables;
        let names = self.terminals().map(|t| Symbol::Terminal(t).to_string());
        let mut rows = alloc::vec![[String::new()].into_iter().chain(names).collect::<Vec<_>>()];
        for rule in self.rule_ids() {
            let cells = tables.terminal_ids().map(|id| match self.cell(rule, id) {
                Cell::Pop | Cell::Skip if self.0.options.recovery != Recovery::Panic => ".".into(),
                cell => cell.to_string(),
            });
            let name = Symbol::Rule(&tables.bnf[rule].name).to_string();
            rows.push([name].into_iter().chain(cells).collect());
        }
        write_columns(f, &rows, 0)
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
