//! Finds the least change that mends each error. It names one only after trying it on the grammar.
//!
//! A first draft has many conflicts, and the cure for one may only work once another is mended. So
//! all errors climb one ladder together. Each fix is tried on top of those already chosen, and
//! after a rung that mends something, the errors that are left start again from the bottom.

use std::rc::Rc;

use super::Explainer;
use super::climb::{Climb, Patient};
use super::draft::{Draft, Trouble};
use super::fix::{Advice, Fix, Marks};
use crate::analysis::ConflictKind;
use crate::grammar::RuleId;
use crate::syntax::ast::Lookahead;

/// The most tokens that are tried, to win back what `#[greedy]` refuses.
const LONGEST_RESCUE: u8 = 4;

#[derive(Clone, Copy, PartialEq)]
enum Rung {
    /// Levels or `#[rewrite]` for a left recursion, which hides conflicts and stops lookahead.
    Recursion,
    /// A level or `#[greedy]` for an ambiguity, if no sentence is seen to be lost to the latter.
    Ambiguity,
    /// For a rule that looks ahead already.
    MoreLookahead,
    Rewrite,
    Lookahead,
    RewriteAndLookahead,
    Level,
    /// For an ambiguity, though sentences are lost.
    Greedy,
    Backtrack,
    /// With nothing else left.
    Sacrifice,
}

const LADDER: [Rung; 10] = {
    use Rung::*;
    [
        Recursion,
        Ambiguity,
        MoreLookahead,
        Rewrite,
        Lookahead,
        RewriteAndLookahead,
        Level,
        Greedy,
        Backtrack,
        Sacrifice,
    ]
};

type Cure = Option<(Advice, Rc<Draft>)>;

impl Explainer<'_> {
    /// Advice for the first `shown` patients. The others are mended only as far as that needs.
    pub(super) fn advise(&self, patients: &[Patient], shown: usize) -> Vec<Option<Advice>> {
        let mut climb = Climb::new(self);
        let by_sight = |it: &Patient| Some(self.trailing_separator(it.conflict?)?.into());
        let mut all: Vec<_> = patients.iter().map(by_sight).collect();
        let mut height = 0;
        'ladder: while let Some(&rung) = LADDER.get(height) {
            height += 1;
            for (index, patient) in patients.iter().enumerate() {
                if all[..shown].iter().all(|it| it.as_ref().is_some_and(Advice::is_final)) {
                    break 'ladder;
                }
                let cure = all[index].is_none().then(|| climb.cure(patient, rung));
                let Some((advice, draft)) = cure.flatten() else { continue };
                climb.take(advice, draft, patients, &mut all, shown);
                height = 0;
                // What costs the language or the proof is given out one at a time.
                if matches!(rung, Rung::Greedy | Rung::Backtrack | Rung::Sacrifice) {
                    break;
                }
            }
        }
        all.truncate(shown);
        all.iter_mut().flatten().for_each(|advice| climb.revise(advice));
        all
    }
}

impl Climb<'_, '_> {
    fn cure(&mut self, patient: &Patient, rung: Rung) -> Cure {
        let Patient { rule, is_ambiguous, .. } = *patient;
        let Some(conflict) = patient.conflict else {
            return (rung == Rung::Recursion).then(|| self.cure_recursion(patient))?;
        };
        let can_stop = conflict.kind == ConflictKind::FirstFollow;
        let mut hosts = [rule].into_iter().chain(patient.caller);
        let both = Marks { rewrite: true, ..Marks::GREEDY };
        match rung {
            Rung::Ambiguity if is_ambiguous && can_stop => {
                self.bound(patient).or_else(|| self.mark(patient, rule, Marks::GREEDY, rung))
            }
            Rung::MoreLookahead if !is_ambiguous && conflict.overlap.is_some() => {
                self.look_ahead(patient, rule, Marks::NONE, rung)
            }
            // An ambiguity may lie in another rule, and then this is all that this one needs.
            Rung::Rewrite => hosts.find_map(|it| self.mark(patient, it, Marks::REWRITE, rung)),
            Rung::Lookahead if !is_ambiguous => self.look_ahead(patient, rule, Marks::NONE, rung),
            Rung::RewriteAndLookahead if !is_ambiguous => {
                hosts.find_map(|it| self.look_ahead(patient, it, Marks::REWRITE, rung))
            }
            Rung::Level if !is_ambiguous => self.bound(patient),
            Rung::Greedy => {
                let alone = can_stop.then(|| self.mark(patient, rule, Marks::GREEDY, rung));
                alone.flatten().or_else(|| {
                    hosts.find_map(|host| {
                        let plain = self.mark(patient, host, both, rung);
                        plain.or_else(|| {
                            is_ambiguous.then(|| self.look_ahead(patient, host, both, rung))?
                        })
                    })
                })
            }
            // While a left recursion stands, lookahead has not had a fair trial.
            Rung::Backtrack if self.current.table.verdict.cycles.is_empty() => {
                self.mark(patient, rule, Marks::BACKTRACK, rung)
            }
            Rung::Sacrifice if can_stop => self.mark(patient, rule, Marks::GREEDY, rung),
            _ => None,
        }
    }

