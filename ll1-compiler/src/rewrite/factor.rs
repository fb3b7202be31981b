//! Factors common prefixes, also through other rules.
//!
//! A decision is a set of sequences. Leading calls are opened until sequences that can start alike
//! start with the same symbol. That symbol is read once, and what is left of them is a new
//! decision with a rule of its own. A decision that comes up again reuses its rule, which is how
//! a loop that two alternatives share stays a loop.

use std::collections::HashMap;

use super::Rewritten;
use super::sequences::{Facts, lead};
use crate::analysis::TerminalSet;
use crate::bnf::{Bnf, Nonterminal, NonterminalId, Production, Role, Step};
use crate::shape::Ty;

/// How hard to try. If one way does not end within its bounds, the next leaves a plainer conflict.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effort {
    /// Only the prefixes that are written out.
    Written,
    /// Also open the calls that alternatives start with.
    Leads,
    /// Also open a call that cannot tell its own end from what follows it.
    Ends,
}

/// How many new rules one rule may cost, besides one for each of its steps.
const SPARE_RULES: usize = 100;
/// How many steps the search may look at for one rule: this many, and more for each step of the
/// grammar. The macro runs unoptimised, and giving up must not take long.
const SPARE_WORK: usize = 2000;
const WORK_FOR_A_STEP: usize = 30;
/// How much a sequence or the stack of values may grow. Without end, either is recursion.
const SPARE_LENGTH: usize = 40;

/// The work did not end within its bounds.
struct GaveUp;

pub fn factor_all(facts: &Facts, result: &mut Rewritten) {
    let steps: usize = facts.bnf.rules.values().map(|rule| size(&rule.productions)).sum();
    for (id, rule) in facts.bnf.rules.iter() {
        let Some(mark) = rule.ways_out.rewrite.filter(|_| !facts.corners.components.is_cyclic(id))
        else {
            continue;
        };
        if facts.bnf.operators_of(id).is_some() {
            continue;
        }
        let before = result.bnf.rules.len();
        let longest = rule.productions.iter().map(|production| production.steps.len()).max();
        for effort in [Effort::Ends, Effort::Leads, Effort::Written] {
            let mut factoring = Factoring {
                facts,
                bnf: &mut result.bnf,
                host: rule,
                effort,
                known: HashMap::new(),
                queue: Vec::new(),
                most_rules: SPARE_RULES + size(&rule.productions),
                work_left: SPARE_WORK + WORK_FOR_A_STEP * steps,
                most_steps: SPARE_LENGTH + 2 * longest.unwrap_or(0),
            };
            if factoring.run(id).is_ok() {
                break;
            }
            result.unfinished.push(id);
            result.bnf.rules.truncate(before);
            result.bnf.rules[id] = rule.clone();
        }
        if result.bnf.rules[id].productions != rule.productions {
            result.changed.insert(id);
            result.needed.insert(mark);
        }
    }
}

fn size(sequences: &[Production]) -> usize {
    sequences.iter().map(|sequence| sequence.steps.len()).sum()
}

struct Factoring<'a> {
    facts: &'a Facts<'a>,
    bnf: &'a mut Bnf,
    host: &'a Nonterminal,
    effort: Effort,
    known: HashMap<(Vec<Ty>, Vec<Production>), NonterminalId>,
    /// Rules whose productions are still the bare sequences of their decision.
    queue: Vec<NonterminalId>,
    most_rules: usize,
    work_left: usize,
    most_steps: usize,
}

