//! `Clone` in two steps: a node without its children, then the children.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use super::child::Slot;
use super::{Child, Node, Work, for_tuples};
use crate::{Span, Spanned, Token};

pub trait Duplicate: Sized {
    /// A clone in which each [`Child`] and each list is empty.
    fn shell(&self) -> Self;

    /// Fills the children and lists of a shell of `original`.
    fn fill<'a>(&'a mut self, _original: &'a Self, _work: &mut Work<'a>) {}
}

pub fn duplicate<T: Node + Duplicate>(original: &T) -> T {
    let mut copy = original.shell();
    let shell = &mut copy;
    Work::run::<T>((), move |work| T::fill(shell, original, work));
    copy
}

impl Duplicate for Span {
    fn shell(&self) -> Self {
        *self
    }
}

impl Duplicate for Token<'_> {
    fn shell(&self) -> Self {
        *self
    }
}

impl<T: Clone> Duplicate for Spanned<T> {
    fn shell(&self) -> Self {
        self.clone()
    }
}

impl<T: Node + Duplicate> Duplicate for Child<T> {
    fn shell(&self) -> Self {
        Child(ManuallyDrop::new(None))
    }

    fn fill<'a>(&'a mut self, original: &'a Self, work: &mut Work<'a>) {
        work.descend(move |work| {
            let slot = Slot { node: T::shell(original), edges: original.slot().edges };
            self.0.insert(Box::new(slot)).node.fill(original, work);
        });
    }
}

impl<T: Duplicate> Duplicate for Option<T> {
    fn shell(&self) -> Self {
        self.as_ref().map(T::shell)
    }

    fn fill<'a>(&'a mut self, original: &'a Self, work: &mut Work<'a>) {
        if let (Some(copy), Some(original)) = (self, original) {
            copy.fill(original, work);
        }
    }
}

impl<T: Duplicate> Duplicate for Vec<T> {
    fn shell(&self) -> Self {
        Vec::new()
    }

    fn fill<'a>(&'a mut self, original: &'a Self, work: &mut Work<'a>) {
        work.descend(move |work| {
            self.reserve_exact(original.len());
            // This is a loop because `collect` puts a dozen frames on the stack in a debug build.
            for item in original {
                self.push(item.shell());
            }
            for (copy, original) in self.iter_mut().zip(original) {
                copy.fill(original, work);
            }
        });
    }
}

macro_rules! tuple {
    ($($name:ident $index:tt)*) => {
        impl<$($name: Duplicate),*> Duplicate for ($($name,)*) {
            fn shell(&self) -> Self {
                ($(self.$index.shell(),)*)
            }

            fn fill<'a>(&'a mut self, original: &'a Self, work: &mut Work<'a>) {
                $(self.$index.fill(&original.$index, work);)*
            }
        }
    };
}
for_tuples!(tuple);
