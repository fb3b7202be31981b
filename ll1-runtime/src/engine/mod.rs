//! The table-driven parser. It does all that is slow or rare, from static tables, and runs no
//! actions. It is not generic, so a program has one copy however many grammars it has.

mod describe;
mod events;
mod machine;
mod panic_mode;
mod predict;
mod recover;
mod repair;
mod resync;
mod tokens;
mod trial;

use alloc::vec::Vec;

use crate::Error;
use crate::lex::Lexeme;
use crate::options::Options;
use crate::tables::{BitSet, ProductionId, RuleId, Tables, TerminalId};
pub(crate) use events::{Event, Events};
use machine::{Fed, Machine, Stuck};
use tokens::{Place, Tokens};
use trial::Trials;

/// Which grammar to run, from which rule, and how.
#[derive(Clone, Copy)]
pub(crate) struct Job {
    pub tables: &'static Tables,
    pub start: RuleId,
    pub options: Options,
}

pub(crate) struct Engine<'a> {
    pub job: Job,
    pub tokens: Tokens<'a>,
    trials: Trials,
}

/// One move of the parser.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Expand {
        production: ProductionId,
        /// Whether the generated parser asks for this decision.
        asked: bool,
    },
    /// Matches the next token of the input.
    Match,
    /// Matches a token that a repair made up.
    Insert(TerminalId),
    /// Passes over the next token of the input.
    Skip,
    /// Gives up the symbol on top of the stack.
    Pop,
    /// Reports the next error.
    Error,
}

/// The moves so far, if anyone wants them.
pub(crate) struct Log(Option<Vec<Step>>);

impl Log {
    pub const OFF: Self = Self(None);
    pub const ON: Self = Self(Some(Vec::new()));

    fn push(&mut self, step: Step) {
        if let Some(steps) = &mut self.0 {
            steps.push(step);
        }
    }

    fn len(&self) -> usize {
        self.0.as_ref().map_or(0, Vec::len)
    }

    fn truncate(&mut self, len: usize) {
        if let Some(steps) = &mut self.0 {
            steps.truncate(len);
        }
    }
}

/// Where a run without recovery stopped.
struct Stop {
    machine: Machine,
    index: usize,
    why: Stuck,
}

impl<'a> Engine<'a> {
    pub fn new(
        job: Job,
        text: Option<&'a str>,
        lexemes: &'a mut dyn Iterator<Item = Lexeme>,
    ) -> Self {
        Self { job, tokens: Tokens::new(text, lexemes), trials: Trials::default() }
    }

    /// The first syntax error of the input, not yet located.
    pub fn first_error(&mut self) -> Option<Error> {
        let stop = self.run_until_stuck(&mut |_| {})?;
        Some(self.explain_first(&stop).1)
    }

    /// The decisions that the generated parser will ask for, in order.
    pub fn decisions(&mut self) -> Vec<ProductionId> {
        let mut decisions = Vec::new();
        self.run_until_stuck(&mut |step| {
            if let Step::Expand { production, asked } = step
                && asked
            {
                decisions.push(production);
            }
        });
        decisions
    }

    fn run_until_stuck(&mut self, observe: &mut dyn FnMut(Step)) -> Option<Stop> {
        let mut machine = Machine::new(&self.job);
        let (mut index, mut log) = (0, Log::ON);
        while !machine.is_done() {
            if let Err(why) = self.feed(&mut machine, Place::of(index), &mut log) {
                return Some(Stop { machine, index, why });
            }
            log.0.iter_mut().flat_map(|steps| steps.drain(..)).for_each(&mut *observe);
            index += 1;
        }
        None
    }

    /// Takes the token at `place`. If it cannot, the machine and the log are as they were.
    fn feed(&mut self, machine: &mut Machine, place: Place, log: &mut Log) -> Result<(), Stuck> {
        let kind = self.tokens.kind(place);
        loop {
            let decided = |call| self.trials.choice(call, place);
            match machine.feed(self.job.tables, kind, &decided, log) {
                Fed::Undecided(call) => self.decide(call, place),
                Fed::Stuck(why) => return Err(why),
                Fed::Matched | Fed::Jumped(_) | Fed::Finished => break,
            }
        }
        log.push(place.inserted.map_or(Step::Match, Step::Insert));
        Ok(())
    }

    /// The error for a first stop and the index of its token, which with backtracking lies where
    /// any trial got furthest.
    fn explain_first(&mut self, stop: &Stop) -> (usize, Error) {
        if stop.why == Stuck::TooDeep || !self.trials.any_ran() {
            let expected = stop.machine.expected(self.job.tables);
            return (stop.index, self.describe(stop.index, stop.why, &expected));
        }
        let (index, why) = match self.trials.furthest() {
            (index, why) if index > stop.index => (index, why),
            _ => (stop.index, stop.why),
        };
        let expected = self.expected_by_any_trial(index);
        (index, self.describe(index, why, &expected))
    }

    /// Parses again with the input cut at `index`, so that every trial that gets there fails there.
    fn expected_by_any_trial(&mut self, index: usize) -> BitSet {
        let trials = core::mem::replace(&mut self.trials, Trials::watching(index));
        self.tokens.cut = Some(index);
        let stop = self.run_until_stuck(&mut |_| {});
        self.tokens.cut = None;
        let mut expected = core::mem::replace(&mut self.trials, trials).into_expected();
        if let Some(stop) = stop.filter(|stop| stop.index == index) {
            stop.machine.add_expected(self.job.tables, &mut expected);
        }
        expected
    }

    /// The terminals that can come as token `index`, whatever errors lie before it.
    pub fn expected_at(&mut self, index: usize) -> BitSet {
        self.tokens.cut = Some(index);
        self.trials = Trials::watching(index);
        let machine = self.recover(Log::OFF).machine_at_cut;
        let mut expected = core::mem::take(&mut self.trials).into_expected();
        if let Some(machine) = machine {
            machine.add_expected(self.job.tables, &mut expected);
        }
        expected
    }
}
