//! Sentences with a soft keyword as a name that the parser refuses, and the lookahead that keeps
//! them. Both halves are tried: the refusal on the table, and the cure on a changed copy of it.

use super::Explainer;
use super::fix::{Fix, Marks};
use super::trial::Trial;
use super::walk::Sentence;
use crate::analysis::{Shadow, shadows};
use crate::grammar::{RuleId, TerminalId};
use crate::report::{Lint, Report};
use crate::syntax::ast::Lookahead;
use crate::table::Table;

/// A grammar that compiles pays for this search in every build, so each part of it is short.
const MOST_RULES: usize = 8;
const MOST_SHADOWS_TRIED: usize = 400;
/// For each rule and number of tokens.
const MOST_SHADOWS_ALIKE: usize = 8;
const MOST_SENTENCES: usize = 4;
/// How many productions all the changed copies may have together, and the bounds on their number.
const MOST_WORK: usize = 10_000;
const DRAFTS: (usize, usize) = (8, 48);
/// What a copy counts for if its lookahead was too large to work out.
const HALTED_DRAFT: usize = 8;

/// `#[lookahead(tokens)]` on a rule as it is written, and so on all its instances.
#[derive(Clone, Copy)]
pub struct Mark {
    pub rule: RuleId,
    pub tokens: u8,
}

impl Mark {
    fn is_possible(self) -> bool {
        Lookahead::TOKENS.contains(&self.tokens)
    }
}

#[derive(Clone)]
pub struct Refusal {
    pub sentence: Sentence,
    pub keyword: TerminalId,
    /// The lookahead of the decision that loses it.
    pub has: Option<Lookahead>,
    /// The rule of that decision, with enough tokens to rule out the keyword.
    pub needs: Mark,
}

pub struct LostName {
    pub refusal: Refusal,
    /// The least that keeps it: for its own rule, then for others that lose it too.
    pub cure: Vec<Mark>,
    /// A sentence that the rule loses even then.
    pub still_refused: Option<Sentence>,
}

struct Search<'e, 'a> {
    explainer: &'e Explainer<'a>,
    refusals: &'e [Refusal],
    drafts_left: usize,
}

impl Explainer<'_> {
    /// At most one for a rule.
    pub(super) fn lost_names(&self, report: &Report) -> Vec<LostName> {
        let refusals = self.refusals(report);
        let drafts_left = MOST_WORK / self.bnf.productions().count().max(1);
        let drafts_left = drafts_left.clamp(DRAFTS.0, DRAFTS.1);
        let mut search = Search { explainer: self, refusals: &refusals, drafts_left };
        let mut lost: Vec<LostName> = Vec::new();
        for own in refusals.chunk_by(|a, b| a.needs.rule == b.needs.rule) {
            let within = own.iter().take_while(|it| it.needs.is_possible()).count();
            let longest = &own[within.min(own.len() - 1)];
            let is_cured =
                |it: &Mark| it.rule == longest.needs.rule && it.tokens >= longest.needs.tokens;
            if lost.len() == MOST_RULES || lost.iter().any(|it| it.cure.iter().any(is_cured)) {
                continue;
            }
            // The longest need mends the rule in one step. Where no lookahead can meet it, the
            // shortest input is the likeliest to matter.
            let is_endless = within < own.len();
            let mut order = (0..within).map(|at| if is_endless { at } else { within - 1 - at });
            lost.extend(order.find_map(|at| search.cure(&own[at], longest)));
        }
        lost
    }

    /// A short one for each rule and number of tokens, in that order.
    fn refusals(&self, report: &Report) -> Vec<Refusal> {
        let (grammar, mut refusals) = (self.grammar, Vec::<Refusal>::new());
        let (mut trial, mut tried) = (Trial::new(grammar, self.table), Vec::new());
        for shadow in shadows(grammar, self.bnf, self.sets) {
            let decision = &self.bnf.rules[shadow.conflict.rule()];
            let needs =
                Mark { rule: self.as_written(decision.owner), tokens: shadow.tokens().len() as u8 };
            let key = (needs.rule, needs.tokens);
            let at =
                refusals.iter().take_while(|it| (it.needs.rule, it.needs.tokens) < key).count();
            let known = refusals.get(at).filter(|it| (it.needs.rule, it.needs.tokens) == key);
            let most = if known.is_some() { MOST_SHADOWS_ALIKE / 2 } else { MOST_SHADOWS_ALIKE };
            if tried.len() == MOST_SHADOWS_TRIED
                || tried.iter().filter(|&&it| it == key).count() >= most
                || self.is_meant(&shadow, report)
            {
                continue;
            }
            tried.push(key);
            let mut to_beat = known.map(|it| it.sentence.tokens().len());
            for sentence in self.walk(&shadow.conflict, 1, shadow.tokens()).take(MOST_SENTENCES) {
                let tokens = sentence.tokens();
                if to_beat.is_none_or(|len| tokens.len() < len)
                    && trial.accepts(sentence.start, &tokens) == Some(false)
                {
                    let (keyword, has) = (shadow.keyword, decision.ways_out.lookahead);
                    let refusal = Refusal { sentence, keyword, has, needs };
                    match to_beat.replace(tokens.len()) {
                        Some(_) => refusals[at] = refusal,
                        None => refusals.insert(at, refusal),
                    }
                }
            }
        }
        refusals
    }

    /// Whether the warning is allowed on the rule, on either alternative or on the `soft`.
    fn is_meant(&self, Shadow { keyword, conflict }: &Shadow, report: &Report) -> bool {
        let rule = self.grammar.rules[self.bnf.rules[conflict.rule()].owner].loc;
        let [taken, needed] = conflict.productions.map(|it| self.loc(self.bnf, it));
        let soft = self.grammar.terminals[*keyword].softened_at.unwrap_or(rule);
        [rule, taken, needed, soft].iter().any(|&loc| report.allows(Lint::LostName, loc))
    }

    /// The first of the instances that share the rule's attributes, or else the rule.
    fn as_written(&self, rule: RuleId) -> RuleId {
        let rules = &self.grammar.rules;
        rules.ids().find(|&it| rules[it].loc == rules[rule].loc).unwrap_or(rule)
    }
}

