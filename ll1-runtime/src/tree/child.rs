use alloc::boxed::Box;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

use super::teardown::Part;
use super::{Node, Search, Teardown, span_of};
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
    pub memo: Memo,
}

/// A search for a span follows a chain for at most this many links.
const MOST_LINKS: u32 = 16;

/// The span of a node, on every so many links of a chain that keeps none. Elsewhere `end` is zero,
/// and `start` counts the links down to the next span.
#[derive(Clone, Copy)]
pub(super) struct Memo {
    start: u32,
    end: u32,
}

impl Memo {
    const NONE: Self = Self { start: 0, end: 0 };
    /// There is no span to keep: it is empty, or past 4 GiB. The links above do not try again,
    /// which would search the whole chain each time.
    const HOPELESS: Self = Self { start: 1 << 16, end: 0 };

    #[cold]
    #[inline(never)]
    fn keep_span(&mut self, node: &dyn Node) {
        let span = (self.start < Self::HOPELESS.start).then(|| span_of(node));
        *self = match span.map(|span| (span.start.try_into(), span.end.try_into())) {
            Some((Ok(start), Ok(end))) if start < end => Self { start, end },
            _ => Self::HOPELESS,
        };
    }
}

impl<T: Node> Child<T> {
    /// Moves a node to the heap.
    #[inline]
    pub fn new(node: T) -> Self {
        let memo = Memo { start: node.links(), end: 0 };
        let mut slot = Box::new(Slot { node, memo });
        if memo.start >= MOST_LINKS {
            slot.memo.keep_span(&slot.node);
        }
        Self(ManuallyDrop::new(Some(slot)))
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
}

impl<T: Node> Node for Child<T> {
    #[inline]
    fn locate<'a>(&'a self, search: &mut Search<'a>) -> Option<Span> {
        match self.slot().memo {
            Memo { end: 0, .. } => T::locate(self, search),
            Memo { start, end } => Some(Span::new(start as usize, end as usize)),
        }
    }

    #[inline]
    fn links(&self) -> u32 {
        match self.0.as_deref() {
            Some(Slot { memo: Memo { start, end: 0 }, .. }) => *start,
            _ => 0,
        }
    }

    #[inline]
    fn release<'a>(&mut self, teardown: &mut Teardown<'a>)
    where
        Self: 'a,
    {
        if let Some(slot) = self.0.take() {
            teardown.take(slot);
        }
    }
}

impl<'a, T: Node + 'a> Part<'a> for Slot<T> {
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
        slot.memo = Memo::NONE;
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
        if let Some(slot) = self.0.take() {
            Teardown::run(slot);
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
