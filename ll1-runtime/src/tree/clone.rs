//! `Clone` without unbounded recursion.
//!
//! A node is cloned in two steps. The first makes a *shallow clone*, in which each `Child` and list that
//! leads deeper is empty. The second fills those in through `&mut` references, and can be deferred.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use super::child::Slot;
use super::{Child, MAX_RECURSION, Node, Pass, for_tuples};
use crate::{Span, Spanned, Token};

pub type ClonePass<'a> = Pass<'a, ()>;

/// The defaults suit a type whose own `clone` is safe for the stack.
pub trait TreeClone: Clone {
    #[inline]
    fn shallow_clone(&self) -> Self {
        self.clone()
    }

    /// Fills in what a shallow clone of `original` left empty.
    #[inline]
    fn fill<'a>(&'a mut self, _original: &'a Self, _pass: &mut ClonePass<'a>) {}
}

pub fn clone_tree<T: Node + TreeClone>(original: &T) -> T {
    let mut clone = original.shallow_clone();
    let root = &mut clone;
    // This is stricter than `recursion_limit`, because even an optimised frame holds a whole node.
    let levels = if T::nests_in_values() { 0 } else { MAX_RECURSION };
    Pass::run((), levels, move |pass| pass.fill(root, original));
    clone
}

impl<'a> ClonePass<'a> {
    #[inline(always)]
    pub fn fill<T: TreeClone>(&mut self, clone: &'a mut T, original: &'a T) {
        clone.fill(original, self);
    }
}

impl TreeClone for Span {}

impl TreeClone for Token<'_> {}

impl<T: Clone> TreeClone for Spanned<T> {}

impl<T: Node + TreeClone> TreeClone for Child<T> {
    fn shallow_clone(&self) -> Self {
        Child(ManuallyDrop::new(None))
    }

    fn fill<'a>(&'a mut self, original: &'a Self, pass: &mut ClonePass<'a>) {
        pass.descend(move |pass| {
            let Slot { node, bounds } = original.slot();
            let slot =
                self.0.insert(Box::new(Slot { node: node.shallow_clone(), bounds: *bounds }));
            pass.fill(&mut slot.node, node);
        });
    }
}

impl<T: TreeClone> TreeClone for Option<T> {
    fn shallow_clone(&self) -> Self {
        self.as_ref().map(T::shallow_clone)
    }

    fn fill<'a>(&'a mut self, original: &'a Self, pass: &mut ClonePass<'a>) {
        if let (Some(clone), Some(original)) = (self, original) {
            pass.fill(clone, original);
        }
    }
}

impl<T: TreeClone> TreeClone for Vec<T> {
    fn shallow_clone(&self) -> Self {
        Vec::new()
    }

    fn fill<'a>(&'a mut self, original: &'a Self, pass: &mut ClonePass<'a>) {
        pass.descend(move |pass| {
            self.reserve_exact(original.len());
            // This is a loop because `collect` puts a dozen frames on the stack in a debug build.
            for item in original {
                self.push(item.shallow_clone());
            }
            for (clone, original) in self.iter_mut().zip(original) {
                pass.fill(clone, original);
            }
        });
    }
}

macro_rules! tuple {
    ($($name:ident $index:tt)*) => {
        impl<$($name: TreeClone),*> TreeClone for ($($name,)*) {
            fn shallow_clone(&self) -> Self {
                ($(self.$index.shallow_clone(),)*)
            }

            fn fill<'a>(&'a mut self, original: &'a Self, pass: &mut ClonePass<'a>) {
                $(pass.fill(&mut self.$index, &original.$index);)*
            }
        }
    };
}
for_tuples!(tuple);
