//! Turns diagnostics into tokens that make rustc show them in the right place.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::{Loc, Source, host};
use crate::report::{Diagnostic, readable, width};

/// The most characters of a line that an excerpt shows on each side of its carets, and over them.
const EXCERPT_REACH: usize = 60;

impl Source {
    /// One `compile_error!` for each place.
    pub fn errors(&self, diagnostic: &Diagnostic) -> Vec<TokenStream> {
        self.places(diagnostic).iter().map(|(loc, message)| self.error_at(*loc, message)).collect()
    }

    /// `block`, such that rustc's errors in it give its lines. In text, every token has the span of
    /// the whole literal or path, but an error in a macro's code also names the macro.
    pub fn traceable(&self, block: TokenStream, loc: Loc) -> TokenStream {
        if !self.is_text() || host::is_editor() || block.to_string().contains('$') {
            return block;
        }
        let name = match [loc.first, loc.last].map(|at| self.line(Loc::at(at as usize))) {
            [first, last] if first == last => format!("grammar_line_{first}"),
            [first, last] => format!("grammar_lines_{first}_to_{last}"),
        };
        let span = self.span(loc);
        let name = Ident::new(&name, span);
        quote_spanned!(span=> { macro_rules! #name { () => { #block } } #name!() })
    }

    /// Stable Rust lets a macro warn only by using something deprecated. Of such uses, only that of
    /// a field is underlined from its first token to its last.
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

    /// In text, where rustc can point only at the literal or the path, there is one in all, with
    /// the places drawn in the message.
    fn places(&self, diagnostic: &Diagnostic) -> Vec<(Loc, String)> {
        let related = diagnostic.related.iter().filter(|_| !self.is_text()).cloned();
        [(diagnostic.loc, self.message(diagnostic))].into_iter().chain(related).collect()
    }

    fn ends(&self, loc: Loc) -> [Span; 2] {
        [loc.first, loc.last].map(|at| self.span(Loc::at(at as usize)))
    }

    pub fn message(&self, diagnostic: &Diagnostic) -> String {
        let mut lines = diagnostic.message.lines();
        let mut message = lines.next().unwrap_or("").to_string();
        let related = diagnostic.related.iter().map(|(loc, note)| (*loc, note.as_str()));
        for (loc, note) in [(diagnostic.loc, "")].into_iter().chain(related) {
            message.extend(self.excerpt(loc, note));
        }
        message.extend(lines.flat_map(|line| ["\n", line]));
        if self.knows_lines() { message } else { without_lines(&message) }
    }

    fn error_at(&self, loc: Loc, message: &str) -> TokenStream {
        let ends = self.ends(loc).map(|span| Ident::new("_", span));
        syn::Error::new_spanned(quote!(#(#ends)*), message).into_compile_error()
    }

    fn excerpt(&self, loc: Loc, note: &str) -> Option<String> {
        let (text, bytes) = (self.text.as_ref()?, self.bytes(loc)?);
        let (piece, position) = text.locate(bytes.start);
        let before = text.content[..bytes.start].rsplit('\n').next()?;
        let from = text.content[bytes.start..].split('\n').next()?;
        let (marked, after) = from.split_at(bytes.len().min(from.len()));

        let shown = |part: &str| readable(&part.replace(char::is_whitespace, " "));
        let head = |part: &str| match part.char_indices().nth(EXCERPT_REACH) {
            Some((cut, _)) => shown(&part[..cut]) + "...",
            None => shown(part),
        };
        let before = match before.trim_start().char_indices().nth_back(EXCERPT_REACH) {
            Some((cut, _)) => format!("...{}", shown(&before.trim_start()[cut..])),
            None => shown(before.trim_start()),
        };
        let (marked, after) = (head(marked), head(after));
        let carets = " ".repeat(width(&before)) + &"^".repeat(width(&marked).max(1));
        let place = format!("{}:{}:{}", readable(&piece.file), position.line, position.column);
        let place = if self.knows_lines() { format!("\n --> {place}") } else { String::new() };
        let line = format!("{before}{marked}{after}");
        let underline = format!("{carets} {note}");
        Some(format!("{place}\n  | {}\n  | {}", line.trim_end(), underline.trim_end()))
    }
}

/// `message` without each ` (line 3)`.
fn without_lines(message: &str) -> String {
    let mut parts = message.split(" (line ");
    let start = parts.next().unwrap_or("").to_string();
    parts.fold(start, |kept, part| kept + part.split_once(')').map_or(part, |(_, rest)| rest))
}
