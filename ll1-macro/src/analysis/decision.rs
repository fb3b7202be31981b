//! How each rule picks its production, as data. The generated code, the engine and the explainer
//! all read this, and none of them works it out again.

use super::{Sets, TerminalSet, Verdict};
use crate::bnf::{Bnf, NonterminalId, Symbol};
use crate::grammar::{Grammar, TerminalId};
use crate::graph;
use crate::index::IdVec;

/// A rule with one production has `Take(0)`, one with none `Fail`, and any other a `ByToken` whose
/// `otherwise` is the production that can be empty, or `Fail`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    /// The production with this index.
    Take(usize),
    /// No production fits. Never below the root.
    Fail,
    /// The outermost on a path looks at the next token, one inside it at the token after that.
    ByToken {
        /// Disjoint and not empty. A soft keyword is listed where it is read as a name, too.
        arms: Vec<(TerminalSet, Decision)>,
        otherwise: Box<Decision>,
        /// Every terminal that some production still in play can take here.
        in_play: TerminalSet,
    },
    /// `then` if the call's minimum level is at most `level`.
    ByLevel { level: u32, then: Box<Decision>, otherwise: Box<Decision> },
    /// `then` if this soft keyword can come right after the rule, on the real stack. Only right
    /// under the root.
    ByFollower { keyword: TerminalId, then: Box<Decision>, otherwise: Box<Decision> },
    /// Tries two or more productions in this order. The `ByLevel`s above it have settled levels.
    ByTrial(Vec<usize>),
}

pub fn decide(
    grammar: &Grammar,
    bnf: &Bnf,
    sets: &Sets,
    verdict: &Verdict,
) -> IdVec<NonterminalId, Decision> {
    let softs: Vec<Soft> = grammar
        .terminals
        .iter()
        .filter_map(|(keyword, terminal)| {
            Some(Soft { keyword, name: terminal.soft_as?, may_lack: may_lack(bnf, sets, keyword) })
        })
        .collect();
    let decide = |rule| match bnf.rules[rule].productions.len() {
        0 => Decision::Fail,
        1 => Decision::Take(0),
        _ => Row::of(bnf, sets, rule, verdict.backtracking.contains(&rule)).decision(&softs),
    };
    bnf.rules.ids().map(decide).collect()
}

struct Soft {
    keyword: TerminalId,
    name: TerminalId,
    /// Whether a rule has a use after which the keyword cannot come.
    may_lack: IdVec<NonterminalId, bool>,
}

/// One rule's row of the LL(1) table.
struct Row {
    rule: NonterminalId,
    firsts: Vec<TerminalSet>,
    levels: Vec<Option<u32>>,
    empties: Vec<usize>,
    follow: TerminalSet,
    backtracks: bool,
}

impl Row {
    fn of(bnf: &Bnf, sets: &Sets, rule: NonterminalId, backtracks: bool) -> Self {
        let productions = &bnf.rules[rule].productions;
        let is_empty = |&index: &usize| sets.all_nullable(&productions[index].steps);
        Self {
            rule,
            firsts: productions.iter().map(|it| sets.first_of(&it.steps)).collect(),
            levels: productions.iter().map(|it| it.level).collect(),
            empties: (0..productions.len()).filter(is_empty).collect(),
            follow: sets.whole_follow(bnf, rule),
            backtracks,
        }
    }

    fn decision(mut self, softs: &[Soft]) -> Decision {
        let (mut first, mut contested) = (TerminalSet::default(), TerminalSet::default());
        for own in &self.firsts {
            contested.add(&own.shared(&first));
            first.add(own);
        }
        let mut in_play = first.clone();
        if !self.empties.is_empty() {
            in_play.add(&self.follow);
        }
        let strict_follow = self.follow.clone();
        if self.backtracks && !self.empties.is_empty() {
            let passing = softs.iter().filter(|soft| strict_follow.contains(soft.name));
            passing.for_each(|soft| self.follow.insert(soft.keyword));
            contested.add(&self.follow);
        }
        let as_names: Vec<&Soft> = softs
            .iter()
            .filter(|it| first.contains(it.name) && !first.contains(it.keyword))
            .collect();
        let as_name_set = as_names.iter().map(|soft| soft.keyword).collect();

        let mut arms = Vec::new();
        for (index, own) in self.firsts.iter().enumerate() {
            arms.push((own.without(&contested), self.settle(&[index])));
        }
        for token in contested.without(&as_name_set).iter() {
            add_arm(&mut arms, token, self.cell(token));
        }
        for &Soft { keyword, name, ref may_lack } in as_names {
            let decision = if self.empties.is_empty() || !strict_follow.contains(keyword) {
                self.cell(name)
            } else if may_lack[self.rule] {
                let (then, otherwise) = (self.cell(keyword).into(), self.cell(name).into());
                Decision::ByFollower { keyword, then, otherwise }
            } else {
                self.cell(keyword)
            };
            add_arm(&mut arms, keyword, decision);
        }
        let otherwise = self.settle(&[]);
        arms.retain(|(tokens, decision)| !tokens.is_empty() && *decision != otherwise);
        Decision::ByToken { arms, otherwise: otherwise.into(), in_play }
    }

    fn cell(&self, token: TerminalId) -> Decision {
        let may_stop = self.backtracks && self.follow.contains(token);
        let fits = |index: &usize| {
            self.firsts[*index].contains(token) || may_stop && self.empties.contains(index)
        };
        self.settle(&(0..self.firsts.len()).filter(fits).collect::<Vec<_>>())
    }

    /// Chooses among productions that the tokens do not part: by level, then by trial or by order.
    fn settle(&self, candidates: &[usize]) -> Decision {
        let then = match *candidates {
            [] => return self.empties.first().map_or(Decision::Fail, |&it| Decision::Take(it)),
            [_, _, ..] if self.backtracks => Decision::ByTrial(candidates.to_vec()),
            [first, ..] => Decision::Take(first),
        };
        let Some(level) = candidates.iter().filter_map(|&index| self.levels[index]).min() else {
            return then;
        };
        let mut tighter = candidates.to_vec();
        tighter.retain(|&index| self.levels[index] != Some(level));
        Decision::ByLevel { level, then: then.into(), otherwise: self.settle(&tighter).into() }
    }
}

fn add_arm(arms: &mut Vec<(TerminalSet, Decision)>, token: TerminalId, decision: Decision) {
    match arms.iter_mut().find(|(_, other)| *other == decision) {
        Some((tokens, _)) => tokens.insert(token),
        None => arms.push(([token].into_iter().collect(), decision)),
    }
}

pub(super) fn may_lack(bnf: &Bnf, sets: &Sets, keyword: TerminalId) -> IdVec<NonterminalId, bool> {
    let mut lacks = bnf.rules.map(|_| false);
    let mut ends = bnf.rules.map(|_| Vec::new());
    bnf.starts.iter().for_each(|&start| lacks[start] = true);
    for (at, production) in bnf.productions() {
        for (position, step) in production.steps.iter().enumerate() {
            let Some(Symbol::Rule(rule)) = step.symbol() else { continue };
            let rest = &production.steps[position + 1..];
            if !sets.leading(rest).any(|(_, symbol)| sets.can_start(symbol, keyword)) {
                lacks[rule] |= !sets.all_nullable(rest);
                ends[rule].push(at.rule);
            }
        }
    }
    graph::gather(&ends, lacks, |total, more| *total |= more)
}
