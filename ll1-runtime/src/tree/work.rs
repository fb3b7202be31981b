//! Bounded recursion over a tree, which `Clone`, `PartialEq` and `Hash` share.
//!
//! A pass recurses for a few levels, which covers ordinary trees without allocating. Anything deeper
//! becomes a task on the heap, and runs once the recursion has returned.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Node;

/// How far a pass may recurse: deep enough for ordinary trees, and shallow enough for any stack.
pub(super) const MAX_RECURSION: u32 = 24;

/// How far a pass that starts at a `T` may recurse.
///
/// A value of the user's, such as a `Vec<Expr>` from an action, starts a new pass for each node in it,
/// and that pass cannot know how deep the stack is already. So where values nest, passes do not
/// recurse at all. Each level of nesting then costs a few small frames, whatever lies between two values.
#[inline]
pub(super) fn recursion_limit<T: Node>() -> u32 {
    if T::nests_in_values() { 0 } else { MAX_RECURSION }
}

type Task<'a, C> = Box<dyn FnOnce(&mut Work<'a, C>) + 'a>;

/// The state of one pass. `C` is what the pass computes or writes to.
pub struct Work<'a, C = ()> {
    pub(super) context: C,
    levels_left: u32,
    deferred: Vec<Task<'a, C>>,
}

impl<'a, C> Work<'a, C> {
    /// Runs `task`, which starts at a `T`, and then every task that was deferred.
    #[inline]
    pub(super) fn run<T: Node>(context: C, task: impl FnOnce(&mut Self)) -> C {
        let mut work = Self { context, levels_left: recursion_limit::<T>(), deferred: Vec::new() };
        task(&mut work);
        while let Some(task) = work.deferred.pop() {
            task(&mut work);
        }
        work.context
    }

    /// Runs `task` one level down, or defers it if that would be too deep.
    #[inline]
    pub(super) fn descend(&mut self, task: impl FnOnce(&mut Self) + 'a) {
        if self.levels_left > 0 {
            self.levels_left -= 1;
            task(self);
            self.levels_left += 1;
        } else {
            self.defer(task);
        }
    }

    #[cold]
    #[inline(never)]
    fn defer(&mut self, task: impl FnOnce(&mut Self) + 'a) {
        self.deferred.push(Box::new(task));
    }
}
