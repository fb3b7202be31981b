//! Finds the regions that can begin in each gap, and from those what the gap skips.
//!
//! This is FIRST with regions in place of tokens: for each rule, the switches that a parser can pass
//! on its way to the first token, and those on its way through an empty match. All the switches that
//! can come after a token must leave the same tokens skipped, since the parser has to skip them
//! before it sees the token that would tell it the way.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::copies::{Contexts, Copies};
use super::{Fault, GapPlace};
use crate::analysis::TerminalSet;
use crate::bnf::{Bnf, NonterminalId, Role, Site, Step, Symbol, symbols};
use crate::grammar::Switch;
use crate::graph;
use crate::index::IdVec;
use crate::source::Loc;

/// Each optional region in a row can double the ways through a gap. A set is cut off just above this
/// size, and the grammar is then refused.
const MOST_OPENINGS: usize = 64;

/// The regions that begin on one way through a gap. The default is the way on which none does.
#[derive(Clone, Default)]
struct Opening {
    switch: Switch,
    /// The last of them, for messages. It plays no part in comparisons.
    region: Option<Loc>,
}

/// One opening for each way. The default is that no region can begin.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Openings(BTreeSet<Opening>);

/// The openings of each rule, with that of its own region.
struct Summaries<'a> {
    bnf: &'a Bnf,
    to_first_token: IdVec<NonterminalId, Openings>,
    when_empty: IdVec<NonterminalId, Openings>,
}

/// Replaces the rules with their copies and fills in the gaps, unless there would be too many.
pub fn find_gaps(
    bnf: &mut Bnf,
    modes: &IdVec<NonterminalId, TerminalSet>,
    faults: &mut Vec<Fault>,
) -> Option<()> {
    let summaries = Summaries::of(bnf)?;
    let Copies { bnf: mut copied, origins, .. } = Copies::of(bnf, &summaries)?;
    let mut skipped_in = |gap, mode: &TerminalSet, openings: Openings| {
        faults.extend(openings.disagreement(mode, gap));
        openings.0.first().map(|first| first.switch.apply(mode)).unwrap_or_default()
    };
    for &start in &bnf.starts {
        let openings = summaries.before(Symbol::Rule(start), &Openings::default());
        let skipped = skipped_in(GapPlace::BeforeStart(start), &TerminalSet::EMPTY, openings);
        copied.gaps.set_before(start, skipped);
    }
    let mut gaps = std::mem::take(&mut copied.gaps);
    for (at, production) in copied.productions() {
        let origin = &origins[at.rule];
        let steps = &bnf.rules[origin.rule].productions[at.index].steps;
        for (position, step) in production.steps.iter().enumerate() {
            let (site, Step::Token(..)) = (Site { production: at, position }, step) else {
                continue;
            };
            let openings =
                summaries.before_all(&steps[position + 1..], &origin.context).if_complete()?;
            gaps.set_after(site, skipped_in(GapPlace::After(site), &modes[origin.rule], openings));
        }
    }
    *bnf = Bnf { gaps, ..copied };
    Some(())
}

impl<'a> Summaries<'a> {
    fn of(bnf: &'a Bnf) -> Option<Self> {
        let none = || bnf.rules.map(|_| Openings::NO_WAY);
        let mut this = Self { bnf, to_first_token: none(), when_empty: none() };
        let mut seen = bnf.rules.map(|_| false);
        let callees_first = graph::postorder(&bnf.call_graph(), bnf.rules.ids(), &mut seen);
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &rule in &callees_first {
                let (first, empty) = this.of_rule(rule);
                has_grown |= first != this.to_first_token[rule] || empty != this.when_empty[rule];
                (this.to_first_token[rule], this.when_empty[rule]) =
                    (first.if_complete()?, empty.if_complete()?);
            }
        }
        Some(this)
    }

    fn of_rule(&self, rule: NonterminalId) -> (Openings, Openings) {
        let (mut first, mut empty) = (Openings::NO_WAY, Openings::NO_WAY);
        for production in &self.bnf.rules[rule].productions {
            first.0.extend(self.before_all(&production.steps, &Openings::NO_WAY).0);
            let all = symbols(&production.steps).fold(Openings::default(), |all, it| match it {
                Symbol::Terminal(_) => Openings::NO_WAY,
                Symbol::Rule(callee) => all.then(&self.when_empty[callee]),
            });
            empty.0.extend(all.0);
        }
        let Some(region) = &self.bnf.rules[rule].region else { return (first, empty) };
        let own = Opening { switch: region.switch.clone(), region: Some(region.loc) };
        let own = Openings(BTreeSet::from([own]));
        (own.then(&first), own.then(&empty))
    }

    /// The openings of the gap before a symbol, given those of the gap `after` it.
    fn before(&self, symbol: Symbol, after: &Openings) -> Openings {
        let Symbol::Rule(rule) = symbol else { return Openings::default() };
        let mut openings = self.when_empty[rule].then(after);
        openings.0.extend(self.to_first_token[rule].0.iter().cloned());
        openings
    }

    fn before_all(&self, steps: &[Step], after: &Openings) -> Openings {
        symbols(steps).rfold(after.clone(), |after, symbol| self.before(symbol, &after))
    }
}

impl Contexts for Summaries<'_> {
    /// The openings of the gap after the rule.
    type Context = Openings;

    fn of_call(&self, site: Site, callee: NonterminalId, outer: &Openings) -> Openings {
        let after = self.before_all(self.bnf.after(site), outer);
        // A loop of operators can follow each of its own matches anyway. Saying so here gives the
        // loop that an operand names the same context as the loop that comes after that operand.
        match self.bnf.rules[callee].role {
            Role::Operators => self.before(Symbol::Rule(callee), &after),
            _ => after,
        }
    }
}

impl Openings {
    const NO_WAY: Self = Self(BTreeSet::new());

    /// Each of these, and then each of the `later` ones.
    fn then(&self, later: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|first| later.0.iter().map(move |next| (first, next)));
        let joined = pairs.map(|(first, next)| Opening {
            switch: first.switch.then(&next.switch),
            region: next.region.or(first.region),
        });
        Self(BTreeSet::from_iter(joined).into_iter().take(MOST_OPENINGS + 1).collect())
    }

    fn if_complete(self) -> Option<Self> {
        (self.0.len() <= MOST_OPENINGS).then_some(self)
    }

    /// The fault, if some ways change whether `mode` skips a token and others do not.
    fn disagreement(&self, mode: &TerminalSet, gap: GapPlace) -> Option<Fault> {
        let changes = |opening: &Opening, token| {
            opening.switch.apply(mode).contains(token) != mode.contains(token)
        };
        self.0.iter().find_map(|opening| {
            let is_disputed =
                |&token: &_| changes(opening, token) && !self.0.iter().all(|it| changes(it, token));
            let token = opening.switch.tokens().find(is_disputed)?;
            Some(Fault::Undecided { gap, token, region: opening.region? })
        })
    }
}

impl Default for Openings {
    fn default() -> Self {
        Self(BTreeSet::from([Opening::default()]))
    }
}

impl PartialEq for Opening {
    fn eq(&self, other: &Self) -> bool {
        self.switch == other.switch
    }
}

impl Eq for Opening {}

impl PartialOrd for Opening {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Opening {
    fn cmp(&self, other: &Self) -> Ordering {
        self.switch.cmp(&other.switch)
    }
}
