//! Trial parses for `#[backtrack]`. They start where the parser stands, on top of its stack.
//!
//! For `E -> "(" E ")" "=>" | "(" E ")" | "x"` on `((x))`, the trial of the first production meets
//! the same decision one token on. That inner one is made first and remembered, so the trial of the
//! second production jumps over it, and so time cannot blow up. Open trials wait on the heap.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use ll1_grammar::{Call, Frame, Gap, Level, ProductionId, RuleId, Stack, TerminalId, TerminalSet};
use ll1_runtime::Span;

use super::reading::Tape;
use super::{Engine, Extent, NameMemory, Progress, Purpose, Stuck};
use crate::closers::Closers;
use crate::{Cursor, Lexeme, Place};

/// What trials and scans keep from one decision to the next.
#[derive(Default)]
pub struct Memory {
    pub(super) tape: Tape,
    pub(crate) closers: Closers,
    pub names: NameMemory,
    outcomes: BTreeMap<Key, Outcome>,
    /// The sets of terminals that have followed a trial. They matter only where the reading of a
    /// token depends on what can come.
    contexts: Vec<TerminalSet>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    start: Cursor,
    rule: RuleId,
    min: Level,
    context: usize,
    gap: Gap,
}

/// How far one production got.
#[derive(Clone, Copy)]
struct Outcome {
    production: ProductionId,
    end: Cursor,
    /// The gap after its last token.
    gap: Gap,
    finished: bool,
    /// The furthest that any production of its decision got.
    tried: (Cursor, Stuck),
}

/// A decision that is being made.
struct Trial {
    key: Key,
    call: Call,
    /// The production on trial, and those after it.
    candidates: &'static [usize],
    floor: usize,
    /// Of those that have failed, the one that got furthest.
    best: Option<Outcome>,
    /// Whether a prefix may end with the rule, so that any token at all can follow it.
    may_be_last: bool,
    /// Once the last production is past all the others, it is taken whatever becomes of it.
    wins_beyond: Place,
    tried: (Cursor, Stuck),
}

/// Why the production on trial is not being read any further.
enum Pause {
    Ended { finished: bool, is_followed: bool },
    Inner(Trial),
    TooDeep,
}

impl Memory {
    pub(super) fn forget_outcomes(&mut self) {
        self.outcomes.clear();
        self.contexts.clear();
    }

    fn outcome(&mut self, key: &Key) -> Option<Outcome> {
        self.outcomes.get(key).copied()
    }

    pub(super) fn forget_outcomes_up_to(&mut self, last: Cursor) {
        let start = Cursor { state: 0, ..last.after_empty() };
        let first_kept =
            Key { start, rule: RuleId(0), min: Level::LOWEST, context: 0, gap: Gap::PLAIN };
        self.outcomes = self.outcomes.split_off(&first_kept);
    }
}

/// The first candidate that matches, with a next token that can follow the rule. If none does it is
/// the longest match that a prefix can end with, or else the one that got furthest. `None` means
/// that a trial nested too deeply.
pub(super) fn try_out(
    engine: &mut Engine,
    stack: &mut Stack,
    call: Call,
    candidates: &'static [usize],
    start: Cursor,
) -> Option<ProductionId> {
    let last = engine.memory.outcomes.last_key_value();
    if last.is_some_and(|(last, _)| last.start < start) {
        engine.memory.forget_outcomes();
    }
    let outermost = engine.open(stack, call, candidates, start);
    if let Some(known) = engine.memory.outcome(&outermost.key) {
        keep_furthest(&mut engine.tried, known.tried);
        return Some(known.production);
    }
    engine.memory.tape.forget_before(start.offset);
    let (floor, gap) = (outermost.floor, outermost.key.gap);
    engine.branches.is_in_trial = true;
    let chosen = engine.decide(stack, outermost);
    engine.branches.is_in_trial = false;
    stack.0.truncate(floor);
    stack.set_gap(gap);
    chosen
}

