//! The settings of one parse: how deeply the input may nest, and how parsing goes on after an error.
//!
//! Nesting has two limits. The depth limit counts levels, so it is the same in every build. A level
//! has no fixed size, though, so the generated functions also check how many bytes of stack they
//! have used, against [`Options::stack_budget`].

use core::ops::{Bound, RangeBounds};

use crate::Span;

/// How deeply input may nest, unless `max_depth` says otherwise. A flat list is not nesting.
pub const DEFAULT_MAX_DEPTH: usize = 512;

/// How many errors recovery reports at most. If the input has more, the last one reported is
/// [`TooManyErrors`](crate::ErrorKind::TooManyErrors).
pub const MAX_ERRORS: usize = 100;

const KIB: usize = 1024;

/// How much stack a parse may use, unless `max_stack` says otherwise.
///
/// On native targets this is three quarters of the smallest stack that a thread has by default.
///
/// WebAssembly has two stacks. A program can measure only the one in its own memory, which holds
/// the variables whose address is taken. The call frames are on the stack of the host, which in V8
/// is 984 KiB. That one fills up to seven times as fast in a debug build, and up to twice as fast
/// for the optimised grammars that can fill it within the depth limit. The budget is smaller by
/// those factors.
const DEFAULT_MAX_STACK: usize = if cfg!(target_family = "wasm") {
    if cfg!(debug_assertions) { 140 * KIB } else { 490 * KIB }
} else if cfg!(windows) {
    768 * KIB
} else {
    1536 * KIB
};

/// How much the default budget grows for each level above [`DEFAULT_MAX_DEPTH`], so that raising the
/// depth limit alone has an effect. It is enough for one level of a debug build.
const STACK_PER_EXTRA_LEVEL: usize = 16 * KIB;

/// How parsing goes on after an error.
///
/// ```
/// ll1::grammar!("List -> [ a , a , a ]");
///
/// let repaired = GRAMMAR.check("[a a, a]");
/// assert_eq!(repaired.to_string(), "1:4: expected `,`, found `a` (insert `,`)");
/// let plain = GRAMMAR.recovery(ll1::Recovery::Panic).check("[a a, a]");
/// assert_eq!(plain.to_string(), "1:4: expected `,`, found `a`");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recovery {
    /// Insert, delete or replace the one token that lets parsing get furthest. If none will do,
    /// skip to a token that an open rule can take.
    #[default]
    Repair,
    /// Textbook panic mode: give up a rule on a token in its FOLLOW set, else drop the token.
    Panic,
}

/// What the builder methods of a generated `parser()` and of `GRAMMAR` have set.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// How many levels of nesting may be open at once.
    pub max_depth: usize,
    /// The user's own limit on the stack, in bytes.
    pub max_stack: Option<usize>,
    pub recovery: Recovery,
    /// The bytes of the text to read. It may reach past the text, or into a character.
    pub range: Span,
}

impl Options {
    pub const DEFAULT: Self = Self {
        max_depth: DEFAULT_MAX_DEPTH,
        max_stack: None,
        recovery: Recovery::Repair,
        range: Span::new(0, usize::MAX),
    };

    #[inline]
    pub fn set_range(&mut self, range: impl RangeBounds<usize>) {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => usize::MAX,
        };
        self.range = Span::new(start, end.max(start));
    }

    /// The text up to the end of the range, and the offset at which the range starts. What lies
    /// before that is kept, so that offsets, lines and columns are those of the whole text.
    #[inline]
    pub fn part_of<'src>(&self, text: &'src str) -> (&'src str, usize) {
        if self.range == Self::DEFAULT.range {
            return (text, 0);
        }
        let Span { start, end } = self.range.within(text);
        (&text[..end], start)
    }

    /// How many bytes of stack the parse may use, counted from the call that starts it.
    #[inline]
    pub(crate) fn stack_budget(&self) -> usize {
        let extra_levels = self.max_depth.saturating_sub(DEFAULT_MAX_DEPTH);
        let extra = extra_levels.saturating_mul(STACK_PER_EXTRA_LEVEL);
        self.max_stack.unwrap_or(DEFAULT_MAX_STACK.saturating_add(extra))
    }
}
