//! Makes each rule's decision, and finds what stands in the way of one.

use std::collections::{HashMap, HashSet};

use super::brackets::Balance;
use super::conflict::{Conflict, ConflictKind};
use super::decision::Arms;
use super::lookahead::{self, Tree};
use super::row::Row;
use super::soft::Soft;
use super::stacks::{Halt, Stacks};
use super::{Decision, LeftCorners, Sets};
use crate::bnf::{Bnf, NonterminalId, Role, Site};
use crate::grammar::Grammar;
use crate::index::IdVec;
use crate::source::Loc;
use crate::syntax::ast::WaysOut;

#[derive(Default)]
pub struct Verdict {
    /// One way round each knot of left recursion.
    pub cycles: Vec<Vec<Site>>,
    /// The lists that can go round without reading a token.
    pub empty_loops: Vec<NonterminalId>,
    /// Those that nothing resolves.
    pub conflicts: Vec<Conflict>,
    /// The rules whose lookahead could not be worked out, and why.
    pub halted: Vec<(NonterminalId, Halt)>,
    /// The rules whose conflicts are not known: those, and the parts of a left-recursive rule.
    pub unjudged: Vec<NonterminalId>,
    /// The rules that need trial parses.
    pub backtracking: HashSet<NonterminalId>,
    /// The rules whose lookahead reads soft keywords in a way that depends on the callers.
    pub asking_callers: HashSet<NonterminalId>,
    /// The conflicts that `#[greedy]` resolves.
    pub greedy: Vec<Conflict>,
    /// The attributes that resolve something.
    pub needed: HashSet<Loc>,
    /// For each `#[lookahead]`, the most tokens that a decision under it reads.
    pub tokens_read: HashMap<Loc, u8>,
    /// The `#[lookahead]` attributes under which a decision looks past a bracket group.
    pub passing_groups: HashSet<Loc>,
}

/// One cause gives one finding: the conflicts that a cycle brings with it are left out.
pub fn judge(
    grammar: &Grammar,
    bnf: &Bnf,
    sets: &Sets,
) -> (Verdict, IdVec<NonterminalId, Decision>) {
    let mut verdict = Verdict::default();
    let corners = LeftCorners::of(bnf, sets);
    let mut recursive = HashSet::new();
    for members in corners.components.cycles() {
        recursive.extend(members.iter().map(|&rule| bnf.rules[rule].owner));
        match bnf.rules[members[0]].role {
            Role::MoreItems | Role::AfterSeparator => verdict.empty_loops.push(members[0]),
            _ => verdict.cycles.push(corners.cycle(members[0])),
        }
    }
    verdict.cycles.sort_by_key(|cycle| cycle[0]);
    // An item that can be empty and repeats follows itself, and so do its leading rules.
    let in_empty_loop = corners.reachable(&verdict.empty_loops);

    let softs = Soft::all(grammar, bnf, sets);
    let has_brackets = bnf.rules.values().any(|rule| rule.ways_out.brackets());
    let balances = if has_brackets { Balance::all(grammar, bnf) } else { Vec::new() };
    let mut stacks = Stacks::new(bnf, &corners);
    let mut decisions = IdVec::default();
    for (id, rule) in bnf.rules.iter() {
        if rule.productions.len() < 2 {
            let is_dead = rule.productions.is_empty();
            decisions.push(if is_dead { Decision::Fail } else { Decision::Take(0) });
            continue;
        }
        let (row, is_judged) = (Row::of(bnf, sets, id), !recursive.contains(&rule.owner));
        let conflicts = if is_judged { row.conflicts() } else { Vec::new() };
        let has_doubts = || !conflicts.is_empty() || softs.iter().any(|it| row.reads_both_ways(it));
        let mut arms = None;
        match rule.ways_out.lookahead.filter(|_| is_judged && has_doubts()) {
            None => verdict.resolve(conflicts, rule.ways_out, in_empty_loop[id]),
            Some(_) => match lookahead::tree(&mut stacks, &softs, &balances, &row.leaves, id) {
                Ok(tree) => arms = Some(verdict.accept(tree, id, rule.ways_out)),
                Err(halt) => verdict.halted.push((id, halt)),
            },
        }
        let is_halted = verdict.halted.last().is_some_and(|&(last, _)| last == id);
        verdict.unjudged.extend((is_halted || !is_judged).then_some(id));
        let arms = arms.unwrap_or_else(|| row.arms(&softs, verdict.backtracking.contains(&id)));
        decisions.push(row.root(arms));
    }
    (verdict, decisions)
}

impl Verdict {
    pub fn is_clean(&self) -> bool {
        self.cycles.is_empty()
            && self.empty_loops.is_empty()
            && self.conflicts.is_empty()
            && self.halted.is_empty()
    }

    fn resolve(&mut self, conflicts: Vec<Conflict>, ways_out: WaysOut, is_in_empty_loop: bool) {
        for conflict in conflicts {
            match (conflict.kind, ways_out.greedy, ways_out.backtrack) {
                (ConflictKind::FirstFollow, Some(greedy), _) => {
                    self.needed.insert(greedy);
                    self.greedy.push(conflict);
                }
                (_, _, Some(backtrack)) => {
                    self.needed.insert(backtrack);
                    self.backtracking.insert(conflict.rule());
                }
                (ConflictKind::FirstFollow, ..) if is_in_empty_loop => {}
                _ => self.conflicts.push(conflict),
            }
        }
    }

    fn accept(&mut self, tree: Tree, rule: NonterminalId, ways_out: WaysOut) -> Arms {
        if let Some(lookahead) = ways_out.lookahead {
            let read = self.tokens_read.entry(lookahead.loc).or_default();
            *read = tree.depth.max(*read);
            self.needed.extend((tree.depth > 1).then_some(lookahead.loc));
            self.passing_groups.extend(tree.has_groups.then_some(lookahead.loc));
        }
        self.needed.extend(ways_out.greedy.filter(|_| !tree.greedy.is_empty()));
        self.needed.extend(ways_out.backtrack.filter(|_| tree.has_trials));
        self.backtracking.extend(tree.has_trials.then_some(rule));
        let asks_callers = tree.depth > 1 && tree.reads_follow && tree.reads_soft_keyword;
        self.asking_callers.extend(asks_callers.then_some(rule));
        self.greedy.extend(tree.greedy);
        self.conflicts.extend(tree.conflicts);
        tree.arms
    }
}
