//! The fixes that have been chosen so far, and the drafts of the grammar with one more.

use std::collections::HashMap;
use std::rc::Rc;

use super::Explainer;
use super::draft::{Draft, Losses, Trouble};
use super::fix::{Advice, Fix, Marks};
use super::trial::Trial;
use super::walk::Sentence;
use crate::analysis::Conflict;
use crate::grammar::RuleId;
use crate::syntax::ast::WaysOut;

/// How many productions may be analysed, over all drafts, and the bounds on the number of drafts.
const MOST_WORK: usize = 150_000;
const DRAFTS: (usize, usize) = (40, 600);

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

pub struct Climb<'e, 'a> {
    pub explainer: &'e Explainer<'a>,
    chosen: Vec<Fix>,
    /// The grammar as written, and with all that is chosen.
    first: Rc<Draft>,
    pub current: Rc<Draft>,
    /// The drafts with one more mark than `current`.
    tried: HashMap<(RuleId, Marks), Rc<Draft>>,
    drafts_left: usize,
}

impl<'e, 'a> Climb<'e, 'a> {
    pub fn new(explainer: &'e Explainer<'a>) -> Self {
        let first = Rc::new(explainer.draft(&[], None));
        let drafts = MOST_WORK / (1 + explainer.bnf.productions().count());
        let (chosen, tried) = Default::default();
        let drafts_left = drafts.clamp(DRAFTS.0, DRAFTS.1);
        Self { explainer, chosen, current: first.clone(), first, tried, drafts_left }
    }

    /// Brings advice into line with what was chosen after it.
    pub fn revise(&self, advice: &mut Advice) {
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

    /// Gives the advice to each error that it mends, and goes on from its draft.
    pub fn take(
        &mut self,
        advice: Advice,
        draft: Rc<Draft>,
        patients: &[Patient],
        all: &mut [Option<Advice>],
        shown: usize,
    ) {
        let mut alone = self.chosen.is_empty().then(|| draft.clone());
        for (index, (patient, slot)) in patients.iter().zip(all).enumerate() {
            if slot.is_some() || draft.troubles.contains(&patient.trouble) {
                continue;
            }
            let given = slot.insert(advice.clone());
            if index >= shown {
                continue;
            }
            let alone =
                alone.get_or_insert_with(|| self.explainer.draft(&[], Some(&advice.fix)).into());
            let is_enough = alone.troubles.is_subset(&self.first.troubles)
                && !alone.troubles.contains(&patient.trouble);
            // Rules to paste must do without any other advice.
            let can_paste = is_enough && matches!(advice.fix, Fix::Mark(_, Marks::REWRITE));
            given.paste = can_paste.then(|| self.explainer.paste(&alone.table)).flatten();
            given.needs_others =
                !(is_enough || advice.bares_conflicts && patient.conflict.is_none());
        }
        self.chosen.push(advice.fix);
        self.tried.clear();
        self.current = draft;
    }

    pub fn losses(&self, draft: &Draft, rule: RuleId) -> Losses {
        draft
            .losses
            .get_or_init(|| self.explainer.losses(&self.current.table, &draft.table, rule))
            .clone()
    }

    pub fn mends(&self, draft: &Draft, patient: &Patient) -> bool {
        !draft.troubles.contains(&patient.trouble)
            && draft.troubles.is_subset(&self.current.troubles)
    }

    pub fn marks_of(&self, rule: RuleId) -> WaysOut {
        let own = self.explainer.grammar.named(rule).map(|rule| rule.attributes.ways_out);
        let written = own.unwrap_or_default().or(self.explainer.grammar.settings.ways_out);
        self.chosen.iter().fold(written, |has, fix| match fix {
            Fix::Mark(marked, marks) if *marked == rule => marks.ways_out().or(has),
            _ => has,
        })
    }

    pub fn with(&mut self, fix: &Fix) -> Option<Rc<Draft>> {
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
        let draft = Rc::new(self.explainer.draft(&self.chosen, Some(fix)));
        self.tried.extend(key.map(|key| (key, draft.clone())));
        Some(draft)
    }
}
