//! The rows of the LL(1) table, as the generated `match`es use them.

use super::soft::may_lack;
use super::{Sets, TerminalSet, Verdict};
use crate::bnf::{Bnf, NonterminalId};
use crate::grammar::{Grammar, TerminalId};
use crate::index::IdVec;

pub struct Prediction {
    /// For each production, the lookaheads that select it without more ado.
    pub arms: Vec<TerminalSet>,
    /// The production that can be empty. It is taken on every other lookahead.
    pub empty: Option<usize>,
    /// The lookaheads on which the engine must decide. This must cover each case in which the
    /// runtime's `predict` gives several productions or looks at the stack.
    pub asks: TerminalSet,
}

pub fn predict(
    grammar: &Grammar,
    bnf: &Bnf,
    sets: &Sets,
    verdict: &Verdict,
) -> IdVec<NonterminalId, Prediction> {
    let softs: Vec<Soft> = grammar
        .terminals
        .iter()
        .filter_map(|(keyword, terminal)| {
            Some(Soft { keyword, name: terminal.soft_as?, may_lack: may_lack(bnf, sets, keyword) })
        })
        .collect();
    let row = |rule| {
        let steps = || bnf.productions_of(rule).map(|(_, production)| &production.steps[..]);
        let mut row = Prediction {
            arms: steps().map(|steps| sets.first_of(steps)).collect(),
            empty: steps().position(|steps| sets.all_nullable(steps)),
            asks: TerminalSet::default(),
        };
        if row.arms.len() < 2 {
            return row;
        }
        let mut follow = sets.whole_follow(bnf, rule);
        if verdict.backtracking.contains(&rule) {
            let passing = softs.iter().filter(|soft| follow.contains(soft.name));
            follow.add(&passing.map(|soft| soft.keyword).collect());
            let mut taken = TerminalSet::default();
            for (first, steps) in row.arms.iter().zip(steps()) {
                let mut selects = first.clone();
                if sets.all_nullable(steps) {
                    selects.add(&follow);
                }
                row.asks.add(&selects.shared(&taken));
                taken.add(&selects);
            }
        }
        softs.iter().for_each(|soft| soft.place(rule, &sets.first[rule], &follow, &mut row));
        row.arms = row.arms.iter().map(|arm| arm.without(&row.asks)).collect();
        row
    };
    bnf.rules.ids().map(row).collect()
}

struct Soft {
    keyword: TerminalId,
    name: TerminalId,
    /// Whether a rule has a use after which the keyword cannot come.
    may_lack: IdVec<NonterminalId, bool>,
}

impl Soft {
    /// Lets the keyword select what the name does, where it cannot come as itself.
    fn place(
        &self,
        rule: NonterminalId,
        first: &TerminalSet,
        follow: &TerminalSet,
        row: &mut Prediction,
    ) {
        if first.contains(self.keyword) || !first.contains(self.name) {
            return;
        }
        let may_follow = row.empty.is_some() && follow.contains(self.keyword);
        if row.asks.contains(self.name) || may_follow && self.may_lack[rule] {
            row.asks.insert(self.keyword);
        } else if !may_follow {
            let arms = row.arms.iter_mut().filter(|arm| arm.contains(self.name));
            arms.for_each(|arm| arm.insert(self.keyword));
        }
    }
}
