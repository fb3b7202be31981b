//! Finds the uses of a rule that end one of its own operators, and that its levels do not bind.
//!
//! In `#[left(2)] E "+" E` the last `E` is an operand, and takes only tighter operators. In
//! `#[postfix(2)] E ".." E?` it stands inside the `?`, so it is an ordinary use and takes all operators.

use super::Sets;
use crate::bnf::{Bnf, Bound, Min, NonterminalId, Role, Step};

/// Each such use in this loop of operators, with the bound that would make it act as an operand.
pub fn loose_operands(bnf: &Bnf, sets: &Sets, operators: NonterminalId) -> Vec<Bound> {
    let (rule, mut found) = (bnf.owner(operators), Vec::new());
    for production in &bnf.rules[operators].productions {
        let Some(level) = production.level.and_then(|it| u16::try_from(it + 1).ok()) else {
            continue;
        };
        let own = production.steps.split_last().map_or(&[][..], |(_repeat, own)| own);
        let (mut pending, mut seen): (Vec<&[Step]>, _) = (vec![own], Vec::new());
        while let Some(steps) = pending.pop() {
            let last = (0..steps.len()).filter(|&at| sets.all_nullable(&steps[at + 1..]));
            for call in last.filter_map(|at| steps[at].as_call()).filter(|it| it.min == Min::Any) {
                let callee = &bnf.rules[call.rule];
                if call.rule == rule.into() {
                    let bound = Bound { loc: call.loc, rule, level, is_grouped: false };
                    found.extend(Some(bound).filter(|it| !found.contains(it)));
                } else if callee.role != Role::Named && !seen.contains(&call.rule) {
                    seen.push(call.rule);
                    pending.extend(callee.productions.iter().map(|it| &it.steps[..]));
                }
            }
        }
    }
    found
}
