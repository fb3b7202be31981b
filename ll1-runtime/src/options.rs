//! The limits of a parse, and the choice of recovery.

/// How deeply input may nest, unless `max_depth` says otherwise. A flat list is not nesting.
pub const DEFAULT_MAX_DEPTH: usize = 512;

/// How many errors recovery reports. The last of that many is
/// [`TooManyErrors`](crate::ErrorKind::TooManyErrors) if there were more.
pub const MAX_ERRORS: usize = 100;

/// Three quarters of the smallest stack that the platform gives a thread by default.
const DEFAULT_MAX_STACK: usize =
    if cfg!(any(windows, target_family = "wasm")) { 768 * 1024 } else { 1536 * 1024 };

/// The stack allowed for each level once the depth limit is raised: enough for a debug build.
const STACK_FOR_A_LEVEL: usize = 16 * 1024;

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

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub max_depth: usize,
    pub max_stack: Option<usize>,
    pub recovery: Recovery,
}

impl Options {
    pub const DEFAULT: Self =
        Self { max_depth: DEFAULT_MAX_DEPTH, max_stack: None, recovery: Recovery::Repair };

    #[inline]
    pub(crate) fn stack_budget(&self) -> usize {
        let extra_levels = self.max_depth.saturating_sub(DEFAULT_MAX_DEPTH);
        let extra = extra_levels.saturating_mul(STACK_FOR_A_LEVEL);
        self.max_stack.unwrap_or(DEFAULT_MAX_STACK.saturating_add(extra))
    }
}
