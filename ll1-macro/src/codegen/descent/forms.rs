//! Decides what each rule becomes: a function, a part of its caller, or a state of a machine.

use crate::analysis::Flow;
use crate::bnf::{Bnf, NonterminalId, Role, symbols};
use crate::index::IdVec;

/// A decision with more symbols than this gives each alternative a frame of its own.
const MOST_SYMBOLS_IN_A_FRAME: usize = 14;

/// Helpers are written inside their callers, but no deeper than this.
const DEEPEST_INLINING: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Unused,
    Function,
    /// An expression at its one call.
    Inline,
    /// A part of the loop that jumps to it, from one place.
    Merged,
    /// A state of a machine.
    State,
}

pub struct Forms {
    forms: IdVec<NonterminalId, Form>,
    large: IdVec<NonterminalId, bool>,
    /// The states of each cycle of tail calls that cannot be a plain loop.
    pub machines: Vec<Vec<NonterminalId>>,
}

impl Forms {
    pub fn of(bnf: &Bnf, flow: &Flow, recovers: impl Fn(NonterminalId) -> bool) -> Self {
        let hosts = hosts(bnf, flow);
        let mut weights = bnf.rules.map(|_| 0);
        let mut forms = bnf.rules.map(|_| Form::Unused);
        for (id, rule) in bnf.rules.iter().filter(|(_, rule)| !rule.productions.is_empty()) {
            let own: usize =
                rule.productions.iter().map(|production| symbols(&production.steps).count()).sum();
            std::iter::successors(Some(id), |&part| hosts[part])
                .for_each(|whole| weights[whole] += own);
            forms[id] = match hosts[id] {
                None => Form::Function,
                Some(_) if flow.calls[id] == 0 => Form::Merged,
                Some(_) => Form::Inline,
            };
        }
        let large = weights.map(|&weight| weight > MOST_SYMBOLS_IN_A_FRAME);
        let mut machines = Vec::new();
        for members in flow.tails.cycles() {
            let entries: Vec<_> =
                members.iter().copied().filter(|&rule| forms[rule] != Form::Merged).collect();
            let is_loop = match entries[..] {
                [only] => {
                    !recovers(only)
                        && (!large[only] || members.len() == 1 && keeps_nothing(bnf, flow, members))
                }
                _ => false,
            };
            if !is_loop {
                entries.iter().for_each(|&rule| forms[rule] = Form::State);
                machines.push(entries);
            }
        }
        Self { forms, large, machines }
    }

    pub fn of_rule(&self, rule: NonterminalId) -> Form {
        self.forms[rule]
    }

    pub fn is_large(&self, rule: NonterminalId) -> bool {
        self.large[rule]
    }
}

/// Whether each jump among these rules is the very last step, so that nothing waits for it.
pub fn keeps_nothing(bnf: &Bnf, flow: &Flow, members: &[NonterminalId]) -> bool {
    let mut productions = members.iter().flat_map(|&rule| bnf.productions_of(rule));
    productions.all(|(at, production)| {
        flow.jump(at.rule, production).is_none_or(|jump| jump + 1 == production.steps.len())
    })
}

/// For each helper that is reached from one place only, the rule that it is written inside.
fn hosts(bnf: &Bnf, flow: &Flow) -> IdVec<NonterminalId, Option<NonterminalId>> {
    let mut hosts = bnf.rules.map(|_| None);
    for (at, production) in bnf.productions() {
        let jump = flow.jump(at.rule, production);
        for (position, step) in production.steps.iter().enumerate() {
            let Some(rule) = step.as_call().map(|call| call.rule) else { continue };
            let is_only_way_in = match jump == Some(position) {
                true => flow.calls[rule] == 0 && flow.jumps[rule] == 1,
                false => flow.calls[rule] == 1,
            };
            if is_only_way_in && bnf.rules[rule].role != Role::Named && rule != at.rule {
                hosts[rule] = Some(at.rule);
            }
        }
    }
    for rule in bnf.rules.ids() {
        if std::iter::successors(hosts[rule], |&host| hosts[host]).nth(DEEPEST_INLINING).is_some() {
            hosts[rule] = None;
        }
    }
    hosts
}
