//! Turns diagnostics into tokens that make rustc show them in the right place.
//!
//! On stable Rust a macro has no diagnostics of its own. An error is a `compile_error!` with the
//! spans of the words at fault, and a warning is a use of something deprecated.

use std::path::Path;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::{Loc, Source, host};
use crate::report::Diagnostic;

impl Source {
    /// One `compile_error!` for each place.
    pub fn errors(&self, diagnostic: &Diagnostic) -> Vec<TokenStream> {
        self.places(diagnostic).iter().map(|(loc, message)| self.error_at(*loc, message)).collect()
    }

    /// Wraps the user's `block` so that rustc's errors in it give its lines.
    ///
    /// In text, every token has the span of the whole literal or path. But an error in the code of
    /// a macro also names that macro, so the block becomes a macro such as `grammar_line_12`, or
    /// `expr_line_12` if it is in the included file `expr.ll1`.
    pub fn traceable(&self, block: TokenStream, loc: Loc) -> TokenStream {
        if !self.is_text_at(loc.first as usize)
            || host::is_editor()
            || block.to_string().contains('$')
        {
            return block;
        }
        let file = self.file(loc).filter(|_| self.is_included(loc));
        let file = file.and_then(|file| Path::new(file).file_stem()?.to_str());
        let stem = file.unwrap_or("grammar").replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let stem = if stem.starts_with(char::is_numeric) { format!("file_{stem}") } else { stem };
        let name = match [loc.first, loc.last].map(|at| self.line(Loc::at(at as usize))) {
            [first, last] if first == last => format!("{stem}_line_{first}"),
            [first, last] => format!("{stem}_lines_{first}_to_{last}"),
        };
        let span = self.span(loc);
        let name = Ident::new(&name, span);
        quote_spanned!(span=> { macro_rules! #name { () => { #block } } #name!() })
    }

    /// One use of a deprecated field for each place. It is a field, because rustc underlines no
    /// other deprecated use from its first token to its last.
    pub fn warnings(&self, diagnostic: &Diagnostic) -> TokenStream {
        let warning = |(loc, note): (Loc, String)| {
            let [first, last] = self.ends(loc);
            let (value, field) = (Ident::new("__grammar", first), Ident::new("warning", last));
            quote! {
                const _: () = {
                    struct Grammar {
                        #[deprecated(note = #note)]
                        warning: (),
                    }
                    #[allow(deprecated)]
                    let #value = Grammar { warning: () };
                    #value.#field
                };
            }
        };
        self.places(diagnostic).into_iter().map(warning).collect()
    }

    /// Each place to point at, with its message. The first message has excerpts of all the places
    /// in text, so only those in braces need their own.
    fn places(&self, diagnostic: &Diagnostic) -> Vec<(Loc, String)> {
        let is_in_braces = |(loc, _): &&(Loc, String)| !self.is_text_at(loc.first as usize);
        let related = diagnostic.related.iter().filter(is_in_braces).cloned();
        [(diagnostic.loc, self.render(diagnostic))].into_iter().chain(related).collect()
    }

    fn ends(&self, loc: Loc) -> [Span; 2] {
        [loc.first, loc.last].map(|at| self.span(Loc::at(at as usize)))
    }

    fn error_at(&self, loc: Loc, message: &str) -> TokenStream {
        let ends = self.ends(loc).map(|span| Ident::new("_", span));
        syn::Error::new_spanned(quote!(#(#ends)*), message).into_compile_error()
    }
}
