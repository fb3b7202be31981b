//! The stack of a predictive parser, and how one token changes it.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::predict::Call;
use super::tokens::Place;
use super::{Job, Log, Step};
use crate::tables::{BitSet, Item, Level, Min, ProductionId, RuleId, Tables, TerminalId};

#[derive(Clone)]
pub(super) struct Machine {
    stack: Vec<Goal>,
    /// How many more levels may open.
    room: usize,
    /// What the current token has popped from the stack as it found it, to put back on failure.
    popped: Vec<Goal>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Token(TerminalId),
    Call(Call),
    Nest(Call),
    Unchained(RuleId, Level),
    /// The end of a nested call.
    Leave,
}

pub(super) enum Fed {
    Matched,
    Stuck(Stuck),
    /// The decision needs trial parses. Feed the token again once they have run.
    Undecided(Call),
    /// A trial has passed over a call whose end is known.
    Jumped(Place),
    /// A trial's stack is empty, and the token is still to be read.
    Finished,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Stuck {
    #[default]
    Unexpected,
    Chained,
    TooDeep,
}

/// What is known of a decision that needs trial parses.
pub(super) enum Choice {
    Unknown,
    Expand(ProductionId),
    MatchesNothing,
    EndsAt(Place),
    Fails,
}

pub(super) type Decided<'a> = &'a dyn Fn(Call) -> Choice;

impl Machine {
    pub fn new(job: &Job) -> Self {
        let (rule, min) = (job.start, Level::LOWEST);
        Self {
            stack: vec![Goal::Token(TerminalId::END), Goal::Call(Call { rule, min })],
            room: job.options.max_depth,
            popped: Vec::new(),
        }
    }

    /// A machine for one production alone. Its depth has no limit, so that a trial's outcome does
    /// not depend on where it is run from.
    pub fn for_trial(tables: &Tables, production: ProductionId, min: Level) -> Self {
        let mut machine = Self { stack: Vec::new(), room: usize::MAX, popped: Vec::new() };
        machine.push(tables, production, min);
        machine
    }

    pub fn is_done(&self) -> bool {
        self.stack.is_empty()
    }

    pub fn goals(&self) -> &[Goal] {
        &self.stack
    }

    /// Expands rules until `kind` is matched. Unless the input moves on, nothing changes.
    pub fn feed(
        &mut self,
        tables: &Tables,
        kind: TerminalId,
        decided: Decided,
        log: &mut Log,
    ) -> Fed {
        let (room, logged) = (self.room, log.len());
        let mut untouched = self.stack.len();
        let fed = loop {
            if self.stack.len() == untouched
                && let Some(&top) = self.stack.last()
            {
                self.popped.push(top);
                untouched -= 1;
            }
            if let ControlFlow::Break(fed) = self.step(tables, kind, decided, log) {
                break fed;
            }
        };
        if !matches!(fed, Fed::Matched | Fed::Jumped(_)) {
            self.stack.truncate(untouched);
            self.stack.extend(self.popped.iter().rev());
            self.room = room;
            log.truncate(logged);
        }
        self.popped.clear();
        fed
    }

    /// Makes one move. If it cannot, the stack stays as it is.
    pub fn step(
        &mut self,
        tables: &Tables,
        kind: TerminalId,
        decided: Decided,
        log: &mut Log,
    ) -> ControlFlow<Fed> {
        let stuck = |why| ControlFlow::Break(Fed::Stuck(why));
        match self.stack.last().copied() {
            None => return ControlFlow::Break(Fed::Finished),
            Some(Goal::Token(wanted)) if tables.passes_as(kind, wanted) => {
                self.stack.pop();
                return ControlFlow::Break(Fed::Matched);
            }
            Some(Goal::Token(_)) => return stuck(Stuck::Unexpected),
            Some(Goal::Unchained(rule, level)) if operators(tables, rule, level).contains(kind) => {
                return stuck(Stuck::Chained);
            }
            Some(Goal::Unchained(..) | Goal::Leave) => self.pop(log),
            Some(Goal::Nest(_)) if self.room == 0 => return stuck(Stuck::TooDeep),
            Some(Goal::Nest(call)) => {
                self.room -= 1;
                self.stack.pop();
                self.stack.extend([Goal::Leave, Goal::Call(call)]);
            }
            Some(Goal::Call(call)) => match self.choose(tables, call, kind, decided) {
                Choice::Unknown => return ControlFlow::Break(Fed::Undecided(call)),
                Choice::Fails => return stuck(Stuck::Unexpected),
                Choice::MatchesNothing => drop(self.stack.pop()),
                Choice::EndsAt(end) => {
                    self.stack.pop();
                    return ControlFlow::Break(Fed::Jumped(end));
                }
                Choice::Expand(production) => {
                    let asked = tables.bnf[call.rule].asks.contains(kind);
                    log.push(Step::Expand { production, asked });
                    self.stack.pop();
                    self.push(tables, production, call.min);
                }
            },
        }
        ControlFlow::Continue(())
    }

