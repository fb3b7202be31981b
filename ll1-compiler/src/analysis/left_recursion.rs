//! The left-corner relation: which rules a rule can call before it has read a token. A cycle in it
//! is a left recursion.

use super::Sets;
use crate::bnf::{Bnf, NonterminalId, Site, Symbol};
use crate::graph::{self, Components, Graph};
use crate::index::IdVec;

pub struct LeftCorners {
    pub graph: Graph<NonterminalId>,
    pub components: Components<NonterminalId>,
    /// The call that makes each edge of the graph, in the same order.
    sites: IdVec<NonterminalId, Vec<Site>>,
}

impl LeftCorners {
    pub fn of(bnf: &Bnf, sets: &Sets) -> Self {
        let (mut graph, mut sites) = (bnf.rules.map(|_| Vec::new()), bnf.rules.map(|_| Vec::new()));
        for (production, it) in bnf.productions() {
            for (position, symbol) in sets.leading(&it.steps) {
                if let Symbol::Rule(corner) = symbol {
                    graph[production.rule].push(corner);
                    sites[production.rule].push(Site { production, position });
                }
            }
        }
        Self { components: Components::of(&graph), graph, sites }
    }

    /// The calls with which `rule` can start, each with the rule that it calls.
    pub fn edges(&self, rule: NonterminalId) -> impl Iterator<Item = (Site, NonterminalId)> {
        self.sites[rule].iter().copied().zip(self.graph[rule].iter().copied())
    }

    /// The rules that `roots` can start with.
    pub fn reachable(&self, roots: &[NonterminalId]) -> IdVec<NonterminalId, bool> {
        graph::reachable(&self.graph, roots.iter().copied())
    }

    /// The calls on a shortest way from a left-recursive rule back to itself.
    pub fn cycle(&self, rule: NonterminalId) -> Vec<Site> {
        let rules = graph::shortest_cycle(&self.graph, rule);
        let call = |(&from, &to)| self.edges(from).find(|it| it.1 == to).expect("it is an edge").0;
        rules.iter().zip(rules.iter().cycle().skip(1)).map(call).collect()
    }
}
