//! Finds the repair after which parsing gets furthest.
//!
//! Each candidate is tried by parsing on until the next error or the end of the input, because a
//! wrong guess about a block may show only where the block ends. Of the candidates that get equally
//! far the first wins, so they are tried in order of likelihood, and one that reaches the end stops
//! the search. Most candidates fail at once, and most others soon have the same stack as an earlier
//! one and are dropped. So only a few are followed far, and recovery stays linear in the input.

use alloc::vec::Vec;

use ll1_engine::{Context, Cursor, Engine, Journal, LOOK_BACK, Lexeme, Opening, Place, State};
use ll1_grammar::{Goal, Stack, TerminalId, TerminalSet};
use ll1_runtime::Span;

use super::candidate::{Candidate, Change};
use super::evidence::{self, Scene, Source};
use super::layout::is_layout;
use super::line::Line;
use super::log::Move;
use super::recoverer::Recoverer;
use super::shortest::Shortest;
use super::window::{Site, Window};

/// A repair must get this many tokens past the error to be accepted.
const LEAST_PROGRESS: usize = 2;

/// The outcome so far of the trials for one error.
struct Trials {
    error: Cursor,
    /// How far a candidate must get to be accepted.
    enough: Place,
    /// The stacks that candidates have had, at distances from the error that double.
    seen: Vec<(Cursor, Stack)>,
    best: Option<(Outcome, Candidate)>,
}

/// What became of one candidate. The greater of two outcomes is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Outcome {
    /// How far the candidate is taken to be right.
    credit: Place,
    /// It is false if the candidate has opened something for which no closer is in sight.
    is_balanced: bool,
    reached: Place,
}

impl Recoverer<'_, '_> {
    /// Makes the best repair and returns it, if any is good enough.
    pub(super) fn repair(&mut self, window: &Window) -> Option<Candidate> {
        let (error, culprit) = (window.failure.at, window.culprit());
        let mut enough = self.ahead(error, LEAST_PROGRESS);
        // No repair gets over a malformed string, which will be an error of its own.
        let next = self.engine.tokens.read(culprit.next, Context::Anything);
        if self.engine.opener_of(self.engine.slice(next.span).unwrap_or("")).is_some()
            && self.engine.is_invalid(&next)
            && culprit.span.end < next.span.start
        {
            enough = enough.min(culprit.next.place());
        }
        let mut trials = Trials { error, enough, seen: Vec::new(), best: None };
        // A lexing error is not caused by an earlier token.
        let earlier = if self.engine.is_invalid(&culprit) { 0..0 } else { 0..window.last() };
        let reaches_end = self.try_sources(evidence::STRONG, window, &mut trials)
            || self.try_site(window, window.last(), &mut trials)
            || self.try_sources(evidence::FAIR, window, &mut trials)
            || earlier.rev().any(|index| self.try_site(window, index, &mut trials))
            || self.try_sources(evidence::WEAK, window, &mut trials);
        let repeated = if reaches_end { None } else { self.repeated_separator(window) };
        let (reached, best) = repeated.or(trials.best.map(|(it, best)| (it.reached, best)))?;
        self.commit(&best, reached).then_some(best)
    }

    /// Tries the candidates of each source until one reaches the end. The sources read the text, so
    /// they have nothing to offer if a user's lexer keeps that to itself.
    fn try_sources(&mut self, sources: &[Source], window: &Window, trials: &mut Trials) -> bool {
        let Some(text) = self.engine.text else { return false };
        let shortest =
            self.shortest.get_or_insert_with(|| Shortest::new(self.engine).into()).clone();
        sources.iter().any(|source| {
            let found =
                source(&mut Scene { engine: self.engine, window, text, shortest: &shortest });
            self.try_each(found, trials)
        })
    }

    /// Someone who ends a line with the wrong separator often does it again. The right repair then
    /// gets only as far as the next such line, so it must win even if a wrong one gets further.
    fn repeated_separator(&mut self, window: &Window) -> Option<(Place, Candidate)> {
        let swap = evidence::swapped_separator(self.engine, window)?;
        let (edit, mut state) = (swap.edit(self.engine), State::clone(&swap.base));
        let (resume, goal) = (edit.resume, self.ahead(edit.resume, LOOK_BACK));
        self.engine.set_edit(Some(edit));
        self.engine.reset();
        let reached = self.stuck_before(&mut state, goal);
        self.engine.set_edit(None);
        let is_repeated = state.at.place() > resume.place()
            && self.engine.read(state.at, &state.stack).kind == swap.found.kind
            && state.stack.expects(self.engine.job.tables, swap.change.kind()?);
        is_repeated.then_some((reached?, swap))
    }

