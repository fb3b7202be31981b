//! The order in which fixes are tried: those that keep the language and the proof come first.
//!
//! A new grammar has many conflicts, and the fix for one may work only once another is fixed. So
//! each kind of fix is tried on all the errors before the next kind is tried on any, and after a
//! success the remaining errors start again with the cheapest kind.

use std::rc::Rc;

use super::losses::Losses;
use super::patched::Patched;
use super::plan::Plan;
use super::{Advice, Attributes, Fix, Problem, Request};
use crate::analysed::Analysed;
use crate::analysis::ConflictKind;
use crate::grammar::RuleId;
use crate::syntax::ast::Lookahead;

/// The most tokens of lookahead that are tried to keep a sentence that `#[greedy]` refuses.
const LONGEST_LOSSLESS_LOOKAHEAD: u8 = 4;

/// The most tokens that are tried with `brackets`. Four tell `int f(...) {` from `int f(...);`.
const LONGEST_LOOKAHEAD_BY_GROUPS: u8 = 4;

/// The kinds of fix, from the cheapest to the costliest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum FixKind {
    /// Levels or `#[rewrite]` for a left recursion, which hides conflicts and prevents lookahead.
    Recursion,
    /// `@level` or `#[greedy]` for an ambiguity, if no sentence is found to be lost.
    Ambiguity,
    /// More tokens for a rule that has `#[lookahead]` already.
    MoreLookahead,
    Rewrite,
    Lookahead,
    RewriteAndLookahead,
    /// `#[lookahead(k, brackets)]`.
    Brackets,
    /// `@level` where there is no ambiguity.
    Level,
    /// `#[greedy]`, though it loses some sentences.
    Greedy,
    Backtrack,
    /// `#[greedy]`, even if it loses a whole side of the conflict.
    GreedyAtAnyCost,
}

const KINDS: [FixKind; 11] = [
    FixKind::Recursion,
    FixKind::Ambiguity,
    FixKind::MoreLookahead,
    FixKind::Rewrite,
    FixKind::Lookahead,
    FixKind::RewriteAndLookahead,
    FixKind::Brackets,
    FixKind::Level,
    FixKind::Greedy,
    FixKind::Backtrack,
    FixKind::GreedyAtAnyCost,
];

/// Advice for the first `shown` requests. The others are fixed only as far as those need it.
pub fn advise(analysed: &Analysed, requests: &[Request], shown: usize) -> Vec<Option<Advice>> {
    let mut plan = Plan::new(analysed);
    // This fix is recognised by the list's shape and always works, so it needs no search.
    let by_shape = |request: &Request| {
        Fix::trailing_separator(&analysed.grammar, &analysed.table.bnf, request.conflict?)
    };
    let mut answers: Vec<_> = requests.iter().map(|it| by_shape(it).map(Advice::from)).collect();
    let mut kinds = KINDS.iter();
    'search: while let Some(&kind) = kinds.next() {
        for (index, request) in requests.iter().enumerate() {
            if answers[..shown].iter().all(|it| it.as_ref().is_some_and(|it| !it.may_be_revised()))
            {
                break 'search;
            }
            if answers[index].is_none()
                && let Some(found) = (Attempt { plan: &mut plan, request, kind }).run()
            {
                plan.choose(found, requests, &mut answers, shown);
                kinds = KINDS.iter();
                // One fix that costs sentences or the proof may let cheap ones do for the rest.
                if kind >= FixKind::Greedy {
                    break;
                }
            }
        }
    }
    answers.truncate(shown);
    answers.iter_mut().flatten().for_each(|advice| plan.revise(advice));
    answers
}

/// An attempt to fix one error with one kind of fix.
struct Attempt<'p, 'a> {
    plan: &'p mut Plan<'a>,
    request: &'p Request<'p>,
    kind: FixKind,
}

/// A fix that works, and the grammar with it.
type Found = (Advice, Rc<Patched>);

impl Attempt<'_, '_> {
    fn run(&mut self) -> Option<Found> {
        let Request { rule, caller, conflict, is_ambiguous, .. } = *self.request;
        let Some(conflict) = conflict else {
            return (self.kind == FixKind::Recursion).then(|| self.remove_recursion())?;
        };
        let can_stop = conflict.kind == ConflictKind::FirstFollow;
        let mut hosts = [rule].into_iter().chain(caller);
        match self.kind {
            FixKind::Ambiguity if is_ambiguous => {
                self.bound().or_else(|| can_stop.then(|| self.mark(rule, Attributes::GREEDY))?)
            }
            FixKind::MoreLookahead if !is_ambiguous && conflict.overlap.is_some() => {
                self.look_ahead(rule, Attributes::NONE)
            }
            // This is tried for an ambiguity too, since that may lie in another rule.
            FixKind::Rewrite => hosts.find_map(|host| self.mark(host, Attributes::REWRITE)),
            FixKind::Lookahead if !is_ambiguous => self.look_ahead(rule, Attributes::NONE),
            FixKind::RewriteAndLookahead if !is_ambiguous => {
                hosts.find_map(|host| self.look_ahead(host, Attributes::REWRITE))
            }
            FixKind::Brackets if !is_ambiguous => self.look_past_groups(rule),
            FixKind::Level if !is_ambiguous => self.bound(),
            FixKind::Greedy => {
                let both = Attributes { rewrite: true, ..Attributes::GREEDY };
                let alone = can_stop.then(|| self.mark(rule, Attributes::GREEDY));
                alone.flatten().or_else(|| {
                    hosts.find_map(|host| {
                        let found = self.mark(host, both);
                        found.or_else(|| is_ambiguous.then(|| self.look_ahead(host, both))?)
                    })
                })
            }
            // Lookahead cannot be worked out beside a left recursion, and might still be enough.
            FixKind::Backtrack if self.plan.current.table.verdict.cycles.is_empty() => {
                self.mark(rule, Attributes::BACKTRACK)
            }
            FixKind::GreedyAtAnyCost if can_stop => self.mark(rule, Attributes::GREEDY),
            _ => None,
        }
    }

