//! `.span()` for a node that stores none: a depth-first search from each of its two ends.
//!
//! In `Call(None, name, Args([]))`, the search from the front passes `None` and stops at `name`.
//! The one from the back finds nothing in `Args`, and stops there too.

use alloc::vec::Vec;

use super::bounds::End;
use super::{Bounds, MAX_RECURSION, Node};
use crate::Span;

/// A search from one end of a node for the first span that is not empty.
pub struct SpanSearch<'a> {
    end: End,
    depth: u32,
    /// The parts still to be searched, in order. Once one part lies too deep, all after it must wait too.
    deferred: Vec<&'a dyn Node>,
    /// The last empty span that the search passed. It is the result if the node covers no text.
    empty: Span,
}

#[inline]
pub fn span_of(node: &(impl Node + ?Sized)) -> Span {
    SpanSearch::run(End::Front, node).to(SpanSearch::run(End::Back, node))
}

impl<'a> SpanSearch<'a> {
    #[inline(always)]
    fn run(end: End, node: &'a (impl Node + ?Sized)) -> Span {
        let mut search = Self { end, depth: 0, deferred: Vec::new(), empty: Span::default() };
        node.locate(&mut search).unwrap_or_else(|| search.resume())
    }

    /// Searches the deferred parts.
    #[cold]
    fn resume(mut self) -> Span {
        let mut pending = Vec::new();
        loop {
            pending.extend(self.deferred.drain(..).rev());
            let Some(part) = pending.pop() else { return self.empty };
            if let Some(span) = part.locate(&mut self) {
                return span;
            }
        }
    }

    #[inline]
    pub fn leaf(&mut self, span: Span) -> Option<Span> {
        if span.is_empty() {
            self.empty = span;
            return None;
        }
        Some(span)
    }

    #[inline]
    pub(super) fn cached(&self, bounds: Bounds) -> Option<Span> {
        bounds.span_at(self.end)
    }

    #[inline]
    pub fn fields(&mut self, fields: &[&'a dyn Node]) -> Option<Span> {
        self.each(fields.iter().copied())
    }

    #[inline]
    pub(super) fn items<T: Node>(&mut self, items: &'a [T]) -> Option<Span> {
        self.each(items.iter().map(|item| item as &dyn Node))
    }

    #[inline]
    fn each(&mut self, mut parts: impl DoubleEndedIterator<Item = &'a dyn Node>) -> Option<Span> {
        loop {
            let part = match self.end {
                End::Front => parts.next()?,
                End::Back => parts.next_back()?,
            };
            if self.depth == MAX_RECURSION || !self.deferred.is_empty() {
                self.deferred.push(part);
                continue;
            }
            self.depth += 1;
            let found = part.locate(self);
            self.depth -= 1;
            if found.is_some() {
                return found;
            }
        }
    }
}
