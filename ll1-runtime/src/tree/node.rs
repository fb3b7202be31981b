//! What every part of a tree can do: say where it stands, and come apart.

use alloc::vec::Vec;

use super::{Child, Work, for_tuples};
use crate::{Span, Spanned, Token};

/// A generated node, or a field of one. It is the bound that [`Child`] needs.
///
/// The macro implements it; its methods are private to generated code.
pub trait Node {
    /// Gives its span if it keeps one, and otherwise lists its fields.
    #[doc(hidden)]
    fn locate<'a>(&'a self, parts: &mut Parts<'a>) -> Option<Span>;

    /// Takes out and drops every [`Child`] below.
    #[doc(hidden)]
    #[inline]
    fn release<'a>(&mut self, _work: &mut Work<'a>)
    where
        Self: 'a,
    {
    }
}

/// The parts that a search for one end of a node has still to try, the nearest last.
pub struct Parts<'a> {
    pending: Vec<&'a dyn Node>,
    /// Nothing, if all that is asked is whether the node keeps a span.
    end: Option<End>,
}

#[derive(Clone, Copy)]
enum End {
    First,
    Last,
}

impl<'a> Parts<'a> {
    pub fn of(&mut self, fields: &[&'a dyn Node]) -> Option<Span> {
        self.each(fields.iter().copied())
    }

    fn each(&mut self, parts: impl DoubleEndedIterator<Item = &'a dyn Node>) -> Option<Span> {
        match self.end? {
            End::First => self.pending.extend(parts.rev()),
            End::Last => self.pending.extend(parts),
        }
        None
    }
}

/// The span from a node's first part that is not empty to its last.
#[inline]
pub fn span_of(node: &impl Node) -> Span {
    let mut parts = Parts { pending: Vec::new(), end: None };
    node.locate(&mut parts).unwrap_or_else(|| search_both_ends(node))
}

fn search_both_ends(node: &dyn Node) -> Span {
    let outermost = |end| {
        let pending = Vec::new();
        let mut parts = Parts { pending, end: Some(end) };
        let (mut part, mut empty) = (node, Span::default());
        loop {
            match part.locate(&mut parts) {
                Some(span) if !span.is_empty() => return span,
                Some(span) => empty = span,
                None => {}
            }
            match parts.pending.pop() {
                Some(next) => part = next,
                None => return empty,
            }
        }
    };
    outermost(End::First).to(outermost(End::Last))
}

impl Node for Span {
    fn locate(&self, _: &mut Parts) -> Option<Span> {
        Some(*self)
    }
}

impl Node for Token<'_> {
    fn locate(&self, _: &mut Parts) -> Option<Span> {
        Some(self.span())
    }
}

impl<T> Node for Spanned<T> {
    fn locate(&self, _: &mut Parts) -> Option<Span> {
        Some(self.span)
    }
}

impl<T: Node> Node for Child<T> {
    fn locate<'a>(&'a self, parts: &mut Parts<'a>) -> Option<Span> {
        parts.of(&[&**self])
    }

    #[inline]
    fn release<'a>(&mut self, work: &mut Work<'a>)
    where
        Self: 'a,
    {
        if let Some(mut node) = self.0.take() {
            work.descend(move |work| node.release(work));
        }
    }
}

impl<T: Node> Node for &T {
    fn locate<'a>(&'a self, parts: &mut Parts<'a>) -> Option<Span> {
        parts.of(&[*self])
    }
}

impl<T: Node> Node for &[T] {
    fn locate<'a>(&'a self, parts: &mut Parts<'a>) -> Option<Span> {
        parts.each(self.iter().map(|item| item as &dyn Node))
    }
}

macro_rules! containers {
    ($($container:ident)*) => {$(
        impl<T: Node> Node for $container<T> {
            fn locate<'a>(&'a self, parts: &mut Parts<'a>) -> Option<Span> {
                parts.each(self.iter().map(|item| item as &dyn Node))
            }

            #[inline]
            fn release<'a>(&mut self, work: &mut Work<'a>) where Self: 'a {
                self.iter_mut().for_each(|item| item.release(work));
            }
        }
    )*};
}
containers!(Option Vec);

macro_rules! tuple {
    ($($name:ident $index:tt)*) => {
        impl<$($name: Node),*> Node for ($($name,)*) {
            fn locate<'a>(&'a self, parts: &mut Parts<'a>) -> Option<Span> {
                parts.of(&[$(&self.$index),*])
            }

            #[inline]
            fn release<'a>(&mut self, work: &mut Work<'a>) where Self: 'a {
                $(self.$index.release(work);)*
            }
        }
    };
}
for_tuples!(tuple);
