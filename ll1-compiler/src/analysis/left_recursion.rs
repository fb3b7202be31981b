//! Which rules can call which before any token is read.

use super::Sets;
use crate::bnf::{Bnf, NonterminalId, ProductionRef, Symbol};
use crate::graph::{self, Components, Graph};
use crate::index::IdVec;

pub struct LeftCorners {
    pub edges: IdVec<NonterminalId, Vec<LeftEdge>>,
    pub components: Components<NonterminalId>,
    graph: Graph<NonterminalId>,
}

/// A production can start with the rule `to`, which is its step `position`.
#[derive(Clone, Copy)]
pub struct LeftEdge {
    pub from: ProductionRef,
    pub position: usize,
    pub to: NonterminalId,
}

impl LeftCorners {
    pub fn of(bnf: &Bnf, sets: &Sets) -> Self {
        let mut edges = bnf.rules.map(|_| Vec::new());
        for (from, production) in bnf.productions() {
            for (position, symbol) in sets.leading(&production.steps) {
                if let Symbol::Rule(to) = symbol {
                    edges[from.rule].push(LeftEdge { from, position, to });
                }
            }
        }
        let graph = edges.map(|edges| edges.iter().map(|edge| edge.to).collect());
        Self { edges, components: Components::of(&graph), graph }
    }

    /// The edges that stay among the `members` of one component.
    pub fn inner_edges(&self, members: &[NonterminalId]) -> impl Iterator<Item = &LeftEdge> {
        let edges = members.iter().flat_map(|&member| &self.edges[member]);
        edges.filter(|edge| self.components.together(edge.from.rule, edge.to))
    }

    /// The rules that `roots` can start with.
    pub fn reachable(&self, roots: &[NonterminalId]) -> IdVec<NonterminalId, bool> {
        graph::reachable(&self.graph, roots.iter().copied())
    }

    /// A shortest way from a left-recursive rule back to itself.
    pub fn cycle(&self, rule: NonterminalId) -> Vec<LeftEdge> {
        let rules = graph::shortest_cycle(&self.graph, rule);
        let targets = rules.iter().cycle().skip(1);
        let edge = |(&from, &to): (&NonterminalId, _)| {
            self.edges[from].iter().find(|edge| edge.to == to).copied()
        };
        rules.iter().zip(targets).filter_map(edge).collect()
    }
}