    /// The current grammar with the fix, if that removes the problem and adds none.
    fn working(&mut self, fix: &Fix) -> Option<Rc<Patched>> {
        self.plan.with(fix).filter(|it| it.removes(self.request.problem, &self.plan.current))
    }

    /// This fix may reveal conflicts, but must not lead to another left recursion.
    fn remove_recursion(&mut self) -> Option<Found> {
        let Request { problem, rule, is_ambiguous, .. } = *self.request;
        let fix = match is_ambiguous {
            true => Fix::precedence(&self.plan.analysed.grammar, rule)?,
            false => Fix::Mark(rule, Attributes::REWRITE),
        };
        let patched = self.plan.with(&fix).filter(|it| !it.problems.contains(&problem))?;
        let mut new = patched.problems.difference(&self.plan.current.problems);
        let reveals_conflicts = new.clone().next().is_some();
        if new.any(|problem| matches!(problem, Problem::LeftRecursion(_))) {
            return None;
        }
        let refused = self.plan.losses(&patched, rule).refused;
        Some((Advice { is_for_recursion: true, reveals_conflicts, refused, ..fix.into() }, patched))
    }

    fn bound(&mut self) -> Option<Found> {
        let Analysed { grammar, table, .. } = self.plan.analysed;
        let conflict = self.request.conflict?;
        let fixes = [
            Fix::bounds(grammar, table, conflict),
            Fix::loose_operands(table, conflict),
            Fix::application(grammar, &table.bnf, conflict),
        ];
        fixes
            .into_iter()
            .flatten()
            .find_map(|fix| self.working(&fix).map(|patched| (fix.into(), patched)))
    }

    /// Adds the attributes together with the least lookahead that works.
    fn look_ahead(&mut self, rule: RuleId, attributes: Attributes) -> Option<Found> {
        let existing = self.plan.attributes_of(rule);
        if attributes.without(existing).rewrite {
            let rewritten = &self.plan.with(&Fix::Mark(rule, Attributes::REWRITE))?.table.rewritten;
            if *rewritten == self.plan.current.table.rewritten {
                return None;
            }
        }
        let most = *Lookahead::TOKENS.end();
        for tokens in existing.tokens() + 1..=most {
            if let Some(found) = self.mark(rule, attributes.with_lookahead(tokens)) {
                return Some(found);
            }
            // A conflict that remains at the largest k also remains at every smaller k.
            let largest = Fix::Mark(rule, attributes.with_lookahead(most).without(existing));
            if self.plan.with(&largest)?.problems.contains(&self.request.problem) {
                break;
            }
        }
        None
    }

    /// Adds `brackets`, with the least lookahead that works.
    fn look_past_groups(&mut self, rule: RuleId) -> Option<Found> {
        self.plan.analysed.grammar.settings.contextual.is_none().then_some(())?;
        let least = self.plan.attributes_of(rule).tokens().max(*Lookahead::TOKENS.start());
        let attributes = Attributes { brackets: true, ..Attributes::NONE };
        let mut counts = least..=least.max(LONGEST_LOOKAHEAD_BY_GROUPS);
        counts.find_map(|tokens| self.mark(rule, attributes.with_lookahead(tokens)))
    }

    /// Adds the attributes, if that works and loses no more than this kind of fix may.
    fn mark(&mut self, rule: RuleId, attributes: Attributes) -> Option<Found> {
        let existing = self.plan.attributes_of(rule);
        let added = Some(attributes.without(existing)).filter(|it| *it != Attributes::NONE)?;
        let patched = self.working(&Fix::Mark(rule, added))?;
        let Losses { refused, loses_a_side, keeps_some } = self.plan.losses(&patched, rule);
        let is_acceptable = match self.kind {
            FixKind::Greedy => self.request.is_ambiguous || keeps_some && !loses_a_side,
            FixKind::Backtrack => !loses_a_side,
            FixKind::GreedyAtAnyCost => true,
            _ => refused.is_none(),
        };
        if !is_acceptable {
            return None;
        }
        let mut advice = Advice { refused, ..Fix::Mark(rule, added).into() };
        if advice.refused.is_some() && added.greedy {
            let mut more = added.ways_out().or(existing).tokens() + 1..=LONGEST_LOSSLESS_LOOKAHEAD;
            advice.lossless_lookahead = more.find(|&tokens| {
                let patched = self.working(&Fix::Mark(rule, added.with_lookahead(tokens)));
                patched.is_some_and(|it| self.plan.losses(&it, rule).refused.is_none())
            });
        }
        Some((advice, patched))
    }
}
