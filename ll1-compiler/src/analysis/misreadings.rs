//! Finds input that a decision may lose because it takes a soft keyword for the keyword too soon.
//!
//! With `M -> "map" "<" N ">" | N N`, one token of lookahead gives `map` to the first production.
//! The search follows all productions past that point, breadth first, until the chosen one cannot
//! read on and another can. Here that is after `map N`.

use super::configs::{Config, branches};
use super::conflict::{Conflict, ConflictKind};
use super::row::Row;
use super::soft::Soft;
use super::stacks::{Halt, Stacks};
use super::{LeftCorners, Sets, TerminalSet};
use crate::bnf::{Bnf, NonterminalId, ProductionRef};
use crate::grammar::{Grammar, TerminalId};
use crate::syntax::ast::Lookahead;

/// How many inputs of each length are followed for one rule.
const MOST_RUNS: usize = 48;
/// The search reads a little further than any decision can, to notice a loop that loses input at
/// every k.
const MOST_TOKENS: u8 = *Lookahead::TOKENS.end() + 3;

pub struct Misreading {
    pub keyword: TerminalId,
    /// The input from the decision on. Its last token is the first that rules out the keyword.
    pub tokens: Vec<TerminalId>,
    /// The production that is taken, and then the one that the tokens need.
    pub conflict: Conflict,
}

/// Some input from the decision on, and the configurations in which the rule can have read it.
struct Run {
    tokens: Vec<TerminalId>,
    configs: Vec<Config>,
    choice: Option<Choice>,
}

/// What the decision takes once it has read all the tokens that it may.
#[derive(Clone, PartialEq)]
struct Choice {
    keyword: TerminalId,
    /// There are several if `#[greedy]` or `#[backtrack]` chooses among them.
    productions: Vec<usize>,
}

/// The misreadings of each rule, the shortest first. The search does not know the rule's caller, so
/// each is only a suspicion until a whole sentence confirms it.
pub fn misreadings(grammar: &Grammar, bnf: &Bnf, sets: &Sets) -> Vec<Misreading> {
    let (softs, mut found) = (Soft::all(grammar, bnf, sets), Vec::new());
    if softs.is_empty() {
        return found;
    }
    let corners = LeftCorners::of(bnf, sets);
    let mut stacks = Stacks::new(bnf, &corners);
    for (id, rule) in bnf.rules.iter().filter(|(_, rule)| rule.productions.len() > 1) {
        let row = Row::of(bnf, sets, id);
        let has_doubts = softs.iter().any(|soft| row.reads_both_ways(soft))
            || rule.ways_out.lookahead.is_some() && !row.conflicts().is_empty();
        if has_doubts && search(&mut stacks, &softs, id, &mut found).is_err() {
            break;
        }
    }
    found
}

fn search(
    stacks: &mut Stacks,
    softs: &[Soft],
    id: NonterminalId,
    found: &mut Vec<Misreading>,
) -> Result<(), Halt> {
    let reach = stacks.bnf.rules[id].ways_out.tokens();
    let mut runs = vec![Run { tokens: Vec::new(), configs: Config::all(stacks, id), choice: None }];
    for length in 1..=MOST_TOKENS {
        for run in std::mem::take(&mut runs) {
            let mut all = branches(stacks, softs, &run.configs, length == 1)?.0;
            // An example reads best with few keywords in it, so their branches are tried last.
            for soft in softs {
                if let Some(at) = all.iter().position(|branch| branch.0 == soft.keyword) {
                    let branch = all.remove(at);
                    all.push(branch);
                }
            }
            for (token, _, mut configs) in all {
                configs.sort();
                let tokens = [&run.tokens[..], &[token]].concat();
                let mut next = Run { tokens, configs, choice: run.choice.clone() };
                if length == reach {
                    next.choose();
                }
                if let Some(misreading) = next.misreading(id) {
                    found.push(misreading);
                } else if (length < reach || next.choice.is_some())
                    && runs.len() < MOST_RUNS
                    && next.can_diverge()
                    && !runs.iter().any(|it| it.configs == next.configs && it.choice == next.choice)
                {
                    runs.push(next);
                }
            }
        }
    }
    Ok(())
}

impl Run {
    /// Notes the decision's choice, if it depends on reading a soft keyword as the keyword.
    fn choose(&mut self) {
        let (best, mut productions) = (self.configs[0].rank, Vec::new());
        for config in &self.configs {
            if productions.contains(&config.production) {
                continue;
            }
            if config.rank > best {
                let from_end = (config.rank ^ best).ilog2() as usize;
                let keyword = self.tokens[self.tokens.len() - 1 - from_end];
                self.choice = Some(Choice { keyword, productions });
                return;
            }
            productions.push(config.production);
        }
    }

    fn misreading(&self, rule: NonterminalId) -> Option<Misreading> {
        let Choice { keyword, productions } = self.choice.as_ref()?;
        if self.configs.iter().any(|config| productions.contains(&config.production)) {
            return None;
        }
        let needed = self.configs[0];
        let conflict = Conflict {
            kind: match needed.is_empty {
                true => ConflictKind::FirstFollow,
                false => ConflictKind::FirstFirst,
            },
            productions: [productions[0], needed.production]
                .map(|index| ProductionRef { rule, index }),
            tokens: TerminalSet::of(self.tokens[0]),
            overlap: None,
        };
        Some(Misreading { keyword: *keyword, tokens: self.tokens.clone(), conflict })
    }

    /// Whether more tokens could rule out the chosen productions and leave another. This also drops
    /// each configuration that has the same stack as a chosen one, since it cannot outlive that.
    fn can_diverge(&mut self) -> bool {
        let Some(Choice { productions, .. }) = &self.choice else {
            return self
                .configs
                .iter()
                .any(|config| config.production != self.configs[0].production);
        };
        let is_taken = |config: &Config| productions.contains(&config.production);
        let mut kept: Vec<Config> = Vec::new();
        for wants_taken in [true, false] {
            for config in self.configs.iter().filter(|config| is_taken(config) == wants_taken) {
                if !kept.iter().any(|it| it.stack == config.stack) {
                    kept.push(Config { rank: 0, ..*config });
                }
            }
        }
        self.configs = kept;
        !self.configs.iter().all(is_taken)
    }
}
