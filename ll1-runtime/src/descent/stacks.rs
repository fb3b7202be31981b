//! The heap stacks that stand in for growing lists and for tail recursion.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::iter;
use core::mem::{self, ManuallyDrop};

/// The items of every open list of one type. Each list is cut off the top when it ends, so it is
/// allocated once and at its exact size.
pub struct Lists<T>(Vec<T>);

/// Where an open list begins.
#[derive(Clone, Copy)]
pub struct ListStart(usize);

/// From this size on, a list that fills the stack takes its buffer, so that it is not held twice.
const LARGE_BYTES: usize = 16 * 1024;

impl<T> Lists<T> {
    pub const EMPTY: Self = Self(Vec::new());

    #[inline]
    pub fn open(&self) -> ListStart {
        ListStart(self.0.len())
    }

    /// `Vec::push` keeps a copy of the item in memory, to drop it if growing should panic.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, item: T) {
        let item = ManuallyDrop::new(item);
        self.0.extend(iter::once_with(|| ManuallyDrop::into_inner(item)));
    }

    /// Short lists are common. Closed on the spot, they need no call to `memcpy`, and stay in
    /// registers on their way into a node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, start: ListStart) -> Vec<T> {
        match self.0.len() - start.0 {
            0 => Vec::new(),
            1 => self.0.split_off(self.0.len() - 1),
            2 => self.0.split_off(self.0.len() - 2),
            _ => self.close_long(start).into_vec(),
        }
    }

    #[inline(never)]
    fn close_long(&mut self, start: ListStart) -> Box<[T]> {
        let len = self.0.len() - start.0;
        if len * size_of::<T>() >= LARGE_BYTES && len > start.0 {
            let outer = self.0.drain(..start.0).collect();
            return mem::replace(&mut self.0, outer).into_boxed_slice();
        }
        self.0.split_off(start.0).into_boxed_slice()
    }

    #[cfg(feature = "arena")]
    #[inline]
    pub fn close_in_arena<'a>(&mut self, start: ListStart, arena: &'a crate::Arena) -> &'a [T]
    where
        T: Copy,
    {
        // A copy of a known length needs no call to `memcpy`.
        let list: &[T] = match &self.0[start.0..] {
            [] => &[],
            short @ [_] => arena.alloc_slice(short),
            short @ [_, _] => arena.alloc_slice(short),
            items => arena.alloc_slice(items),
        };
        self.discard(start);
        list
    }

    /// Drops the lists that were opened since `start`.
    #[inline]
    pub fn discard(&mut self, start: ListStart) {
        self.0.truncate(start.0);
    }
}

/// A list with each item in another type.
#[inline]
pub fn map_list<T, U>(items: impl IntoIterator<Item = T>, convert: impl FnMut(T) -> U) -> Vec<U> {
    items.into_iter().map(convert).collect()
}

/// The alternatives that wait for the value of their last symbol. Most chains are one long, and
/// allocate nothing.
pub struct Pending<T> {
    oldest: Option<T>,
    rest: Vec<T>,
}

impl<T> Pending<T> {
    #[inline]
    pub fn empty() -> Self {
        Self { oldest: None, rest: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, frame: T) {
        match self.oldest {
            None => self.oldest = Some(frame),
            Some(_) => self.rest.push(frame),
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.rest.pop().or_else(|| self.oldest.take())
    }
}
