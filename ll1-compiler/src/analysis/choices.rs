//! What the generated functions and the tables both derive from the decisions.

use super::{Decision, TerminalSet};
use crate::analysed::Analysed;
use crate::bnf::{NonterminalId, Step};
use crate::graph;
use crate::index::IdVec;
use crate::table::Table;

/// The next tokens that select one production, and its level if the call must allow that.
#[derive(Clone, Default)]
pub struct Selector {
    pub tokens: TerminalSet,
    pub level: Option<u32>,
}

fn branches(decision: &Decision) -> Vec<&Decision> {
    match decision {
        Decision::ByToken { arms, otherwise, .. } => {
            arms.iter().map(|(_, arm)| arm).chain([&**otherwise]).collect()
        }
        Decision::ByLevel { then, otherwise, .. }
        | Decision::ByFollower { then, otherwise, .. } => {
            vec![then, otherwise]
        }
        Decision::Take(_) | Decision::Fail | Decision::ByTrial(_) => Vec::new(),
    }
}

/// Whether any part of a decision below its root passes the test.
pub fn needs(decision: &Decision, test: fn(&Decision) -> bool) -> bool {
    branches(decision).into_iter().any(|branch| test(branch) || needs(branch, test))
}

/// One for each of `count` productions, if the next token and a level are all that the decision needs.
pub fn selectors(decision: &Decision, count: usize) -> Option<Vec<Selector>> {
    let mut selectors = vec![Selector::default(); count];
    let Decision::ByToken { arms, otherwise: default, .. } = decision else {
        return Some(selectors);
    };
    for (tokens, arm) in arms {
        let (taken, level) = match arm {
            Decision::ByLevel { level, then, otherwise } if otherwise == default => {
                (&**then, Some(*level))
            }
            arm => (arm, None),
        };
        let &Decision::Take(index) = taken else { return None };
        selectors[index].tokens.add(tokens);
        selectors[index].level = level;
    }
    Some(selectors)
}

/// `Fail` where the next operator is a `nonassoc` one of this level, and else `Take(0)`.
pub fn chain_check(table: &Table, operators: NonterminalId, level: u32) -> Decision {
    let chains = |index: usize| {
        let production = &table.bnf.rules[operators].productions[index];
        production.level == Some(level)
            && production.steps.iter().any(|step| matches!(step, Step::Unchained(..)))
    };
    refusal(&table.decisions[operators], level, &chains)
}

fn refusal(decision: &Decision, min: u32, refuses: &dyn Fn(usize) -> bool) -> Decision {
    let map = |decision| refusal(decision, min, refuses);
    match decision {
        Decision::Take(index) if refuses(*index) => Decision::Fail,
        Decision::ByTrial(indices) if indices.iter().any(|&index| refuses(index)) => Decision::Fail,
        Decision::Take(_) | Decision::ByTrial(_) | Decision::Fail => Decision::Take(0),
        Decision::ByLevel { level, then, otherwise } => {
            map(if min <= *level { then } else { otherwise })
        }
        Decision::ByFollower { keyword, then, otherwise } => match (map(then), map(otherwise)) {
            (then, otherwise) if then == otherwise => then,
            (then, otherwise) => {
                let (then, otherwise) = (then.into(), otherwise.into());
                Decision::ByFollower { keyword: *keyword, then, otherwise }
            }
        },
        Decision::ByToken { arms, otherwise, in_play } => {
            let otherwise = map(otherwise);
            let arms = arms.iter().map(|(tokens, arm)| (tokens.clone(), map(arm)));
            let arms: Vec<_> = arms.filter(|(_, arm)| *arm != otherwise).collect();
            match arms.is_empty() {
                true => otherwise,
                false => {
                    let (otherwise, in_play) = (otherwise.into(), in_play.clone());
                    Decision::ByToken { arms, otherwise, in_play }
                }
            }
        }
    }
}

/// The rules that may ask what comes after them, themselves or in a call that they can end with.
/// Where the lexer goes by context, every token asks.
pub fn asking_rules(analysed: &Analysed) -> IdVec<NonterminalId, bool> {
    let table = &analysed.table;
    if analysed.lexer.rivals.is_some() {
        return table.decisions.map(|_| true);
    }
    let is_by_follower = |decision: &Decision| matches!(decision, Decision::ByFollower { .. });
    let asks = table.decisions.map(|decision| needs(decision, is_by_follower));
    let ends_with = table.bnf.rules.map(|rule| {
        let mut callees = Vec::new();
        for production in &rule.productions {
            for step in production.steps.iter().rev() {
                callees.extend(step.as_call().map(|call| call.rule));
                if step.symbol().is_some_and(|symbol| !table.sets.is_nullable(symbol)) {
                    break;
                }
            }
        }
        callees
    });
    graph::gather(&ends_with, asks, |total, more| *total |= more)
}
