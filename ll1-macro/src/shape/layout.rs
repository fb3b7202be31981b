//! Puts a pointer on each recursive edge, and finds which nodes need a lifetime.

use super::{NodeId, Shapes, Ty};
use crate::graph::{self, Components, Graph};
use crate::index::IdVec;

pub fn settle(shapes: &mut Shapes) {
    let by_value = Components::of(&holds(shapes, |ty| !matches!(ty, Ty::List(_))));
    for id in shapes.nodes.ids() {
        let node = &mut shapes.nodes[id];
        node.chains = by_value.is_cyclic(id);
        for field in node.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
            add_pointers(&mut field.ty, &|other| by_value.together(id, other));
        }
    }
    let any_field = |test: &dyn Fn(&Ty) -> bool| -> IdVec<NodeId, bool> {
        let own = shapes
            .nodes
            .map(|node| node.variants.iter().flat_map(|v| &v.fields).any(|field| test(&field.ty)));
        graph::gather(&holds(shapes, |_| true), own, |total, more| *total |= more)
    };
    let borrows = any_field(&|ty| shapes.borrows(ty));
    let has_children = any_field(&|ty| shapes.has_children(ty));
    for id in shapes.nodes.ids() {
        (shapes.nodes[id].borrows, shapes.nodes[id].has_children) = (borrows[id], has_children[id]);
    }
}

/// The nodes that each node holds, looking only into the types that `enters` allows.
fn holds(shapes: &Shapes, enters: fn(&Ty) -> bool) -> Graph<NodeId> {
    shapes.nodes.map(|node| {
        let mut held = Vec::new();
        let mut types: Vec<&Ty> =
            node.variants.iter().flat_map(|v| &v.fields).map(|field| &field.ty).collect();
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

fn add_pointers(ty: &mut Ty, is_recursive: &impl Fn(NodeId) -> bool) {
    match ty {
        Ty::Node(node) if is_recursive(*node) => *ty = Ty::Child(*node),
        Ty::Option(inner) => add_pointers(inner, is_recursive),
        Ty::Tuple(parts) => parts.iter_mut().for_each(|part| add_pointers(part, is_recursive)),
        _ => {}
    }
}
