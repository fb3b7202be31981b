//! `PartialEq` that ignores spans.

use alloc::vec::Vec;

use super::{Child, Node, Work, for_tuples};
use crate::{Span, Spanned, Token};

pub trait Same {
    /// Whether they are equal, leaving aside what it puts off. `work` holds the verdict on that.
    fn same<'a>(&'a self, other: &'a Self, work: &mut Work<'a, bool>) -> bool;
}

pub fn same<T: Node + Same>(left: &T, right: &T) -> bool {
    Work::run::<T>(true, |work| {
        below(left, right, work);
    })
}

fn below<'a, T: Same + ?Sized>(left: &'a T, right: &'a T, work: &mut Work<'a, bool>) -> bool {
    work.descend(move |work| {
        let equal = work.context && left.same(right, work);
        work.context &= equal;
    });
    work.context
}

impl Same for Span {
    fn same(&self, _: &Self, _: &mut Work<bool>) -> bool {
        true
    }
}

impl Same for Token<'_> {
    fn same(&self, other: &Self, _: &mut Work<bool>) -> bool {
        self == other
    }
}

impl<T: PartialEq> Same for Spanned<T> {
    fn same<'a>(&'a self, other: &'a Self, work: &mut Work<'a, bool>) -> bool {
        // The value may hold nodes, so it counts as a level.
        work.descend(move |work| work.context = work.context && self == other);
        work.context
    }
}

impl<T: Node + Same> Same for Child<T> {
    fn same<'a>(&'a self, other: &'a Self, work: &mut Work<'a, bool>) -> bool {
        below::<T>(self, other, work)
    }
}

impl<T: Same + ?Sized> Same for &T {
    fn same<'a>(&'a self, other: &'a Self, work: &mut Work<'a, bool>) -> bool {
        below::<T>(self, other, work)
    }
}

impl<T: Same> Same for Option<T> {
    fn same<'a>(&'a self, other: &'a Self, work: &mut Work<'a, bool>) -> bool {
        match (self, other) {
            (Some(left), Some(right)) => left.same(right, work),
            (left, right) => left.is_none() && right.is_none(),
        }
    }
}

impl<T: Same> Same for [T] {
    fn same<'a>(&'a self, other: &'a Self, work: &mut Work<'a, bool>) -> bool {
        self.len() == other.len() && (0..self.len()).all(|at| self[at].same(&other[at], work))
    }
}

impl<T: Same> Same for Vec<T> {
    fn same<'a>(&'a self, other: &'a Self, work: &mut Work<'a, bool>) -> bool {
        below::<[T]>(self, other, work)
    }
}

macro_rules! tuple {
    ($($name:ident $index:tt)*) => {
        impl<$($name: Same),*> Same for ($($name,)*) {
            fn same<'a>(&'a self, other: &'a Self, work: &mut Work<'a, bool>) -> bool {
                $(self.$index.same(&other.$index, work))&&*
            }
        }
    };
}
for_tuples!(tuple);
