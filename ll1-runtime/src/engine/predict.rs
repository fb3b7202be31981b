//! Reading the LL(1) table: which productions a lookahead selects.

use crate::tables::{Level, ProductionId, RuleId, Tables, TerminalId};

/// A rule to parse, and the loosest operator that it may take.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Call {
    pub rule: RuleId,
    pub min: Level,
}

impl Tables {
    /// How `rule` reads `kind`: a soft keyword is a name wherever the keyword cannot come.
    pub(super) fn reading(
        &self,
        rule: RuleId,
        kind: TerminalId,
        comes_next: impl FnOnce() -> bool,
    ) -> TerminalId {
        let rule = &self.bnf[rule];
        match self[kind].soft_as {
            Some(name) if !rule.first.contains(kind) && rule.first.contains(name) => {
                let follows = rule.empty.is_some() && rule.follow.contains(kind) && comes_next();
                if follows { kind } else { name }
            }
            _ => kind,
        }
    }

    /// The productions in a cell of the table. Only a `#[backtrack]` rule has more than one. The
    /// empty production of any other rule is left out: it is what remains when none is selected.
    pub(super) fn candidates(
        &self,
        call: Call,
        kind: TerminalId,
    ) -> impl Iterator<Item = ProductionId> + use<> {
        let rule = &self.bnf[call.rule];
        let may_be_empty = rule.backtracks && self.is_in(kind, rule.follow);
        let productions = self.bnf.productions_of(call.rule);
        productions
            .filter(move |(_, production)| {
                production.level >= call.min
                    && (production.first.contains(kind) || production.nullable && may_be_empty)
            })
            .map(|(id, _)| id)
    }
}
