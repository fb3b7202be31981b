//! A compact cache of where a node starts and ends.
//!
//! A node without labels stores no span, so `.span()` has to search its fields. On a chain such as
//! `E -> E "+" E`, doing that for every node would take quadratic time. So each `Child` caches the bounds
//! of its node when it is made. For `Add(left, plus, right)` those are the start that `left` has cached
//! and the end that `right` has cached, which takes constant time.

use crate::Span;

/// The start of a part's first span that is not empty, and the end of its last. Either may be `UNKNOWN`.
#[derive(Clone, Copy)]
pub struct Bounds {
    start: u32,
    end: u32,
}

/// An offset that only a search can find. It lies past 4 GiB, deep in lists, or in a node that has changed.
const UNKNOWN: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Front,
    Back,
}

impl Bounds {
    /// The bounds of a part that covers no text. No other part can end at 0.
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

    /// The bounds of this part followed by the `next`.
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

    /// A span within the bounds that shares their `wanted` end, if that end is known.
    #[inline]
    pub(super) fn span_at(self, wanted: End) -> Option<Span> {
        let (start, end) = match (self.start, self.end, wanted) {
            (UNKNOWN, _, End::Front) | (_, UNKNOWN, End::Back) => return None,
            (start, UNKNOWN, _) => (start, start + 1),
            (UNKNOWN, end, _) => (end.saturating_sub(1), end),
            (start, end, _) => (start, end),
        };
        // The offsets can be the wrong way round in a tree that the user has rearranged.
        (start < end).then(|| Span::new(start as usize, end as usize))
    }
}
