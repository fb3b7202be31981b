//! What the generated functions and the tables both derive from the decisions.

use ll1_grammar::{Group, Level};

use super::Table;
use crate::analysis::{Decision, TerminalSet};
use crate::bnf::{NonterminalId, Step, symbols};
use crate::graph;
use crate::index::IdVec;

/// The next tokens that select one production, and its level if the call must allow that.
#[derive(Clone, Default)]
pub struct Selector {
    pub tokens: TerminalSet,
    pub level: Option<u32>,
}

/// One for each of `count` productions, if the next token and a level are all that the decision needs.
pub fn selectors(decision: &Decision, count: usize) -> Option<Vec<Selector>> {
    let mut selectors = vec![Selector::default(); count];
    let Decision::ByToken(fork) = decision else { return Some(selectors) };
    for (tokens, arm) in fork.arms() {
        let (taken, level) = match arm {
            Decision::ByLevel { level, then, otherwise } if **otherwise == *fork.otherwise() => {
                (&**then, Some(level.0))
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
            map(if Level(min) <= *level { then } else { otherwise })
        }
        Decision::ByFollower { keyword, then, otherwise } => match (map(then), map(otherwise)) {
            (then, otherwise) if then == otherwise => then,
            (then, otherwise) => {
                let (then, otherwise) = (then.into(), otherwise.into());
                Decision::ByFollower { keyword: *keyword, then, otherwise }
            }
        },
        Decision::ByGroups(tree) => match map(tree) {
            leaf @ (Decision::Take(_) | Decision::Fail) => leaf,
            tree => Decision::ByGroups(tree.into()),
        },
        Decision::PastGroup(group) => match map(&group.then) {
            leaf @ (Decision::Take(_) | Decision::Fail) => leaf,
            then => {
                let (brackets, unclosed) = (group.brackets.clone(), map(&group.unclosed));
                Decision::PastGroup(Group { brackets, then, unclosed }.into())
            }
        },
        Decision::ByToken(fork) => {
            let otherwise = map(fork.otherwise());
            let arms = fork.arms().iter().map(|(tokens, arm)| (tokens.clone(), map(arm)));
            let arms: Vec<_> = arms.filter(|(_, arm)| *arm != otherwise).collect();
            if arms.is_empty() {
                otherwise
            } else {
                Decision::by_token(arms, otherwise, fork.gap())
            }
        }
    }
}

/// The rules whose callers must note what comes after the call, because a decision about a soft
/// keyword may look there, in the rule itself or near the end of something that it calls.
pub fn asking_rules(table: &Table) -> IdVec<NonterminalId, bool> {
    let Table { bnf, decisions, verdict, sets, .. } = table;
    let is_by_follower = |decision: &Decision| matches!(decision, Decision::ByFollower { .. });
    let decides =
        |rule| verdict.asking_callers.contains(&rule) || decisions[rule].any(&is_by_follower);
    let has_such_decision = bnf.rules.ids().any(decides);
    let asks = bnf.rules.iter().map(|(id, rule)| {
        let mut steps = rule.productions.iter().flat_map(|production| &production.steps);
        // A trial can meet such a decision, and so can the check after a `nonassoc` operator.
        decides(id)
            || has_such_decision && decisions[id].has_trials()
            || steps
                .any(|step| matches!(*step, Step::Unchained(operators, _) if decides(operators)))
    });
    let tokens_read = verdict.asking_callers.iter().map(|&rule| bnf.rules[rule].ways_out.tokens());
    let reach = usize::from(tokens_read.max().unwrap_or(1));
    let called_near_end = bnf.rules.map(|rule| {
        let mut callees = Vec::new();
        for production in &rule.productions {
            let mut tokens_after = 0;
            for step in production.steps.iter().rev() {
                callees
                    .extend(step.as_call().filter(|_| tokens_after < reach).map(|call| call.rule));
                let own = sets.shortest.len(symbols(std::slice::from_ref(step)));
                tokens_after = own.saturating_add(tokens_after);
            }
        }
        callees
    });
    graph::gather(&called_near_end, asks.collect(), |total, more| *total |= more)
}
