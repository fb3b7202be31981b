//! The productions and the LL(1) table as text, for `GRAMMAR` and for its generated documentation.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use crate::columns::{columns, spaced};
use crate::{Bnf, Decision, Escaped, Item, Level, ProductionId, RuleId, Tables, TerminalId};

impl Tables {
    /// The rows of the table. A rule that `#[rewrite]` has merged into all its callers has none.
    pub fn rows(&self) -> impl Iterator<Item = RuleId> {
        let rules = (0..self.bnf.rules.len() as u32).map(RuleId);
        rules.filter(|&rule| !self.bnf[rule].productions.is_empty())
    }

    /// The productions in one cell of the table. There are several where the terminal does not decide.
    pub fn cell(&self, rule: RuleId, terminal: TerminalId) -> Vec<ProductionId> {
        let follows = self.bnf[rule].follow.contains(terminal);
        let decision = self.bnf[rule].decision.on(terminal);
        (self.bnf.productions_of(rule).enumerate())
            .filter(|(_, (_, it))| it.first.contains(terminal) || it.nullable && follows)
            .filter(|&(index, _)| can_take(decision, index))
            .map(|(_, (id, _))| id)
            .collect()
    }

    /// The table, with the numbers of the productions in its cells, and `empty` in the others.
    pub fn show_table(&self, empty: impl Fn(RuleId, TerminalId) -> String) -> String {
        let names = self.terminal_ids().map(|id| Escaped(self[id].spelling.name()).to_string());
        let mut rows = vec![[String::new()].into_iter().chain(names).collect::<Vec<_>>()];
        for rule in self.rows() {
            let cells = self.terminal_ids().map(|terminal| match &self.cell(rule, terminal)[..] {
                [] => empty(rule, terminal),
                cell => cell.iter().map(|id| id.number().to_string()).collect::<Vec<_>>().join("/"),
            });
            rows.push(
                [Escaped(&self.bnf[rule].name).to_string()].into_iter().chain(cells).collect(),
            );
        }
        columns(&rows, 0)
    }

    /// Every production that the parser runs, numbered.
    pub fn show_productions(&self) -> String {
        let row = |id: ProductionId| {
            vec![
                id.number().to_string(),
                Escaped(&self.bnf[self.bnf[id].rule].name).to_string(),
                format!("->  {}", self.show_right_side(&self.bnf, id)),
                match self.bnf[id].level {
                    Level::ATOM => String::new(),
                    Level(level) => format!("(level {level})"),
                },
            ]
        };
        let ids = (0..self.bnf.productions.len() as u32).map(ProductionId);
        columns(&ids.map(row).collect::<Vec<_>>(), 1)
    }

    /// The symbols of a production of `bnf`, which may be the rules as written.
    pub fn show_right_side(&self, bnf: &Bnf, production: ProductionId) -> String {
        let names = bnf[production].items.iter().filter_map(|item| match *item {
            Item::Token(terminal, _) => Some(self[terminal].spelling.name()),
            item => item.callee().map(|rule| bnf[rule].name.as_str()),
        });
        Some(spaced(names.map(Escaped))).filter(|text| !text.is_empty()).unwrap_or("ε".into())
    }
}

impl ProductionId {
    /// Its number in a listing, from 1.
    pub fn number(self) -> usize {
        self.0 as usize + 1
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
