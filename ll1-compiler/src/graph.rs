//! Directed graphs over indices. Nothing here recurses, so a grammar may be as deep as it likes.

use std::collections::VecDeque;

use crate::index::{Id, IdVec};

/// The successors of each node.
pub type Graph<I> = IdVec<I, Vec<I>>;

/// The strongly connected components of a graph.
pub struct Components<I> {
    /// Each component comes after all that it can reach.
    pub members: Vec<Vec<I>>,
    component: IdVec<I, usize>,
    cyclic: IdVec<I, bool>,
}

impl<I: Id + Ord> Components<I> {
    /// Kosaraju's algorithm: search the graph in the reverse of its mirror's postorder.
    pub fn of(graph: &Graph<I>) -> Self {
        let mirror = reversed(graph);
        let mut seen = graph.map(|_| false);
        let mut component = graph.map(|_| 0);
        let mut members = Vec::new();
        for root in postorder(&mirror, graph.ids(), &mut graph.map(|_| false)).into_iter().rev() {
            let mut found = postorder(graph, [root], &mut seen);
            if !found.is_empty() {
                found.sort();
                found.iter().for_each(|&node| component[node] = members.len());
                members.push(found);
            }
        }
        let in_cycle = |(node, successors): (I, &Vec<I>)| {
            successors.iter().any(|&to| component[to] == component[node])
        };
        let cyclic = graph.iter().map(in_cycle).collect();
        Self { members, component, cyclic }
    }

    pub fn together(&self, a: I, b: I) -> bool {
        self.component[a] == self.component[b]
    }

    pub fn is_cyclic(&self, node: I) -> bool {
        self.cyclic[node]
    }

    pub fn cycles(&self) -> impl Iterator<Item = &[I]> {
        let all = self.members.iter().map(Vec::as_slice);
        all.filter(|members| self.cyclic[members[0]])
    }

    /// The position of a node's component in [`members`](Self::members).
    pub fn rank(&self, node: I) -> usize {
        self.component[node]
    }
}

/// The nodes not yet `seen` that `roots` reach, each after those that the search found below it.
pub fn postorder<I: Id>(
    graph: &Graph<I>,
    roots: impl IntoIterator<Item = I>,
    seen: &mut IdVec<I, bool>,
) -> Vec<I> {
    let mut order = Vec::new();
    for root in roots {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut path = vec![(root, graph[root].iter())];
        while let Some((node, successors)) = path.last_mut() {
            match successors.next() {
                Some(&next) if !std::mem::replace(&mut seen[next], true) => {
                    path.push((next, graph[next].iter()));
                }
                Some(_) => {}
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
    }
    order
}

/// The graph with every edge turned round.
pub fn reversed<I: Id>(graph: &Graph<I>) -> Graph<I> {
    let mut reversed = graph.map(|_| Vec::new());
    for (from, successors) in graph.iter() {
        successors.iter().for_each(|&to| reversed[to].push(from));
    }
    reversed
}

pub fn reachable<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> IdVec<I, bool> {
    let mut seen = graph.map(|_| false);
    postorder(graph, roots, &mut seen);
    seen
}

/// Grows each node's value by those of all the nodes that it reaches.
pub fn gather<I: Id + Ord, T: Clone>(
    graph: &Graph<I>,
    mut values: IdVec<I, T>,
    absorb: impl Fn(&mut T, &T),
) -> IdVec<I, T> {
    for members in Components::of(graph).members {
        let mut total = values[members[0]].clone();
        for &member in &members {
            absorb(&mut total, &values[member]);
            graph[member].iter().for_each(|&to| absorb(&mut total, &values[to]));
        }
        members.iter().for_each(|&member| values[member] = total.clone());
    }
    values
}

/// A shortest cycle through `start`, which it begins with.
pub fn shortest_cycle<I: Id + Ord>(graph: &Graph<I>, start: I) -> Vec<I> {
    let mut parent: IdVec<I, Option<I>> = graph.map(|_| None);
    let mut queue = VecDeque::from([start]);
    while let Some(node) = queue.pop_front() {
        for &next in &graph[node] {
            if next == start {
                let mut cycle: Vec<_> =
                    std::iter::successors(Some(node), |&at| parent[at]).collect();
                cycle.reverse();
                return cycle;
            }
            if parent[next].is_none() {
                parent[next] = Some(node);
                queue.push_back(next);
            }
        }
    }
    Vec::new()
}
