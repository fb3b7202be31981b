//! `#[lookahead(k)]`: a tree of tokens that tells a rule's productions apart, as strong LL(k) does.
//!
//! It runs all the productions at once, and grows only while more than one is left:
//!
//! ```text
//! S -> N "=" N | N "(" ")" | "{" S "}"       {  ->  the third
//!                                            N  ->  =  ->  the first
//!                                                   (  ->  the second
//! ```
//!
//! What is still tied after k tokens is searched again in [`groups`], if the rule has `brackets`. It
//! then goes to the reading that took a soft keyword as the keyword soonest, then to `#[greedy]`,
//! then to `#[backtrack]`. Otherwise it is a conflict.

mod groups;

use std::collections::HashMap;

use super::brackets::Balance;
use super::configs::{Branch, Config, branches};
use super::conflict::{Conflict, ConflictKind, Obstacle, Overlap};
use super::decision::{Arms, Leaves, add_arm};
use super::soft::Soft;
use super::stacks::{Halt, StackId, Stacks};
use super::{Decision, TerminalSet};
use crate::bnf::{Nonterminal, NonterminalId, ProductionRef, Role};
use crate::grammar::TerminalId;

/// How many arms may lie below one next token. Each is generated as code.
const MOST_ARMS: usize = 2000;

#[derive(Default)]
pub struct Tree {
    pub arms: Arms,
    /// The most tokens that it reads.
    pub depth: u8,
    pub conflicts: Vec<Conflict>,
    /// The conflicts that `#[greedy]` resolves.
    pub greedy: Vec<Conflict>,
    pub has_trials: bool,
    /// Whether it looks past a bracket group.
    pub has_groups: bool,
    /// Whether it reads a token beyond the end of the rule, which only some callers may allow.
    pub reads_follow: bool,
    /// Whether it reads a soft keyword where that could be the keyword.
    pub reads_soft_keyword: bool,
}

#[derive(Clone)]
struct Node {
    decision: Decision,
    arms: usize,
    /// How many more tokens it reads.
    depth: u8,
}

enum Failure {
    Conflict(Box<Conflict>),
    Halt(Halt),
}

impl Failure {
    fn because_of(mut self, obstacle: Obstacle) -> Self {
        if let Self::Conflict(conflict) = &mut self
            && let Some(overlap) = &mut conflict.overlap
        {
            overlap.obstacle = Some(obstacle);
        }
        self
    }
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

struct Search<'s, 'a> {
    stacks: &'s mut Stacks<'a>,
    softs: &'s [Soft],
    leaves: &'s Leaves,
    id: NonterminalId,
    rule: &'a Nonterminal,
    most_tokens: usize,
    /// The brackets that it may look past.
    balances: &'s [Balance],
    /// Whether it counts a group as one token, which it does only after plain tokens have tied.
    counts_groups: bool,
    /// The configurations after the first token, from which it then starts again.
    after_first: Vec<Config>,
    /// What that has given, for each set of tied productions.
    by_groups: HashMap<Vec<usize>, Decision>,
    /// The tokens that lead to the node in hand.
    path: Vec<TerminalId>,
    known: HashMap<(usize, Vec<Config>), Node>,
    tree: Tree,
}

pub fn tree(
    stacks: &mut Stacks,
    softs: &[Soft],
    balances: &[Balance],
    leaves: &Leaves,
    id: NonterminalId,
) -> Result<Tree, Halt> {
    let balances = if stacks.bnf.rules[id].ways_out.brackets() { balances } else { &[] };
    Search::new(stacks, softs, balances, leaves, id).root()
}

impl<'s, 'a> Search<'s, 'a> {
    fn new(
        stacks: &'s mut Stacks<'a>,
        softs: &'s [Soft],
        balances: &'s [Balance],
        leaves: &'s Leaves,
        id: NonterminalId,
    ) -> Self {
        let rule = &stacks.bnf.rules[id];
        Self {
            stacks,
            softs,
            leaves,
            id,
            rule,
            most_tokens: rule.ways_out.tokens().into(),
            balances,
            counts_groups: false,
            after_first: Vec::new(),
            by_groups: HashMap::new(),
            path: Vec::new(),
            known: HashMap::new(),
            tree: Tree::default(),
        }
    }

    fn root(mut self) -> Result<Tree, Halt> {
        let configs = Config::all(self.stacks, self.id);
        for (token, tokens, configs) in self.branches(&configs, true)? {
            self.path = vec![token];
            let decision = match self.below_root(token, &configs) {
                Ok(decision) => decision,
                Err(Failure::Halt(halt)) => return Err(halt),
                Err(Failure::Conflict(conflict)) => {
                    let first = conflict.productions[0].index;
                    record(&mut self.tree.conflicts, *conflict);
                    self.leaves.among(&[first])
                }
            };
            add_arm(&mut self.tree.arms, &tokens, decision);
        }
        Ok(self.tree)
    }

