//! How one token changes the stack.

use core::mem;

use ll1_grammar::{Call, ChainCheckId, Decision, Goal, ProductionId, Stack, TerminalId};

use super::{Engine, Journal, Question, State, Subject};
use crate::{Cursor, Lexeme};

/// What became of the goal on top of the stack.
pub enum Progress {
    Matched,
    Expanded(ProductionId),
    /// It was an effect, or a check that passed.
    Passed,
    /// It needs a trial of these productions.
    Undecided(Call, &'static [usize]),
    Stuck(Stuck),
}

/// Why a token does not fit. A later reason says more than an earlier one.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stuck {
    #[default]
    Unexpected,
    Chained,
    TooDeep,
}

impl Engine<'_> {
    /// Expands rules until the token is matched. If it cannot be, nothing changes.
    #[inline]
    pub fn feed(
        &mut self,
        state: &mut State,
        lexeme: &Lexeme,
        journal: &mut impl Journal,
    ) -> Result<(), Stuck> {
        let (mut untouched, mut undo) = (state.stack.0.len(), mem::take(&mut self.undo));
        let (gap, names) = (state.stack.gap(), state.stack.names());
        let keep_top = |stack: &Stack| {
            if let Some(&top) = stack.0.last().filter(|_| stack.0.len() == untouched) {
                undo.push(top);
                untouched -= 1;
            }
        };
        let outcome = self.advance(state, lexeme, journal, keep_top);
        if outcome.is_err() {
            state.stack.0.truncate(untouched);
            state.stack.0.extend(undo.iter().rev());
            state.stack.set_gap(gap);
            *state.stack.names_mut() = names;
            journal.rewind(state.logged);
        }
        undo.clear();
        self.undo = undo;
        outcome
    }

    /// The same, but what it has changed stays so. It shows `before_step` the stack each time.
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        state: &mut State,
        lexeme: &Lexeme,
        journal: &mut impl Journal,
        mut before_step: impl FnMut(&Stack),
    ) -> Result<(), Stuck> {
        let lexeme = &mut self.classified(*lexeme, &state.stack);
        loop {
            before_step(&state.stack);
            match self.decided_step(state, lexeme) {
                Progress::Matched => break,
                Progress::Expanded(production) => journal.expand(production),
                Progress::Stuck(why) => return Err(why),
                Progress::Passed => *lexeme = self.classified(*lexeme, &state.stack),
                Progress::Undecided(..) => {}
            }
        }
        self.pass(state, lexeme, journal);
        Ok(())
    }

    /// Moves the state past a token that has been matched.
    #[inline(always)]
    pub(super) fn pass(&mut self, state: &mut State, lexeme: &Lexeme, journal: &mut impl Journal) {
        journal.matched(lexeme);
        (state.at, state.logged) = (lexeme.next, journal.logged());
        state.count += 1;
        self.keep_track(state, lexeme);
    }

    /// Notes what errors and the symbol table will want to know of a token that has been matched.
    #[inline(always)]
    pub fn keep_track(&mut self, state: &mut State, lexeme: &Lexeme) {
        let (tables, info) = (self.job.tables, &self.job.tables[lexeme.kind]);
        if !lexeme.span.is_empty() {
            state.last = lexeme.span;
        }
        if info.closes || info.closer.is_some() {
            state.nesting.note(tables, self.text.unwrap_or(""), lexeme, state.stack.0.len());
        }
        if self.job.methods.new_symbols.is_some() {
            self.note_name(&mut state.stack, lexeme);
        }
    }

    /// One step, with the trials that it needs.
    #[inline(always)]
    pub fn decided_step(&mut self, state: &mut State, lexeme: &Lexeme) -> Progress {
        let step = self.step(&mut state.stack, lexeme);
        let (Progress::Undecided(call, candidates), Some(try_out)) =
            (&step, self.job.methods.try_out)
        else {
            return step;
        };
        match try_out(self, &mut state.stack, *call, candidates, state.at) {
            Some(production) => self.expand(&mut state.stack, *call, production),
            None => Progress::Stuck(Stuck::TooDeep),
        }
    }

    /// Takes the goal off the top of the stack, whatever becomes of it.
    #[inline(always)]
    pub(super) fn step(&mut self, stack: &mut Stack, lexeme: &Lexeme) -> Progress {
        let (tables, next) = (self.job.tables, (lexeme.kind, lexeme.next));
        match stack.pop() {
            Some(Goal::Token(wanted)) if tables.passes_as(lexeme.kind, wanted) => Progress::Matched,
            Some(Goal::Token(_)) | None => Progress::Stuck(Stuck::Unexpected),
            Some(Goal::Call(call)) if self.is_too_deep(call) => Progress::Stuck(Stuck::TooDeep),
            Some(Goal::Call(call)) => match self.settle(Subject::Call(call), stack, next) {
                Decision::Take(index) => {
                    self.expand(stack, call, tables.bnf[call.rule].production(*index))
                }
                Decision::ByTrial(candidates) => Progress::Undecided(call, candidates),
                _ => Progress::Stuck(Stuck::Unexpected),
            },
            Some(Goal::Unchained(check)) if self.is_chained(check, stack, next) => {
                Progress::Stuck(Stuck::Chained)
            }
            Some(Goal::Unchained(_)) => Progress::Passed,
            Some(Goal::Effect(effect)) => {
                self.take_effect(stack, effect);
                Progress::Passed
            }
        }
    }

    #[inline]
    pub fn is_too_deep(&self, call: Call) -> bool {
        call.depth as usize > self.job.options.max_depth
    }

    #[inline(always)]
    pub(super) fn expand(
        &self,
        stack: &mut Stack,
        call: Call,
        production: ProductionId,
    ) -> Progress {
        stack.push(&self.job.tables.bnf[production].items, call);
        Progress::Expanded(production)
    }

    /// Whether the operator that starts with the token `next` would chain with a `nonassoc` one.
    pub(crate) fn is_chained(
        &mut self,
        check: ChainCheckId,
        below: &Stack,
        next: (TerminalId, Cursor),
    ) -> bool {
        matches!(self.settle(Subject::ChainCheck(check), below, next), Decision::Fail)
    }

    /// Follows a decision down to a production, a failure or a trial.
    #[inline(always)]
    pub(super) fn settle(
        &mut self,
        subject: Subject,
        below: &Stack,
        next: (TerminalId, Cursor),
    ) -> &'static Decision {
        let (tables, question) = (self.job.tables, || Question { subject, below, next });
        let decision = question().step(tables, question().root(tables), next.0);
        match (decision, self.job.methods.look_ahead) {
            (Decision::ByToken(_) | Decision::ByGroups(_), Some(look_ahead)) => {
                look_ahead(self, &question(), decision)
            }
            _ => decision,
        }
    }
}
