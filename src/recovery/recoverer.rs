//! The state of a recovering parse, and the moves that all the methods of recovery share: to report
//! an error, to skip a token, and to pop a goal off the stack.

use alloc::rc::Rc;
use alloc::vec::Vec;

use ll1_engine::{Amendment, Context, Cursor, Engine, Journal, Lexeme, Place, State};
use ll1_grammar::{Goal, TerminalId};
use ll1_runtime::Error;

use super::cascade::Run;
use super::layout::amend;
use super::log::{Log, Move};
use super::shortest::Shortest;
use super::suggestion::Suggestion;

pub(super) struct Recoverer<'e, 'a> {
    pub engine: &'e mut Engine<'a>,
    pub state: State,
    pub log: Log,
    /// The errors so far, each with its repair if that is worth showing.
    pub errors: Vec<(Error, Option<Suggestion>)>,
    /// A syntax error before this count of tokens is taken to follow from the last, and is not reported.
    pub quiet_until: usize,
    pub last_error: Cursor,
    pub run: Run,
    /// It is worked out when the first repair needs it.
    pub shortest: Option<Rc<Shortest>>,
}

impl<'e, 'a> Recoverer<'e, 'a> {
    pub fn new(engine: &'e mut Engine<'a>, log: Log) -> Self {
        let (state, last_error) = (engine.start(), Cursor::default());
        Self {
            engine,
            state,
            log,
            errors: Vec::new(),
            quiet_until: 0,
            last_error,
            run: Run::None,
            shortest: None,
        }
    }

    /// Logs a move that reads no token.
    pub fn note(&mut self, made: Move) {
        self.log.push(made);
        self.state.logged = self.log.logged();
    }

    pub fn report(&mut self, error: Error) {
        self.errors.push((error, None));
        self.note(Move::Error);
    }

    /// Whether an error lies after the last one reported, so that no error is reported twice.
    ///
    /// Several `Dedent`s share one span. And once recovery has changed the context, a comment before
    /// the last error may be read again as tokens, whose faults are not the user's. The spans of a
    /// user's own lexer need not be in order, and only a region makes one of its tokens be read twice.
    pub fn is_new(&self, error: &Error) -> bool {
        let position = |error: &Error| (error.span().start, error.span().end);
        self.errors.last().is_none_or(|(last, _)| match self.engine.has_own_lexer() {
            true => position(last) < position(error),
            false => self.engine.job.tables.regions.is_none() || position(last) != position(error),
        })
    }

    /// Passes over the next token.
    ///
    /// Where a raw token can come, white space that it cannot hold is invalid one character at a
    /// time, and the lexer scans the whole run for each. Skipping the run at once keeps that linear.
    pub fn skip(&mut self, mut lexeme: Lexeme) {
        let tokens = &mut *self.engine.tokens;
        if lexeme.kind == TerminalId::INVALID
            && !tokens.is_fixed()
            && !tokens.blocks().is_some_and(|blocks| blocks.is_indentation(&lexeme))
            && let Some(end) = tokens.trivia_end(lexeme.span.start)
        {
            lexeme = self.engine.part(&lexeme, end.max(lexeme.span.end)).unwrap_or(lexeme);
        }
        self.log.skipped(&lexeme);
        self.passed(&lexeme);
        self.state.at = amend(self.engine.tokens, lexeme.next, Amendment::Skipped, lexeme.kind);
    }

    /// Moves the state past a token that has been logged.
    pub fn passed(&mut self, lexeme: &Lexeme) {
        (self.state.at, self.state.logged) = (lexeme.next, self.log.logged());
        (self.state.count, self.state.last) = (self.state.count + 1, lexeme.span);
    }

    /// Gives up the goal on top of the stack.
    pub fn pop(&mut self) {
        if let Some(pop) = give_up_goal(self.engine, &mut self.state).and_then(Move::pop) {
            self.note(pop);
        }
    }

    /// The place `count` tokens after `at`, which is past the end if the input has fewer.
    pub fn ahead(&mut self, mut at: Cursor, count: usize) -> Place {
        for _ in 0..count {
            let lexeme = self.engine.tokens.read(at, Context::Anything);
            if lexeme.kind == TerminalId::END {
                return Place::PAST_THE_END;
            }
            at = lexeme.next;
        }
        at.place()
    }

    /// Parses on towards `goal` without logging. If the parse gets stuck first, this returns the
    /// furthest place that it or a trial reached. The engine's cut counts as the end of the input.
    pub fn stuck_before(&mut self, state: &mut State, goal: Place) -> Option<Place> {
        while state.at.place() < goal && !state.stack.is_empty() {
            let lexeme = self.engine.read(state.at, &state.stack);
            if self.engine.feed(state, &lexeme, &mut ()).is_err() {
                let reached = state.at.place().max(self.engine.tried());
                let is_cut = self.engine.is_cut(state.at) || reached >= self.engine.cut();
                return Some(if is_cut { Place::PAST_THE_END } else { reached });
            }
        }
        None
    }
}

/// Takes the goal off the top of the stack, and tells the lexer if it was a token.
pub(super) fn give_up_goal(engine: &mut Engine, state: &mut State) -> Option<Goal> {
    let goal = state.stack.pop()?;
    engine.note_given_up(&mut state.stack, goal);
    if let Goal::Token(kind) = goal {
        state.at = amend(engine.tokens, state.at, Amendment::GivenUp, kind);
    }
    Some(goal)
}
