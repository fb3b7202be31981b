//! Lets a visitor's default methods follow a chain in a loop.
//!
//! A walk may skip the call to `visit_x` and go straight to the node's children only if the visitor has
//! not overridden `visit_x`. Rust has no way to ask that. But a default method that is running has plainly
//! not been overridden, so each default method records the type of the visitor that it runs for.
//!
//! Take `E -> "1" Rest ; Rest -> "+" E | ;`. The default `visit_e` records the visitor. It finds no record
//! for `visit_rest`, and so calls it. If that is the default too, it finds the record for `visit_e`, and
//! follows the whole chain. The records are only a cache: losing one costs a call, and is never wrong.

use alloc::vec::Vec;
use core::any::{self, Any};
use core::hash::{Hash, Hasher};
use core::sync::atomic::{AtomicU32, Ordering};

/// The generated enum of references to a grammar's recursive nodes and their children.
pub trait AnyNode: Sized {
    /// Calls `each` on the children of a recursive node, in order.
    fn children(self, each: &mut dyn FnMut(Self));

    /// The index of the node's visitor method among those of recursive nodes, if it is one.
    fn method(&self) -> Option<usize>;
}

/// Calls the method of a visitor `V` that is for this node.
pub trait Accept<V: ?Sized>: AnyNode {
    fn accept(self, visitor: &mut V);
}

/// Visits each child of `node`, for an overridden method that goes on below.
#[inline]
pub fn visit_children<V: ?Sized>(visitor: &mut V, node: impl Accept<V>) {
    if cfg!(debug_assertions) {
        // Without optimisation, the frame of `children` has room for the fields of every variant.
        // It must be off the stack before the visitor recurses.
        let mut children = Vec::new();
        node.children(&mut |child| children.push(child));
        for child in children {
            child.accept(visitor);
        }
    } else {
        node.children(&mut |child| child.accept(visitor));
    }
}

/// The records of one visitor trait, with one for the method of each of the `N` recursive nodes.
pub struct DefaultMethods<const N: usize>([Record; N]);

impl<const N: usize> DefaultMethods<N> {
    pub const fn unseen() -> Self {
        Self([const { Record([const { [AtomicU32::new(0), AtomicU32::new(0)] }; SLOTS]) }; N])
    }

    /// The body of the default method for `root`.
    pub fn walk<V: ?Sized>(&self, visitor: &mut V, root: impl Accept<V>) {
        self.walk_as(VisitorType::of::<V>(), root, &mut |node| node.accept(visitor));
    }

    fn walk_as<R: AnyNode>(&self, visitor: VisitorType, root: R, visit: &mut dyn FnMut(R)) {
        // The records are copied here, and written back before each call. A method may run other
        // visitors, which could otherwise evict them on every link of a chain.
        let mut is_default = self.0.each_ref().map(|record| record.contains(visitor));
        let own = root.method().expect("only the default method of a recursive node walks");
        self.0[own].insert(visitor);
        is_default[own] = true;
        let mut pending = alloc::vec![root];
        while let Some(node) = pending.pop() {
            match node.method() {
                Some(method) if is_default[method] => {
                    let first = pending.len();
                    node.children(&mut |child| pending.push(child));
                    pending[first..].reverse();
                }
                Some(method) => {
                    let known = self.0.iter().zip(&is_default).filter(|(_, known)| **known);
                    known.for_each(|(record, _)| record.insert(visitor));
                    visit(node);
                    is_default[method] = self.0[method].contains(visitor);
                }
                None => visit(node),
            }
        }
    }
}

/// There are several slots so that visitors on different threads seldom evict each other.
const SLOTS: usize = 7;

/// The types of visitor for which one default method is known to have run, as a direct-mapped cache.
struct Record([[AtomicU32; 2]; SLOTS]);

impl Record {
    #[inline]
    fn insert(&self, visitor: VisitorType) {
        if !self.contains(visitor) {
            let [low, high] = self.slot(visitor);
            low.store(visitor.0[0], Ordering::Relaxed);
            high.store(visitor.0[1], Ordering::Relaxed);
        }
    }

    #[inline]
    fn contains(&self, visitor: VisitorType) -> bool {
        let [low, high] = self.slot(visitor);
        [low.load(Ordering::Relaxed), high.load(Ordering::Relaxed)] == visitor.0
    }

    #[inline]
    fn slot(&self, visitor: VisitorType) -> &[AtomicU32; 2] {
        &self.0[visitor.0[0] as usize % SLOTS]
    }
}

/// The hash that is in a `TypeId`. It is kept in halves, since not every target has 64-bit atomics.
#[derive(Clone, Copy)]
struct VisitorType([u32; 2]);

impl VisitorType {
    #[inline]
    fn of<V: ?Sized>() -> Self {
        // A visitor that borrows has no `TypeId`. This closure has one, which differs for each `V`.
        let id = (|| any::type_name::<V>()).type_id();
        let mut bits = IdentityHasher(0);
        id.hash(&mut bits);
        Self([bits.0 as u32, (bits.0 >> 32) as u32])
    }
}

/// Keeps the bits that it is given, which are a hash already.
struct IdentityHasher(u64);

impl Hasher for IdentityHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.0 = self.0.rotate_left(8) ^ u64::from(byte));
    }

    #[inline]
    fn write_u64(&mut self, bits: u64) {
        self.0 ^= bits;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
