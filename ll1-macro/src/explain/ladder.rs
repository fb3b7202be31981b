//! Finds the least change that mends each error. It names one only after trying it on the grammar.
//!
//! A first draft has many conflicts, and the cure for one may only work once another is mended. So
//! all errors climb one ladder together. Each fix is tried on top of those already chosen, and
//! after a rung that mends something, the errors that are left start again from the bottom.

use std::collections::HashMap;
use std::rc::Rc;

use super::Explainer;
use super::draft::{Draft, Losses, Trouble};
use super::fix::{Advice, Fix, Marks};
use super::trial::Trial;
use super::walk::Sentence;
use crate::analysis::{Conflict, ConflictKind};
use crate::grammar::RuleId;
use crate::syntax::ast::{Lookahead, WaysOut};

/// How many productions may be analysed, over all drafts, and the bounds on the number of drafts.
const MOST_WORK: usize = 150_000;
const DRAFTS: (usize, usize) = (40, 600);
/// The most tokens that are tried, to win back what `#[greedy]` refuses.
const LONGEST_RESCUE: u8 = 4;

/// An error that wants advice.
pub struct Patient<'a> {
    pub trouble: Trouble,
    pub rule: RuleId,
    /// The rule in which the token comes after it, if that is another.
    pub caller: Option<RuleId>,
    /// `None` for a left recursion.
    pub conflict: Option<&'a Conflict>,
    pub is_ambiguous: bool,
}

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

struct Climb<'e, 'a> {
    explainer: &'e Explainer<'a>,
    chosen: Vec<Fix>,
    /// The grammar as written, and with all that is chosen.
    first: Rc<Draft>,
    current: Rc<Draft>,
    /// The drafts with one more mark than `current`.
    tried: HashMap<(RuleId, Marks), Rc<Draft>>,
    drafts_left: usize,
}

type Cure = Option<(Advice, Rc<Draft>)>;

impl Explainer<'_> {
    pub(super) fn advise(&self, patients: &[Patient]) -> Vec<Option<Advice>> {
        let first = Rc::new(self.draft([].iter()));
        let mut climb = Climb {
            explainer: self,
            chosen: Vec::new(),
            current: first.clone(),
            first,
            tried: HashMap::new(),
            drafts_left: (MOST_WORK / (1 + self.bnf.productions().count()))
                .clamp(DRAFTS.0, DRAFTS.1),
        };
        let by_sight = |it: &Patient| Some(self.trailing_separator(it.conflict?)?.into());
        let mut all: Vec<Option<Advice>> = patients.iter().map(by_sight).collect();
        let mut height = 0;
        while let Some(&rung) = LADDER.get(height) {
            height += 1;
            for (index, patient) in patients.iter().enumerate() {
                let cure = all[index].is_none().then(|| climb.cure(patient, rung));
                let Some((advice, draft)) = cure.flatten() else { continue };
                climb.take(advice, draft, patients, &mut all);
                height = 0;
                // What costs the language or the proof is given out one at a time.
                if matches!(rung, Rung::Greedy | Rung::Backtrack | Rung::Sacrifice) {
                    break;
                }
            }
        }
        all.iter_mut().flatten().for_each(|advice| climb.revise(advice));
        all
    }
}

impl Climb<'_, '_> {
    /// Brings advice into line with what was chosen after it.
    fn revise(&self, advice: &mut Advice) {
        let Fix::Mark(rule, marks) = &mut advice.fix else { return };
        // A rule has one `#[lookahead]`, which must do for all its conflicts.
        marks.lookahead = marks.lookahead.and(self.marks_of(*rule).lookahead.map(|it| it.tokens));
        let (explainer, table) = (self.explainer, &self.current.table);
        let is_rescued = |sentence: &Sentence| {
            Trial::new(explainer.grammar, table).accepts(sentence.start, &sentence.tokens())
                == Some(true)
        };
        if advice.refused.as_ref().is_some_and(is_rescued) {
            advice.refused = explainer.losses(explainer.table, table, *rule).refused;
            advice.rescue = None;
        }
    }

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

    /// Gives the advice to each error that it mends, and goes on from its draft.
    fn take(
        &mut self,
        advice: Advice,
        draft: Rc<Draft>,
        patients: &[Patient],
        all: &mut [Option<Advice>],
    ) {
        let alone = match self.chosen.is_empty() {
            true => draft.clone(),
            false => self.explainer.draft([&advice.fix].into_iter()).into(),
        };
        let is_harmless = alone.troubles.is_subset(&self.first.troubles);
        for (patient, slot) in patients.iter().zip(all) {
            if slot.is_none() && !draft.troubles.contains(&patient.trouble) {
                let is_enough = is_harmless && !alone.troubles.contains(&patient.trouble);
                // Rules to paste must do without any other advice.
                let can_paste = is_enough && matches!(advice.fix, Fix::Mark(_, Marks::REWRITE));
                let paste = can_paste.then(|| self.explainer.paste(&alone.table)).flatten();
                let needs_others =
                    !is_enough && !(advice.bares_conflicts && patient.conflict.is_none());
                *slot = Some(Advice { paste, needs_others, ..advice.clone() });
            }
        }
        self.chosen.push(advice.fix);
        self.tried.clear();
        self.current = draft;
    }

    fn losses(&self, draft: &Draft, rule: RuleId) -> Losses {
        draft
            .losses
            .get_or_init(|| self.explainer.losses(&self.current.table, &draft.table, rule))
            .clone()
    }

    fn mends(&self, draft: &Draft, patient: &Patient) -> bool {
        !draft.troubles.contains(&patient.trouble)
            && draft.troubles.is_subset(&self.current.troubles)
    }

    fn marks_of(&self, rule: RuleId) -> WaysOut {
        let own = self.explainer.grammar.named(rule).map(|rule| rule.attributes.ways_out);
        let written = own.unwrap_or_default().or(self.explainer.grammar.settings.ways_out);
        self.chosen.iter().fold(written, |has, fix| match fix {
            Fix::Mark(marked, marks) if *marked == rule => marks.ways_out().or(has),
            _ => has,
        })
    }

    fn with(&mut self, fix: &Fix) -> Option<Rc<Draft>> {
        let key = match *fix {
            Fix::Mark(rule, marks) => Some((rule, marks)),
            _ => None,
        };
        if let Some(known) = key.and_then(|key| self.tried.get(&key)) {
            return Some(known.clone());
        }
        // Once the drafts run out, no rung may succeed, or a higher one would be taken too soon.
        let Some(left) = self.drafts_left.checked_sub(1) else {
            self.tried.clear();
            return None;
        };
        self.drafts_left = left;
        let draft = Rc::new(self.explainer.draft(self.chosen.iter().chain([fix])));
        self.tried.extend(key.map(|key| (key, draft.clone())));
        Some(draft)
    }
}
