//! Keeps factoring out of the bracket groups that `#[lookahead(k, brackets)]` is to look past.
//!
//! Factoring `"(" A ")" "=>" | "(" B ")"` reads the `(` first, and moves the choice into the group.
//! Where that settles it, nothing is cheaper. Where it does not, lookahead can no longer see an opener
//! to count from. So a rule that is left with such a conflict is factored again, up to its openers.

use std::collections::HashSet;

use super::sequences::first_symbol;
use crate::analysis::{TerminalSet, Verdict, bracket_pairs};
use crate::bnf::{Bnf, Role, Step};
use crate::grammar::{Grammar, RuleId};

/// The default holds back no rule.
#[derive(Default)]
pub struct WholeGroups {
    rules: HashSet<RuleId>,
    openers: TerminalSet,
}

impl WholeGroups {
    /// For the rules with `brackets` in which factoring has left a conflict, if there are any.
    pub fn needed(grammar: &Grammar, bnf: &Bnf, verdict: &Verdict) -> Option<Self> {
        let unsettled = verdict.conflicts.iter().map(|it| it.rule());
        let unsettled =
            unsettled.chain(verdict.halted.iter().map(|it| it.0)).map(|it| &bnf.rules[it]);
        let factored = unsettled.filter(|rule| rule.role == Role::Rest && rule.ways_out.brackets());
        let rules: HashSet<_> = factored.map(|rule| rule.owner).collect();
        (!rules.is_empty()).then(|| {
            let mut openers = TerminalSet::default();
            bracket_pairs(grammar).iter().for_each(|pair| openers.add(&pair.openers));
            Self { rules, openers }
        })
    }

    /// The openers that the alternatives of a rule must not share.
    pub fn of_rule(&self, rule: RuleId) -> TerminalSet {
        if self.rules.contains(&rule) { self.openers.clone() } else { TerminalSet::default() }
    }
}

pub fn starts_with_one_of(steps: &[Step], tokens: &TerminalSet) -> bool {
    let first = first_symbol(steps).map(|position| &steps[position]);
    matches!(first, Some(Step::Token(token, _)) if tokens.contains(*token))
}