    /// A soft keyword that only some callers put after the rule is a name for the others.
    fn below_root(&mut self, keyword: TerminalId, configs: &[Config]) -> Result<Decision, Failure> {
        let may_lack = self.softs.iter().any(|it| it.keyword == keyword && it.may_lack[self.id]);
        let mut decide = |configs: Vec<Config>| {
            if !self.balances.is_empty() {
                // A search by groups starts from these configurations, so no node fits another first token.
                self.after_first = configs.clone();
                self.known.clear();
                self.by_groups.clear();
            }
            let node = self.node(configs)?;
            self.tree.depth = self.tree.depth.max(1 + node.depth);
            Ok::<_, Failure>(node.decision)
        };
        let then = decide(configs.to_vec())?;
        if !may_lack || !configs.iter().any(|config| config.rank > 0) {
            return Ok(then);
        }
        let otherwise =
            decide(configs.iter().copied().filter(|it| it.rank > 0 || !it.is_empty).collect())?;
        Ok(match then == otherwise {
            true => then,
            false => {
                Decision::ByFollower { keyword, then: then.into(), otherwise: otherwise.into() }
            }
        })
    }

    fn node(&mut self, mut configs: Vec<Config>) -> Result<Node, Failure> {
        let leaf = |decision| Node { decision, arms: 0, depth: 0 };
        configs.sort();
        self.drop_losers(&mut configs)?;
        if configs.iter().all(|config| config.production == configs[0].production) {
            return Ok(leaf(self.leaves.among(&[configs[0].production])));
        }
        if self.is_at_end() {
            let has_second_try = !self.balances.is_empty() && !self.counts_groups;
            let decision =
                if has_second_try { self.by_groups(&configs) } else { self.break_tie(&configs) };
            return decision.map(leaf);
        }
        match self.opened_group() {
            Some(balance) => self.past_group(balance, &configs),
            None => self.cached_fork(configs),
        }
    }

    fn cached_fork(&mut self, configs: Vec<Config>) -> Result<Node, Failure> {
        if let Some(token) = self.disputed_token(&configs) {
            let decision =
                self.break_tie(&configs).map_err(|it| it.because_of(Obstacle::Gap(token)))?;
            return Ok(Node { decision, arms: 0, depth: 0 });
        }
        let key = (self.path.len(), configs);
        let node = match self.known.get(&key) {
            Some(known) => known.clone(),
            None => self.fork(&key.1)?,
        };
        self.stacks.spend(node.arms)?;
        self.known.entry(key).or_insert_with(|| node.clone());
        Ok(node)
    }

    /// A token that only some of the configurations skip in the next gap. They then have no next token in common.
    fn disputed_token(&self, configs: &[Config]) -> Option<TerminalId> {
        let other = configs.iter().find(|config| config.gap != configs[0].gap)?;
        let [a, b] = [&configs[0], other].map(|config| self.stacks.bnf.gaps.skipped_in(config.gap));
        a.iter().chain(b.iter()).find(|&token| a.contains(token) != b.contains(token))
    }

    fn branches(&mut self, configs: &[Config], is_root: bool) -> Result<Vec<Branch>, Halt> {
        let (branches, in_play) = branches(self.stacks, self.softs, configs, is_root)?;
        self.tree.reads_soft_keyword |= self.softs.iter().any(|it| in_play.contains(it.keyword));
        self.tree.reads_follow |=
            branches.iter().flat_map(|it| &it.2).any(|config| config.has_ended);
        Ok(branches)
    }

    fn is_at_end(&self) -> bool {
        self.path.len() == self.most_tokens || self.path.last() == Some(&TerminalId::END)
    }

    fn fork(&mut self, configs: &[Config]) -> Result<Node, Failure> {
        let (branches, gap) =
            (self.branches(configs, false)?, configs.first().map(|config| config.gap));
        let (mut arms, mut size, mut depth) = (Arms::new(), 0, 0);
        let mut takes = vec![TerminalSet::default(); self.rule.productions.len()];
        let mut ended = None;
        for (token, tokens, configs) in branches {
            configs.iter().for_each(|config| takes[config.production].insert(token));
            // One that the end of input can follow is best: a prefix may stop there.
            let ends = configs.iter().filter(|config| config.has_ended);
            ended = ends.map(|config| (token != TerminalId::END, *config)).chain(ended).min();
            self.path.push(token);
            let node = self.node(configs)?;
            self.path.pop();
            let before = arms.len();
            add_arm(&mut arms, &tokens, node.decision);
            size += (arms.len() - before) * (1 + node.arms);
            depth = depth.max(node.depth);
            if size > MOST_ARMS {
                return Err(Halt::TooLarge.into());
            }
        }
        if let ([(_, only)], 0) = (&arms[..], depth) {
            return Ok(Node { decision: only.clone(), arms: 0, depth: 0 });
        }
        let widest = (0..takes.len()).rev().max_by_key(|&index| takes[index].len());
        let fallback = ended.map(|(_, config)| config.production).or(widest);
        let otherwise = self.leaves.among(fallback.as_slice());
        let decision = Decision::by_token(arms, otherwise, gap.unwrap_or_default());
        Ok(Node { decision, arms: size, depth: depth + 1 })
    }

