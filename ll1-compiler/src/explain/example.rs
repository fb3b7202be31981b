//! The shortest input that reaches a conflict, and the chains that put its token in each set.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::Explainer;
use super::walk::Sentence;
use crate::analysis::Conflict;
use crate::bnf::{
    Min, NonterminalId, Op, ProductionRef, Provenance, Role, Site, Step, Symbol, symbols,
};
use crate::grammar::TerminalId;

/// An example that takes more steps than this to derive is not worth reading.
const LONGEST_DERIVATION: usize = 5000;

/// The calls that lead to a rule, innermost first.
pub struct Route {
    pub sites: Vec<Site>,
    /// How many of them it takes to show that the token can follow the rule.
    pub follow_len: usize,
}

pub struct Evidence {
    pub token: TerminalId,
    pub route: Route,
    /// For each production that can start with the token, the leading symbols down to it.
    pub firsts: [Vec<Site>; 2],
    /// The same for what comes after the rule, where the token follows it.
    pub follow: Vec<Site>,
}

impl Evidence {
    /// The calls out to where the token follows, innermost first.
    pub fn climb(&self) -> &[Site] {
        &self.route.sites[..self.route.follow_len]
    }

    /// Those of them after which the caller ends too.
    pub fn ends(&self) -> &[Site] {
        &self.climb()[..self.route.follow_len - usize::from(!self.follow.is_empty())]
    }

    /// The start rule that the route comes from.
    pub fn start(&self, conflict: &Conflict) -> NonterminalId {
        self.route.sites.last().map_or(conflict.rule(), |site| site.production.rule)
    }
}