    /// Gives up the goal on top.
    pub fn pop(&mut self, log: &mut Log) {
        match self.stack.pop() {
            Some(Goal::Leave) => self.room += 1,
            Some(Goal::Token(_) | Goal::Call(_) | Goal::Nest(_)) => log.push(Step::Pop),
            Some(Goal::Unchained(..)) | None => {}
        }
    }

    /// Exactly the terminals that can come next.
    pub fn expected(&self, tables: &Tables) -> BitSet {
        let mut expected = BitSet::default();
        self.add_expected(tables, &mut expected);
        expected
    }

    pub fn add_expected(&self, tables: &Tables, expected: &mut BitSet) {
        add_first(tables, &self.stack, expected);
    }

    /// How the call on top of the stack reads `kind`.
    pub fn reading(&self, tables: &Tables, call: Call, kind: TerminalId) -> TerminalId {
        tables.reading(call.rule, kind, || {
            let mut next = BitSet::default();
            let below = &self.stack[..self.stack.len() - 1];
            add_first(tables, below, &mut next) || next.contains(kind)
        })
    }

    fn choose(&self, tables: &Tables, call: Call, kind: TerminalId, decided: Decided) -> Choice {
        let rule = &tables.bnf[call.rule];
        let mut candidates = tables.candidates(call, self.reading(tables, call, kind));
        match candidates.next() {
            Some(_) if rule.backtracks && candidates.next().is_some() => decided(call),
            only => only.or(rule.empty).map_or(Choice::Fails, Choice::Expand),
        }
    }

    fn push(&mut self, tables: &Tables, production: ProductionId, inherited: Level) {
        let call = |rule, min| match min {
            Min::At(min) => Call { rule, min },
            Min::Inherited => Call { rule, min: inherited },
        };
        for &item in tables.bnf[production].items.iter().rev() {
            self.stack.push(match item {
                Item::Token(terminal) => Goal::Token(terminal),
                Item::Call(rule, min) => Goal::Call(call(rule, min)),
                Item::Nest(rule, min) => Goal::Nest(call(rule, min)),
                Item::Unchained(rule, level) => Goal::Unchained(rule, level),
                Item::Reduce { .. } => continue,
            });
        }
    }
}

/// Adds FIRST of a stack, and says whether all of it can be empty.
fn add_first(tables: &Tables, stack: &[Goal], first: &mut BitSet) -> bool {
    let mut banned = BitSet::default();
    for &goal in stack.iter().rev() {
        match goal {
            Goal::Token(terminal) => {
                first.insert(terminal);
                return false;
            }
            Goal::Call(call) | Goal::Nest(call) => {
                for (_, production) in tables.bnf.productions_of(call.rule) {
                    if production.level >= call.min {
                        first.add(production.first, &banned);
                    }
                }
                if tables.bnf[call.rule].empty.is_none() {
                    return false;
                }
            }
            Goal::Unchained(rule, level) => add_operators(tables, rule, level, &mut banned),
            Goal::Leave => {}
        }
    }
    true
}

fn operators(tables: &Tables, rule: RuleId, level: Level) -> BitSet {
    let mut operators = BitSet::default();
    add_operators(tables, rule, level, &mut operators);
    operators
}

fn add_operators(tables: &Tables, rule: RuleId, level: Level, operators: &mut BitSet) {
    for (_, production) in tables.bnf.productions_of(rule) {
        if production.level == level {
            operators.add(production.first, &BitSet::default());
        }
    }
}
