//! Finds the one-token edit, at an error or a little before it, that lets parsing get furthest.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::machine::{Goal, Machine};
use super::recover::{LOOK_BACK, Progress, Snapshot};
use super::tokens::Place;
use super::{Engine, Log, Step};
use crate::tables::{Spelling, TerminalId};
use crate::{Repair, Span};

/// An edit that parses this many tokens past the error is as good as any. It is large because a
/// wrong guess about a block shows only where the block ends.
const HORIZON: usize = 5000;

/// An edit must get this many tokens past the error to be believed.
const LEAST_PROGRESS: usize = 2;

#[derive(Clone, Copy)]
enum Edit {
    Insert(TerminalId),
    Delete,
    Replace(TerminalId),
}

impl Edit {
    /// Where parsing goes on after this edit of token `index`.
    fn resume(self, index: usize) -> Place {
        let (index, inserted) = match self {
            Edit::Insert(kind) => (index, Some(kind)),
            Edit::Delete => (index + 1, None),
            Edit::Replace(kind) => (index + 1, Some(kind)),
        };
        Place { index, inserted }
    }
}

impl Engine<'_> {
    /// Makes the best edit, if any is good enough. Of equals it takes the nearest and cheapest.
    pub(super) fn repair(
        &mut self,
        at: &mut Progress,
        earlier: Snapshot,
    ) -> Option<(Repair, String)> {
        let goal = at.index + HORIZON;
        let mut best = None;
        let mut to_beat = at.index + LEAST_PROGRESS - 1;
        let states = self.states_up_to(at, earlier);
        let mut seen = Vec::new();
        'search: for state in states.iter().rev() {
            for edit in self.edits(&state.machine, state.index) {
                let resume = edit.resume(state.index);
                let reached = self.try_edit(state.machine.clone(), resume, at.index, &mut seen);
                if reached > to_beat {
                    (best, to_beat) = (Some((state, edit)), reached);
                    if reached == goal {
                        break 'search;
                    }
                }
            }
        }
        let (state, edit) = best?;
        let resume = edit.resume(state.index);
        at.machine = state.machine.clone();
        at.log.truncate(state.logged);
        at.log.push(Step::Error);
        if resume.index > state.index {
            at.log.push(Step::Skip);
        }
        if resume.inserted.is_some() {
            self.feed(&mut at.machine, resume, &mut at.log).ok()?;
        }
        at.index = resume.index;
        Some(self.word_edit(edit, state.index))
    }

    /// How far parsing gets after an edit, up to the horizon. Most edits that work leave the same
    /// stack a few tokens on, and then the later can do no better, so it is followed no further.
    /// `seen` holds the stacks at distances from the `error` that double.
    fn try_edit(
        &mut self,
        mut machine: Machine,
        mut place: Place,
        error: usize,
        seen: &mut Vec<(usize, Vec<Goal>)>,
    ) -> usize {
        let mut distance = LEAST_PROGRESS;
        loop {
            let goal = error + distance;
            let reached = self.reach(&mut machine, place, goal);
            let is_known = |(at, goals): &(_, Vec<_>)| *at == goal && goals == machine.goals();
            if reached < goal || distance == HORIZON || seen.iter().any(is_known) {
                return reached;
            }
            seen.push((goal, machine.goals().to_vec()));
            (place, distance) = (Place::of(goal), HORIZON.min(2 * distance));
        }
    }

    /// The state before each of the last tokens up to the error. A lexing error is its own cause,
    /// so for one of those it is the last alone.
    fn states_up_to(&mut self, at: &Progress, earlier: Snapshot) -> Vec<Snapshot> {
        let mut states = Vec::new();
        let mut state = earlier;
        let is_lexical = self.tokens.get(at.index).0 == TerminalId::INVALID;
        while state.index < at.index && !is_lexical {
            if at.index - state.index < LOOK_BACK {
                states.push(state.clone());
            }
            let mut log = Log::ON;
            if self.feed(&mut state.machine, Place::of(state.index), &mut log).is_err() {
                break;
            }
            state.index += 1;
            state.logged += log.len();
        }
        states.push(at.snapshot());
        states
    }

    /// The edits of token `index` that the machine allows, those that invent least first.
    fn edits(&mut self, machine: &Machine, index: usize) -> Vec<Edit> {
        let tables = self.job.tables;
        let expected = machine.expected(tables);
        let mut kinds: Vec<_> = tables.terminal_ids().collect();
        kinds.retain(|&kind| expected.contains(kind) && kind != TerminalId::END);
        let is_literal = |kind: TerminalId| matches!(tables[kind].spelling, Spelling::Literal(_));
        let (closers, mut others): (Vec<_>, Vec<_>) = kinds
            .into_iter()
            .partition(|&kind| tables[kind].structural && !self.opens(machine, index, kind));
        others.sort_by_key(|&kind| (!tables[kind].structural, is_literal(kind)));

        let found = self.tokens.get(index).0;
        let mut edits: Vec<_> = closers.iter().copied().map(Edit::Insert).collect();
        edits.push(Edit::Delete);
        edits.extend(others.iter().copied().map(Edit::Insert));
        edits.extend(closers.into_iter().chain(others).map(Edit::Replace));
        edits.retain(|edit| match edit {
            Edit::Insert(_) => found != TerminalId::INVALID,
            Edit::Delete | Edit::Replace(_) => found != TerminalId::END,
        });
        edits
    }

    /// Whether `kind`, inserted here, would leave one more closer to come. A stray closer is better
    /// deleted than given an opener.
    fn opens(&mut self, machine: &Machine, index: usize, kind: TerminalId) -> bool {
        let tables = self.job.tables;
        let is_closer = |goal: &&Goal| matches!(goal, Goal::Token(id) if tables[*id].structural);
        let closers = |machine: &Machine| machine.goals().iter().filter(is_closer).count();
        let mut after = machine.clone();
        let fed = self.feed(&mut after, Edit::Insert(kind).resume(index), &mut { Log::OFF });
        fed.is_ok() && closers(&after) > closers(machine)
    }

    fn word_edit(&mut self, edit: Edit, index: usize) -> (Repair, String) {
        let tables = self.job.tables;
        let (span, found) = (self.tokens.get(index).1, self.quote(index));
        match edit {
            Edit::Insert(kind) => {
                let (at, new) = (Span::new(span.start, span.start), tables.terminal(kind));
                (Repair::Insert(at, new), format!("insert {new}"))
            }
            Edit::Delete => (Repair::Delete(span), format!("delete {found}")),
            Edit::Replace(kind) => {
                let new = tables.terminal(kind);
                (Repair::Replace(span, new), format!("replace {found} with {new}"))
            }
        }
    }
}
