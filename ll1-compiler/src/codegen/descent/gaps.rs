//! The code that passes the tokens which `#[skip(T)]` makes trivia.

use ll1_grammar::Gap;
use proc_macro2::TokenStream;
use quote::quote;

use super::Functions;
use crate::bnf::Site;
use crate::codegen::number;

impl Functions<'_> {
    /// The statements for the gap after a token.
    ///
    /// An ordinary lexer has read the next token already, so the skipped ones are passed in a loop.
    /// A lexer that goes by context, and a trial, are told the gap and pass them by themselves.
    pub fn enter_gap(&self, token: Site) -> Option<TokenStream> {
        let (analysed, gaps) = (self.context.analysed, &self.bnf.gaps);
        (!gaps.skip_nothing()).then_some(())?;
        let (gap, is_by_context) = (gaps.after(token), analysed.lexer.rivals.is_some());
        let note = (is_by_context || !analysed.table.verdict.backtracking.is_empty()).then(|| {
            let gap = number(gap.0);
            quote!(__ll1::Driver::note_gap(&mut self.driver, #gap);)
        });
        let skip = (!is_by_context && gap != Gap::PLAIN).then(|| {
            let is_skipped = self.membership(gaps.skipped_in(gap));
            quote!(__ll1::Driver::skip_while(&mut self.driver, #is_skipped);)
        });
        Some(quote!(#note #skip))
    }

    /// An expression for the next token of a decision that has looked at `seen` tokens.
    pub fn peek_after(&self, seen: usize, gap: Gap) -> TokenStream {
        match (seen, gap) {
            (0, _) => quote!(self.peek()),
            (1, Gap::PLAIN) => quote!(__ll1::Driver::peek_second(&mut self.driver)),
            (_, Gap::PLAIN) => quote!(__ll1::Driver::peek_further(&mut self.driver)),
            _ => {
                let rewind =
                    (seen == 1).then(|| quote!(__ll1::Driver::peek_again(&mut self.driver);));
                let is_skipped = self.membership(self.bnf.gaps.skipped_in(gap));
                quote!(({ #rewind __ll1::Driver::peek_skipping(&mut self.driver, #is_skipped) }))
            }
        }
    }
}
