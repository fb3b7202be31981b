use alloc::boxed::Box;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

use super::{Node, Search, Work, span_of};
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
    /// The node's span, so that a search need not follow a chain to its end. It is zero for a node
    /// that needs none, for one that may have changed, and past 4 GiB.
    pub span: [u32; 2],
}

impl<T: Node> Child<T> {
    /// Moves a node to the heap.
    #[inline]
    pub fn new(node: T) -> Self {
        let mut span = [0; 2];
        if T::chains_without_spans() {
            let Span { start, end } = span_of(&node);
            if let (Ok(start), Ok(end)) = (start.try_into(), end.try_into()) {
                span = [start, end];
            }
        }
        Self(ManuallyDrop::new(Some(Box::new(Slot { node, span }))))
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
        match *self.slot() {
            Slot { span: [start, end], .. } if start < end => {
                Some(Span::new(start as usize, end as usize))
            }
            Slot { ref node, .. } => node.locate(search),
        }
    }

    #[inline]
    fn release<'a>(&mut self, work: &mut Work<'a>)
    where
        Self: 'a,
    {
        if let Some(mut slot) = self.0.take() {
            work.descend(move |work| slot.node.release(work));
        }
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
        slot.span = [0; 2];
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
        #[inline(never)]
        fn release_all<T: Node>(child: &mut Child<T>) {
            Work::run((), |work| child.release(work));
        }
        if self.0.is_some() {
            release_all(self);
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
