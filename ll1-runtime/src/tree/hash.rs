//! `Hash` that ignores spans, as equality does, without unbounded recursion.
//!
//! Deferred parts reach the hasher out of order. Equal trees have the same shape, so they defer the
//! same parts and still have the same hash.

use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::mem::discriminant;

use super::{Child, Node, Pass, for_tuples, recursion_limit};
use crate::{Span, Spanned, Token};

pub type HashPass<'a> = Pass<'a, &'a mut dyn Hasher>;

pub trait TreeHash {
    /// Has the pass hash the variant and each field.
    fn hash_fields<'a>(&'a self, pass: &mut HashPass<'a>);
}

pub fn hash_tree<'a, T: Node + TreeHash>(root: &'a T, hasher: &'a mut dyn Hasher) {
    Pass::run(hasher, recursion_limit::<T>(), |pass| pass.hash(root));
}

impl<'a> HashPass<'a> {
    #[inline(always)]
    pub fn hash<T: TreeHash + ?Sized>(&mut self, part: &'a T) {
        part.hash_fields(self);
    }

    pub fn hash_variant<T>(&mut self, node: &T) {
        discriminant(node).hash(&mut self.state);
    }
}

impl TreeHash for Span {
    fn hash_fields(&self, _: &mut HashPass) {}
}

impl TreeHash for Token<'_> {
    fn hash_fields(&self, pass: &mut HashPass) {
        self.hash(&mut pass.state);
    }
}

impl<T: Hash> TreeHash for Spanned<T> {
    fn hash_fields<'a>(&'a self, pass: &mut HashPass<'a>) {
        // The value may hold nodes, so it counts as a level.
        pass.descend(|pass| self.hash(&mut pass.state));
    }
}

impl<T: Node + TreeHash> TreeHash for Child<T> {
    fn hash_fields<'a>(&'a self, pass: &mut HashPass<'a>) {
        pass.descend(|pass| pass.hash::<T>(self));
    }
}

impl<T: TreeHash + ?Sized> TreeHash for &T {
    fn hash_fields<'a>(&'a self, pass: &mut HashPass<'a>) {
        pass.descend(|pass| pass.hash::<T>(self));
    }
}

impl<T: TreeHash> TreeHash for Vec<T> {
    fn hash_fields<'a>(&'a self, pass: &mut HashPass<'a>) {
        pass.descend(|pass| pass.hash::<[T]>(self));
    }
}

impl<T: TreeHash> TreeHash for Option<T> {
    fn hash_fields<'a>(&'a self, pass: &mut HashPass<'a>) {
        pass.hash(self.as_slice());
    }
}

impl<T: TreeHash> TreeHash for [T] {
    fn hash_fields<'a>(&'a self, pass: &mut HashPass<'a>) {
        pass.state.write_usize(self.len());
        for item in self {
            pass.hash(item);
        }
    }
}

macro_rules! tuple {
    ($($name:ident $index:tt)*) => {
        impl<$($name: TreeHash),*> TreeHash for ($($name,)*) {
            fn hash_fields<'a>(&'a self, pass: &mut HashPass<'a>) {
                $(pass.hash(&self.$index);)*
            }
        }
    };
}
for_tuples!(tuple);
