//! A random leftmost derivation that the parser would make too, one token at a time.
//!
//! Not every derivation is the parser's. With a greedy `Else -> "else" Stmt | ε`, taking `ε` claims
//! that the rule's decision will come out so, which it does unless `else` is next. Each choice leaves
//! such a claim, and a token that breaks one cannot come. That is all it takes to respect precedence,
//! `nonassoc`, soft keywords and lookahead.

use alloc::vec;
use alloc::vec::Vec;

use ll1_engine::Job;
use ll1_grammar::classes::{Effect, NameState};
use ll1_grammar::{
    Call, Decision, Goal, Level, Production, ProductionId, Stack, Tables, TerminalId,
};

use super::measures::{Measures, Route};
use super::random::Random;

/// What stays the same while one sentence is derived.
pub struct Guide<'a> {
    pub job: &'a Job,
    pub measures: &'a Measures,
    pub route: Route,
}

impl Guide<'_> {
    /// At least as many as the shortest sentence on the route has.
    pub fn tokens_needed(&self) -> u64 {
        let start = self.job.start;
        self.measures.least(start) + self.route.turn(start).map_or(0, |turn| turn.cost)
    }
}

#[derive(Clone)]
pub struct Derivation {
    pub stack: Stack,
    /// For each goal of the stack, how many tokens it may have beyond the fewest.
    shares: Vec<u64>,
    /// What earlier goals have left of theirs.
    pub spare: u64,
    /// How many goals are on the stack when the next on the route is on top.
    aim: Option<usize>,
    claims: Vec<Claim>,
}

/// A decision that is waiting for tokens.
#[derive(Clone)]
struct Claim {
    decision: &'static Decision,
    min: Level,
    /// The index of the production, or `None` if anything but a failure will do.
    taken: Option<usize>,
    /// What comes after the rule, if the decision may ask.
    callers: Stack,
}

enum Verdict {
    Holds(bool),
    Open(&'static Decision),
}

impl Claim {
    fn after(&self, token: TerminalId, tables: &Tables) -> Verdict {
        match self.decision.step(token, self.min, |keyword| self.callers.expects(tables, keyword)) {
            open @ Decision::ByToken(_) => Verdict::Open(open),
            Decision::Take(index) => Verdict::Holds(self.taken.is_none_or(|taken| taken == *index)),
            // Only a parse of the whole sentence can tell what a trial or a scan will choose.
            Decision::ByTrial(_) | Decision::ByGroups(_) => Verdict::Holds(true),
            _ => Verdict::Holds(false),
        }
    }
}

impl Derivation {
    pub fn new(Guide { job, measures, route }: &Guide, size: u64) -> Self {
        let turn = route.turn(job.start);
        let shares = vec![0, size.saturating_sub(measures.least(job.start))];
        let (stack, aim) = (Stack::of(job.tables, job.start), turn.map(|_| shares.len()));
        Self { stack, shares, spare: 0, aim, claims: Vec::new() }
    }

    /// Expands rules up to a terminal that `can_come`. After `None` it is of no more use.
    pub fn next_token(
        &mut self,
        guide: &Guide,
        can_come: &dyn Fn(TerminalId) -> bool,
        take_effect: &mut dyn FnMut(&mut NameState, Effect),
        random: &mut Random,
    ) -> Option<TerminalId> {
        let tables = guide.job.tables;
        loop {
            let is_aimed = self.aim.take_if(|aim| *aim == self.shares.len()).is_some();
            self.spare += self.shares.pop()?;
            match self.stack.pop()? {
                Goal::Token(wanted) => {
                    let token = stand_in(wanted, tables, random);
                    return (can_come(token) && self.feed(token, tables)).then_some(token);
                }
                Goal::Unchained(check) => {
                    let (decision, callers) = (&tables[check].decision, self.stack.clone());
                    self.claims.push(Claim { decision, min: Level::LOWEST, taken: None, callers });
                }
                Goal::Effect(effect) => take_effect(self.stack.names_mut(), effect),
                Goal::Call(call) if is_aimed => {
                    let turn = guide.route.turn(call.rule)?;
                    self.expand(guide, call, turn.production, random);
                    self.aim = turn.item.map(|index| self.shares.len() - index);
                }
                Goal::Call(call) => {
                    let production = self.choose(guide, call, can_come, random)?;
                    self.expand(guide, call, production, random);
                }
            }
        }
    }

