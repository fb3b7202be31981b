//! `PartialEq` that ignores spans, without unbounded recursion.

use alloc::vec::Vec;
use core::mem::discriminant;

use super::{Child, Node, Pass, for_tuples, recursion_limit};
use crate::{Span, Spanned, Token};

/// Its state is whether everything compared so far was equal.
pub type EqPass<'a> = Pass<'a, bool>;

pub trait TreeEq {
    /// Has the pass compare each pair of fields.
    fn compare<'a>(&'a self, other: &'a Self, pass: &mut EqPass<'a>);
}

pub fn trees_are_equal<T: Node + TreeEq>(left: &T, right: &T) -> bool {
    Pass::run(true, recursion_limit::<T>(), |pass| pass.compare(left, right))
}

impl<'a> EqPass<'a> {
    /// Does nothing once a difference has been found.
    #[inline]
    pub fn compare<T: TreeEq + ?Sized>(&mut self, left: &'a T, right: &'a T) {
        if self.state {
            left.compare(right, self);
        }
    }

    /// Compares two values of an enum by their variants alone.
    #[inline]
    pub fn compare_variants<T>(&mut self, left: &T, right: &T) {
        self.state &= discriminant(left) == discriminant(right);
    }
}

impl TreeEq for Span {
    #[inline]
    fn compare(&self, _: &Self, _: &mut EqPass) {}
}

impl TreeEq for Token<'_> {
    #[inline]
    fn compare(&self, other: &Self, pass: &mut EqPass) {
        pass.state &= self == other;
    }
}

impl<T: PartialEq> TreeEq for Spanned<T> {
    fn compare<'a>(&'a self, other: &'a Self, pass: &mut EqPass<'a>) {
        // The value may hold nodes, so it counts as a level.
        pass.descend(move |pass| pass.state = pass.state && self == other);
    }
}

impl<T: Node + TreeEq> TreeEq for Child<T> {
    fn compare<'a>(&'a self, other: &'a Self, pass: &mut EqPass<'a>) {
        pass.descend(|pass| pass.compare::<T>(self, other));
    }
}

impl<T: TreeEq + ?Sized> TreeEq for &T {
    fn compare<'a>(&'a self, other: &'a Self, pass: &mut EqPass<'a>) {
        pass.descend(|pass| pass.compare::<T>(self, other));
    }
}

impl<T: TreeEq> TreeEq for Vec<T> {
    fn compare<'a>(&'a self, other: &'a Self, pass: &mut EqPass<'a>) {
        pass.descend(|pass| pass.compare::<[T]>(self, other));
    }
}

impl<T: TreeEq> TreeEq for Option<T> {
    fn compare<'a>(&'a self, other: &'a Self, pass: &mut EqPass<'a>) {
        pass.compare(self.as_slice(), other.as_slice());
    }
}

impl<T: TreeEq> TreeEq for [T] {
    fn compare<'a>(&'a self, other: &'a Self, pass: &mut EqPass<'a>) {
        pass.state &= self.len() == other.len();
        for (left, right) in self.iter().zip(other) {
            if !pass.state {
                break;
            }
            left.compare(right, pass);
        }
    }
}

macro_rules! tuple {
    ($($name:ident $index:tt)*) => {
        impl<$($name: TreeEq),*> TreeEq for ($($name,)*) {
            fn compare<'a>(&'a self, other: &'a Self, pass: &mut EqPass<'a>) {
                $(pass.compare(&self.$index, &other.$index);)*
            }
        }
    };
}
for_tuples!(tuple);
