//! Finds sentences that the parser refuses because it takes a soft keyword for the keyword where it
//! is meant as a name, and the least `#[lookahead]` that keeps them.
//!
//! The analysis only suspects such input. Both halves of the warning are then checked by
//! simulation: the refusal on the grammar's table, and the fix on a patched copy of it.

use std::collections::BTreeMap;

use super::advice::{Attributes, Fix, patched_table};
use super::examples::{Deriver, Sentence, Sentences};
use super::simulator::Simulator;
use crate::analysed::Analysed;
use crate::analysis::{Misreading, misreadings};
use crate::grammar::{Grammar, RuleId, TerminalId};
use crate::report::{Lint, Report};
use crate::syntax::ast::Lookahead;
use crate::table::Table;

// A grammar that compiles pays for this search in every build, so all its bounds are small.
const MOST_RULES: usize = 8;
const MOST_MISREADINGS: usize = 400;
/// How many are tried for one rule and number of tokens. Half as many once one is confirmed.
const MOST_MISREADINGS_ALIKE: usize = 8;
const MOST_SENTENCES: usize = 4;
/// How many productions all the patched copies may have together, and the bounds on their number.
const MOST_WORK: usize = 10_000;
const FEWEST_COPIES: usize = 8;
const MOST_COPIES: usize = 48;
/// How many more copies one counts for if its lookahead was too large to work out.
const COST_OF_A_HALT: usize = 8;

/// `#[lookahead(tokens)]` on a rule as it is written, and so on all its instances.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct LookaheadFix {
    pub rule: RuleId,
    pub tokens: u8,
}

impl LookaheadFix {
    fn is_possible(self) -> bool {
        Lookahead::TOKENS.contains(&self.tokens)
    }
}

/// A sentence that a decision loses by misreading a soft keyword.
#[derive(Clone)]
pub struct Refusal {
    pub sentence: Sentence,
    pub keyword: TerminalId,
    /// The lookahead that the decision has.
    pub has: Option<Lookahead>,
    /// The rule of the decision, with enough tokens to rule out the keyword.
    pub needs: LookaheadFix,
}

pub struct LostName {
    pub refusal: Refusal,
    /// The least lookahead that keeps the sentence: for its own rule, then for others that lose it.
    pub fixes: Vec<LookaheadFix>,
    /// A sentence that the rule loses even then.
    pub still_refused: Option<Sentence>,
}

/// At most one for each rule.
pub fn lost_names(analysed: &Analysed, report: &Report) -> Vec<LostName> {
    let refusals = refusals(analysed, report);
    let copies = MOST_WORK / (1 + analysed.table.bnf.productions().count());
    let copies_left = copies.clamp(FEWEST_COPIES, MOST_COPIES);
    let mut search = LookaheadSearch { analysed, refusals: &refusals, copies_left };
    let mut lost: Vec<LostName> = Vec::new();
    for own in refusals.chunk_by(|a, b| a.needs.rule == b.needs.rule) {
        let fixable = own.iter().take_while(|it| it.needs.is_possible()).count();
        let longest = &own[fixable.min(own.len() - 1)];
        let covers = |it: &LookaheadFix| it.rule == longest.needs.rule && *it >= longest.needs;
        if lost.len() == MOST_RULES || lost.iter().any(|it| it.fixes.iter().any(covers)) {
            continue;
        }
        // The refusal that needs the most tokens fixes the rule in one step. If no lookahead is
        // enough for all of them, the shortest input is the likeliest to matter.
        let is_endless = fixable < own.len();
        let mut order = (0..fixable).map(|at| if is_endless { at } else { fixable - 1 - at });
        lost.extend(order.find_map(|at| search.fix(&own[at], longest)));
    }
    lost
}