    /// Tries every change of the token at `index` in the window, until one reaches the end.
    fn try_site(&mut self, window: &Window, index: usize, trials: &mut Trials) -> bool {
        let (site, last) = (&window.sites[index], window.last());
        let expected = match site.state.count {
            _ if index == last => window.failure.expected.clone(),
            count if count == site.base.count => self.engine.expected_by(&site.state),
            _ => self.engine.expected_at(&site.base, site.state.at.place()),
        };
        let next = window.sites.get(index + 1).filter(|_| index + 1 < last);
        self.changes(site, &expected).into_iter().any(|change| {
            let candidate = Candidate::at(site, site.lexeme, change);
            !self.swallows(&candidate, site, next.map(|next| next.lexeme.span))
                && self.try_each([candidate], trials)
        })
    }

    /// Whether the lexer would then take `next`, which has parsed well, into a longer token. Without
    /// its `{%` any tag of a template is good text, but that repairs nothing. Nor does it help to
    /// insert the opener of a comment that takes several lines.
    fn swallows(&mut self, candidate: &Candidate, site: &Site, next: Option<Span>) -> bool {
        let line = self.engine.text.and_then(|text| Line::at(text, site.lexeme.span.start));
        let rest = line.map(|line| Span::new(site.lexeme.span.start, line.end));
        let opens =
            candidate.change.kind().is_some_and(|it| self.engine.job.tables[it].closer.is_some());
        let kept = match candidate.is_insertion() {
            true => rest.filter(|_| opens),
            false => next.filter(|next| !next.is_empty()),
        };
        let Some(next) = kept.filter(|_| !self.engine.tokens.is_fixed()) else { return false };
        let (edit, mut state) = (candidate.edit(self.engine), State::clone(&site.state));
        self.engine.set_edit(Some(edit));
        let mut read = self.engine.read(state.at, &state.stack);
        if candidate.change.kind().is_some() && self.engine.feed(&mut state, &read, &mut ()).is_ok()
        {
            read = self.engine.read(state.at, &state.stack);
        }
        self.engine.set_edit(None);
        read.span.start <= next.start && read.span.end > next.end
    }

    /// Tries the candidates in order until one reaches the end of the input, and says if one did.
    fn try_each(
        &mut self,
        candidates: impl IntoIterator<Item = Candidate>,
        trials: &mut Trials,
    ) -> bool {
        candidates.into_iter().any(|candidate| {
            let (reached, stuck) = self.reach_of(&candidate, trials);
            if reached >= trials.enough && self.gets_past_its_line(&candidate, reached) {
                let outcome = self.judge(&candidate, reached, &stuck, trials.enough);
                if trials.best.as_ref().is_none_or(|(best, _)| outcome > *best) {
                    trials.best = Some((outcome, candidate));
                }
            }
            reached == Place::PAST_THE_END
        })
    }

    /// Tokens that a candidate appends or drops are no progress, so the input must parse after them.
    fn gets_past_its_line(&mut self, candidate: &Candidate, reached: Place) -> bool {
        let is_one_token = candidate.appended.is_empty()
            && !(matches!(candidate.change, Change::Delete | Change::Replace(_))
                && self.engine.tokens.read(candidate.at, Context::Anything).span.end
                    < candidate.found.span.end);
        is_one_token || {
            let resume = candidate.edit(self.engine).resume;
            reached >= self.ahead(resume, LEAST_PROGRESS)
        }
    }

    /// An invented opener lets many texts parse on, and its missing closer shows only at the end of
    /// the input. Another error may stop the trial before that. So while the opener is open, it loses
    /// every tie unless the next line is indented for it, and reaching the end earns it nothing.
    fn judge(
        &mut self,
        candidate: &Candidate,
        reached: Place,
        stuck: &State,
        least: Place,
    ) -> Outcome {
        let is_own = |it: Opening| it.span.is_empty() && Some(it.kind) == candidate.change.kind();
        if reached == Place::PAST_THE_END || !stuck.nesting.openings().any(is_own) {
            return Outcome { credit: reached, is_balanced: true, reached };
        }
        let next = self
            .engine
            .tokens
            .read(stuck.at, Context::Before(&stuck.stack, self.engine.job.tables));
        if next.kind == TerminalId::END {
            return Outcome { credit: least, is_balanced: false, reached };
        }
        let line = self.engine.text.and_then(|text| Line::at(text, candidate.found.span.start));
        let has_left = line.is_some_and(|line| line.stands_alone() && next.span.start > line.end);
        Outcome { credit: reached, is_balanced: !has_left, reached }
    }