impl Factoring<'_> {
    fn run(&mut self, root: NonterminalId) -> Result<(), GaveUp> {
        self.queue.push(root);
        while let Some(rule) = self.queue.pop() {
            let sequences = std::mem::take(&mut self.bnf.rules[rule].productions);
            for group in self.separate(sequences, rule)? {
                let merged = self.merge(group, rule)?;
                self.bnf.rules[rule].productions.push(merged);
            }
        }
        Ok(())
    }

    /// Opens calls until no two groups can start alike, or nothing more can be opened.
    fn separate(
        &mut self,
        mut sequences: Vec<Production>,
        decision: NonterminalId,
    ) -> Result<Vec<Vec<Production>>, GaveUp> {
        loop {
            self.work_left = self.work_left.checked_sub(size(&sequences)).ok_or(GaveUp)?;
            let groups = self.group(&sequences);
            let Some((rule, members)) = self.next_to_open(&sequences, &groups) else {
                let take =
                    |group: Vec<usize>| group.into_iter().map(|at| sequences[at].clone()).collect();
                return Ok(groups.into_iter().map(take).collect());
            };
            let Nonterminal { ways_out, opened, .. } = &mut self.bnf.rules[decision];
            opened.push(rule);
            // The choice to stop that was the opened rule's is now this decision's.
            if self.facts.sets.shortest.is_nullable(rule) {
                ways_out.greedy = ways_out.greedy.or(self.facts.bnf.rules[rule].ways_out.greedy);
            }
            // So is each choice that it made by lookahead.
            let both = [ways_out.lookahead, self.facts.bnf.rules[rule].ways_out.lookahead];
            ways_out.lookahead = both.into_iter().flatten().rev().max_by_key(|it| it.tokens);
            for (at, sequence) in std::mem::take(&mut sequences).into_iter().enumerate() {
                match lead(&sequence.steps).filter(|_| members.contains(&at)) {
                    Some(position) => {
                        sequences.extend(self.facts.opened(&sequence, position, rule))
                    }
                    None => sequences.push(sequence),
                }
            }
            if sequences.iter().any(|sequence| sequence.steps.len() > self.most_steps) {
                return Err(GaveUp);
            }
        }
    }

    /// The positions of the sequences that can share their first symbol.
    fn group(&self, sequences: &[Production]) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (at, sequence) in sequences.iter().enumerate() {
            let fits = |&member: &usize| {
                let other = &sequences[member];
                self.facts.share_lead(&sequence.steps, &other.steps)
                    && (sequence.level, loop_steps(sequence)) == (other.level, loop_steps(other))
            };
            match groups.iter_mut().find(|group| group.iter().all(fits)) {
                Some(group) => group.push(at),
                None => groups.push(vec![at]),
            }
        }
        groups
    }

    /// Of the leading calls in conflict, the one that can start with the others, and where it is.
    fn next_to_open(
        &self,
        sequences: &[Production],
        groups: &[Vec<usize>],
    ) -> Option<(NonterminalId, Vec<usize>)> {
        let facts = self.facts;
        let first_of = |group: &Vec<usize>| {
            let mut first = TerminalSet::default();
            group.iter().for_each(|&at| first.add(&facts.sets.first_of(&sequences[at].steps)));
            first
        };
        let firsts: Vec<_> = groups.iter().map(first_of).collect();
        let (mut taken, mut contested) = (TerminalSet::default(), TerminalSet::default());
        for first in &firsts {
            contested.add(&first.shared(&taken));
            taken.add(first);
        }
        let mut candidates = Vec::new();
        for (group, first) in groups.iter().zip(&firsts) {
            let is_contested = self.effort >= Effort::Leads && first.overlaps(&contested);
            let leads = group.iter().filter_map(|&at| {
                Some((at, &sequences[at].steps[..], lead(&sequences[at].steps)?))
            });
            if is_contested
                || leads.clone().any(|(_, steps, position)| self.must_open(steps, position))
            {
                candidates.extend(leads.filter_map(|(at, steps, position)| {
                    Some((facts.openable(steps, position)?.rule, at))
                }));
            }
        }
        let rule = candidates
            .iter()
            .map(|&(rule, _)| rule)
            .max_by_key(|&rule| facts.corners.components.rank(rule))?;
        Some((
            rule,
            candidates.into_iter().filter(|&(other, _)| other == rule).map(|(_, at)| at).collect(),
        ))
    }

    fn must_open(&self, steps: &[Step], position: usize) -> bool {
        self.effort == Effort::Ends && self.facts.runs_on(steps, position)
    }

    /// One production for a group: what its sequences have in common, then a call for the rest.
    fn merge(
        &mut self,
        mut group: Vec<Production>,
        rule: NonterminalId,
    ) -> Result<Production, GaveUp> {
        let again = loop_steps(&group[0]).to_vec();
        let mut merged = Production { steps: Vec::new(), ..group[0].clone() };
        for sequence in &mut group {
            sequence.steps.truncate(sequence.steps.len() - again.len());
            sequence.level = None;
        }
        merged.steps = self.take_common(&mut group);
        if group.len() > 1 || !group[0].steps.is_empty() {
            let mut inputs = self.bnf.rules[rule].inputs.clone();
            merged.steps.iter().for_each(|step| self.facts.apply(step, &mut inputs));
            let rest = self.decision(inputs, group, rule)?;
            merged.steps.push(Step::call(rest, self.host.loc));
        }
        merged.steps.extend(again);
        Ok(merged)
    }

    /// Removes the steps that all the sequences start with, and gives them.
    fn take_common(&self, group: &mut [Production]) -> Vec<Step> {
        let mut common = Vec::new();
        let mut is_first = true;
        loop {
            while let Some(reduce @ Step::Reduce(_)) = group[0].steps.first().cloned()
                && group.iter().all(|sequence| sequence.steps.first() == Some(&reduce))
            {
                group.iter_mut().for_each(|sequence| _ = sequence.steps.remove(0));
                common.push(reduce);
            }
            let can_share = |sequence: &Production| {
                let steps = &sequence.steps;
                lead(steps).is_some_and(|position| is_first || !self.must_open(steps, position))
                    && group.iter().all(|other| self.facts.share_lead(steps, &other.steps))
            };
            if !group.iter().all(can_share) {
                return common;
            }
            let twins =
                group.iter_mut().filter_map(|sequence| self.facts.take_lead(&mut sequence.steps));
            common.extend(twins.max_by_key(|symbol| self.facts.keeps_spans(symbol)));
            is_first = false;
        }
    }

    fn decision(
        &mut self,
        inputs: Vec<Ty>,
        productions: Vec<Production>,
        caller: NonterminalId,
    ) -> Result<NonterminalId, GaveUp> {
        let key = (inputs, productions);
        if let Some(&rule) = self.known.get(&key) {
            return Ok(rule);
        }
        if self.known.len() == self.most_rules || key.0.len() > self.most_steps {
            return Err(GaveUp);
        }
        let (inputs, productions) = key.clone();
        let mut rest = self.host.part(Role::Rest, inputs, self.host.output.clone());
        rest.ways_out.lookahead = self.bnf.rules[caller].ways_out.lookahead;
        let rule = self.bnf.rules.push(Nonterminal { productions, ..rest });
        self.known.insert(key, rule);
        self.queue.push(rule);
        Ok(rule)
    }
}

/// The steps with which an operator goes round its loop again. They stay outside what is factored,
/// since only that loop knows the level.
fn loop_steps(production: &Production) -> &[Step] {
    let last_build = production.steps.iter().rposition(|step| matches!(step, Step::Reduce(_)));
    match (production.level, last_build) {
        (Some(_), Some(position)) => &production.steps[position + 1..],
        _ => &[],
    }
}