    /// Two configurations with one stack can never be parted, so their tie is broken at once.
    fn drop_losers(&mut self, configs: &mut Vec<Config>) -> Result<(), Failure> {
        let mut best: HashMap<StackId, Config> = HashMap::new();
        let mut kept = Vec::new();
        configs.dedup();
        for &config in configs.iter() {
            let winner = *best.entry(config.stack).or_insert(config);
            let is_rival = winner.production != config.production;
            if self.outranks(winner, config) || is_rival && self.is_greedy_win(winner, config) {
                continue;
            }
            if is_rival && self.rule.ways_out.backtrack.is_none() {
                return Err(self.endless_conflict(winner, config)?);
            }
            kept.push(config);
        }
        *configs = kept;
        Ok(())
    }

    fn break_tie(&mut self, configs: &[Config]) -> Result<Decision, Failure> {
        let best = configs[0];
        let tied: Vec<_> =
            configs.iter().copied().filter(|&config| !self.outranks(best, config)).collect();
        let tied = || tied.iter().copied();
        let mut rivals = tied().filter(|config| config.production != best.production);
        let Some(rival) = rivals.find(|&rival| !self.is_greedy_win(best, rival)) else {
            return Ok(self.leaves.among(&[best.production]));
        };
        if self.rule.ways_out.backtrack.is_none() {
            return Err(Failure::Conflict(self.conflict(best, rival, false).into()));
        }
        self.tree.has_trials = true;
        let mut candidates: Vec<_> = tied().map(|config| config.production).collect();
        // If the operators of this level fail, one of a looser level may fit further out.
        candidates.extend(self.leaves.empties.iter().filter(|_| self.rule.role == Role::Operators));
        candidates.sort();
        candidates.dedup();
        Ok(self.leaves.among(&candidates))
    }

    /// Whether `winner` wins by having taken a soft keyword as the keyword sooner. Beyond its rule,
    /// only some callers may allow that keyword. Plain lookahead asks them as it runs, but a
    /// decision by groups does not, so there such a tie stands.
    fn outranks(&self, winner: Config, loser: Config) -> bool {
        let read_after_first = (1 << (self.path.len() - 1)) - 1;
        let is_by_first = winner.rank & !read_after_first != loser.rank & !read_after_first;
        winner.rank < loser.rank && (!self.counts_groups || !winner.has_ended || is_by_first)
    }

    fn is_greedy_win(&mut self, winner: Config, loser: Config) -> bool {
        let wins = self.rule.ways_out.greedy.is_some() && !winner.is_empty && loser.is_empty;
        if wins {
            let conflict = self.conflict(winner, loser, false);
            record(&mut self.tree.greedy, conflict);
        }
        wins
    }

    /// Reads on to k tokens, along the stack that the two configurations share.
    fn endless_conflict(&mut self, first: Config, second: Config) -> Result<Failure, Halt> {
        let mut stack = first.stack;
        while !self.is_at_end() && !self.counts_groups {
            let moves = self.stacks.moves(stack)?;
            let Some(step) = moves.iter().min_by_key(|step| step.token) else { break };
            self.path.push(step.token);
            stack = step.rest;
        }
        Ok(Failure::Conflict(self.conflict(first, second, true).into()))
    }

    fn conflict(&self, first: Config, second: Config, is_endless: bool) -> Conflict {
        Conflict {
            kind: match (first.is_empty, second.is_empty) {
                (false, false) => ConflictKind::FirstFirst,
                (false, true) => ConflictKind::FirstFollow,
                (true, _) => ConflictKind::BothEmpty,
            },
            productions: [first, second]
                .map(|config| ProductionRef { rule: self.id, index: config.production }),
            tokens: TerminalSet::of(self.path[0]),
            overlap: Some(Overlap { tokens: self.path.clone(), is_endless, obstacle: None }),
        }
    }
}

/// One conflict for each pair of productions, with all its first tokens.
fn record(conflicts: &mut Vec<Conflict>, conflict: Conflict) {
    match conflicts.iter_mut().find(|known| known.productions == conflict.productions) {
        Some(known) => known.tokens.add(&conflict.tokens),
        None => conflicts.push(conflict),
    }
}
