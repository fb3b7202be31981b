//! The owning pointer between nodes.

use alloc::boxed::Box;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

use super::teardown::Subtree;
use super::{Bounds, MAX_RECURSION, Node, SpanSearch, Teardown, recursion_limit};
use crate::Span;

/// The pointer that holds a node inside another, where their types are recursive. Use it like a `Box`.
///
/// Unlike a `Box`, it drops, clones, compares and prints a chain of any length without
/// overflowing the stack. With the feature `serde`, it implements `Serialize` and `Deserialize`.
///
/// ```
/// ll1::grammar! { Nest -> "(" inner:Nest ")" => Round | "x" ; }
///
/// let Nest::Round { inner, span } = parse("(x)")? else { unreachable!() };
/// let x: Nest = inner.into_inner();
/// let rebuilt = Nest::Round { inner: ll1::Child::new(x), span };
/// assert_eq!(rebuilt, parse("( x )")?);
/// # Ok::<(), ll1::Error>(())
/// ```
// The pointer is `None` only while the runtime takes a tree apart or puts a clone together, so no user
// can see that. `ManuallyDrop` keeps rustc's drop check from following every edge of a large grammar,
// which would exceed its recursion limit. Nothing leaks, because `Drop` takes the pointer out.
pub struct Child<T: Node>(pub(super) ManuallyDrop<Option<Box<Slot<T>>>>);

/// What a `Child` points to.
pub(super) struct Slot<T> {
    pub node: T,
    /// The cached bounds of `node`. They become unknown when it is borrowed mutably.
    pub bounds: Bounds,
}

impl<T: Node> Child<T> {
    /// Moves a node to the heap.
    #[inline]
    pub fn new(node: T) -> Self {
        let slot = Slot { bounds: node.bounds(MAX_RECURSION), node };
        Self(ManuallyDrop::new(Some(Box::new(slot))))
    }

    /// Moves the node out, as `*boxed` does.
    #[inline]
    pub fn into_inner(mut self) -> T {
        self.0.take().unwrap_or_else(|| vacant()).node
    }

    #[inline]
    pub(super) fn slot(&self) -> &Slot<T> {
        self.0.as_deref().unwrap_or_else(|| vacant())
    }

    /// Drops the node, as a part of a `teardown` that is under way or else in a new one.
    ///
    /// It is never inlined, or each of rustc's codegen units would get its own code to drop a `T`.
    #[inline(never)]
    fn tear_down<'a>(&mut self, teardown: Option<&mut Teardown<'a>>)
    where
        T: 'a,
    {
        match (self.0.take(), teardown) {
            (Some(slot), Some(teardown)) if teardown.has_room() => {
                teardown.descend(|teardown| slot.tear_down(teardown));
            }
            (Some(slot), Some(teardown)) => teardown.defer(slot),
            (Some(slot), None) => Teardown::run(slot, recursion_limit::<T>()),
            (None, _) => {}
        }
    }
}

impl<T: Node> Node for Child<T> {
    #[inline]
    fn locate<'a>(&'a self, search: &mut SpanSearch<'a>) -> Option<Span> {
        search.cached(self.slot().bounds).or_else(|| T::locate(self, search))
    }

    #[inline]
    fn bounds(&self, _: u32) -> Bounds {
        self.0.as_ref().map_or(Bounds::UNKNOWN, |slot| slot.bounds)
    }

    #[inline]
    fn release<'a>(&mut self, teardown: &mut Teardown<'a>)
    where
        Self: 'a,
    {
        self.tear_down(Some(teardown));
    }
}

impl<'a, T: Node + 'a> Subtree<'a> for Slot<T> {
    #[inline(never)]
    fn tear_down(mut self: Box<Self>, teardown: &mut Teardown<'a>) {
        self.node.release(teardown);
    }
}

#[cold]
fn vacant() -> ! {
    unreachable!("a `Child` is empty only inside the runtime")
}

impl<T: Node> Deref for Child<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.slot().node
    }
}

impl<T: Node> DerefMut for Child<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        let slot = self.0.as_deref_mut().unwrap_or_else(|| vacant());
        slot.bounds = Bounds::UNKNOWN;
        &mut slot.node
    }
}

impl<T: Node> AsRef<T> for Child<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T: Node> AsMut<T> for Child<T> {
    fn as_mut(&mut self) -> &mut T {
        self
    }
}

impl<T: Node> From<T> for Child<T> {
    fn from(node: T) -> Self {
        Self::new(node)
    }
}

impl<T: Node> Drop for Child<T> {
    #[inline]
    fn drop(&mut self) {
        if self.0.is_some() {
            self.tear_down(None);
        }
    }
}

impl<T: Node + Clone> Clone for Child<T> {
    fn clone(&self) -> Self {
        Self::new(T::clone(self))
    }
}

impl<T: Node + PartialEq> PartialEq for Child<T> {
    fn eq(&self, other: &Self) -> bool {
        T::eq(self, other)
    }
}

impl<T: Node + Eq> Eq for Child<T> {}

impl<T: Node + Hash> Hash for Child<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        T::hash(self, state);
    }
}

impl<T: Node + fmt::Debug> fmt::Debug for Child<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

impl<T: Node + fmt::Display> fmt::Display for Child<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

#[cfg(feature = "serde")]
impl<T: Node + serde::Serialize> serde::Serialize for Child<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::serialize(self, serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de, T: Node + serde::Deserialize<'de>> serde::Deserialize<'de> for Child<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(deserializer).map(Self::new)
    }
}
