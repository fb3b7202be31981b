//! Drops a tree of any depth. It is not generic, so each node type adds little code to a program.

use alloc::boxed::Box;
use alloc::vec::Vec;

/// Drops the parts of a tree from the top down, and puts off those that lie too deep.
pub struct Teardown<'a> {
    levels_left: u32,
    deferred: Vec<Box<dyn Part<'a> + 'a>>,
}

/// A `Child`'s node, or a list.
pub(super) trait Part<'a> {
    fn tear_down(self: Box<Self>, teardown: &mut Teardown<'a>);
}

impl<'a> Teardown<'a> {
    pub(super) fn run(mut part: Box<dyn Part<'a> + 'a>, levels_left: u32) {
        let mut teardown = Self { levels_left, deferred: Vec::new() };
        loop {
            part.tear_down(&mut teardown);
            let Some(next) = teardown.deferred.pop() else { return };
            part = next;
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn defer(&mut self, part: Box<dyn Part<'a> + 'a>) {
        self.deferred.push(part);
    }

    #[inline]
    pub(super) fn has_room(&self) -> bool {
        self.levels_left > 0
    }

    #[inline]
    pub(super) fn below(&mut self, task: impl FnOnce(&mut Self)) {
        self.levels_left -= 1;
        task(self);
        self.levels_left += 1;
    }
}
