//! One rule's row of the LL(1) table: its conflicts, and its decision by one token.

use std::collections::HashSet;

use ll1_grammar::Gap;

use super::conflict::{Conflict, ConflictKind};
use super::decision::{Arms, Leaves, add_arm};
use super::soft::Soft;
use super::{Decision, Sets, TerminalSet};
use crate::bnf::{Bnf, NonterminalId, ProductionRef};
use crate::grammar::TerminalId;

pub struct Row<'a> {
    rule: NonterminalId,
    sets: &'a Sets,
    firsts: Vec<TerminalSet>,
    /// FOLLOW with the operators, if the rule can be empty.
    after: TerminalSet,
    pub leaves: Leaves,
}

impl<'a> Row<'a> {
    pub fn of(bnf: &Bnf, sets: &'a Sets, rule: NonterminalId) -> Self {
        let firsts: Vec<_> =
            bnf.productions_of(rule).map(|(_, it)| sets.first_of(&it.steps)).collect();
        let after = sets.shortest.is_nullable(rule).then(|| sets.whole_follow(bnf, rule));
        let leaves = Leaves::of(bnf, sets, rule);
        Self { rule, sets, firsts, after: after.unwrap_or_default(), leaves }
    }

    /// Each pair at most once. A production is paired only with the first that has each token.
    pub fn conflicts(&self) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        let mut pairs = HashSet::new();
        let mut add = |kind, a: usize, b: usize, tokens: TerminalSet| {
            if !tokens.is_empty() && pairs.insert((a.min(b), a.max(b))) {
                let productions = [a, b].map(|index| ProductionRef { rule: self.rule, index });
                conflicts.push(Conflict { kind, productions, tokens, overlap: None });
            }
        };
        let mut taken = TerminalSet::default();
        for (later, first) in self.firsts.iter().enumerate() {
            let mut contested = first.shared(&taken);
            for (earlier, other) in self.firsts.iter().enumerate().take(later) {
                if contested.is_empty() {
                    break;
                }
                if contested.overlaps(other) {
                    add(ConflictKind::FirstFirst, earlier, later, first.shared(other));
                    contested = contested.without(other);
                }
            }
            taken.add(first);
        }
        if let [empty, ref others @ ..] = self.leaves.empties[..] {
            let follow = &self.sets.follow[self.rule];
            others.iter().for_each(|&it| add(ConflictKind::BothEmpty, empty, it, follow.clone()));
            for (other, first) in self.firsts.iter().enumerate().filter(|(it, _)| *it != empty) {
                add(ConflictKind::FirstFollow, other, empty, first.shared(follow));
            }
        }
        conflicts
    }

    /// Whether the next token can be this keyword for one choice and a name for another.
    pub fn reads_both_ways(&self, soft: &Soft) -> bool {
        let starts = |token| self.sets.first[self.rule].contains(token);
        starts(soft.keyword) && (starts(soft.name) || self.after.contains(soft.name))
            || starts(soft.name) && self.after.contains(soft.keyword)
    }

    /// Where tokens clash and the rule does not backtrack, the first production that reads wins.
    pub fn arms(&self, softs: &[Soft], backtracks: bool) -> Arms {
        let (mut first, mut contested) = (TerminalSet::default(), TerminalSet::default());
        for own in &self.firsts {
            contested.add(&own.shared(&first));
            first.add(own);
        }
        let mut stops_on = TerminalSet::default();
        if backtracks {
            let passing = softs.iter().filter(|soft| self.after.contains(soft.name));
            stops_on = passing.map(|soft| soft.keyword).collect();
            stops_on.add(&self.after);
            contested.add(&stops_on);
        }
        let cell = |token: TerminalId| {
            let fitting = (0..self.firsts.len()).filter(|index| {
                self.firsts[*index].contains(token)
                    || stops_on.contains(token) && self.leaves.empties.contains(index)
            });
            let most = if backtracks { usize::MAX } else { 1 };
            self.leaves.among(&fitting.take(most).collect::<Vec<_>>())
        };
        let is_name = |soft: &&Soft| first.contains(soft.name) && !first.contains(soft.keyword);
        let as_names = softs.iter().filter(is_name).map(|soft| soft.keyword).collect();

        let alone = |(index, own): (usize, &TerminalSet)| {
            (own.without(&contested), self.leaves.among(&[index]))
        };
        let mut arms: Arms = self.firsts.iter().enumerate().map(alone).collect();
        for token in contested.without(&as_names).iter() {
            add_arm(&mut arms, &TerminalSet::of(token), cell(token));
        }
        for &Soft { keyword, name, ref may_lack } in softs.iter().filter(is_name) {
            let decision = if !self.after.contains(keyword) {
                cell(name)
            } else if may_lack[self.rule] {
                let (then, otherwise) = (cell(keyword).into(), cell(name).into());
                Decision::ByFollower { keyword, then, otherwise }
            } else {
                cell(keyword)
            };
            add_arm(&mut arms, &TerminalSet::of(keyword), decision);
        }
        arms
    }

    /// The root of the rule's decision.
    pub fn root(&self, mut arms: Arms) -> Decision {
        let otherwise = self.leaves.among(&[]);
        arms.retain(|(tokens, decision)| !tokens.is_empty() && *decision != otherwise);
        Decision::by_token(arms, otherwise, Gap::PLAIN)
    }
}
