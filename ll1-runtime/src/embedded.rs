//! A part of a compiled grammar inside a program.

use alloc::boxed::Box;
use core::mem::ManuallyDrop;

use ll1_grammar::wire::{self, Wire};

/// The bytes that the macro wrote for a `T`, and that value once something has asked for it.
pub struct Embedded<T> {
    bytes: &'static [u8],
    value: Once<ManuallyDrop<T>>,
}

#[cfg(target_has_atomic = "ptr")]
pub type Once<T> = once_cell::race::OnceBox<T>;
/// Without compare-and-swap, only a critical section can initialise a static safely.
#[cfg(not(target_has_atomic = "ptr"))]
pub type Once<T> = once_cell::sync::OnceCell<Box<T>>;

impl<T: Wire> Embedded<T> {
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self { bytes, value: Once::new() }
    }

    #[inline]
    pub fn get(&self) -> &T {
        match self.value.get() {
            Some(value) => value,
            None => self.decode(),
        }
    }

    // `get_or_init` is never inlined, so a program would share the copy in `ll1`, and link the
    // unwinding tables of all that stands beside it there.
    #[cold]
    fn decode(&self) -> &T {
        // If another thread has been faster, its value is the same.
        _ = self.value.set(Box::new(ManuallyDrop::new(wire::decode(self.bytes))));
        self.value.get().expect("this thread or another has set it")
    }
}
