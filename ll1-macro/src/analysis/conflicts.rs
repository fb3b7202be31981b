//! Finds the cells of the table that hold two productions, and what resolves each.

use std::collections::HashSet;

use super::{LeftCorners, LeftEdge, Sets, TerminalSet};
use crate::bnf::{Bnf, NonterminalId, ProductionRef, Role};
use crate::source::Loc;

pub struct Conflict {
    pub kind: ConflictKind,
    /// For FIRST/FOLLOW, the one that goes on and then the empty one.
    pub productions: [ProductionRef; 2],
    pub tokens: TerminalSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    FirstFirst,
    BothEmpty,
    FirstFollow,
}

#[derive(Default)]
pub struct Verdict {
    /// One way round each knot of left recursion.
    pub cycles: Vec<Vec<LeftEdge>>,
    /// The lists that can go round without reading a token.
    pub empty_loops: Vec<NonterminalId>,
    /// Those that nothing resolves.
    pub conflicts: Vec<Conflict>,
    /// The rules that need trial parses.
    pub backtracking: HashSet<NonterminalId>,
    /// The attributes that resolve something.
    pub needed: HashSet<Loc>,
}

impl Conflict {
    pub fn rule(&self) -> NonterminalId {
        self.productions[0].rule
    }
}

impl Verdict {
    /// One cause gives one finding: the conflicts that a cycle brings with it are left out.
    pub fn of(bnf: &Bnf, sets: &Sets) -> Self {
        let mut verdict = Self::default();
        let corners = LeftCorners::of(bnf, sets);
        let mut recursive = HashSet::new();
        for members in corners.components.cycles() {
            recursive.extend(members.iter().map(|&rule| bnf.rules[rule].owner));
            match bnf.rules[members[0]].role {
                Role::MoreItems | Role::AfterSeparator => verdict.empty_loops.push(members[0]),
                _ => verdict.cycles.push(corners.cycle(members[0])),
            }
        }
        verdict.cycles.sort_by_key(|cycle| cycle[0].from);
        let decisions = bnf
            .rules
            .iter()
            .filter(|(_, rule)| rule.productions.len() > 1 && !recursive.contains(&rule.owner));
        for (id, rule) in decisions {
            for conflict in conflicts_in(bnf, sets, id) {
                match (conflict.kind, rule.ways_out.greedy, rule.ways_out.backtrack) {
                    (ConflictKind::FirstFollow, Some(greedy), _) => {
                        _ = verdict.needed.insert(greedy)
                    }
                    (_, _, Some(backtrack)) => {
                        verdict.needed.insert(backtrack);
                        verdict.backtracking.insert(id);
                    }
                    (ConflictKind::FirstFollow, ..) if verdict.is_in_empty_loop(&corners, id) => {}
                    _ => verdict.conflicts.push(conflict),
                }
            }
        }
        verdict
    }

    pub fn is_clean(&self) -> bool {
        self.cycles.is_empty() && self.empty_loops.is_empty() && self.conflicts.is_empty()
    }

    /// An item that can be empty and repeats follows itself, and so do its leading rules.
    fn is_in_empty_loop(&self, corners: &LeftCorners, rule: NonterminalId) -> bool {
        !self.empty_loops.is_empty() && corners.reachable(&self.empty_loops)[rule]
    }
}

/// Each pair at most once. A production is paired only with the first that has each of its tokens.
fn conflicts_in(bnf: &Bnf, sets: &Sets, rule: NonterminalId) -> Vec<Conflict> {
    let firsts: Vec<TerminalSet> =
        bnf.productions_of(rule).map(|(_, p)| sets.first_of(&p.steps)).collect();
    let mut empties = bnf
        .productions_of(rule)
        .filter(|(_, p)| sets.all_nullable(&p.steps))
        .map(|(at, _)| at.index);
    let mut conflicts = Vec::new();
    let mut pairs = HashSet::new();
    let mut add = |kind, a: usize, b: usize, tokens: TerminalSet| {
        if !tokens.is_empty() && pairs.insert((a.min(b), a.max(b))) {
            let productions = [a, b].map(|index| ProductionRef { rule, index });
            conflicts.push(Conflict { kind, productions, tokens });
        }
    };
    let mut taken = TerminalSet::default();
    for (later, first) in firsts.iter().enumerate() {
        let mut contested = first.shared(&taken);
        for (earlier, other) in firsts.iter().enumerate().take(later) {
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
    if let Some(empty) = empties.next() {
        let follow = &sets.follow[rule];
        empties.for_each(|other| add(ConflictKind::BothEmpty, empty, other, follow.clone()));
        for (other, first) in firsts.iter().enumerate().filter(|(other, _)| *other != empty) {
            add(ConflictKind::FirstFollow, other, empty, first.shared(follow));
        }
    }
    conflicts
}
