//! Shortest derivations: of some symbols, from a start rule down to a given rule, and from a
//! production down to a given first token. Short examples are the easiest to read.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BinaryHeap, HashMap};
use std::iter::successors;

use crate::analysis::Sets;
use crate::bnf::{Bnf, Min, NonterminalId, ProductionRef, Site, Symbol, symbols};
use crate::grammar::{Grammar, TerminalId};
use crate::index::IdVec;
use crate::table::Table;

/// An example that takes more steps than this to derive is not worth reading.
const LONGEST_DERIVATION: usize = 5000;

pub struct Deriver<'a> {
    pub grammar: &'a Grammar,
    pub bnf: &'a Bnf,
    pub sets: &'a Sets,
    /// Where each rule is called.
    pub call_sites: IdVec<NonterminalId, Vec<Site>>,
}

/// The calls that lead from a start rule down to some rule.
pub struct CallPath {
    pub start: NonterminalId,
    /// The innermost call comes first.
    pub sites: Vec<Site>,
    /// How many of the calls it takes to show that the wanted token can follow the rule.
    pub follow_len: usize,
}

impl<'a> Deriver<'a> {
    pub fn new(grammar: &'a Grammar, Table { bnf, sets, .. }: &'a Table) -> Self {
        let mut call_sites = bnf.rules.map(|_| Vec::new());
        bnf.calls().for_each(|(site, call)| call_sites[call.rule].push(site));
        Self { grammar, bnf, sets, call_sites }
    }

    /// The symbols to the left of nested sites, of which the innermost comes first.
    pub fn left_of(&self, sites: &[Site]) -> Vec<Symbol> {
        sites.iter().rev().flat_map(|&site| symbols(self.bnf.before(site))).collect()
    }

    /// The symbols to the right of nested sites, of which the innermost comes first.
    pub fn right_of(&self, sites: &[Site]) -> Vec<Symbol> {
        sites.iter().flat_map(|&site| symbols(self.bnf.after(site))).collect()
    }

    /// The shortest sentence that the symbols derive.
    pub fn sentence(&self, form: &[Symbol]) -> Option<Vec<TerminalId>> {
        Some(self.derive(form)?.0)
    }

    /// The leftmost derivation of that sentence.
    pub fn derivation(&self, form: &[Symbol]) -> Option<Vec<ProductionRef>> {
        Some(self.derive(form)?.1)
    }

    fn derive(&self, form: &[Symbol]) -> Option<(Vec<TerminalId>, Vec<ProductionRef>)> {
        let mut stack: Vec<_> = form.iter().rev().copied().collect();
        let (mut sentence, mut derivation) = (Vec::new(), Vec::new());
        while let Some(symbol) = stack.pop() {
            match symbol {
                Symbol::Terminal(terminal) => sentence.push(terminal),
                Symbol::Rule(_) if derivation.len() == LONGEST_DERIVATION => return None,
                Symbol::Rule(rule) => {
                    let production = self.sets.shortest.production(rule)?;
                    derivation.push(production);
                    stack.extend(self.bnf.symbols(production).rev());
                }
            }
        }
        Some((sentence, derivation))
    }

    /// The path to `rule` with the least input before it, on which `follower` can follow the rule.
    ///
    /// This is Dijkstra's algorithm, from callee to caller. A state is a rule and the token that
    /// must still be found after it.
    pub fn path_to(&self, rule: NonterminalId, follower: Option<TerminalId>) -> Option<CallPath> {
        let Self { bnf, sets, .. } = self;
        let mut queue = BinaryHeap::from([Reverse((0, 0, (rule, follower), None))]);
        let mut came_from = HashMap::new();
        let mut state = loop {
            let Reverse((len, calls, state @ (rule, wanted), link)) = queue.pop()?;
            if came_from.contains_key(&state) {
                continue;
            }
            came_from.insert(state, link);
            if bnf.starts.contains(&rule) && wanted.is_none_or(|token| token == TerminalId::END) {
                break state;
            }
            for &site in &self.call_sites[rule] {
                // Levels settle what follows an operand, so that is no cause of a conflict.
                let is_operand = matches!(bnf.step(site).as_call()?.min, Min::Operand { .. });
                let rest = bnf.after(site);
                let is_found = wanted.is_none_or(|it| !is_operand && sets.can_begin(rest, it));
                if is_found || !is_operand && sets.all_nullable(rest) {
                    let caller = (site.production.rule, wanted.filter(|_| !is_found));
                    let len = sets.shortest.len(symbols(bnf.before(site))).saturating_add(len);
                    queue.push(Reverse((len, calls + 1, caller, Some((site, state)))));
                }
            }
        };
        let mut path = CallPath { start: state.0, sites: Vec::new(), follow_len: 0 };
        while let Some((site, callee @ (_, wanted))) = came_from[&state] {
            path.sites.push(site);
            path.follow_len += usize::from(wanted.is_some());
            state = callee;
        }
        path.sites.reverse();
        Some(path)
    }

    /// The chain of leading symbols, outermost first, by which the steps of a production from
    /// a site on derive their shortest sentence that starts with `token`. It is empty if they
    /// cannot start with it.
    pub fn first_chain(&self, from: Site, token: TerminalId) -> Vec<Site> {
        let Self { bnf, sets, .. } = self;
        let mut queue = BinaryHeap::new();
        let enter = |queue: &mut BinaryHeap<_>, from: Site, len: usize, parent| {
            let steps = &bnf.production(from.production).steps[from.position..];
            for (offset, symbol) in sets.leading(steps).filter(|it| sets.can_start(it.1, token)) {
                let site = Site { position: from.position + offset, ..from };
                let len = sets.shortest.len(symbols(bnf.after(site))).saturating_add(len);
                queue.push(Reverse((len, symbol, site, parent)));
            }
        };
        enter(&mut queue, from, 0, None);
        let mut settled: HashMap<NonterminalId, (Site, Option<NonterminalId>)> = HashMap::new();
        while let Some(Reverse((len, symbol, site, parent))) = queue.pop() {
            let Symbol::Rule(rule) = symbol else {
                let links = successors(Some((site, parent)), |it| it.1.map(|rule| settled[&rule]));
                let mut chain: Vec<_> = links.map(|(site, _)| site).collect();
                chain.reverse();
                return chain;
            };
            if let Entry::Vacant(entry) = settled.entry(rule) {
                entry.insert((site, parent));
                for (production, _) in bnf.productions_of(rule) {
                    enter(&mut queue, Site { production, position: 0 }, len, Some(rule));
                }
            }
        }
        Vec::new()
    }
}
