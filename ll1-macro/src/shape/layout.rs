//! Puts a pointer on each edge that is recursive or `#[boxed]`, and finds which nodes need a lifetime.

use super::{NodeId, Shapes, Ty, Variant};
use crate::graph::{self, Components, Graph};
use crate::index::IdVec;

pub fn settle(shapes: &mut Shapes) {
    let is_by_value = |ty: &Ty| !matches!(ty, Ty::List(_));
    let anywhere = holds(shapes, |_| true, |_| true);
    let recursive = Components::of(&anywhere);
    let by_value = Components::of(&holds(shapes, |_| true, is_by_value));
    let unlabelled = Components::of(&holds(shapes, |variant| !variant.has_labels(), is_by_value));
    let is_boxed = shapes.nodes.map(|node| node.is_boxed);
    for id in shapes.nodes.ids() {
        let node = &mut shapes.nodes[id];
        node.is_recursive = recursive.is_cyclic(id);
        node.chains_without_spans = unlabelled.is_cyclic(id);
        for field in node.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
            add_pointers(&mut field.ty, &|other| is_boxed[other] || by_value.together(id, other));
        }
    }
    let any_field = |test: &dyn Fn(&Ty) -> bool| -> IdVec<NodeId, bool> {
        let own = shapes
            .nodes
            .map(|node| node.variants.iter().flat_map(|v| &v.fields).any(|field| test(&field.ty)));
        graph::gather(&anywhere, own, |total, more| *total |= more)
    };
    let borrows = any_field(&|ty| shapes.borrows(ty));
    let has_pointers = any_field(&|ty| shapes.has_pointers(ty));
    for id in shapes.nodes.ids() {
        (shapes.nodes[id].borrows, shapes.nodes[id].has_pointers) = (borrows[id], has_pointers[id]);
    }
}

/// The nodes that each node holds in the variants that count, and the types that `enters` allows.
fn holds(shapes: &Shapes, counts: fn(&Variant) -> bool, enters: fn(&Ty) -> bool) -> Graph<NodeId> {
    shapes.nodes.map(|node| {
        let mut held = Vec::new();
        let variants = node.variants.iter().filter(|variant| counts(variant));
        let mut types: Vec<&Ty> = variants.flat_map(|v| &v.fields).map(|field| &field.ty).collect();
        while let Some(ty) = types.pop() {
            match ty {
                Ty::Node(other) | Ty::Child(other) => held.push(*other),
                _ if enters(ty) => types.extend(ty.parts()),
                _ => {}
            }
        }
        held
    })
}

fn add_pointers(ty: &mut Ty, needs_one: &impl Fn(NodeId) -> bool) {
    match ty {
        Ty::Node(node) if needs_one(*node) => *ty = Ty::Child(*node),
        Ty::Option(inner) => add_pointers(inner, needs_one),
        Ty::Tuple(parts) => parts.iter_mut().for_each(|part| add_pointers(part, needs_one)),
        _ => {}
    }
}