    /// Far down, a rule takes its shortest way, so as to stay within the depth limit.
    fn room(&self, job: &Job, call: Call) -> u64 {
        if (call.depth as usize) < job.options.max_depth / 2 { self.spare } else { 0 }
    }

    fn choose(
        &self,
        &Guide { job, measures, .. }: &Guide,
        call: Call,
        can_come: &dyn Fn(TerminalId) -> bool,
        random: &mut Random,
    ) -> Option<ProductionId> {
        let (tables, room) = (job.tables, self.room(job, call));
        let weigh = |(id, production): (_, &Production)| {
            let fits = production.level >= call.min && measures.extra(production) <= room;
            fits.then(|| (id, if measures.is_endless(production) { 1 + room / 2 } else { 1 }))
        };
        let mut options: Vec<_> = tables.bnf.productions_of(call.rule).filter_map(weigh).collect();
        loop {
            let (id, _) = options.swap_remove(random.weighted(options.iter().map(|it| it.1))?);
            let production = &tables.bnf[id];
            let mut firsts = tables.terminal_ids().filter(|&it| production.first.contains(it));
            if production.nullable || firsts.any(|it| can_come(it) && self.allows(it, tables)) {
                return Some(id);
            }
        }
    }

    fn expand(&mut self, guide: &Guide, call: Call, id: ProductionId, random: &mut Random) {
        let (bnf, measures) = (&guide.job.tables.bnf, guide.measures);
        let (rule, production) = (&bnf[call.rule], &bnf[id]);
        if rule.productions.len() > 1 {
            let callers = if rule.is_planned { self.stack.clone() } else { Stack::default() };
            self.claims.push(Claim {
                decision: &rule.decision,
                min: call.min,
                taken: Some((id.0 - rule.productions.start) as usize),
                callers,
            });
        }
        self.stack.push(&production.items, call);
        self.spare = self.spare.saturating_sub(measures.extra(production));

        let (room, first) = (self.room(guide.job, call), self.shares.len());
        let weight = |&item| measures.weight(item) * (1 + random.below(8));
        self.shares.extend(production.items.iter().rev().map(weight));
        let total: u64 = self.shares[first..].iter().sum();
        for share in &mut self.shares[first..] {
            *share = ((room * *share + random.below(total)) / total.max(1)).min(self.spare);
            self.spare -= *share;
        }
    }

    fn allows(&self, token: TerminalId, tables: &Tables) -> bool {
        self.claims.iter().all(|claim| !matches!(claim.after(token, tables), Verdict::Holds(false)))
    }

    /// Whether no claim is broken. Those that are still open stay.
    fn feed(&mut self, token: TerminalId, tables: &Tables) -> bool {
        let mut all_hold = true;
        self.claims.retain_mut(|claim| {
            let verdict = claim.after(token, tables);
            match verdict {
                Verdict::Open(rest) => claim.decision = rest,
                Verdict::Holds(holds) => all_hold &= holds,
            }
            matches!(verdict, Verdict::Open(_))
        });
        all_hold
    }
}

/// The terminal itself, or now and then a soft keyword that passes as it.
fn stand_in(wanted: TerminalId, tables: &Tables, random: &mut Random) -> TerminalId {
    if random.below(8) > 0 {
        return wanted;
    }
    let softs: Vec<_> =
        tables.terminal_ids().filter(|&id| tables[id].soft_as == Some(wanted)).collect();
    random.pick(&softs).copied().unwrap_or(wanted)
}
