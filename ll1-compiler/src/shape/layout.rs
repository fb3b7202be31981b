//! Puts a pointer on each edge that is recursive or `#[boxed]`, and finds which nodes need a
//! lifetime.
//!
//! In `E -> Tagged<E> | "x" ; Tagged<T> -> "#" T ;` the field of `Tagged` is a plain `T` for every
//! instance, so it is `E` that gets the pointer. A generic type has one only on a cycle of generic
//! types alone, and then in all of its instances.

use std::collections::HashSet;

use super::{Field, Node, NodeId, Origin, Shapes, Storage, Ty, Variant};
use crate::graph::{self, Components, Graph};
use crate::index::IdVec;

pub fn settle(shapes: &mut Shapes) {
    let recursive = Components::of(&holds(shapes, |_, _| true, |_| true));
    let in_chains = in_chains(shapes);
    for id in shapes.nodes.ids() {
        let definition = shapes.nodes[id].definition;
        shapes.nodes[definition].is_recursive |= recursive.is_cyclic(id);
        shapes.nodes[definition].tells_edges |= in_chains[id];
    }
    add_pointers(shapes);

    let borrows = any_field(shapes, |_| true, &|field| {
        let spelled = shapes.spelled(&field.ty, &field.origin);
        let mut own = spelled.iter().filter(|(_, origin)| matches!(origin, Origin::Parts(_)));
        own.any(|(ty, _)| shapes.borrows_itself(ty))
    });
    let has_bounds = any_field(shapes, has_parameter, &|field| {
        let spelled = shapes.spelled(&field.ty, &field.origin);
        shapes.storage == Storage::Owned
            && spelled
                .iter()
                .any(|(ty, origin)| matches!(ty, Ty::Child(_)) && has_parameter(origin))
    });
    for id in shapes.nodes.ids() {
        let definition = shapes.nodes[id].definition;
        let is_recursive = shapes.nodes[definition].is_recursive;
        let node = &mut shapes.nodes[id];
        node.borrows = borrows[definition];
        (node.has_bounds, node.is_recursive) = (has_bounds[definition], is_recursive);
    }
}

/// The nodes that can hold themselves with no label and no list on the way, and those that their
/// spans come from.
fn in_chains(shapes: &Shapes) -> IdVec<NodeId, bool> {
    let is_unlabelled = |_: &Node, variant: &Variant| !variant.has_labels();
    let chains = Components::of(&holds(shapes, is_unlabelled, is_by_value));
    let (parts, mut found) = (
        holds(shapes, is_unlabelled, |ty| !matches!(ty, Ty::Spanned(_))),
        shapes.nodes.map(|_| false),
    );
    let is_link = |&id: &NodeId| shapes.storage == Storage::Owned && chains.is_cyclic(id);
    let mut pending: Vec<_> = shapes.nodes.ids().filter(is_link).collect();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut found[id], true) {
            pending.extend_from_slice(&parts[id]);
        }
    }
    found
}

fn is_by_value(ty: &Ty) -> bool {
    !matches!(ty, Ty::List(_) | Ty::Spanned(_))
}

fn has_parameter(origin: &Origin) -> bool {
    match origin {
        Origin::Parameter(_) => true,
        Origin::Parts(parts) => parts.iter().any(has_parameter),
    }
}

/// Whether `test` holds for a field of each node, or of a node that it spells out where `follows`.
fn any_field(
    shapes: &Shapes,
    follows: fn(&Origin) -> bool,
    test: &dyn Fn(&Field) -> bool,
) -> IdVec<NodeId, bool> {
    let named = shapes.nodes.map(|node| {
        let spelled = node.fields().flat_map(|field| shapes.spelled(&field.ty, &field.origin));
        let nodes = spelled.filter_map(|part| match part {
            (Ty::Node(other) | Ty::Child(other), origin @ Origin::Parts(_)) if follows(origin) => {
                Some(shapes.nodes[*other].definition)
            }
            _ => None,
        });
        nodes.collect()
    });
    let own = shapes.nodes.map(|node| node.fields().any(test));
    graph::gather(&named, own, |total, more| *total |= more)
}

/// The nodes that each node holds in the variants that count, and the types that `enters` allows.
fn holds(
    shapes: &Shapes,
    counts: fn(&Node, &Variant) -> bool,
    enters: fn(&Ty) -> bool,
) -> Graph<NodeId> {
    shapes.nodes.map(|node| {
        let mut held = Vec::new();
        let variants = node.variants.iter().filter(|variant| counts(node, variant));
        let mut types: Vec<_> = variants.flat_map(|v| &v.fields).map(|field| &field.ty).collect();
        while let Some(ty) = types.pop() {
            match ty {
                Ty::Node(other) | Ty::Child(other) => held.push(*other),
                // The type of an instance such as `Comma<T>: Vec<T>` holds its arguments like a list.
                Ty::Spanned(_) if enters(ty) => {
                    types.extend(shapes.arguments(ty).into_iter().map(|(_, it)| &it.ty));
                }
                _ if enters(ty) => types.extend(ty.parts()),
                _ => {}
            }
        }
        held
    })
}

fn add_pointers(shapes: &mut Shapes) {
    let all = Components::of(&holds(shapes, |_, _| true, is_by_value));
    let generic = Components::of(&holds(shapes, |node, _| !node.arguments.is_empty(), is_by_value));
    let is_boxed = shapes.nodes.map(|node| node.is_boxed);
    let mut pointers = HashSet::new();
    // The first round finds what any instance needs, and the second gives it to them all.
    for gives in [false, true] {
        for id in shapes.nodes.ids() {
            let node = &mut shapes.nodes[id];
            let cycles = if node.arguments.is_empty() { &all } else { &generic };
            for variant in &mut node.variants {
                let mut edges = Vec::new();
                for Field { ty, origin, .. } in &mut variant.fields {
                    add_edges(ty, origin, &mut edges);
                }
                for (at, (ty, other)) in edges.into_iter().enumerate() {
                    let edge = (node.definition, variant.name.to_string(), at);
                    if is_boxed[other] || cycles.together(id, other) {
                        pointers.insert(edge.clone());
                    }
                    if gives && pointers.contains(&edge) {
                        *ty = Ty::Child(other);
                    }
                }
            }
        }
    }
}

/// The places in a field that could take a pointer.
fn add_edges<'a>(ty: &'a mut Ty, origin: &Origin, edges: &mut Vec<(&'a mut Ty, NodeId)>) {
    match (ty, origin) {
        (_, Origin::Parameter(_)) => {}
        (Ty::Option(inner), _) => add_edges(inner, origin.part(0), edges),
        (Ty::Tuple(parts), _) => {
            for (at, part) in parts.iter_mut().enumerate() {
                add_edges(part, origin.part(at), edges);
            }
        }
        (ty, _) => {
            if let Ty::Node(other) = *ty {
                edges.push((ty, other));
            }
        }
    }
}
