//! `Hash` that ignores spans, as equality does.

use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

use super::{Child, Node, Work, for_tuples};
use crate::{Span, Spanned, Token};

pub type HashWork<'a> = Work<'a, &'a mut dyn Hasher>;

pub trait Digest {
    fn digest<'a>(&'a self, work: &mut HashWork<'a>);
}

pub fn digest<'a, T: Node + Digest>(node: &'a T, hasher: &'a mut dyn Hasher) {
    Work::run::<T>(hasher, |work| node.digest(work));
}

impl HashWork<'_> {
    pub fn value(&mut self, value: &impl Hash) {
        value.hash(&mut self.context);
    }
}

impl Digest for Span {
    fn digest(&self, _: &mut HashWork) {}
}

impl Digest for Token<'_> {
    fn digest(&self, work: &mut HashWork) {
        work.value(self);
    }
}

impl<T: Hash> Digest for Spanned<T> {
    fn digest<'a>(&'a self, work: &mut HashWork<'a>) {
        // The value may hold nodes, so it counts as a level.
        work.descend(|work| work.value(self));
    }
}

impl<T: Node + Digest> Digest for Child<T> {
    fn digest<'a>(&'a self, work: &mut HashWork<'a>) {
        work.descend(|work| T::digest(self, work));
    }
}

impl<T: Digest + ?Sized> Digest for &T {
    fn digest<'a>(&'a self, work: &mut HashWork<'a>) {
        work.descend(|work| T::digest(self, work));
    }
}

impl<T: Digest> Digest for [T] {
    fn digest<'a>(&'a self, work: &mut HashWork<'a>) {
        work.value(&self.len());
        for item in self {
            item.digest(work);
        }
    }
}

impl<T: Digest> Digest for Option<T> {
    fn digest<'a>(&'a self, work: &mut HashWork<'a>) {
        <[T]>::digest(self.as_slice(), work);
    }
}

impl<T: Digest> Digest for Vec<T> {
    fn digest<'a>(&'a self, work: &mut HashWork<'a>) {
        work.descend(|work| <[T]>::digest(self, work));
    }
}

macro_rules! tuple {
    ($($name:ident $index:tt)*) => {
        impl<$($name: Digest),*> Digest for ($($name,)*) {
            fn digest<'a>(&'a self, work: &mut HashWork<'a>) {
                $(self.$index.digest(work);)*
            }
        }
    };
}
for_tuples!(tuple);