    /// How far parsing gets after a repair. Once it has the stack that an earlier candidate had at the
    /// same token it can do no better, so it is followed no further. Each round doubles the distance.
    fn reach_of(&mut self, candidate: &Candidate, trials: &mut Trials) -> (Place, State) {
        let edit = candidate.edit(self.engine);
        self.engine.set_edit(Some(edit));
        self.engine.reset();
        let (mut state, mut distance) = (State::clone(&candidate.base), 4usize);
        let reached = loop {
            let goal = Cursor::at(trials.error.offset.saturating_add(distance)).place();
            let from = state.at;
            if let Some(reached) = self.stuck_before(&mut state, goal) {
                break reached;
            }
            if state.stack.is_empty() {
                break Place::PAST_THE_END;
            }
            // A long token passes several goals at once, and must not meet its own stack again.
            if state.at != from {
                if trials.seen.iter().any(|(at, stack)| *at == state.at && *stack == state.stack) {
                    break goal;
                }
                trials.seen.push((state.at, state.stack.clone()));
            }
            distance = distance.saturating_mul(2);
        };
        self.engine.set_edit(None);
        (reached, state)
    }

    /// Takes the real parse over a repair, with the decisions that let its trial get to `reached`.
    fn commit(&mut self, repair: &Candidate, reached: Place) -> bool {
        let (edit, mut is_made) = (repair.edit(self.engine), false);
        let (state, log) = (&mut self.state, &mut self.log);
        // An indentation that opens a block stays that block's `Indent`, whatever its width.
        // Raw text that is cut short stays a token too.
        let is_kept = matches!(repair.change, Change::Reindent(_) | Change::Shorten(_))
            && !edit.inserted.is_empty();
        let mut replay = |engine: &mut Engine, _: &State| {
            *state = State::clone(&repair.base);
            log.rewind(state.logged);
            while state.at.place() < edit.at.place() {
                let lexeme = engine.read(state.at, &state.stack);
                if engine.feed(state, &lexeme, log).is_err() {
                    return;
                }
            }
            log.push(Move::Error);
            if !repair.is_insertion() && !is_kept {
                log.skipped(&repair.found);
                state.last = repair.found.span;
            }
            state.logged = log.logged();
            for index in 0..edit.inserted.len() {
                let (lexeme, is_real) =
                    (engine.read(state.at, &state.stack), is_kept && index == 0);
                let lexeme =
                    if is_real { Lexeme { span: repair.found.span, ..lexeme } } else { lexeme };
                if engine.feed(state, &lexeme, log).is_ok() && !is_real {
                    log.last_was_inserted();
                }
            }
            (state.at, is_made) = (edit.resume, true);
        };
        self.engine.set_edit(Some(edit.clone()));
        match reached.min(self.engine.cut()) {
            Place::PAST_THE_END => replay(self.engine, &repair.base),
            reached => self.engine.steer(&repair.base, reached, &mut replay),
        }
        self.engine.set_edit(None);
        is_made
    }

    /// The changes of a token that the parser allows, beginning with those that invent least.
    fn changes(&mut self, site: &Site, expected: &TerminalSet) -> Vec<Change> {
        let tables = self.engine.job.tables;
        let mut kinds: Vec<_> = tables.terminal_ids().collect();
        kinds.retain(|&kind| expected.contains(kind) && kind != TerminalId::END);
        let start = site.lexeme.span.start;
        let is_closer = |&kind: &TerminalId| match site.state.nesting.waiting_for(kind) {
            Some(opening) if evidence::is_closed_later(self.engine, opening, start) => false,
            opening => (tables[kind].structural || opening.is_some()) && !self.opens(site, kind),
        };
        let (closers, mut others): (Vec<_>, Vec<_>) = kinds.into_iter().partition(is_closer);
        others.sort_by_key(|&kind| (!tables[kind].structural, tables[kind].spelling.is_literal()));

        let mut changes: Vec<_> = closers.iter().copied().map(Change::Insert).collect();
        let blocks = self.engine.tokens.blocks().filter(|it| it.is_indentation(&site.lexeme));
        let is_indentation = blocks.is_some();
        let reindentations = blocks.into_iter().flat_map(|it| it.reindentations(&site.lexeme));
        changes.extend(reindentations.map(Change::Reindent));
        changes.push(Change::Delete);
        changes.extend(others.iter().copied().map(Change::Insert));
        changes.extend(closers.into_iter().chain(others).map(Change::Replace));
        changes.retain(|change| match *change {
            Change::Insert(_) => !self.engine.is_invalid(&site.lexeme),
            Change::Delete | Change::Replace(_) if is_indentation => false,
            Change::Replace(kind) if is_layout(self.engine, kind) => false,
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
        let mut after = State::clone(&site.state);
        let edit = Candidate::at(site, site.lexeme, Change::Insert(kind)).edit(self.engine);
        self.engine.set_edit(Some(edit));
        let inserted = self.engine.read(after.at, &after.stack);
        let fed = self.engine.feed(&mut after, &inserted, &mut ());
        self.engine.set_edit(None);
        fed.is_ok() && closers(&after) > closers(&site.state)
    }
}
