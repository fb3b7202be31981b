//! Left factoring, also of prefixes that lie inside other rules.
//!
//! A rule's productions are a set of sequences to decide among. The calls that they start with are
//! unfolded, that is, replaced by their productions, until sequences that can start with the same
//! token start with the same symbol. That symbol is read once, and the rests of those sequences
//! become a new rule, which is factored in turn. A set of sequences that comes up again reuses its
//! rule, so a loop that two alternatives share stays a loop.

use std::collections::HashMap;

use super::nesting::{Ancestry, DecisionId, Endless};
use super::sequences::{Original, first_symbol};
use super::whole_groups::starts_with_one_of;
use super::{Limit, Rewritten, Strategy, WholeGroups};
use crate::analysis::{TerminalSet, contested};
use crate::bnf::{
    Bnf, Nonterminal, NonterminalId, Production, ProductionRef, Provenance, Role, Step,
};
use crate::shape::Ty;

/// Which calls are unfolded. If factoring does not end within its bounds, it starts again with less
/// effort, so that the conflict that remains is close to what the user wrote.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effort {
    /// None: only the prefixes that are written out are factored.
    Written,
    /// The calls with which conflicting sequences start.
    FirstCalls,
    /// Those, and any call that cannot tell its own end from what follows it.
    UnclearEnds,
}

/// How many new rules one rule may cost, besides one for each of its steps.
const SPARE_RULES: usize = 100;
/// How many steps the search may look at for one rule: this many, and more for each step of the
/// grammar. The macro runs unoptimised, and giving up must not take long.
const SPARE_WORK: usize = 2000;
const WORK_FOR_A_STEP: usize = 30;
/// How much a sequence or the stack of values may grow. Prefixes that nest make them grow for ever.
const SPARE_LENGTH: usize = 40;

/// Why an attempt has failed.
enum GaveUp {
    OutOfBounds,
    Endless(Endless),
}

/// The production that a sequence has taken in each rule that was unfolded in it, the oldest first.
type Choices = Vec<Provenance>;

pub fn factor_all(
    original: &Original,
    strategy: Strategy,
    whole: &WholeGroups,
    result: &mut Rewritten,
) {
    let steps: usize = original.bnf.rules.values().map(|rule| size(&rule.productions)).sum();
    for (id, rule) in original.bnf.rules.iter() {
        let Some(attribute) = rule.ways_out.rewrite else { continue };
        if original.corners.components.is_cyclic(id) || original.bnf.operators_of(id).is_some() {
            continue;
        }
        let before = result.bnf.rules.len();
        let longest = rule.productions.iter().map(|it| it.steps.len()).fold(0, usize::max);
        let mut efforts =
            [Effort::UnclearEnds, Effort::FirstCalls, Effort::Written].iter().peekable();
        let mut folded = Vec::new();
        while let Some(&&effort) = efforts.peek() {
            let mut factoring = Factoring {
                original,
                bnf: &mut result.bnf,
                host: rule,
                effort,
                folded: &folded,
                unshared: whole.of_rule(rule.owner),
                ancestry: (strategy == Strategy::Selective).then(Ancestry::default),
                known: HashMap::new(),
                queue: Vec::new(),
                choices: Vec::new(),
                most_rules: SPARE_RULES + size(&rule.productions),
                work_left: SPARE_WORK + WORK_FOR_A_STEP * steps,
                most_steps: SPARE_LENGTH + 2 * longest,
            };
            let limit = match factoring.run(id) {
                Ok(()) => {
                    result.choices.extend(factoring.choices);
                    break;
                }
                // Sequences grow only by unfolding, so each such failure folds at least one more rule.
                Err(GaveUp::Endless(Endless { limit, rules })) => {
                    folded.extend(rules);
                    limit
                }
                Err(GaveUp::OutOfBounds) => {
                    efforts.next();
                    Limit::TooLarge
                }
            };
            result.unfinished.push((id, limit));
            result.bnf.rules.truncate(before);
            result.bnf.rules[id] = rule.clone();
        }
        if result.bnf.rules[id].productions != rule.productions {
            result.changed.insert(id);
            result.needed.insert(attribute);
        }
    }
}

fn size(sequences: &[Production]) -> usize {
    sequences.iter().map(|sequence| sequence.steps.len()).sum()
}

/// One attempt to factor one rule, the `host`.
struct Factoring<'a> {
    original: &'a Original<'a>,
    bnf: &'a mut Bnf,
    host: &'a Nonterminal,
    effort: Effort,
    /// The rules that must not be unfolded.
    folded: &'a [NonterminalId],
    /// The openers that are left for lookahead to decide on.
    unshared: TerminalSet,
    /// `None` if only the bounds can end the attempt.
    ancestry: Option<Ancestry>,
    /// The rule that was made for each set of sequences, with the values that they continue.
    known: HashMap<(Vec<Ty>, Vec<Production>), NonterminalId>,
    /// The rules that are not factored yet.
    queue: Vec<Pending>,
    choices: Vec<(ProductionRef, Choices)>,
    most_rules: usize,
    work_left: usize,
    most_steps: usize,
}

