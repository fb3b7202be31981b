//! Lets a visitor's default methods follow a chain in a loop.
//!
//! A walk may step over `visit_x` and take the node's children itself only if the visitor has not
//! overridden `visit_x`. Rust cannot ask that, but a default method that is running has plainly
//! not been overridden. So each default method records its own address, and a walk compares. A
//! record that another visitor has since replaced costs one more call, and is never wrong.

use core::sync::atomic::{AtomicUsize, Ordering};

/// Several, so that visitors on different threads seldom replace each other's record.
const SLOTS: usize = 7;

/// The addresses at which one default method is known to have run.
pub struct DefaultMethod([AtomicUsize; SLOTS]);

impl DefaultMethod {
    pub const fn unseen() -> Self {
        Self([const { AtomicUsize::new(0) }; SLOTS])
    }

    fn record(&self, address: usize) {
        if !self.is_at(address) {
            self.0[address % SLOTS].store(address, Ordering::Relaxed);
        }
    }

    fn is_at(&self, address: usize) -> bool {
        self.0[address % SLOTS].load(Ordering::Relaxed) == address
    }
}

/// A reference to any node of one grammar.
pub trait Visited: Sized {
    fn children(self, each: &mut dyn FnMut(Self));

    /// The number of its type, if that is one that can form a chain.
    fn chain(&self) -> Option<usize>;
}

/// The body of the default method for `root`. `address` gives the visitor's method for a type.
pub fn walk<R: Visited, const TYPES: usize>(
    root: R,
    defaults: &[DefaultMethod; TYPES],
    address: fn(usize) -> usize,
    visit: &mut dyn FnMut(R),
) {
    let mut is_default = [false; TYPES];
    if let Some(own) = root.chain() {
        defaults[own].record(address(own));
        is_default[own] = true;
    }
    let mut pending = alloc::vec![root];
    while let Some(node) = pending.pop() {
        let steps_over = node.chain().is_some_and(|ty| {
            is_default[ty] = is_default[ty] || defaults[ty].is_at(address(ty));
            is_default[ty]
        });
        if steps_over {
            let first = pending.len();
            node.children(&mut |child| pending.push(child));
            pending[first..].reverse();
        } else {
            visit(node);
        }
    }
}
