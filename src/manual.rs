//! The manual. Start with the [`tutorial`], and look up the notation in [`grammar`](mod@grammar).
//!
//! This module exists only in the documentation.

macro_rules! pages {
    ($($page:ident)*) => {$(
        #[doc = ll1_macro::manual_page!($page)]
        pub mod $page {}
    )*};
}

pages! {
    tutorial grammar lexing trees conflicts errors driving inspecting formatting names limits
    performance architecture
}

// The package `ll1-cli` compiles the examples of this page, since they depend on it.
#[cfg(not(doctest))]
pages! { command }

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