    fn cure_recursion(&mut self, patient: &Patient) -> Cure {
        let fix = match patient.is_ambiguous {
            true => self.explainer.precedence(patient.rule)?,
            false => Fix::Mark(patient.rule, Marks::REWRITE),
        };
        let draft = self.with(&fix).filter(|draft| !draft.troubles.contains(&patient.trouble))?;
        let mut new = draft.troubles.difference(&self.current.troubles);
        let bares_conflicts = new.clone().next().is_some();
        if new.any(|trouble| matches!(trouble, Trouble::Cycle(_))) {
            return None;
        }
        let refused = self.losses(&draft, patient.rule).refused;
        Some((Advice { is_for_recursion: true, bares_conflicts, refused, ..fix.into() }, draft))
    }

    fn bound(&mut self, patient: &Patient) -> Cure {
        let fix = self.explainer.bounds(patient.conflict?)?;
        let draft = self.with(&fix).filter(|draft| self.mends(draft, patient))?;
        Some((fix.into(), draft))
    }

    /// `marks`, with the fewest tokens that do.
    fn look_ahead(&mut self, patient: &Patient, rule: RuleId, marks: Marks, rung: Rung) -> Cure {
        let has = self.marks_of(rule);
        if marks.rewrite && has.rewrite.is_none() {
            let rewritten = &self.with(&Fix::Mark(rule, Marks::REWRITE))?.table.rewritten;
            (*rewritten != self.current.table.rewritten).then_some(())?;
        }
        let fewest = has.lookahead.map_or(0, |it| it.tokens) + 1;
        for tokens in Lookahead::TOKENS.filter(|&tokens| tokens >= fewest) {
            let marks = Marks { lookahead: Some(tokens), ..marks };
            if let Some(cure) = self.mark(patient, rule, marks, rung) {
                return Some(cure);
            }
            // What the most tokens leave, fewer leave too.
            let most = Marks { lookahead: Some(*Lookahead::TOKENS.end()), ..marks };
            let draft = self.with(&Fix::Mark(rule, most.beyond(has)))?;
            if draft.troubles.contains(&patient.trouble) {
                break;
            }
        }
        None
    }

    fn mark(&mut self, patient: &Patient, rule: RuleId, marks: Marks, rung: Rung) -> Cure {
        let marks = Some(marks.beyond(self.marks_of(rule))).filter(|it| *it != Marks::NONE)?;
        let fix = Fix::Mark(rule, marks);
        let draft = self.with(&fix).filter(|draft| self.mends(draft, patient))?;
        let losses = self.losses(&draft, rule);
        let is_bearable = match rung {
            Rung::Greedy => patient.is_ambiguous || losses.keeps_some && !losses.loses_a_side,
            Rung::Backtrack => !losses.loses_a_side,
            Rung::Sacrifice => true,
            _ => losses.refused.is_none(),
        };
        is_bearable.then_some(())?;
        let refused = losses.refused;
        let rescue = (refused.is_some() && marks.greedy).then(|| self.rescue(patient, rule, marks));
        Some((Advice { refused, rescue: rescue.flatten(), ..fix.into() }, draft))
    }

    fn rescue(&mut self, patient: &Patient, rule: RuleId, marks: Marks) -> Option<u8> {
        let has = marks.lookahead.or(self.marks_of(rule).lookahead.map(|it| it.tokens));
        (has.unwrap_or(1) + 1..=LONGEST_RESCUE).find(|&tokens| {
            let draft = self.with(&Fix::Mark(rule, Marks { lookahead: Some(tokens), ..marks }));
            draft
                .filter(|draft| self.mends(draft, patient))
                .is_some_and(|draft| self.losses(&draft, rule).refused.is_none())
        })
    }
}
