//! Runs a sentence through a table. `#[greedy]` and `#[backtrack]` always end a conflict, but they
//! may do so by refusing input that the grammar allows, and then they are bad advice.

use crate::bnf::{NonterminalId, ProductionRef, Symbol, symbols};
use crate::grammar::TerminalId;
use crate::table::Table;

const MOST_CALLS: usize = 500;

/// The trial met a conflict that is still open, or ran out of steps.
struct Undecided;

/// Where a match ends, if there is one.
type Match = Result<Option<usize>, Undecided>;

struct Trial<'a> {
    table: &'a Table,
    sentence: &'a [TerminalId],
    calls_left: usize,
}

/// Whether the parser is sure to refuse the sentence.
pub fn refuses(table: &Table, start: NonterminalId, sentence: &[TerminalId]) -> bool {
    let mut trial = Trial { table, sentence, calls_left: MOST_CALLS };
    trial.rule(start, 0).is_ok_and(|end| end != Some(sentence.len()))
}

impl Trial<'_> {
    fn token(&self, at: usize) -> TerminalId {
        self.sentence.get(at).copied().unwrap_or(TerminalId::END)
    }

    fn rule(&mut self, rule: NonterminalId, at: usize) -> Match {
        self.calls_left = self.calls_left.checked_sub(1).ok_or(Undecided)?;
        let Table { bnf, sets, verdict, .. } = self.table;
        let next = self.token(at);
        if verdict.conflicts.iter().any(|open| open.rule() == rule && open.tokens.contains(next)) {
            return Err(Undecided);
        }
        let starts = |at| sets.first_of(&bnf.production(at).steps).contains(next);
        let is_empty = |at| sets.all_nullable(&bnf.production(at).steps);
        let all = || bnf.productions_of(rule).map(|(production, _)| production);
        if !verdict.backtracking.contains(&rule) {
            let chosen = all().find(|&it| starts(it)).or_else(|| all().find(|&it| is_empty(it)));
            return chosen.map_or(Ok(None), |production| self.production(production, at));
        }
        let follow = sets.whole_follow(bnf, rule);
        for production in all().filter(|&it| starts(it) || is_empty(it)) {
            let end = self.production(production, at)?;
            if end.is_some_and(|end| follow.contains(self.token(end))) {
                return Ok(end);
            }
        }
        Ok(None)
    }

    fn production(&mut self, production: ProductionRef, mut at: usize) -> Match {
        for symbol in symbols(&self.table.bnf.production(production).steps) {
            let end = match symbol {
                Symbol::Terminal(terminal) => (self.token(at) == terminal).then_some(at + 1),
                Symbol::Rule(rule) => self.rule(rule, at)?,
            };
            let Some(end) = end else { return Ok(None) };
            at = end;
        }
        Ok(Some(at))
    }
}
