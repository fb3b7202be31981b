//! The leaves of a typed tree.

use alloc::string::String;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::{Deref, DerefMut};

use crate::Span;

/// The value of a `token` without a type: its text, borrowed from the input, and its place.
///
/// Equality and hashing look at the text alone.
/// With the feature `serde`, it implements `Serialize` and `Deserialize`.
///
/// ```
/// ll1::grammar! {
///     token Name = r"[a-z]+";
///     Greeting -> "hello" who:Name ;
/// }
///
/// let who = parse("hello world")?.who;
/// assert_eq!((who.text(), who.span().range()), ("world", 6..11));
/// # Ok::<(), ll1::Error>(())
/// ```
#[derive(Clone, Copy)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Token<'src> {
    text: &'src str,
    start: usize,
}

impl<'src> Token<'src> {
    /// A token whose text begins at the byte offset `start`.
    #[inline]
    pub const fn new(text: &'src str, start: usize) -> Self {
        Self { text, start }
    }

    /// The text that matched.
    #[inline]
    pub const fn text(&self) -> &'src str {
        self.text
    }

    /// Where it stands in the input.
    #[inline]
    pub const fn span(&self) -> Span {
        match self.start {
            NOWHERE => Span::new(0, 0),
            start => Span::new(start, start.wrapping_add(self.text.len())),
        }
    }
}

/// The start of a token that is in no input.
const NOWHERE: usize = usize::MAX;

/// A token for a tree that is built by hand. Its span is empty.
impl<'src> From<&'src str> for Token<'src> {
    fn from(text: &'src str) -> Self {
        Self::new(text, NOWHERE)
    }
}

impl PartialEq for Token<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Token<'_> {}

impl Hash for Token<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} @ {:?}", self.text, self.span())
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text)
    }
}

/// A value of your own type inside a node, with the span that it was made from.
///
/// It derefs to the value. Equality and hashing ignore the span.
/// With the feature `serde`, it implements `Serialize` and `Deserialize`.
///
/// ```
/// ll1::grammar! {
///     token Int: u16 = r"[0-9]+";
///     Port -> "port" number:Int ;
/// }
///
/// let number = parse("port 80")?.number;
/// assert_eq!((*number, number.span().range()), (80, 5..7));
/// # Ok::<(), ll1::Error>(())
/// ```
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Spanned<T> {
    /// The value.
    pub value: T,
    /// Where it stands in the input.
    pub span: Span,
}

impl<T> Spanned<T> {
    /// Pairs a value with its span.
    #[inline]
    pub const fn new(value: T, span: Span) -> Self {
        Self { value, span }
    }

    /// Where it stands in the input.
    #[inline]
    pub const fn span(&self) -> Span {
        self.span
    }

    /// The value, without the span.
    #[inline]
    pub fn into_inner(self) -> T {
        self.value
    }
}

/// A value for a tree that is built by hand. Its span is empty.
impl<T> From<T> for Spanned<T> {
    fn from(value: T) -> Self {
        Self::new(value, Span::default())
    }
}

impl From<&str> for Spanned<String> {
    fn from(text: &str) -> Self {
        String::from(text).into()
    }
}

impl<T> Deref for Spanned<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Spanned<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

impl<T: PartialEq> PartialEq for Spanned<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for Spanned<T> {}

impl<T: Hash> Hash for Spanned<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl<T: fmt::Debug> fmt::Debug for Spanned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} @ {:?}", self.value, self.span)
    }
}

impl<T: fmt::Display> fmt::Display for Spanned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}
