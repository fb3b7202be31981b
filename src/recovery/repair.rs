//! Finds the edit, at an error or before it, that lets parsing get furthest.

use alloc::vec::Vec;

use ll1_runtime::internal::{
    BitSet, Context, Cursor, Edit, Engine, Goal, Journal, LOOK_BACK, Lexeme, Place, Stack, State,
    TerminalId,
};

use super::evidence::Scene;
use super::lines::reindentations;
use super::log::Move;
use super::proposal::{Change, Proposal};
use super::recoverer::Recoverer;
use super::window::{Site, unaffected};

/// An edit that parses this many tokens past the error is as good as any. It is large because a
/// wrong guess about a block shows only where the block ends.
const HORIZON: usize = 5000;

/// An edit must get this many tokens past the error to be believed.
const LEAST_PROGRESS: usize = 2;

/// How far the edits for one error have got.
struct Race<'w> {
    error: Cursor,
    /// How far an edit must get to be believed.
    enough: Place,
    /// The input at distances from the error that double. `None` is past its end.
    milestones: Vec<Option<Cursor>>,
    /// The stacks with which edits have passed milestones.
    seen: Vec<(Cursor, Stack)>,
    best: Option<(Place, Proposal<'w>)>,
}

impl Recoverer<'_, '_> {
    /// Makes the best edit, if any is good enough. Of equals it takes one that the text speaks for,
    /// or else the nearest and cheapest.
    pub(super) fn repair<'w>(&mut self, scene: &Scene<'w>) -> Option<Proposal<'w>> {
        let (milestones, seen) = Default::default();
        let (error, enough) = (scene.failure.at, Place::PAST_THE_END);
        let mut race = Race { error, enough, milestones, seen, best: None };
        race.enough = self.milestone(&mut race, 0);
        // No edit gets over a malformed string, which will be an error of its own.
        let culprit = scene.window[scene.last()].lexeme;
        let next = self.engine.tokens.read(culprit.next, Context::Anything);
        if self.engine.opener_of(self.engine.slice(next.span).unwrap_or("")).is_some()
            && self.engine.is_invalid(&next)
            && culprit.span.end < next.span.start
        {
            race.enough = race.enough.min(culprit.next.place());
        }
        let evidence = scene.evidence(self.engine);
        if !evidence.into_iter().any(|proposal| self.enter(proposal, &mut race)) {
            self.search(scene, &mut race);
        }
        let is_mended = matches!(race.best, Some((Place::PAST_THE_END, _)));
        let habit = if is_mended { None } else { self.habit(scene) };
        let (reached, best) = habit.or(race.best)?;
        self.commit(&best, reached).then_some(best)
    }

    /// Someone who ends a line with the wrong separator does it again. The right edit then gets only
    /// as far as the next such line, and a wrong one may get further.
    fn habit<'w>(&mut self, scene: &Scene<'w>) -> Option<(Place, Proposal<'w>)> {
        let swap = scene.swapped_separator(self.engine)?;
        let (edit, mut state) = (swap.edit(self.engine.tokens), swap.base.clone());
        let goal = self.ahead(edit.resume, LOOK_BACK).map_or(Place::PAST_THE_END, Cursor::place);
        self.engine.set_edit(Some(edit));
        self.engine.reset();
        let reached = self.stuck_before(&mut state, goal);
        self.engine.set_edit(None);
        let is_repeated = state.at.place() > edit.resume.place()
            && self.engine.read(state.at, &state.stack).kind == swap.found.kind
            && state.stack.expects(self.engine.job.tables, edit.inserted?);
        is_repeated.then_some((reached?, swap))
    }

    /// Tries every edit of one token in the window.
    fn search<'w>(&mut self, scene: &Scene<'w>, race: &mut Race<'w>) {
        let (window, last) = (scene.window, scene.last());
        // A lexing error is its own cause.
        let first = if self.engine.is_invalid(&window[last].lexeme) { last } else { 0 };
        for index in (first..=last).rev() {
            let (site, base) = (&window[index], unaffected(window, index));
            let expected = match index {
                _ if index == last => scene.failure.expected.clone(),
                _ if index == base => self.engine.expected_by(&site.state),
                _ => self.engine.expected_at(&window[base].state, site.state.at.place()),
            };
            for change in self.changes(site, &expected) {
                let proposal = scene.propose(index, site.lexeme, change);
                let next = window.get(index + 1).filter(|_| index + 1 < last);
                if !next.is_some_and(|next| self.swallows(&proposal, site, &next.lexeme))
                    && self.enter(proposal, race)
                {
                    return;
                }
            }
        }
    }

    /// Whether the lexer would then take `next`, which has parsed well, into a longer token. Without
    /// its `{%` any tag is good text, but that mends nothing.
    fn swallows(&mut self, proposal: &Proposal, site: &Site, next: &Lexeme) -> bool {
        if self.engine.tokens.is_fixed() || proposal.is_insertion() || next.span.is_empty() {
            return false;
        }
        let (edit, mut state) = (proposal.edit(self.engine.tokens), site.state.clone());
        self.engine.set_edit(Some(edit));
        let mut read = self.engine.read(state.at, &state.stack);
        if edit.inserted.is_some() && self.engine.feed(&mut state, &read, &mut ()).is_ok() {
            read = self.engine.read(state.at, &state.stack);
        }
        self.engine.set_edit(None);
        read.span.start <= next.span.start && read.span.end > next.span.end
    }

    /// Tries one edit, and says whether no other can do better.
    fn enter<'w>(&mut self, proposal: Proposal<'w>, race: &mut Race<'w>) -> bool {
        let edit = proposal.edit(self.engine.tokens);
        let reached = self.try_edit(proposal.base, edit, race);
        let is_furthest = race.best.as_ref().is_none_or(|(furthest, _)| reached > *furthest);
        if is_furthest && reached >= race.enough {
            race.best = Some((reached, proposal));
        }
        reached == Place::PAST_THE_END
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
            let (goal, from) = (self.milestone(race, stage), state.at);
            if let Some(reached) = self.stuck_before(&mut state, goal) {
                break reached;
            }
            if state.stack.is_empty() || LEAST_PROGRESS << stage >= HORIZON {
                break Place::PAST_THE_END;
            }
            // An edit that takes much text for one token passes several milestones at once.
            let is_seen = |(at, stack): &(Cursor, Stack)| *at == state.at && *stack == state.stack;
            if state.at != from && race.seen.iter().any(is_seen) {
                break goal;
            }
            race.seen.push((state.at, state.stack.clone()));
            stage += 1;
        };
        self.engine.set_edit(None);
        reached
    }

    /// Takes the parse from `base` over the edit, by the way that got as far as `reached`.
    fn commit(&mut self, proposal: &Proposal, reached: Place) -> bool {
        let (base, edit, mut is_made) = (proposal.base, proposal.edit(self.engine.tokens), false);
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
            // An indentation that opens a block is that block's `Indent`, whatever its width.
            let is_kept = matches!(proposal.change, Change::Reindent(_)) && edit.inserted.is_some();
            if !proposal.is_insertion() && !is_kept {
                log.skipped(&proposal.found);
                state.last = proposal.found.span;
            }
            state.logged = log.logged();
            let mut lexeme = engine.read(state.at, &state.stack);
            if is_kept {
                lexeme.span = proposal.found.span;
            }
            if edit.inserted.is_some() && engine.feed(state, &lexeme, log).is_ok() && !is_kept {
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
        let is_literal = |kind: TerminalId| tables[kind].spelling.is_literal();
        let (closers, mut others): (Vec<_>, Vec<_>) =
            kinds.into_iter().partition(|&kind| tables[kind].structural && !self.opens(site, kind));
        others.sort_by_key(|&kind| (!tables[kind].structural, is_literal(kind)));

        let mut changes: Vec<_> = closers.iter().copied().map(Change::Insert).collect();
        let reindentations = reindentations(self.engine.tokens, &site.lexeme);
        let is_indentation = !reindentations.is_empty();
        changes.extend(reindentations);
        changes.push(Change::Delete);
        changes.extend(others.iter().copied().map(Change::Insert));
        changes.extend(closers.into_iter().chain(others).map(Change::Replace));
        let is_of_layout = |kind| {
            !is_literal(kind) && tables[kind].pattern.is_none() && self.engine.has_own_lexer()
        };
        changes.retain(|change| match *change {
            Change::Insert(_) => !self.engine.is_invalid(&site.lexeme),
            Change::Delete | Change::Replace(_) if is_indentation => false,
            Change::Replace(kind) if is_of_layout(kind) => false,
            _ => site.lexeme.kind != TerminalId::END,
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
        let insertion = Proposal::new(&site.state, &site.state, site.lexeme, Change::Insert(kind));
        let edit = insertion.edit(self.engine.tokens);
        self.engine.set_edit(Some(edit));
        let inserted = self.engine.read(after.at, &after.stack);
        let fed = self.engine.feed(&mut after, &inserted, &mut ());
        self.engine.set_edit(None);
        fed.is_ok() && closers(&after) > closers(&site.state)
    }
}