/// A short refusal for each rule and number of tokens, sorted by those.
fn refusals(Analysed { grammar, table, .. }: &Analysed, report: &Report) -> Vec<Refusal> {
    let (deriver, mut simulator) = (Deriver::new(grammar, table), Simulator::new(grammar, table));
    let (mut refusals, mut tried) = (BTreeMap::<_, Refusal>::new(), Vec::new());
    for misreading in misreadings(grammar, &table.bnf, &table.sets) {
        let Misreading { keyword, ref tokens, ref conflict } = misreading;
        let decision = &table.bnf.rules[conflict.rule()];
        let rule = instances(grammar, decision.owner).next().expect("a rule is its own instance");
        let needs = LookaheadFix { rule, tokens: tokens.len() as u8 };
        let most = MOST_MISREADINGS_ALIKE / if refusals.contains_key(&needs) { 2 } else { 1 };
        // The warning may be allowed on the rule, on either alternative or on the `soft`.
        let [taken, needed] = conflict.places(grammar, &table.bnf);
        let places = [grammar.rules[decision.owner].loc, taken, needed].into_iter();
        let mut places = places.chain(grammar.terminals[keyword].softened_at);
        if tried.len() == MOST_MISREADINGS
            || tried.iter().filter(|&&it| it == needs).count() >= most
            || places.any(|loc| report.allows(Lint::LostName, loc))
        {
            continue;
        }
        tried.push(needs);
        for sentence in Sentences::new(&deriver, conflict, 1, tokens).take(MOST_SENTENCES) {
            if refusals.get(&needs).is_none_or(|known| sentence.len() < known.sentence.len())
                && simulator.accepts(&sentence) == Some(false)
            {
                let has = decision.ways_out.lookahead;
                refusals.insert(needs, Refusal { sentence, keyword, has, needs });
            }
        }
    }
    refusals.into_values().collect()
}

/// The instances of the same rule with parameters, which share its attributes. A rule without
/// parameters is its own only instance.
fn instances(grammar: &Grammar, rule: RuleId) -> impl Iterator<Item = RuleId> {
    let named = grammar.named_rules().map(|(id, _)| id);
    named.filter(move |&id| grammar.rules[id].loc == grammar.rules[rule].loc)
}

/// The search for the least lookahead that keeps a refused sentence.
struct LookaheadSearch<'a> {
    analysed: &'a Analysed,
    refusals: &'a [Refusal],
    copies_left: usize,
}

impl LookaheadSearch<'_> {
    /// Finds fixes that are enough, and then takes from them all that is not needed.
    fn fix(&mut self, refusal: &Refusal, longest: &Refusal) -> Option<LostName> {
        let (sentence, mut fixes) = (&refusal.sentence, vec![refusal.needs]);
        let mut table = self.keeping(sentence, &fixes).or_else(|| {
            // Other rules may misread a keyword of the sentence too, before this rule or inside it.
            let tokens = sentence.tokens();
            for other in self.refusals.iter().rev().filter(|it| tokens.contains(&it.keyword)) {
                if other.needs.is_possible() && fixes.iter().all(|it| it.rule != other.needs.rule) {
                    fixes.push(other.needs);
                }
            }
            (fixes.len() > 1).then(|| self.keeping(sentence, &fixes))?
        })?;
        for at in (0..fixes.len()).rev() {
            let fewer = [&fixes[..at], &fixes[at + 1..]].concat();
            if !fewer.is_empty()
                && let Some(smaller) = self.keeping(sentence, &fewer)
            {
                if at == 0 {
                    // Its own rule needs nothing, so the sentence is another rule's to report.
                    return None;
                }
                (fixes, table) = (fewer, smaller);
                continue;
            }
            let has = self.analysed.table.bnf.rules[fixes[at].rule.into()].ways_out.tokens();
            for tokens in (has + 1..fixes[at].tokens).rev() {
                let mut shorter = fixes.clone();
                shorter[at].tokens = tokens;
                let Some(smaller) = self.keeping(sentence, &shorter) else { break };
                (fixes, table) = (shorter, smaller);
            }
        }
        let mut simulator = Simulator::new(&self.analysed.grammar, &table);
        let is_refused = longest.needs.tokens > refusal.needs.tokens
            && simulator.accepts(&longest.sentence) == Some(false);
        let still_refused = is_refused.then(|| longest.sentence.clone());
        Some(LostName { refusal: refusal.clone(), fixes, still_refused })
    }

    /// The table with these fixes, if it has no conflict and accepts the sentence.
    fn keeping(&mut self, sentence: &Sentence, fixes: &[LookaheadFix]) -> Option<Table> {
        self.copies_left = self.copies_left.checked_sub(1)?;
        let grammar = &self.analysed.grammar;
        let marks = fixes.iter().flat_map(|fix| {
            let attributes = Attributes::NONE.with_lookahead(fix.tokens);
            instances(grammar, fix.rule).map(move |rule| Fix::Mark(rule, attributes))
        });
        let table = patched_table(self.analysed, &Vec::from_iter(marks));
        if !table.verdict.halted.is_empty() {
            self.copies_left = self.copies_left.saturating_sub(COST_OF_A_HALT);
        }
        let keeps =
            table.verdict.is_clean() && Simulator::new(grammar, &table).accepts(sentence)?;
        keeps.then_some(table)
    }
}
