//! What follows when no one-token edit will do: skip to a token that an open rule can take.

use alloc::vec::Vec;

use super::machine::{Goal, Machine};
use super::recover::{Progress, QUIET_TOKENS};
use super::tokens::Place;
use super::{Engine, Log, Step};
use crate::tables::{BitSet, Tables, TerminalId};
use crate::{Error, MAX_ERRORS};

/// How many ways of going on may be turned down for failing again at once.
const PATIENCE: usize = 16;

impl Engine<'_> {
    /// Skips tokens and gives up goals, so that the next token is taken.
    pub(super) fn resynchronise(&mut self, at: &mut Progress, errors: &mut Vec<Error>) {
        let tables = self.job.tables;
        let (error_index, mut turned_down) = (at.index, 0);
        let wanted = first_of_any_goal(tables, &at.machine);
        let keep = 'search: loop {
            let kind = self.tokens.kind(Place::of(at.index));
            if self.tokens.is_cut(at.index) {
                break at.machine.goals().len();
            }
            if wanted.contains(kind) || tables[kind].soft_as.is_some_and(|n| wanted.contains(n)) {
                let mut machine = at.machine.clone();
                let mut tries = 0;
                while tries < PATIENCE && pop_until_taken(tables, &mut machine, kind) {
                    let enough = if turned_down < PATIENCE { QUIET_TOKENS } else { 1 };
                    let goal = at.index + enough;
                    if self.reach(&mut machine.clone(), Place::of(at.index), goal) == goal {
                        break 'search machine.goals().len();
                    }
                    machine.pop(&mut { Log::OFF });
                    (tries, turned_down) = (tries + 1, turned_down + 1);
                }
            }
            if kind == TerminalId::END {
                break 1;
            }
            let is_news = at.index > error_index && !self.tokens.continues_invalid(at.index);
            if kind == TerminalId::INVALID && is_news && errors.len() <= MAX_ERRORS {
                errors.push(self.describe_invalid(at.index));
                at.log.push(Step::Error);
            }
            at.skip();
        };
        while at.machine.goals().len() > keep {
            at.machine.pop(&mut at.log);
        }
    }
}

fn first_of_any_goal(tables: &Tables, machine: &Machine) -> BitSet {
    let mut first = BitSet::default();
    for &goal in machine.goals() {
        match goal {
            Goal::Token(terminal) => first.insert(terminal),
            Goal::Call(call) | Goal::Nest(call) => {
                first.add(tables.bnf[call.rule].first, &BitSet::default());
            }
            Goal::Unchained(..) | Goal::Leave => {}
        }
    }
    first
}

/// Pops goals until the top one can start with `kind`, and says whether one can.
fn pop_until_taken(tables: &Tables, machine: &mut Machine, kind: TerminalId) -> bool {
    loop {
        match machine.goals().last() {
            None => return false,
            Some(&Goal::Token(wanted)) if tables.passes_as(kind, wanted) => return true,
            Some(Goal::Call(call) | Goal::Nest(call))
                if tables.is_in(kind, tables.bnf[call.rule].first) =>
            {
                return true;
            }
            Some(_) => machine.pop(&mut { Log::OFF }),
        }
    }
}