/// A rule that is still to be factored.
struct Pending {
    rule: NonterminalId,
    /// One for each of its productions.
    choices: Vec<Choices>,
    parent: Option<DecisionId>,
}

/// Sequences that can read their first symbol once for all, with the choices of each.
type Group = (Vec<Production>, Vec<Choices>);

impl Factoring<'_> {
    fn run(&mut self, root: NonterminalId) -> Result<(), GaveUp> {
        let choices = self.host.productions.iter().map(|it| vec![it.provenance]).collect();
        self.queue.push(Pending { rule: root, choices, parent: None });
        while let Some(Pending { rule, choices, parent }) = self.queue.pop() {
            let sequences = std::mem::take(&mut self.bnf.rules[rule].productions);
            let added = self.ancestry.as_mut().map(|ancestry| ancestry.add(parent, &sequences));
            let id = added.transpose().map_err(GaveUp::Endless)?;
            let groups = self.separate((sequences, choices), rule, id)?;
            for (index, group) in groups.into_iter().enumerate() {
                self.choices.push((ProductionRef { rule, index }, group.1[0].clone()));
                let merged = self.merge(group, rule, id)?;
                self.bnf.rules[rule].productions.push(merged);
            }
        }
        Ok(())
    }

    /// Groups the sequences by their first symbol. It unfolds calls until no two groups can start
    /// with the same token, or no call can be unfolded.
    fn separate(
        &mut self,
        (mut sequences, mut choices): Group,
        decision: NonterminalId,
        id: Option<DecisionId>,
    ) -> Result<Vec<Group>, GaveUp> {
        loop {
            self.work_left =
                self.work_left.checked_sub(size(&sequences)).ok_or(GaveUp::OutOfBounds)?;
            let groups = self.group(&sequences);
            let Some((rule, members)) = self.next_to_unfold(&sequences, &groups) else {
                let take = |group: Vec<usize>| {
                    group.into_iter().map(|at| (sequences[at].clone(), choices[at].clone())).unzip()
                };
                return Ok(groups.into_iter().map(take).collect());
            };
            if let Some((ancestry, id)) = self.ancestry.as_mut().zip(id) {
                ancestry.note_unfolding(id, rule);
            }
            let Nonterminal { ways_out, unfolded, .. } = &mut self.bnf.rules[decision];
            unfolded.push(rule);
            // The unfolded rule's choices are now made here, so its `#[greedy]` and its
            // `#[lookahead]` must apply here too.
            if self.original.sets.shortest.is_nullable(rule) {
                ways_out.greedy = ways_out.greedy.or(self.original.bnf.rules[rule].ways_out.greedy);
            }
            let both = [ways_out.lookahead, self.original.bnf.rules[rule].ways_out.lookahead];
            ways_out.lookahead = both.into_iter().flatten().rev().max_by_key(|it| it.tokens);
            let brackets = both.into_iter().flatten().any(|it| it.brackets);
            ways_out.lookahead.iter_mut().for_each(|it| it.brackets = brackets);
            let old = std::mem::take(&mut sequences).into_iter().zip(std::mem::take(&mut choices));
            for (at, (sequence, own)) in old.enumerate() {
                match first_symbol(&sequence.steps).filter(|_| members.contains(&at)) {
                    Some(position) => {
                        let inner = self.original.bnf.rules[rule].productions.iter();
                        choices.extend(inner.map(|it| [&own[..], &[it.provenance]].concat()));
                        sequences.extend(self.original.unfolded(&sequence, position, rule));
                    }
                    None => {
                        choices.push(own);
                        sequences.push(sequence);
                    }
                }
            }
            if sequences.iter().any(|sequence| sequence.steps.len() > self.most_steps) {
                return Err(GaveUp::OutOfBounds);
            }
        }
    }

    /// The indices of the sequences, in groups that can share their first symbol.
    fn group(&self, sequences: &[Production]) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (at, sequence) in sequences.iter().enumerate() {
            let fits = |&member: &usize| {
                let other = &sequences[member];
                self.can_share_first(&sequence.steps, &other.steps)
                    && (sequence.level, loop_steps(sequence)) == (other.level, loop_steps(other))
            };
            match groups.iter_mut().find(|group| group.iter().all(fits)) {
                Some(group) => group.push(at),
                None => groups.push(vec![at]),
            }
        }
        groups
    }

    /// The rule to unfold next, and the sequences that start with it. Of the conflicting calls it is
    /// the outermost, since unfolding that may bring the others to the front.
    fn next_to_unfold(
        &self,
        sequences: &[Production],
        groups: &[Vec<usize>],
    ) -> Option<(NonterminalId, Vec<usize>)> {
        let original = self.original;
        let first_of = |group: &Vec<usize>| {
            let mut first = TerminalSet::default();
            group.iter().for_each(|&at| first.add(&original.sets.first_of(&sequences[at].steps)));
            first
        };
        let firsts: Vec<_> = groups.iter().map(first_of).collect();
        let contested = contested(&firsts).without(&self.unshared);
        let mut candidates = Vec::new();
        for (group, first) in groups.iter().zip(&firsts) {
            let is_contested = self.effort >= Effort::FirstCalls && first.overlaps(&contested);
            let leading = group.iter().map(|&at| (at, &sequences[at].steps[..]));
            let leading = leading.filter_map(|(at, steps)| Some((at, steps, first_symbol(steps)?)));
            if is_contested
                || leading.clone().any(|(_, steps, position)| self.must_unfold(steps, position))
            {
                candidates.extend(leading.filter_map(|(at, steps, position)| {
                    let rule = original.unfoldable(steps, position)?.rule;
                    (!self.folded.contains(&rule)).then_some((rule, at))
                }));
            }
        }
        let rules = candidates.iter().map(|&(rule, _)| rule);
        let rule = rules.max_by_key(|&rule| original.corners.components.rank(rule))?;
        Some((rule, candidates.iter().filter(|it| it.0 == rule).map(|it| it.1).collect()))
    }

    fn can_share_first(&self, a: &[Step], b: &[Step]) -> bool {
        self.original.can_share_first(a, b)
            && (std::ptr::eq(a, b) || !starts_with_one_of(a, &self.unshared))
    }

    fn must_unfold(&self, steps: &[Step], position: usize) -> bool {
        self.effort == Effort::UnclearEnds
            && self.original.has_unclear_end(steps, position)
            && steps[position].as_call().is_some_and(|call| !self.folded.contains(&call.rule))
    }

    /// Makes one production of a group: the steps that its sequences share, then a call for the rest.
    fn merge(
        &mut self,
        (mut group, choices): Group,
        rule: NonterminalId,
        parent: Option<DecisionId>,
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
            merged.steps.iter().for_each(|step| self.original.apply(step, &mut inputs));
            let rest = self.decision(inputs, (group, choices), rule, parent)?;
            merged.steps.push(Step::call(rest, self.host.loc));
        }
        merged.steps.extend(again);
        Ok(merged)
    }

    /// Removes the steps that all the sequences start with, and returns them.
    fn take_common(&self, group: &mut [Production]) -> Vec<Step> {
        let mut common = Vec::new();
        let mut is_first = true;
        loop {
            while let Some(step @ (Step::Reduce(_) | Step::Effect(_))) =
                group[0].steps.first().cloned()
                && group.iter().all(|sequence| sequence.steps.first() == Some(&step))
            {
                group.iter_mut().for_each(|sequence| _ = sequence.steps.remove(0));
                common.push(step);
            }
            let can_share = |sequence: &Production| {
                let steps = &sequence.steps;
                first_symbol(steps)
                    .is_some_and(|position| is_first || !self.must_unfold(steps, position))
                    && group.iter().all(|other| self.can_share_first(steps, &other.steps))
            };
            if !group.iter().all(can_share) {
                return common;
            }
            let firsts = group
                .iter_mut()
                .filter_map(|sequence| self.original.take_first(&mut sequence.steps));
            common.extend(firsts.max_by_key(|symbol| self.original.keeps_spans(symbol)));
            is_first = false;
        }
    }

    /// The rule that decides among `productions`. If it is new, it is queued to be factored.
    fn decision(
        &mut self,
        inputs: Vec<Ty>,
        (productions, choices): Group,
        caller: NonterminalId,
        parent: Option<DecisionId>,
    ) -> Result<NonterminalId, GaveUp> {
        let key = (inputs, productions);
        if let Some(&rule) = self.known.get(&key) {
            return Ok(rule);
        }
        if self.known.len() == self.most_rules || key.0.len() > self.most_steps {
            return Err(GaveUp::OutOfBounds);
        }
        let (inputs, productions) = key.clone();
        let mut rest = self.host.part(Role::Rest, inputs, self.host.output.clone());
        rest.ways_out.lookahead = self.bnf.rules[caller].ways_out.lookahead;
        let rule = self.bnf.rules.push(Nonterminal { productions, ..rest });
        self.known.insert(key, rule);
        self.queue.push(Pending { rule, choices, parent });
        Ok(rule)
    }
}

/// The last steps of an operator's production, which call its loop again. They are kept out of the
/// factored rest, since only the loop itself knows the minimum level.
fn loop_steps(production: &Production) -> &[Step] {
    let last_build = production.steps.iter().rposition(|step| matches!(step, Step::Reduce(_)));
    match (production.level, last_build) {
        (Some(_), Some(position)) => &production.steps[position + 1..],
        _ => &[],
    }
}
