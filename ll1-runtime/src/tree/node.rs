//! The trait that every part of a tree has, whatever the grammar derives: it finds spans, and takes the
//! tree apart when it is dropped.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

use super::teardown::Subtree;
use super::{Bounds, SpanSearch, Teardown, for_tuples};
use crate::{Span, Spanned, Token};

/// A generated node, or a field of one. It is the bound that [`Child`](crate::Child) needs, and the
/// one to give `T` in a function that takes the generic node of a rule with parameters.
///
/// The macro implements it; its methods are private to generated code. To clone, compare, hash or print
/// a generic node in generic code, put the bound on the whole type, as in `where Round<T>: Clone`.
///
/// ```
/// ll1::grammar! {
///     Call -> "f" argument:Round<"x"> ;
///     Round<T> -> "(" inner:T ")" ;
/// }
///
/// fn width<T: ll1::Node>(round: &Round<T>) -> usize {
///     round.span().len()
/// }
/// assert_eq!(width(&parse("f ( x )")?.argument), 5);
/// # Ok::<(), ll1::Error>(())
/// ```
pub trait Node {
    /// Gives the search its span if it stores one, and otherwise its fields.
    #[doc(hidden)]
    fn locate<'a>(&'a self, search: &mut SpanSearch<'a>) -> Option<Span>;

    /// Its bounds, as far as they show without following a `Child`, and without entering more than
    /// `list_depth` lists inside each other. Only the nodes of chains without labels implement it.
    #[doc(hidden)]
    #[inline]
    fn bounds(&self, _list_depth: u32) -> Bounds {
        Bounds::UNKNOWN
    }

    /// Takes out each `Child` and list that leads deeper, and has the teardown drop it. What is left can
    /// then be dropped without deep recursion.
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
    fn locate(&self, search: &mut SpanSearch) -> Option<Span> {
        search.leaf(*self)
    }

    #[inline]
    fn bounds(&self, _: u32) -> Bounds {
        Bounds::of(*self)
    }
}

impl Node for Token<'_> {
    #[inline]
    fn locate(&self, search: &mut SpanSearch) -> Option<Span> {
        search.leaf(self.span())
    }

    #[inline]
    fn bounds(&self, _: u32) -> Bounds {
        Bounds::of(self.span())
    }
}

impl<T> Node for Spanned<T> {
    #[inline]
    fn locate(&self, search: &mut SpanSearch) -> Option<Span> {
        search.leaf(self.span)
    }

    #[inline]
    fn bounds(&self, _: u32) -> Bounds {
        Bounds::of(self.span)
    }
}

impl<T: Node> Node for &T {
    fn locate<'a>(&'a self, search: &mut SpanSearch<'a>) -> Option<Span> {
        T::locate(self, search)
    }
}

impl<T: Node> Node for &[T] {
    fn locate<'a>(&'a self, search: &mut SpanSearch<'a>) -> Option<Span> {
        search.items(self)
    }
}

impl<T: Node> Node for Option<T> {
    #[inline]
    fn locate<'a>(&'a self, search: &mut SpanSearch<'a>) -> Option<Span> {
        self.as_ref()?.locate(search)
    }

    #[inline]
    fn bounds(&self, list_depth: u32) -> Bounds {
        self.as_ref().map_or(Bounds::NONE, |value| value.bounds(list_depth))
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
    fn locate<'a>(&'a self, search: &mut SpanSearch<'a>) -> Option<Span> {
        search.items(self)
    }

    #[inline]
    fn bounds(&self, list_depth: u32) -> Bounds {
        // If an item at an end covers no text, the bound lies in another, and only a search can find it.
        let of_item = |item: &T| {
            let bounds = list_depth.checked_sub(1).map(|list_depth| item.bounds(list_depth));
            bounds.filter(|bounds| !bounds.is_none()).unwrap_or(Bounds::UNKNOWN)
        };
        match &self[..] {
            [] => Bounds::NONE,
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
            teardown.descend(|teardown| items.iter_mut().for_each(|item| item.release(teardown)));
        } else {
            teardown.defer(Box::new(items));
        }
    }
}

impl<'a, T: Node + 'a> Subtree<'a> for Vec<T> {
    fn tear_down(mut self: Box<Self>, teardown: &mut Teardown<'a>) {
        self.iter_mut().for_each(|item| item.release(teardown));
    }
}

macro_rules! tuple {
    ($($name:ident $index:tt)*) => {
        impl<$($name: Node),*> Node for ($($name,)*) {
            fn locate<'a>(&'a self, search: &mut SpanSearch<'a>) -> Option<Span> {
                search.fields(&[$(&self.$index),*])
            }

            #[inline]
            fn bounds(&self, list_depth: u32) -> Bounds {
                Bounds::NONE $(.then(self.$index.bounds(list_depth)))*
            }

            #[inline]
            fn release<'a>(&mut self, teardown: &mut Teardown<'a>) where Self: 'a {
                $(self.$index.release(teardown);)*
            }
        }
    };
}
for_tuples!(tuple);
