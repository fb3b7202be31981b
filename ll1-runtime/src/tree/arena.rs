//! The allocator for trees that are freed all at once.

use bumpalo::Bump;

/// The memory of an `#![arena]` tree. Dropping or resetting it frees the whole tree at once.
///
/// It needs the feature `arena`.
///
/// ```
/// ll1::grammar! {
///     #![arena]
///     List -> "(" items:List* ")" ;
/// }
///
/// let mut arena = ll1::Arena::new();
/// for text in ["(()())", "((())())"] {
///     arena.reset();
///     assert_eq!(parse(&arena, text)?.items.len(), 2);
/// }
/// # Ok::<(), ll1::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Arena(Bump);

impl Arena {
    /// An arena that has allocated nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Frees every tree in it, and keeps the memory for the next.
    pub fn reset(&mut self) {
        self.0.reset();
    }

    /// Moves a value into the arena. It must be `Copy`, since the arena drops nothing.
    #[inline]
    pub fn alloc<T: Copy>(&self, value: T) -> &T {
        self.0.alloc(value)
    }

    /// Copies a slice into the arena.
    #[inline]
    pub fn alloc_slice<T: Copy>(&self, items: &[T]) -> &[T] {
        self.0.alloc_slice_copy(items)
    }

    /// Copies a string into the arena.
    #[inline]
    pub fn alloc_str(&self, text: &str) -> &str {
        self.0.alloc_str(text)
    }
}
