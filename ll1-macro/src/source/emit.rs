//! Turns diagnostics into tokens that make rustc show them in the right place.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::{Loc, Source};
use crate::report::{Diagnostic, readable};

/// The most characters of a line that an excerpt shows on each side of its carets, and over them.
const EXCERPT_REACH: usize = 60;

impl Source {
    /// One `compile_error!` for each place. In text, where rustc can point only at the literal or
    /// the path, it is one in all, with the places drawn in the message.
    pub fn errors(&self, diagnostic: &Diagnostic) -> Vec<TokenStream> {
        let mut errors = vec![self.error_at(diagnostic.loc, &self.message(diagnostic))];
        if !self.is_text() {
            let related = diagnostic.related.iter();
            errors.extend(related.map(|(loc, message)| self.error_at(*loc, message)));
        }
        errors
    }

    /// Stable Rust lets a macro warn only by using something deprecated.
    pub fn warning(&self, diagnostic: &Diagnostic) -> TokenStream {
        let (note, span) = (self.message(diagnostic), self.span(diagnostic.loc));
        let used = Ident::new("WARNING", span);
        let usage = quote_spanned!(span=> #used);
        quote! {
            const _: () = {
                #[deprecated(note = #note)]
                const WARNING: () = ();
                #usage
            };
        }
    }

    pub fn message(&self, diagnostic: &Diagnostic) -> String {
        let mut lines = diagnostic.message.lines();
        let mut message = lines.next().unwrap_or("").to_string();
        let related = diagnostic.related.iter().map(|(loc, note)| (*loc, note.as_str()));
        for (loc, note) in [(diagnostic.loc, "")].into_iter().chain(related) {
            message.extend(self.excerpt(loc, note));
        }
        message.extend(lines.flat_map(|line| ["\n", line]));
        message
    }

    fn error_at(&self, loc: Loc, message: &str) -> TokenStream {
        let ends = [loc.first, loc.last].map(|at| Ident::new("_", self.span(Loc::at(at as usize))));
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
        let line = format!("{before}{marked}{after}");
        let underline = format!("{carets} {note}");
        Some(format!("\n --> {place}\n  | {}\n  | {}", line.trim_end(), underline.trim_end()))
    }
}

/// Terminal columns, counting the East Asian and emoji blocks as two.
fn width(text: &str) -> usize {
    let is_wide = |c| {
        matches!(c, '\u{1100}'..='\u{115f}' | '\u{2e80}'..='\u{a4cf}' | '\u{ac00}'..='\u{d7a3}')
            || matches!(c, '\u{ff01}'..='\u{ff60}' | '\u{1f300}'..='\u{1faff}')
    };
    text.chars().map(|c| 1 + usize::from(is_wide(c))).sum()
}
