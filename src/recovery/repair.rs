//! Finds the one-token edit, at an error or a little before it, that lets parsing get furthest.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use ll1_runtime::internal::{
    Amendment, BitSet, Cursor, Edit, Engine, Failure, Goal, Journal, Place, Spelling, Stack, State,
    TerminalId, Tokens,
};
use ll1_runtime::{Repair, Span};

use super::log::Move;
use super::recoverer::Recoverer;
use super::window::{Site, unaffected};

/// An edit that parses this many tokens past the error is as good as any. It is large because a
/// wrong guess about a block shows only where the block ends.
const HORIZON: usize = 5000;

/// An edit must get this many tokens past the error to be believed.
const LEAST_PROGRESS: usize = 2;

#[derive(Clone, Copy)]
enum Change {
    Insert(TerminalId),
    Delete,
    Replace(TerminalId),
}

impl Change {
    fn at(self, site: &Site, tokens: &mut dyn Tokens) -> Edit {
        let (at, found) = (site.state.at, site.lexeme);
        let resume = match self {
            Change::Insert(_) => at.after_empty(),
            _ => tokens.amend(found.next, Amendment::Deleted(at), found.kind),
        };
        let (Change::Insert(kind) | Change::Replace(kind)) = self else {
            return Edit { at, inserted: None, resume };
        };
        Edit { at, inserted: Some(kind), resume: tokens.amend(resume, Amendment::Inserted, kind) }
    }
}

/// How far the edits for one error have got.
struct Race {
    error: Cursor,
    /// The input at distances from the error that double. `None` is past its end.
    milestones: Vec<Option<Cursor>>,
    /// The stacks with which edits have passed milestones.
    seen: Vec<(Cursor, Stack)>,
}

