//! Lets a visitor's default methods follow a chain in a loop.
//!
//! A walk may step over `visit_x` and take the node's children itself only if the visitor has not
//! overridden `visit_x`. Rust cannot ask that, but a default method that is running has plainly
//! not been overridden. So each default method records the type of the visitor that it runs for.
//!
//! Take `E -> "1" Rest ; Rest -> "+" E | ;`. The default `visit_e` records the visitor, knows
//! nothing of `visit_rest`, and calls it. If that is the default too, it finds the record for `E`,
//! and follows the whole chain. A record that was lost costs one more call, and is never wrong.

use core::any::{self, Any};
use core::hash::{Hash, Hasher};
use core::sync::atomic::{AtomicU32, Ordering};

/// Several, so that visitors on different threads seldom replace each other's record.
const SLOTS: usize = 7;

/// The hash that is in a `TypeId`, in halves, since not every target has 64-bit atomics.
#[derive(Clone, Copy)]
pub struct VisitorType([u32; 2]);

impl VisitorType {
    #[inline]
    pub fn of<V: ?Sized>() -> Self {
        // A visitor that borrows has no `TypeId`. This closure has one, and another for each `V`.
        let id = (|| any::type_name::<V>()).type_id();
        let mut bits = Bits(0);
        id.hash(&mut bits);
        Self([bits.0 as u32, (bits.0 >> 32) as u32])
    }
}

/// Keeps what it is given, which is a hash already.
struct Bits(u64);

impl Hasher for Bits {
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

/// The visitors for which one default method is known to have run.
pub struct DefaultMethod([[AtomicU32; 2]; SLOTS]);

impl DefaultMethod {
    pub const fn unseen() -> Self {
        Self([const { [AtomicU32::new(0), AtomicU32::new(0)] }; SLOTS])
    }

    #[inline]
    fn record(&self, visitor: VisitorType) {
        if !self.ran_for(visitor) {
            let [low, high] = self.slot(visitor);
            low.store(visitor.0[0], Ordering::Relaxed);
            high.store(visitor.0[1], Ordering::Relaxed);
        }
    }

    #[inline]
    fn ran_for(&self, visitor: VisitorType) -> bool {
        let [low, high] = self.slot(visitor);
        [low.load(Ordering::Relaxed), high.load(Ordering::Relaxed)] == visitor.0
    }

    #[inline]
    fn slot(&self, visitor: VisitorType) -> &[AtomicU32; 2] {
        &self.0[visitor.0[0] as usize % SLOTS]
    }
}

/// A reference to any node of one grammar.
pub trait Visited: Sized {
    fn children(self, each: &mut dyn FnMut(Self));

    /// The number of its method, if its type is one that can hold itself.
    fn method(&self) -> Option<usize>;
}

/// Calls `visit` on each child of `node`, for an overridden method that goes on below.
#[inline]
pub fn visit_children<R: Visited>(node: R, visit: &mut dyn FnMut(R)) {
    if cfg!(debug_assertions) {
        // Without optimisation, the frame of `children` has room for the fields of every variant.
        // It must be off the stack before the visitor recurses.
        let mut children = alloc::vec::Vec::new();
        node.children(&mut |child| children.push(child));
        for child in children {
            visit(child);
        }
    } else {
        node.children(visit);
    }
}

/// The body of the default method for `root`.
pub fn walk<R: Visited, const METHODS: usize>(
    root: R,
    defaults: &[DefaultMethod; METHODS],
    visitor: VisitorType,
    visit: &mut dyn FnMut(R),
) {
    // Records are read at once and written just before a call. In between, a method may run
    // another visitor, which could replace them on every link of a chain.
    let mut is_default = defaults.each_ref().map(|method| method.ran_for(visitor));
    if let Some(own) = root.method() {
        defaults[own].record(visitor);
        is_default[own] = true;
    }
    let mut pending = alloc::vec![root];
    while let Some(node) = pending.pop() {
        match node.method() {
            Some(method) if is_default[method] => {
                let first = pending.len();
                node.children(&mut |child| pending.push(child));
                pending[first..].reverse();
            }
            Some(method) => {
                let known = defaults.iter().zip(&is_default).filter(|(_, known)| **known);
                known.for_each(|(default, _)| default.record(visitor));
                visit(node);
                is_default[method] = defaults[method].ran_for(visitor);
            }
            None => visit(node),
        }
    }
}
