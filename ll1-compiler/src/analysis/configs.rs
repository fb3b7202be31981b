//! The configurations of LL(k) analysis: where each production of a rule can stand after some tokens,
//! and how one more token splits them.

use std::collections::BTreeMap;

use ll1_grammar::Gap;

use super::TerminalSet;
use super::soft::Soft;
use super::stacks::{Halt, StackId, Stacks};
use crate::bnf::NonterminalId;
use crate::grammar::TerminalId;

/// A production, with what is left to read after the tokens so far. Better configurations sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Config {
    /// One bit for each token, the latest lowest: whether it was a soft keyword read as a name.
    pub rank: u8,
    /// Whether the production matched nothing, so that all the tokens came after the rule.
    pub is_empty: bool,
    pub production: usize,
    pub has_ended: bool,
    pub stack: StackId,
    /// The gap after the last token.
    pub gap: Gap,
}

impl Config {
    /// One for each production, before any token.
    pub fn all(stacks: &mut Stacks, rule: NonterminalId) -> Vec<Self> {
        let (bottom, gap) = (stacks.leaving(rule), Gap::PLAIN);
        let configs = stacks.bnf.productions_of(rule).map(|(at, _)| {
            let stack = stacks.push(at, bottom);
            Self { rank: 0, is_empty: false, production: at.index, has_ended: false, stack, gap }
        });
        configs.collect()
    }
}

/// A token, with the soft keywords that go where it does, and the configurations after it.
pub type Branch = (TerminalId, TerminalSet, Vec<Config>);

/// The configurations after each token, and all the terminals that they read. A soft keyword that
/// can only be a name here shares the name's branch.
pub fn branches(
    stacks: &mut Stacks,
    softs: &[Soft],
    configs: &[Config],
    is_root: bool,
) -> Result<(Vec<Branch>, TerminalSet), Halt> {
    let mut next: BTreeMap<TerminalId, Vec<Config>> = BTreeMap::new();
    for config in configs {
        let moves = stacks.moves(config.stack)?;
        stacks.spend(1 + moves.len())?;
        for step in moves.iter() {
            next.entry(step.token).or_default().push(Config {
                rank: config.rank << 1,
                is_empty: config.is_empty || is_root && step.has_left,
                production: config.production,
                has_ended: config.has_ended || step.has_left,
                stack: step.rest,
                gap: step.gap,
            });
        }
    }
    let in_play: TerminalSet = next.keys().copied().collect();
    for soft in softs.iter().filter(|soft| in_play.contains(soft.keyword)) {
        let names = next.get(&soft.name).cloned().unwrap_or_default();
        stacks.spend(names.len())?;
        let as_name = names.into_iter().map(|config| Config { rank: config.rank | 1, ..config });
        next.entry(soft.keyword).or_default().extend(as_name);
    }
    let branch = |(token, configs)| {
        let passing = softs.iter().filter(|it| it.name == token);
        let keywords = passing.map(|soft| soft.keyword).filter(|&it| !in_play.contains(it));
        (token, keywords.chain([token]).collect(), configs)
    };
    Ok((next.into_iter().map(branch).collect(), in_play))
}
