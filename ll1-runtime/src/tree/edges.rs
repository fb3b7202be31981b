//! Where a node begins and ends, worked out from its fields alone. A `Child` keeps that, so on a
//! chain that has no spans each link costs one step.
//!
//! For `Add(left, plus, right)` that is the start that `left` keeps and the end that `right` keeps.

use crate::Span;

/// The start of the first span that is not empty, and the end of the last.
#[derive(Clone, Copy)]
pub struct Edges {
    start: u32,
    end: u32,
}

/// An offset that only a search can find: it lies past 4 GiB, deep in lists, or below a change.
const UNKNOWN: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Front,
    Back,
}

impl Edges {
    /// Of a part that covers no text. No other ends at 0.
    pub const NONE: Self = Self { start: 0, end: 0 };
    pub(super) const UNKNOWN: Self = Self { start: UNKNOWN, end: UNKNOWN };

    #[inline]
    pub fn of(span: Span) -> Self {
        match u32::try_from(span.end) {
            _ if span.is_empty() => Self::NONE,
            Ok(end) => Self { start: span.start as u32, end },
            Err(_) => Self::UNKNOWN,
        }
    }

    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self {
            start: if self.is_none() { next.start } else { self.start },
            end: if next.is_none() { self.end } else { next.end },
        }
    }

    #[inline]
    pub(super) fn is_none(self) -> bool {
        self.end == 0
    }

    /// A span that is right at this end, if that is known.
    #[inline]
    pub(super) fn span_at(self, wanted: End) -> Option<Span> {
        let (start, end) = match (self.start, self.end, wanted) {
            (UNKNOWN, _, End::Front) | (_, UNKNOWN, End::Back) => return None,
            (start, UNKNOWN, _) => (start, start + 1),
            (UNKNOWN, end, _) => (end.saturating_sub(1), end),
            (start, end, _) => (start, end),
        };
        // They are the wrong way round in a tree that has been rearranged.
        (start < end).then(|| Span::new(start as usize, end as usize))
    }
}
