use alloc::boxed::Box;
use alloc::vec::Vec;

/// Deep enough that ordinary trees never allocate, shallow enough for any stack.
pub(super) const MOST_LEVELS: u32 = 24;

type Task<'a, C> = Box<dyn FnOnce(&mut Work<'a, C>) + 'a>;

/// A recursive pass over a tree that puts off whatever lies too deep.
pub struct Work<'a, C = ()> {
    pub(super) context: C,
    depth: u32,
    deferred: Vec<Task<'a, C>>,
}

impl<'a, C> Work<'a, C> {
    #[inline]
    pub(super) fn run(context: C, task: impl FnOnce(&mut Self)) -> C {
        let mut work = Self { context, depth: 0, deferred: Vec::new() };
        task(&mut work);
        while let Some(task) = work.deferred.pop() {
            task(&mut work);
        }
        work.context
    }

    #[inline]
    pub(super) fn descend(&mut self, task: impl FnOnce(&mut Self) + 'a) {
        if self.depth < MOST_LEVELS {
            self.depth += 1;
            task(self);
            self.depth -= 1;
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