impl Search<'_, '_> {
    fn cure(&mut self, refusal: &Refusal, longest: &Refusal) -> Option<LostName> {
        let (sentence, mut cure) = (&refusal.sentence, vec![refusal.needs]);
        let mut table = match self.keeping(sentence, &cure) {
            Some(table) => table,
            None => {
                // Other rules may take a keyword of the sentence too, before this one or inside it.
                let tokens = sentence.tokens();
                for other in self.refusals.iter().rev().filter(|it| tokens.contains(&it.keyword)) {
                    if other.needs.is_possible()
                        && cure.iter().all(|it| it.rule != other.needs.rule)
                    {
                        cure.push(other.needs);
                    }
                }
                (cure.len() > 1).then_some(())?;
                self.keeping(sentence, &cure)?
            }
        };
        for at in (0..cure.len()).rev() {
            let mut less = cure.clone();
            less.remove(at);
            if !less.is_empty()
                && let Some(smaller) = self.keeping(sentence, &less)
            {
                // If its own rule needs nothing, the sentence is another rule's to report.
                (at > 0).then_some(())?;
                (cure, table) = (less, smaller);
                continue;
            }
            let has = self.explainer.bnf.rules[cure[at].rule.into()].ways_out.tokens();
            while cure[at].tokens - 1 > has {
                cure[at].tokens -= 1;
                let Some(smaller) = self.keeping(sentence, &cure) else {
                    cure[at].tokens += 1;
                    break;
                };
                table = smaller;
            }
        }
        let Sentence { start, .. } = longest.sentence;
        let is_refused = longest.needs.tokens > refusal.needs.tokens
            && Trial::new(self.explainer.grammar, &table)
                .accepts(start, &longest.sentence.tokens())
                == Some(false);
        let still_refused = is_refused.then(|| longest.sentence.clone());
        Some(LostName { refusal: refusal.clone(), cure, still_refused })
    }

    /// The table with these marks, if that has no conflict and accepts the sentence.
    fn keeping(&mut self, sentence: &Sentence, marks: &[Mark]) -> Option<Table> {
        self.drafts_left = self.drafts_left.checked_sub(1)?;
        let (grammar, mut fixes) = (self.explainer.grammar, Vec::new());
        for mark in marks {
            let marks = Marks { lookahead: Some(mark.tokens), ..Marks::NONE };
            for (id, _) in grammar.named_rules() {
                if grammar.rules[id].loc == grammar.rules[mark.rule].loc {
                    fixes.push(Fix::Mark(id, marks));
                }
            }
        }
        let table = self.explainer.draft(&fixes, None).table;
        if !table.verdict.halted.is_empty() {
            self.drafts_left = self.drafts_left.saturating_sub(HALTED_DRAFT);
        }
        let keeps = table.verdict.is_clean()
            && Trial::new(grammar, &table).accepts(sentence.start, &sentence.tokens())?;
        keeps.then_some(table)
    }
}