impl<'a> Explainer<'a> {
    pub(super) fn step(&self, site: Site) -> &'a Step {
        &self.bnf.production(site.production).steps[site.position]
    }

    pub(super) fn before(&self, site: Site) -> &'a [Step] {
        &self.bnf.production(site.production).steps[..site.position]
    }

    pub(super) fn after(&self, site: Site) -> &'a [Step] {
        &self.bnf.production(site.production).steps[site.position + 1..]
    }

    /// What must be empty between the end of the climb and the symbol that brings the token.
    pub(super) fn between(&self, evidence: &Evidence) -> &'a [Step] {
        match (evidence.climb().last(), evidence.follow.first()) {
            (Some(last), Some(&next)) => &self.before(next)[last.position + 1..],
            _ => &[],
        }
    }

    /// The evidence for whichever of the first few tokens is reached soonest.
    pub fn evidence(&self, conflict: &Conflict) -> Option<Evidence> {
        let for_token = |token| {
            let firsts =
                conflict.productions.map(|production| self.first_chain(production, 0, token));
            let must_follow = firsts.iter().any(Vec::is_empty).then_some(token);
            let route = self.route(conflict.rule(), must_follow)?;
            let follow = match route.sites[..route.follow_len].last() {
                Some(site) => self.first_chain(site.production, site.position + 1, token),
                None => Vec::new(),
            };
            Some(Evidence { token, route, firsts, follow })
        };
        let length = |evidence: &Evidence| {
            let before = evidence.route.sites.iter().flat_map(|&site| symbols(self.before(site)));
            self.sets.shortest.len(before)
        };
        conflict.tokens.iter().take(4).filter_map(for_token).min_by_key(length)
    }

    pub fn example(&self, conflict: &Conflict, evidence: &Evidence) -> Option<[Sentence; 2]> {
        let Route { sites, follow_len } = &evidence.route;
        let input =
            self.sentence(sites.iter().rev().flat_map(|&site| symbols(self.before(site))))?;
        let rest_of = |sites: &[Site]| {
            self.sentence(sites.iter().flat_map(|&site| symbols(self.after(site))))
        };
        let starting = |chain: &[Site]| {
            let inside_out: Vec<_> = chain.iter().rev().copied().collect();
            let token = (!chain.is_empty()).then_some(evidence.token);
            Some(token.into_iter().chain(rest_of(&inside_out)?).collect())
        };
        let continuation = |side: usize| match &evidence.firsts[side][..] {
            [] => Some((
                Vec::new(),
                [starting(&evidence.follow)?, rest_of(&sites[*follow_len..])?].concat(),
            )),
            chain => Some((starting(chain)?, rest_of(sites)?)),
        };
        let start = evidence.start(conflict);
        let whole = |(own, rest)| Sentence { start, input: input.clone(), own, rest };
        Some([continuation(0)?, continuation(1)?].map(whole))
    }

    /// The production that the example of a side stands for. One that `#[rewrite]` has merged from
    /// several alternatives ends in a call that picks among them.
    pub fn meant(&self, production: ProductionRef, chain: &[Site]) -> ProductionRef {
        let written = self.bnf.production(production);
        let Provenance::Alternative(id) = written.provenance else { return production };
        let builds = |step: &Step| matches!(step, Step::Reduce(it) if it.op == Op::Build(id));
        let rest = written.calls().filter(|it| self.bnf.rules[it.rule].role == Role::Rest).last();
        let Some(rest) = rest.filter(|_| !written.steps.iter().any(builds)) else {
            return production;
        };
        let on_chain = chain.iter().position(|site| site.production.rule == rest.rule);
        let inner = on_chain.map(|at| chain[at].production);
        let Some(inner) = inner.or(self.sets.shortest.production(rest.rule)) else {
            return production;
        };
        let chain = on_chain.map_or(&[][..], |at| &chain[at + 1..]);
        let meant = self.meant(inner, chain);
        match self.bnf.production(meant).provenance {
            Provenance::Alternative(_) => meant,
            _ => production,
        }
    }

    /// The way to `rule` with the least input before it, on which `follower` can come next.
    pub(super) fn route(&self, rule: NonterminalId, follower: Option<TerminalId>) -> Option<Route> {
        let goal = (rule, follower);
        let mut queue = BinaryHeap::from([Reverse((0, 0, goal, None))]);
        let mut came_from = HashMap::new();
        let mut state = loop {
            let Reverse((len, hops, state, link)) = queue.pop()?;
            if came_from.contains_key(&state) {
                continue;
            }
            came_from.insert(state, link);
            let (rule, wanted) = state;
            if self.bnf.starts.contains(&rule)
                && wanted.is_none_or(|token| token == TerminalId::END)
            {
                break state;
            }
            for &site in &self.uses[rule] {
                let rest = self.after(site);
                let is_operand = matches!(self.step(site).as_call()?.min, Min::Operand { .. });
                let starts_rest = |token| {
                    self.sets.leading(rest).any(|(_, symbol)| self.sets.can_start(symbol, token))
                };
                let is_met = wanted.is_none_or(|token| !is_operand && starts_rest(token));
                if is_met || !is_operand && self.sets.all_nullable(rest) {
                    let outer = (site.production.rule, wanted.filter(|_| !is_met));
                    let len =
                        self.sets.shortest.len(symbols(self.before(site))).saturating_add(len);
                    queue.push(Reverse((len, hops + 1, outer, Some((site, state)))));
                }
            }
        };
        let mut route = Route { sites: Vec::new(), follow_len: 0 };
        while let Some(&Some((site, inner))) = came_from.get(&state) {
            route.sites.push(site);
            route.follow_len += usize::from(inner.1.is_some());
            state = inner;
        }
        route.sites.reverse();
        Some(route)
    }

    /// The leading symbols through which a production, from step `from` on, starts with `token` in
    /// its shortest sentence. It is empty if the production cannot.
    fn first_chain(&self, production: ProductionRef, from: usize, token: TerminalId) -> Vec<Site> {
        let mut queue = BinaryHeap::new();
        let mut settled: HashMap<Symbol, (Site, Option<Symbol>)> = HashMap::new();
        let extend = |queue: &mut BinaryHeap<_>, production, from: usize, len: usize, outer| {
            for (offset, symbol) in
                self.sets.leading(&self.bnf.production(production).steps[from..])
            {
                let site = Site { production, position: from + offset };
                if self.sets.can_start(symbol, token) {
                    let len = self.sets.shortest.len(symbols(self.after(site))).saturating_add(len);
                    queue.push(Reverse((len, symbol, site, outer)));
                }
            }
        };
        extend(&mut queue, production, from, 0, None);
        while let Some(Reverse((len, symbol, site, outer))) = queue.pop() {
            if settled.contains_key(&symbol) {
                continue;
            }
            settled.insert(symbol, (site, outer));
            let Symbol::Rule(rule) = symbol else {
                let links = std::iter::successors(Some(settled[&symbol]), |(_, outer)| {
                    outer.map(|outer| settled[&outer])
                });
                let mut chain: Vec<_> = links.map(|(site, _)| site).collect();
                chain.reverse();
                return chain;
            };
            self.bnf
                .productions_of(rule)
                .for_each(|(inner, _)| extend(&mut queue, inner, 0, len, Some(symbol)));
        }
        Vec::new()
    }

    pub(super) fn sentence(
        &self,
        form: impl DoubleEndedIterator<Item = Symbol>,
    ) -> Option<Vec<TerminalId>> {
        self.derive_shortest(form).map(|(sentence, _)| sentence)
    }

    /// The shortest sentence of some symbols, and its leftmost derivation.
    pub(super) fn derive_shortest(
        &self,
        form: impl DoubleEndedIterator<Item = Symbol>,
    ) -> Option<(Vec<TerminalId>, Vec<ProductionRef>)> {
        let mut stack: Vec<_> = form.rev().collect();
        let (mut sentence, mut derivation) = (Vec::new(), Vec::new());
        while let Some(symbol) = stack.pop() {
            match symbol {
                Symbol::Terminal(terminal) => sentence.push(terminal),
                Symbol::Rule(_) if derivation.len() == LONGEST_DERIVATION => return None,
                Symbol::Rule(rule) => {
                    let production = self.sets.shortest.production(rule)?;
                    derivation.push(production);
                    stack.extend(symbols(&self.bnf.production(production).steps).rev());
                }
            }
        }
        Some((sentence, derivation))
    }
}