impl Recoverer<'_, '_> {
    /// Makes the best edit, if any is good enough. Of equals it takes the nearest and cheapest.
    pub(super) fn repair(
        &mut self,
        window: &[Site],
        failure: &Failure,
    ) -> Option<(Repair, String)> {
        let mut race = Race { error: failure.at, milestones: Vec::new(), seen: Vec::new() };
        let enough = self.milestone(&mut race, 0);
        let mut best: Option<(Place, usize, Change)> = None;
        let last = window.len() - 1;
        // A lexing error is its own cause.
        let first = if window[last].lexeme.kind == TerminalId::INVALID { last } else { 0 };
        'search: for index in (first..=last).rev() {
            let (site, base) = (&window[index], unaffected(window, index));
            let expected = match index {
                _ if index == last => failure.expected.clone(),
                _ if index == base => self.engine.expected_by(&site.state),
                _ => self.engine.expected_at(&window[base].state, site.state.at.place()),
            };
            for change in self.changes(site, &expected) {
                let edit = change.at(site, self.engine.tokens);
                let reached = self.try_edit(&window[base].state, edit, &mut race);
                if reached >= enough && best.is_none_or(|(furthest, ..)| reached > furthest) {
                    best = Some((reached, index, change));
                    if reached == Place::PAST_THE_END {
                        break 'search;
                    }
                }
            }
        }
        let (reached, index, change) = best?;
        let (site, base) = (&window[index], &window[unaffected(window, index)].state);
        self.commit(base, site, change, reached).then(|| self.word(change, site))
    }

    fn milestone(&mut self, race: &mut Race, stage: usize) -> Place {
        if race.milestones.len() == stage {
            let distance = |stage: usize| HORIZON.min(LEAST_PROGRESS << stage);
            let (from, passed) = match race.milestones.last() {
                Some(&last) => (last, distance(stage - 1)),
                None => (Some(race.error), 0),
            };
            race.milestones.push(from.and_then(|at| self.ahead(at, distance(stage) - passed)));
        }
        race.milestones[stage].map_or(Place::PAST_THE_END, Cursor::place)
    }

    /// How far parsing gets after an edit, up to the horizon. Most edits that work leave the same
    /// stack a few tokens on, and then the later can do no better, so it is followed no further.
    fn try_edit(&mut self, base: &State, edit: Edit, race: &mut Race) -> Place {
        self.engine.set_edit(Some(edit));
        self.engine.reset();
        let (mut state, mut stage) = (base.clone(), 0);
        let reached = loop {
            let goal = self.milestone(race, stage);
            if let Some(reached) = self.stuck_before(&mut state, goal) {
                break reached;
            }
            if state.stack.is_empty() || LEAST_PROGRESS << stage >= HORIZON {
                break Place::PAST_THE_END;
            }
            if race.seen.iter().any(|(at, stack)| *at == state.at && *stack == state.stack) {
                break goal;
            }
            race.seen.push((state.at, state.stack.clone()));
            stage += 1;
        };
        self.engine.set_edit(None);
        reached
    }

    /// Takes the parse from `base` over the edit, by the way that got as far as `reached`.
    fn commit(&mut self, base: &State, site: &Site, change: Change, reached: Place) -> bool {
        let (edit, mut is_made) = (change.at(site, self.engine.tokens), false);
        let (state, log) = (&mut self.state, &mut self.log);
        let mut replay = |engine: &mut Engine, _: &State| {
            *state = base.clone();
            log.rewind(state.logged);
            while state.at.place() < edit.at.place() {
                let lexeme = engine.read(state.at, &state.stack);
                if engine.feed(state, &lexeme, log).is_err() {
                    return;
                }
            }
            log.push(Move::Error);
            if !matches!(change, Change::Insert(_)) {
                log.skipped(&site.lexeme);
            }
            state.logged = log.logged();
            let lexeme = engine.read(state.at, &state.stack);
            if edit.inserted.is_some() && engine.feed(state, &lexeme, log).is_ok() {
                log.last_was_inserted();
            }
            (state.at, is_made) = (edit.resume, true);
        };
        self.engine.set_edit(Some(edit));
        match reached.min(self.engine.cut()) {
            Place::PAST_THE_END => replay(self.engine, base),
            reached => self.engine.steer(base, reached, &mut replay),
        }
        self.engine.set_edit(None);
        is_made
    }

    /// The edits of a token that the parser allows, those that invent least first.
    fn changes(&mut self, site: &Site, expected: &BitSet) -> Vec<Change> {
        let tables = self.engine.job.tables;
        let mut kinds: Vec<_> = tables.terminal_ids().collect();
        kinds.retain(|&kind| expected.contains(kind) && kind != TerminalId::END);
        let is_literal = |kind: TerminalId| matches!(tables[kind].spelling, Spelling::Literal(_));
        let (closers, mut others): (Vec<_>, Vec<_>) =
            kinds.into_iter().partition(|&kind| tables[kind].structural && !self.opens(site, kind));
        others.sort_by_key(|&kind| (!tables[kind].structural, is_literal(kind)));

        let mut changes: Vec<_> = closers.iter().copied().map(Change::Insert).collect();
        changes.push(Change::Delete);
        changes.extend(others.iter().copied().map(Change::Insert));
        changes.extend(closers.into_iter().chain(others).map(Change::Replace));
        changes.retain(|change| match change {
            Change::Insert(_) => site.lexeme.kind != TerminalId::INVALID,
            Change::Delete | Change::Replace(_) => site.lexeme.kind != TerminalId::END,
        });
        changes
    }

    /// Whether `kind`, inserted here, would leave one more closer to come. A stray closer is better
    /// deleted than given an opener.
    fn opens(&mut self, site: &Site, kind: TerminalId) -> bool {
        let tables = self.engine.job.tables;
        let is_closer = |goal: &Goal| matches!(goal, Goal::Token(id) if tables[*id].structural);
        let closers = |state: &State| state.stack.goals().filter(is_closer).count();
        let mut after = site.state.clone();
        let edit = Change::Insert(kind).at(site, self.engine.tokens);
        self.engine.set_edit(Some(edit));
        let inserted = self.engine.read(after.at, &after.stack);
        let fed = self.engine.feed(&mut after, &inserted, &mut ());
        self.engine.set_edit(None);
        fed.is_ok() && closers(&after) > closers(&site.state)
    }

    fn word(&self, change: Change, site: &Site) -> (Repair, String) {
        let tables = self.engine.job.tables;
        let (span, found) = (site.lexeme.span, self.engine.quote(&site.lexeme));
        match change {
            Change::Insert(kind) => {
                let (at, new) = (Span::new(span.start, span.start), tables.terminal(kind));
                (Repair::Insert(at, new), format!("insert {new}"))
            }
            Change::Delete => (Repair::Delete(span), format!("delete {found}")),
            Change::Replace(kind) => {
                let new = tables.terminal(kind);
                (Repair::Replace(span, new), format!("replace {found} with {new}"))
            }
        }
    }
}
