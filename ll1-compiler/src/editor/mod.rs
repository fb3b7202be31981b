//! What only an editor gets, so that the names in a grammar work like those of Rust.
//!
//! rust-analyzer knows a word of a macro's input by the names in the output that have its span. So
//! each use of a rule or token becomes an import of an item that stands for it:
//!
//! ```text
//! token Int: i64 = ...;      const _: () = { use GRAMMAR::symbols::Int as _; };
//! Sum -> Int "+" Int ;       mod GRAMMAR { pub struct Sum(..);
//!                                pub mod symbols { pub type Int = i64; pub use super::Sum; } }
//! ```
//!
//! A build pays nothing for this, and the types are the same in both.

mod bodies;
mod mentions;
mod symbols;
mod tidy;

use proc_macro2::TokenStream;
use quote::quote;

use crate::analysed::Analysed;
use crate::codegen::Libraries;
use crate::source::Source;
#[cfg(feature = "tools")]
pub use mentions::mentions;
use symbols::Symbols;

pub fn adapt(
    libraries: &Libraries,
    analysed: &Analysed,
    source: &Source,
    items: TokenStream,
) -> TokenStream {
    let symbols = Symbols::of(libraries, analysed, source);
    let items = bodies::without_own_bodies(items, &analysed.grammar, source);
    let items = tidy::tidy(&libraries.krate, items, source, &symbols);
    // Completion expands the macro again with a word changed, and expects that word at the same
    // offset of the output. So nothing that depends on a later word may come before it.
    let imports = symbols.imports;
    quote! { const _: () = { #imports }; #items }
}
