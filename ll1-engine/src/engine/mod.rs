//! The table-driven parser. It finds the exact error after the generated functions have failed, and
//! runs trial parses for them. It runs no actions and is not generic, so a program has one copy.

mod branches;
mod classifying;
mod describe;
mod expected;
mod furthest;
mod groups;
mod hints;
mod lookahead;
mod nesting;
mod prefix;
mod reading;
mod step;
mod trial;

use alloc::boxed::Box;
use alloc::vec::Vec;

use ll1_grammar::classes::Classes;
use ll1_grammar::{Call, Decision, Frame, ProductionId, Stack, TerminalId, TerminalSet};
use ll1_runtime::{Error, Span};

use crate::symbols::{self, Symbols};
use crate::{Context, Cursor, Extent, Job, Lexeme, Place, Tokens};
use branches::Branches;
pub use classifying::{NameMemory, Predefined};
pub use furthest::{Arrival, Failure};
use lookahead::{Guess, Question, Subject};
pub use nesting::{Nesting, Open, Opening};
pub use reading::Edit;
pub use step::{Progress, Stuck};
pub use trial::Memory;

/// The parts of the engine that only some grammars need. They are called through these pointers, so
/// that a program whose grammar is strictly LL(1) does not link them.
pub struct Methods {
    look_ahead: Option<LookAhead>,
    try_out: Option<TryOut>,
    find_furthest: Option<fn(&mut Engine, &State, &Stop) -> Failure>,
    /// Whether some gap skips a token. A parse can tell that without decoding the tables.
    pub(crate) has_regions: bool,
    pub(crate) new_symbols: Option<NewSymbols>,
}

