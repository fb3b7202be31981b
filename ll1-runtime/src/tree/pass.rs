//! Bounded recursion over a tree, which `Clone`, `PartialEq` and `Hash` share.
//!
//! A pass recurses for a few levels, which covers ordinary trees without allocating. Anything deeper
//! becomes a task on the heap, and runs once the recursion has returned.

use alloc::boxed::Box;
use alloc::vec::Vec;

type Task<'a, S> = Box<dyn FnOnce(&mut Pass<'a, S>) + 'a>;

/// One pass over a tree. `S` is what it computes or writes to.
pub struct Pass<'a, S> {
    pub(super) state: S,
    levels_left: u32,
    deferred: Vec<Task<'a, S>>,
}

impl<'a, S> Pass<'a, S> {
    /// Runs `task`, and then every task that was deferred.
    #[inline]
    pub(super) fn run(state: S, levels_left: u32, task: impl FnOnce(&mut Self)) -> S {
        let mut pass = Self { state, levels_left, deferred: Vec::new() };
        task(&mut pass);
        while let Some(task) = pass.deferred.pop() {
            task(&mut pass);
        }
        pass.state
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
