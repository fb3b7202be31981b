//! Recovery where no repair works: skips input up to a token that some goal on the stack can start
//! with, and pops the goals above that one. Such a synchronising token is accepted only if a few
//! more tokens parse after it.

use ll1_engine::Context;
use ll1_grammar::{Goal, Tables, TerminalId};
use ll1_runtime::MAX_ERRORS;

use super::recoverer::{Recoverer, give_up_goal};

/// After skipping input, an error within this many tokens is taken to follow from the last.
pub(super) const QUIET_TOKENS: usize = 3;

/// How many synchronisation points may be rejected because the parse fails again right after them.
const MOST_REJECTED: usize = 16;

impl Recoverer<'_, '_> {
    /// Skips tokens and gives up goals, so that the next token is taken. Unless it `is_silent`, it
    /// reports the invalid tokens among them.
    ///
    /// Each round skips a token. That shortens the rest of the text, or else the token is one of
    /// the finitely many without text that `layout` has due, and skipping makes no more of those.
    pub(super) fn resynchronise(&mut self, is_silent: bool) {
        let tables = self.engine.job.tables;
        let is_wanted = |id| self.state.stack.goals().any(|goal| can_start(tables, goal, id));
        let wanted = tables.terminals_where(is_wanted);
        let (error, mut rejected, mut end_of_invalid) = (self.state.at, 0, None);
        let pops = loop {
            if self.engine.is_cut(self.state.at) {
                break 0;
            }
            let lexeme = self.engine.read_in(self.state.at, Context::Among(&wanted));
            if wanted.contains(lexeme.kind)
                && let Some(pops) = self.pops_to_take(lexeme.kind, &mut rejected)
            {
                break pops;
            }
            if lexeme.kind == TerminalId::END {
                break self.state.stack.goals().count().saturating_sub(1);
            }
            // Invalid tokens that touch, as in a word of another script, are one error.
            let is_invalid = self.engine.is_invalid(&lexeme);
            let is_separate = self.state.at != error && end_of_invalid != Some(lexeme.span.start);
            if is_invalid && is_separate && !is_silent && self.errors.len() <= MAX_ERRORS {
                let error = self.engine.describe_invalid(&lexeme, None);
                if self.is_new(&error) {
                    self.report(error);
                }
            }
            self.skip(lexeme);
            end_of_invalid = is_invalid.then_some(self.state.last.end);
        };
        (0..pops).for_each(|_| self.pop());
    }

    /// How many goals to give up so that `kind` is taken, and a few tokens after it. Each round
    /// shortens the stack.
    fn pops_to_take(&mut self, kind: TerminalId, rejected: &mut usize) -> Option<usize> {
        let tables = self.engine.job.tables;
        let (mut state, mut tries) = (self.state.clone(), 0);
        for pops in 0.. {
            let top = state.stack.goals().next().filter(|_| tries < MOST_REJECTED)?;
            if can_start(tables, top, kind) {
                let enough = if *rejected < MOST_REJECTED { QUIET_TOKENS } else { 1 };
                let goal = self.ahead(state.at, enough);
                self.engine.reset();
                if self.stuck_before(&mut state.clone(), goal).is_none_or(|stuck| stuck >= goal) {
                    return Some(pops);
                }
                (tries, *rejected) = (tries + 1, *rejected + 1);
            }
            give_up_goal(self.engine, &mut state);
        }
        None
    }
}

fn can_start(tables: &Tables, goal: Goal, kind: TerminalId) -> bool {
    match goal {
        Goal::Token(wanted) => tables.passes_as(kind, wanted),
        Goal::Call(call) => tables.is_in(kind, &tables.bnf[call.rule].first),
        Goal::Unchained(_) | Goal::Effect(_) => false,
    }
}