type NewSymbols = fn(&'static Classes) -> Box<dyn Symbols>;
type LookAhead = fn(&mut Engine, &Question, &'static Decision) -> &'static Decision;
type TryOut = fn(&mut Engine, &mut Stack, Call, &'static [usize], Cursor) -> Option<ProductionId>;

impl Methods {
    pub const fn new(has_lookahead: bool, has_trials: bool, has_regions: bool) -> Self {
        Self {
            has_regions,
            new_symbols: None,
            look_ahead: if has_lookahead { Some(lookahead::look_ahead) } else { None },
            try_out: if has_trials { Some(trial::try_out) } else { None },
            find_furthest: if has_lookahead || has_trials { Some(furthest::find) } else { None },
        }
    }

    /// The same for a grammar that classifies tokens.
    pub const fn with_classes(self) -> Self {
        Self { new_symbols: Some(symbols::new), ..self }
    }

    #[inline]
    pub(crate) fn has_trials(&self) -> bool {
        self.try_out.is_some()
    }
}

pub struct Engine<'a> {
    pub job: Job,
    /// Absent when a user's own lexer keeps the text to itself.
    pub text: Option<&'a str>,
    pub tokens: &'a mut dyn Tokens,
    memory: &'a mut Memory,
    purpose: Purpose,
    /// From here on the input is taken to be unknown.
    cut: Place,
    /// What lookahead takes the tokens from the cut on to be.
    guesses: Vec<Guess>,
    /// The productions that are taken where a bracket group reaches past the cut.
    branches: Branches,
    edit: Option<Edit>,
    /// The furthest token at which a trial has ended, and why it did.
    tried: (Cursor, Stuck),
    /// The furthest token that lookahead has looked at.
    peeked: Place,
    /// The furthest that it has got by passing over a bracket group.
    scanned: Place,
    /// The frames as the current token found them, to put back if it does not fit.
    undo: Vec<Frame>,
    /// Is told of the ways that get to the token at fault, each time a failure is worked out.
    pub observer: Option<&'a mut dyn FnMut(Arrival)>,
}

enum Purpose {
    Parse,
    /// One decision for a generated function, which wants only the choice.
    Choose,
    /// Collect what can come at the cut.
    Expect(TerminalSet),
    /// Get to the cut: a trial that does so has succeeded.
    Steer,
}

/// A parse under way.
#[derive(Clone)]
pub struct State {
    pub stack: Stack,
    pub nesting: Nesting,
    pub at: Cursor,
    /// The last token that had text.
    pub last: Span,
    /// How many tokens have gone by.
    pub count: usize,
    /// How long the journal is.
    pub logged: usize,
}

/// Takes down the moves of a parse.
pub trait Journal {
    fn expand(&mut self, _production: ProductionId) {}
    fn matched(&mut self, _lexeme: &Lexeme) {}
    /// Is offered a state every so often, where no decision has looked at the next token yet.
    fn checkpoint(&mut self, _state: &State) {}
    fn rewind(&mut self, _logged: usize) {}
    fn logged(&self) -> usize {
        0
    }
}

impl Journal for () {}

/// How a parse came to be stuck.
pub struct Stop {
    pub why: Stuck,
    /// An earlier state, from before every decision that looked at the token at fault.
    pub before: State,
}

/// [`Stop::before`] is at least this many tokens back, if the run began that early.
pub const LOOK_BACK: usize = 40;

impl<'a> Engine<'a> {
    #[inline]
    pub fn new(
        job: Job,
        (text, tokens): (Option<&'a str>, &'a mut dyn Tokens),
        memory: &'a mut Memory,
    ) -> Self {
        Self {
            job,
            text,
            tokens,
            memory,
            purpose: Purpose::Parse,
            cut: Place::PAST_THE_END,
            guesses: Vec::new(),
            branches: Branches::default(),
            edit: None,
            tried: Default::default(),
            peeked: Place::default(),
            scanned: Place::default(),
            undo: Vec::new(),
            observer: None,
        }
    }

    pub fn start(&self) -> State {
        let (at, nesting) = (self.job.origin, Nesting::default());
        let mut stack = Stack::of(self.job.tables, self.job.start);
        stack.names_mut().version = self.memory.names.version_at(at);
        let last = Span::new(at.offset, at.offset);
        State { stack, nesting, at, last, count: 0, logged: 0 }
    }

    /// The first syntax error of the input, not yet located.
    pub fn first_error(&mut self) -> Option<Error> {
        let mut state = self.start();
        let stop = self.run(&mut state, &mut ())?;
        let mut failure = self.failure(&state, &stop);
        if self.job.extent == Extent::Each {
            self.expect_another_match(&mut failure);
        }
        let error = self.describe(&failure);
        Some(match failure.why {
            Stuck::Unexpected => self.with_hint(error, &failure, stop.before),
            _ => error,
        })
    }

    /// Between two matches, another can start and the input can end.
    fn expect_another_match(&self, Failure { at, expected, .. }: &mut Failure) {
        let (tables, end) = (self.job.tables, TerminalId::END);
        if expected.contains(end) || at.place() == self.job.origin.place() {
            expected.add(&tables.bnf[self.job.start].first);
            expected.insert(end);
        }
    }

    /// Parses to the end of the input, or until it is stuck.
    pub fn run(&mut self, state: &mut State, journal: &mut impl Journal) -> Option<Stop> {
        self.run_until(state, journal, usize::MAX)
    }

    /// The same, but only until `count` tokens have gone by.
    ///
    /// A token that does not fit leaves the stack half changed. It is cheaper to parse up to it again
    /// from a recent copy than to be ready to undo each step.
    #[inline(never)]
    fn run_until(
        &mut self,
        state: &mut State,
        journal: &mut impl Journal,
        mut count: usize,
    ) -> Option<Stop> {
        let (mut older, mut newer, mut stuck) = (None, state.clone(), None);
        let (tables, max_depth) = (self.job.tables, self.job.options.max_depth);
        let is_unaltered = self.is_unaltered();
        while !state.stack.is_empty() && state.count < count {
            // A deeper stack is copied less often, which keeps the copying linear in the input.
            let is_due = state.count - newer.count >= LOOK_BACK.max(newer.stack.frames().len());
            if is_due && self.tried.0.place().max(self.scanned) <= state.at.place() {
                older = Some(core::mem::replace(&mut newer, state.clone()));
                if self.looked() < state.at.place() {
                    journal.checkpoint(state);
                }
            }
            let lexeme = match is_unaltered {
                true => self.tokens.read(state.at, Context::Before(&state.stack, tables)),
                false => self.read(state.at, &state.stack),
            };
            if state
                .stack
                .follow_table(&tables.bnf, lexeme.kind, max_depth, |it| journal.expand(it))
            {
                self.pass(state, &lexeme, journal);
            } else if let Err(why) = self.advance(state, &lexeme, journal, |_| {}) {
                (stuck, count, *state) = (Some(why), state.count, newer.clone());
                journal.rewind(state.logged);
            }
        }
        Some(Stop { why: stuck?, before: older.unwrap_or(newer) })
    }

    /// Makes the decision of a generated function, which stands `at` the token `next`. It gives the
    /// index of the production, or `None` if none fits or a trial nests too deeply.
    pub(crate) fn choose(
        &mut self,
        callers: &mut Stack,
        call: Call,
        at: Cursor,
        next: (TerminalId, Cursor),
    ) -> Option<u32> {
        match self.settle(Subject::Call(call), callers, next) {
            Decision::Take(index) => Some(*index as u32),
            Decision::ByTrial(candidates) => self.choose_by_trial(callers, call, candidates, at),
            _ => None,
        }
    }

    /// Like `choose`, where the generated function has narrowed the choice down to `candidates`.
    #[inline]
    pub(crate) fn choose_by_trial(
        &mut self,
        callers: &mut Stack,
        call: Call,
        candidates: &'static [usize],
        at: Cursor,
    ) -> Option<u32> {
        self.purpose = Purpose::Choose;
        let chosen = self.job.methods.try_out?(self, callers, call, candidates, at)?;
        Some(chosen.0 - self.job.tables.bnf[call.rule].productions.start)
    }

    /// The furthest token that a trial or lookahead has looked at since [`reset`](Self::reset).
    pub fn looked(&self) -> Place {
        self.tried.0.place().max(self.peeked)
    }

    /// The furthest token at which a trial has ended since then.
    pub fn tried(&self) -> Place {
        self.tried.0.place()
    }

    pub fn reset(&mut self) {
        (self.tried, self.peeked, self.scanned) = Default::default();
    }
}
