//! Dropping a tree without unbounded recursion.
//!
//! It works like a [`Pass`](super::Pass), but a deferred task is the very box that a `Child` held, so
//! deferring one allocates nothing. The driver is not generic, so each node type adds little code.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Node;

/// Drops the parts of a tree from the top down, and defers those that lie too deep.
pub struct Teardown<'a> {
    levels_left: u32,
    deferred: Vec<Box<dyn Subtree<'a> + 'a>>,
}

/// What can be deferred: the node of a `Child`, or a list.
pub(super) trait Subtree<'a> {
    fn tear_down(self: Box<Self>, teardown: &mut Teardown<'a>);
}

impl<'a> Teardown<'a> {
    pub(super) fn run(mut subtree: Box<dyn Subtree<'a> + 'a>, levels_left: u32) {
        let mut teardown = Self { levels_left, deferred: Vec::new() };
        loop {
            subtree.tear_down(&mut teardown);
            let Some(next) = teardown.deferred.pop() else { return };
            subtree = next;
        }
    }

    #[inline(always)]
    pub fn release<T: Node + 'a>(&mut self, field: &mut T) {
        field.release(self);
    }

    #[cold]
    #[inline(never)]
    pub(super) fn defer(&mut self, subtree: Box<dyn Subtree<'a> + 'a>) {
        self.deferred.push(subtree);
    }

    #[inline]
    pub(super) fn has_room(&self) -> bool {
        self.levels_left > 0
    }

    /// Runs `task` one level down. The caller has checked that there is room.
    #[inline]
    pub(super) fn descend(&mut self, task: impl FnOnce(&mut Self)) {
        self.levels_left -= 1;
        task(self);
        self.levels_left += 1;
    }
}
