//! What every part of a tree can do: say where it stands, and come apart.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

use super::teardown::Part;
use super::{Edges, Search, Teardown, for_tuples};
use crate::{Span, Spanned, Token};

/// A generated node, or a field of one. It is the bound that [`Child`](crate::Child) needs.
///
/// The macro implements it; its methods are private to generated code.
pub trait Node {
    /// Gives the search its span if it keeps one, and otherwise its fields.
    #[doc(hidden)]
    fn locate<'a>(&'a self, search: &mut Search<'a>) -> Option<Span>;

    /// Its edges, as far as they show in its fields and in so many `lists`, one in the other.
    #[doc(hidden)]
    #[inline]
    fn edges(&self, _lists: u32) -> Edges {
        Edges::UNKNOWN
    }

    /// Takes out and drops every `Child` and list below.
    #[doc(hidden)]
    #[inline]
    fn release<'a>(&mut self, _teardown: &mut Teardown<'a>)
    where
        Self: 'a,
    {
    }

    /// Whether the grammar lets input nest inside values of the user's types.
    #[doc(hidden)]
    #[inline]
    fn nests_in_values() -> bool
    where
        Self: Sized,
    {
        false
    }
}

impl Node for Span {
    #[inline]
    fn locate(&self, search: &mut Search) -> Option<Span> {
        search.leaf(*self)
    }

    #[inline]
    fn edges(&self, _: u32) -> Edges {
        Edges::of(*self)
    }
}

impl Node for Token<'_> {
    #[inline]
    fn locate(&self, search: &mut Search) -> Option<Span> {
        search.leaf(self.span())
    }

    #[inline]
    fn edges(&self, _: u32) -> Edges {
        Edges::of(self.span())
    }
}

impl<T> Node for Spanned<T> {
    #[inline]
    fn locate(&self, search: &mut Search) -> Option<Span> {
        search.leaf(self.span)
    }

    #[inline]
    fn edges(&self, _: u32) -> Edges {
        Edges::of(self.span)
    }
}

impl<T: Node> Node for &T {
    fn locate<'a>(&'a self, search: &mut Search<'a>) -> Option<Span> {
        T::locate(self, search)
    }
}

impl<T: Node> Node for &[T] {
    fn locate<'a>(&'a self, search: &mut Search<'a>) -> Option<Span> {
        search.items(self)
    }
}

impl<T: Node> Node for Option<T> {
    #[inline]
    fn locate<'a>(&'a self, search: &mut Search<'a>) -> Option<Span> {
        self.as_ref()?.locate(search)
    }

    #[inline]
    fn edges(&self, lists: u32) -> Edges {
        self.as_ref().map_or(Edges::NONE, |value| value.edges(lists))
    }

    #[inline]
    fn release<'a>(&mut self, teardown: &mut Teardown<'a>)
    where
        Self: 'a,
    {
        if let Some(value) = self {
            value.release(teardown);
        }
    }
}

impl<T: Node> Node for Vec<T> {
    fn locate<'a>(&'a self, search: &mut Search<'a>) -> Option<Span> {
        search.items(self)
    }

    #[inline]
    fn edges(&self, lists: u32) -> Edges {
        // An empty item at an end says nothing of the one beside it.
        let of_item = |item: &T| {
            let edges = lists.checked_sub(1).map(|lists| item.edges(lists));
            edges.filter(|edges| !edges.is_none()).unwrap_or(Edges::UNKNOWN)
        };
        match &self[..] {
            [] => Edges::NONE,
            [only] => of_item(only),
            [first, .., last] => of_item(first).then(of_item(last)),
        }
    }

    #[inline]
    fn release<'a>(&mut self, teardown: &mut Teardown<'a>)
    where
        Self: 'a,
    {
        let mut items = mem::take(self);
        if teardown.has_room() {
            teardown.below(|teardown| items.iter_mut().for_each(|item| item.release(teardown)));
        } else {
            teardown.defer(Box::new(items));
        }
    }
}

impl<'a, T: Node + 'a> Part<'a> for Vec<T> {
    fn tear_down(mut self: Box<Self>, teardown: &mut Teardown<'a>) {
        self.iter_mut().for_each(|item| item.release(teardown));
    }
}

macro_rules! tuple {
    ($($name:ident $index:tt)*) => {
        impl<$($name: Node),*> Node for ($($name,)*) {
            fn locate<'a>(&'a self, search: &mut Search<'a>) -> Option<Span> {
                search.fields(&[$(&self.$index),*])
            }

            #[inline]
            fn edges(&self, lists: u32) -> Edges {
                Edges::NONE $(.then(self.$index.edges(lists)))*
            }

            #[inline]
            fn release<'a>(&mut self, teardown: &mut Teardown<'a>) where Self: 'a {
                $(self.$index.release(teardown);)*
            }
        }
    };
}
for_tuples!(tuple);
