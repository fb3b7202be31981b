//! Parsing to the end of the input, whatever errors it has.

use alloc::vec::Vec;

use super::machine::{Machine, Stuck};
use super::tokens::Place;
use super::{Engine, Log, Step, Stop};
use crate::tables::{BitSet, TerminalId};
use crate::{Error, MAX_ERRORS, Recovery};

/// A repair lies within this many tokens before its error.
pub(super) const LOOK_BACK: usize = 40;

/// After skipping input, an error within this many tokens is taken for an echo of the last.
pub(super) const QUIET_TOKENS: usize = 3;

/// Echoes are not reported but cost time, so they have a cap too.
const MOST_RECOVERIES: usize = 20 * MAX_ERRORS;

/// What a recovering parse found. The errors are not yet located.
pub(crate) struct Run {
    pub errors: Vec<Error>,
    pub steps: Vec<Step>,
    pub(super) machine_at_cut: Option<Machine>,
}

/// A parse under way.
pub(super) struct Progress {
    pub machine: Machine,
    pub index: usize,
    pub log: Log,
}

/// The state before token `index`, to go back to.
#[derive(Clone)]
pub(super) struct Snapshot {
    pub machine: Machine,
    pub index: usize,
    pub logged: usize,
}

impl Progress {
    pub fn snapshot(&self) -> Snapshot {
        Snapshot { machine: self.machine.clone(), index: self.index, logged: self.log.len() }
    }

    pub fn skip(&mut self) {
        self.log.push(Step::Skip);
        self.index += 1;
    }
}

impl Engine<'_> {
    pub fn recover(&mut self, log: Log) -> Run {
        let mut at = Progress { machine: Machine::new(&self.job), index: 0, log };
        let mut errors = Vec::new();
        let mut machine_at_cut = None;
        let mut quiet_until = 0;
        // The token of the last error. One that stops the run must not sort before it.
        let mut reported = 0;
        for recoveries in 0.. {
            let Some((why, earlier)) = self.advance(&mut at) else {
                break;
            };
            if self.tokens.is_cut(at.index) {
                machine_at_cut = Some(at.machine);
                break;
            }
            let (found, span) = self.tokens.get(at.index);
            let is_echo = at.index < quiet_until && found != TerminalId::INVALID;
            let exhausted = errors.len() >= MAX_ERRORS || recoveries == MOST_RECOVERIES;
            if exhausted || why == Stuck::TooDeep {
                errors.push(match why {
                    Stuck::TooDeep => {
                        self.describe(at.index.max(reported), why, &BitSet::default())
                    }
                    _ => Error::too_many(span),
                });
                at.log.push(Step::Error);
                while !at.machine.is_done() {
                    at.machine.pop(&mut at.log);
                }
                break;
            }
            if !is_echo {
                let (index, error) = self.report(&at, why, &errors);
                reported = index;
                // With backtracking, the error may lie beyond where the real parse stopped.
                if index > at.index {
                    quiet_until = index + 1;
                } else if self.job.options.recovery == Recovery::Repair
                    && let Some((repair, wording)) = self.repair(&mut at, earlier)
                {
                    // An unclosed string wants closing, and not whatever lets the parse go on.
                    let text = self.tokens.slice(span);
                    let is_long = text.map_or(span.len() > 1, |text| text.chars().nth(1).is_some());
                    let is_malformed = found == TerminalId::INVALID && is_long;
                    errors.push(if is_malformed { error } else { error.repaired(repair, wording) });
                    continue;
                }
                errors.push(error);
                at.log.push(Step::Error);
            }
            match self.job.options.recovery {
                Recovery::Panic => self.panic_mode(&mut at),
                Recovery::Repair => {
                    self.resynchronise(&mut at, &mut errors);
                    quiet_until = quiet_until.max(at.index + QUIET_TOKENS);
                }
            }
        }
        Run { errors, steps: at.log.0.unwrap_or_default(), machine_at_cut }
    }

    /// Parses up to the next error, and gives a snapshot from a little before it.
    fn advance(&mut self, at: &mut Progress) -> Option<(Stuck, Snapshot)> {
        let mut newer = at.snapshot();
        let mut older = None;
        while !at.machine.is_done() {
            // A deeper stack is copied less often, which keeps the copying linear in the input.
            if at.index - newer.index >= LOOK_BACK.max(newer.machine.goals().len()) {
                older = Some(core::mem::replace(&mut newer, at.snapshot()));
            }
            if let Err(why) = self.feed(&mut at.machine, Place::of(at.index), &mut at.log) {
                return Some((why, older.unwrap_or(newer)));
            }
            at.index += 1;
        }
        None
    }

    /// The error, and the index of its token.
    fn report(&mut self, at: &Progress, why: Stuck, earlier: &[Error]) -> (usize, Error) {
        let (machine, index) = (at.machine.clone(), at.index);
        if earlier.is_empty() && self.tokens.cut.is_none() {
            self.explain_first(&Stop { machine, index, why })
        } else {
            (index, self.describe(index, why, &machine.expected(self.job.tables)))
        }
    }

    /// The index of the token at which `machine` is stuck if it starts from `place`, or `goal` if
    /// it gets that far or reads all of the input.
    pub(super) fn reach(&mut self, machine: &mut Machine, mut place: Place, goal: usize) -> usize {
        let mut log = Log::OFF;
        while !machine.is_done() && (place.index < goal || place.inserted.is_some()) {
            if self.feed(machine, place, &mut log).is_err() {
                let at_cursor = place.inserted.is_none() && self.tokens.is_cut(place.index);
                return if at_cursor { goal } else { place.index };
            }
            place = place.next();
        }
        goal
    }
}
