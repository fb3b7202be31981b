use alloc::boxed::Box;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

use super::teardown::Part;
use super::work::{MAX_RECURSION, recursion_limit};
use super::{Edges, Node, Search, Teardown};
use crate::Span;

/// The pointer behind a recursive edge of a tree. Use it like a `Box`.
///
/// Unlike a `Box`, it drops, clones, compares and prints a chain of any length without
/// overflowing the stack.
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
// It is `None` only while the runtime takes a tree apart or puts a clone together.
// `Drop` empties it. `ManuallyDrop` keeps rustc's drop check from following every edge of a large
// grammar, which would exceed its recursion limit.
pub struct Child<T: Node>(pub(super) ManuallyDrop<Option<Box<Slot<T>>>>);

pub(super) struct Slot<T> {
    pub node: T,
    pub edges: Edges,
}

impl<T: Node> Child<T> {
    /// Moves a node to the heap.
    #[inline]
    pub fn new(node: T) -> Self {
        let slot = Slot { edges: node.edges(MAX_RECURSION), node };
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

    /// Out of line, or each of rustc's codegen units would get its own code to drop a `T`.
    #[inline(never)]
    fn hand_over<'a>(&mut self, teardown: Option<&mut Teardown<'a>>)
    where
        T: 'a,
    {
        match (self.0.take(), teardown) {
            (Some(slot), Some(teardown)) if teardown.has_room() => {
                teardown.below(|teardown| slot.tear_down(teardown));
            }
            (Some(slot), Some(teardown)) => teardown.defer(slot),
            (Some(slot), None) => Teardown::run(slot, recursion_limit::<T>()),
            (None, _) => {}
        }
    }
}

impl<T: Node> Node for Child<T> {
    #[inline]
    fn locate<'a>(&'a self, search: &mut Search<'a>) -> Option<Span> {
        search.recall(self.slot().edges).or_else(|| T::locate(self, search))
    }

    #[inline]
    fn edges(&self, _: u32) -> Edges {
        self.0.as_ref().map_or(Edges::UNKNOWN, |slot| slot.edges)
    }

    #[inline]
    fn release<'a>(&mut self, teardown: &mut Teardown<'a>)
    where
        Self: 'a,
    {
        self.hand_over(Some(teardown));
    }
}

impl<'a, T: Node + 'a> Part<'a> for Slot<T> {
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
        // The span may be about to change.
        slot.edges = Edges::UNKNOWN;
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
            self.hand_over(None);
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