/// The loop around `inner` that would take an operator of this level. Trying the operator as that
/// loop keeps the operators of a flat chain at one depth. The generated functions keep no frames
/// below the outermost trial, so a loop down there is taken to be as deep as `inner`.
fn enclosing_loop(frames: &[Frame], inner: Call, level: Level) -> Call {
    let takes_it = |frame: &&Frame| {
        frame.min <= level && frame.items.last().and_then(|it| it.callee()) == Some(inner.rule)
    };
    match frames.iter().rfind(takes_it) {
        Some(frame) => Call { min: frame.min, depth: frame.depth, ..inner },
        None => Call { min: level, ..inner },
    }
}

fn keep_furthest(furthest: &mut (Cursor, Stuck), other: (Cursor, Stuck)) {
    if other.0.place() > furthest.0.place() {
        *furthest = other;
    }
}

impl Engine<'_> {
    fn open(
        &mut self,
        stack: &Stack,
        call: Call,
        candidates: &'static [usize],
        at: Cursor,
    ) -> Trial {
        let is_alike_everywhere = self.tokens.is_fixed() && !self.job.tables.has_soft_keywords;
        let context = if is_alike_everywhere { 0 } else { self.context_number(stack) };
        let key = Key { start: at, rule: call.rule, min: call.min, context, gap: stack.gap() };
        let (floor, tried) = (stack.0.len(), Default::default());
        let may_be_last = self.job.extent != Extent::Whole
            && self.job.tables.bnf[call.rule].follow.contains(TerminalId::END);
        let wins_beyond = Place::PAST_THE_END;
        Trial { key, call, candidates, floor, best: None, may_be_last, wins_beyond, tried }
    }

    fn context_number(&mut self, stack: &Stack) -> usize {
        let tables = self.job.tables;
        let known = &mut self.memory.contexts;
        let follow = tables.terminals_where(|id| stack.expects(tables, id));
        known.iter().position(|other| *other == follow).unwrap_or_else(|| {
            known.push(follow);
            known.len() - 1
        })
    }

    fn on_trial(&self, trial: &Trial) -> ProductionId {
        self.job.tables.bnf[trial.call.rule].production(trial.candidates[0])
    }

    /// Whether the production is an operator that only an enclosing loop can take. It is tried all
    /// the same, since the call must not give its tokens to a tighter operator written after it.
    fn is_too_loose(&self, production: ProductionId, call: Call) -> bool {
        self.job.tables.bnf[production].level < call.min
    }

    fn decide(&mut self, stack: &mut Stack, mut trial: Trial) -> Option<ProductionId> {
        let mut outer: Vec<Trial> = Vec::new();
        'production: loop {
            let is_last = outer.is_empty() && trial.candidates.len() == 1;
            if let (true, Purpose::Choose, Some(best)) = (is_last, &self.purpose, trial.best)
                && !(trial.may_be_last && best.finished)
            {
                trial.wins_beyond = best.end.place();
            }
            let production = self.on_trial(&trial);
            let mut call = trial.call;
            if self.is_too_loose(production, call) {
                let frames = &stack.0[outer.first().unwrap_or(&trial).floor..];
                call = enclosing_loop(frames, call, self.job.tables.bnf[production].level);
            }
            self.expand(stack, call, production);
            stack.set_gap(trial.key.gap);
            let mut at = trial.key.start;
            let mut pause = self.read_on(stack, &mut trial, &mut at);
            loop {
                let (finished, is_followed) = match pause {
                    Pause::Ended { finished, is_followed } => (finished, is_followed),
                    Pause::Inner(inner) => {
                        outer.push(core::mem::replace(&mut trial, inner));
                        continue 'production;
                    }
                    Pause::TooDeep => {
                        self.tried = (at, Stuck::TooDeep);
                        return None;
                    }
                };
                stack.0.truncate(trial.floor);
                let (production, tried) = (self.on_trial(&trial), trial.tried);
                let outcome = Outcome { production, end: at, gap: stack.gap(), finished, tried };
                let Some(mut outcome) = trial.judge(outcome, is_followed) else {
                    continue 'production;
                };
                if self.is_too_loose(outcome.production, trial.call) {
                    let stop = self.job.tables.bnf[trial.call.rule].empty;
                    let production = stop.expect("a loop of operators can stop");
                    let Key { start: end, gap, .. } = trial.key;
                    outcome = Outcome { production, end, gap, finished: true, ..outcome };
                }
                let Some(caller) = outer.pop() else {
                    keep_furthest(&mut self.tried, outcome.tried);
                    return Some(outcome.production);
                };
                self.memory.outcomes.insert(trial.key, outcome);
                trial = caller;
                pause = match trial.jump(&outcome, stack, &mut at) {
                    Some(failure) => failure,
                    None => self.read_on(stack, &mut trial, &mut at),
                };
            }
        }
    }

    /// The token `at` a cursor as a trial sees it, for which the input ends where a prefix does.
    #[inline]
    fn read_on_trial(&mut self, at: Cursor, stack: &Stack) -> Lexeme {
        if at.place() >= self.job.end && !self.is_cut(at) {
            return Lexeme { kind: TerminalId::END, span: Span::default(), next: at };
        }
        self.reread(at, stack)
    }

    /// Reads the production on trial from `at`, to its end or to a decision that must come first.
    fn read_on(&mut self, stack: &mut Stack, trial: &mut Trial, at: &mut Cursor) -> Pause {
        let tables = self.job.tables;
        let mut lexeme = self.read_on_trial(*at, stack);
        let stuck = loop {
            if stack.0.len() == trial.floor {
                break None;
            }
            match self.step(stack, &lexeme) {
                Progress::Expanded(_) | Progress::Passed => continue,
                Progress::Matched => *at = lexeme.next,
                Progress::Stuck(Stuck::TooDeep) => return Pause::TooDeep,
                Progress::Stuck(why) => break Some(why),
                Progress::Undecided(call, candidates) => {
                    let inner = self.open(stack, call, candidates, *at);
                    let Some(known) = self.memory.outcome(&inner.key) else {
                        return Pause::Inner(inner);
                    };
                    if let Some(failure) = trial.jump(&known, stack, at) {
                        return failure;
                    }
                }
            }
            if at.place() > trial.wins_beyond {
                return Pause::Ended { finished: true, is_followed: true };
            }
            lexeme = self.read_on_trial(*at, stack);
        };
        keep_furthest(&mut trial.tried, (*at, stuck.unwrap_or_default()));
        if matches!(self.purpose, Purpose::Steer) && self.is_cut(*at) {
            return Pause::Ended { finished: true, is_followed: true };
        }
        let can_follow = tables.is_in(lexeme.kind, &tables.bnf[trial.call.rule].follow);
        Pause::Ended { finished: stuck.is_none(), is_followed: stuck.is_none() && can_follow }
    }
}

impl Trial {
    /// Passes over an inner decision's match. If it has none, that is the end of this production.
    fn jump(&mut self, inner: &Outcome, stack: &mut Stack, at: &mut Cursor) -> Option<Pause> {
        keep_furthest(&mut self.tried, inner.tried);
        *at = inner.end;
        stack.set_gap(inner.gap);
        (!inner.finished).then_some(Pause::Ended { finished: false, is_followed: false })
    }

    /// The outcome of the whole decision, or `None` after putting the next production on trial.
    fn judge(&mut self, outcome: Outcome, is_followed: bool) -> Option<Outcome> {
        if is_followed {
            return Some(outcome);
        }
        let merit =
            |Outcome { end, finished, .. }| (self.may_be_last && finished, end.place(), finished);
        let best = self.best.filter(|&best| merit(best) >= merit(outcome)).unwrap_or(outcome);
        (self.best, self.candidates) = (Some(best), &self.candidates[1..]);
        self.candidates.is_empty().then_some(Outcome { tried: self.tried, ..best })
    }
}
