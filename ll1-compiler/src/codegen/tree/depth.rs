//! Finds the parts of a tree that the standard, recursive `Clone` and drop would not be safe for.
//!
//! A node is *deep* if it can lie on a path of unbounded length: it is recursive, or it stands between two
//! nodes that are. Only deep nodes get the runtime's iterative clone and teardown. The others derive
//! `Clone` and leave dropping to the compiler, which is less code and runs faster.

use std::collections::HashSet;

use crate::grammar::{Grammar, RuleId, TermKind};
use crate::graph::{self, Components, Graph};
use crate::index::IdVec;
use crate::shape::{Field, NodeId, Origin, Shapes, Ty};

pub struct Depth<'a> {
    shapes: &'a Shapes,
    deep: IdVec<NodeId, bool>,
    /// Whether a node holds the value of a typed rule inside which the input can nest. Such a value
    /// may hold any node, where neither the macro nor the runtime can see it.
    pub nests_in_values: bool,
}

impl<'a> Depth<'a> {
    pub fn of(grammar: &Grammar, shapes: &'a Shapes) -> Self {
        let held: IdVec<NodeId, Vec<&Ty>> = shapes
            .nodes
            .values()
            .map(|node| {
                let spelled =
                    node.fields().flat_map(|field| shapes.spelled(&field.ty, Origin::PLAIN));
                spelled.map(|(ty, _)| ty).collect()
            })
            .collect();
        let nests_in_values = nests_in_values(grammar, shapes, &held);

        let children: Graph<NodeId> =
            held.map(|types| types.iter().copied().filter_map(node_of).collect());
        let recursive = shapes.nodes.map(|node| node.is_recursive);
        let below = graph::reachable(&children, recursive.ids().filter(|&id| recursive[id]));
        let above = graph::gather(&children, recursive, |any, more| *any |= more);
        // One `impl` serves all instances of a generic node, and their arguments may be deep.
        let is_generic = |id| !shapes.nodes[id].arguments.is_empty();
        let deep = shapes
            .nodes
            .ids()
            .map(|id| nests_in_values || is_generic(id) || below[id] && above[id]);
        Self { shapes, deep: deep.collect(), nests_in_values }
    }

    pub fn is_deep(&self, node: NodeId) -> bool {
        self.deep[node]
    }

    /// Whether a field can hold a deep node.
    pub fn leads_deep(&self, field: &Field) -> bool {
        self.shapes.spelled(&field.ty, &field.origin).into_iter().any(|(ty, origin)| {
            matches!(origin, Origin::Parameter(_))
                || node_of(ty).is_some_and(|node| self.deep[node])
        })
    }
}

fn node_of(ty: &Ty) -> Option<NodeId> {
    match *ty {
        Ty::Node(node) | Ty::Child(node) => Some(node),
        _ => None,
    }
}

/// Whether a recursive rule can be reached from a typed rule whose value is `held` by a node.
fn nests_in_values(grammar: &Grammar, shapes: &Shapes, held: &IdVec<NodeId, Vec<&Ty>>) -> bool {
    let called = |rule| {
        let elements = grammar.alternatives_of(rule).flat_map(|(_, it)| &it.elements);
        let symbols = elements.flat_map(|element| element.term.symbols());
        let rules = symbols.filter_map(|symbol| match symbol.kind {
            TermKind::Rule(called) => Some(called),
            _ => None,
        });
        rules.collect()
    };
    let calls: Graph<RuleId> = grammar.rules.ids().map(called).collect();
    let held: HashSet<Ty> = held.values().flatten().map(|ty| ty.unspanned()).collect();
    let typed =
        shapes.rules.iter().filter(|(_, ty)| matches!(ty, Ty::User(_)) && held.contains(ty));
    let inside_values = graph::reachable(&calls, typed.map(|(rule, _)| rule));
    Components::of(&calls).cycles().any(|cycle| inside_values[cycle[0]])
}
