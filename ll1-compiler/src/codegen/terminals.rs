//! The tables from which the runtime words syntax errors and picks repairs.

use std::cmp::Reverse;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Context, number};
use crate::analysis::{closers, phrases, structural};
use crate::grammar::{TerminalId, TerminalKind};
use crate::lexer::{delimiters, first_ascii};

impl Context<'_> {
    pub(super) fn terminal_infos(&self) -> Vec<TokenStream> {
        let lexer = &self.analysed.lexer;
        let structural = structural(self.grammar, &lexer.blank_tokens());
        let closers = closers(self.grammar);
        let info = |id: TerminalId| {
            let (spelling, structural) = (self.spelling(id), structural.contains(id));
            let [also_matches, soft_as, closer] =
                [lexer.also_matches[id], self.grammar.terminals[id].soft_as, closers[id]]
                    .map(optional);
            let closes = closers.values().any(|&closer| closer == Some(id));
            let pattern = self.pattern_info(id).unwrap_or(quote!(None));
            quote! {
                TerminalInfo {
                    spelling: Spelling::#spelling, also_matches: #also_matches, soft_as: #soft_as,
                    structural: #structural, closer: #closer, closes: #closes, pattern: #pattern,
                }
            }
        };
        self.grammar.terminals.ids().map(info).collect()
    }

    fn spelling(&self, id: TerminalId) -> TokenStream {
        match &self.grammar.terminals[id].kind {
            TerminalKind::End => quote!(End),
            TerminalKind::Unknown => {
                quote!(Named { name: "?", display: "a token that the grammar does not list" })
            }
            TerminalKind::Literal(text) => quote!(Literal(#text)),
            TerminalKind::Token(token) => {
                let (name, display) =
                    (&token.name.text, token.display.as_ref().unwrap_or(&token.name.text));
                quote!(Named { name: #name, display: #display })
            }
        }
    }

    fn pattern_info(&self, id: TerminalId) -> Option<TokenStream> {
        let (lexer, token) = (&self.analysed.lexer, self.grammar.token(id)?);
        let rule = lexer.all_rules().find(|rule| rule.token == Some(id))?;
        let first = Literal::byte_string(&first_ascii(&rule.hir));
        let own = token.samples.first().map(|sample| sample.text.as_str());
        let is_blank = lexer.blank_tokens().contains(&id);
        let sample = match &lexer.samples[id] {
            sample if is_blank && sample.ends_with("\\n") => "\n",
            // It is written for messages, with escapes.
            sample if sample.contains('\\') => "",
            sample => sample,
        };
        let sample = own.unwrap_or(sample);
        // Before Rust 1.89, `Some(&temporary)` does not extend the life of the temporary.
        Some(quote!(Some(const { &PatternInfo { first: *#first, sample: #sample } })))
    }

    /// The longest first. Without a closer a skip is no comment, and it is left out.
    pub(super) fn openers(&self) -> Vec<TokenStream> {
        let mut openers = Vec::new();
        for rule in self.analysed.lexer.rules.iter().filter(|rule| rule.scan.is_none()) {
            let is_pattern = rule.token.is_none_or(|token| self.grammar.literal(token).is_none());
            let delimiters = delimiters(&rule.hir).into_iter().filter(|_| is_pattern);
            let delimiters = delimiters.filter(|it| rule.token.is_some() || !it.1.is_empty());
            openers.extend(delimiters.map(|(text, closer)| (text, closer, optional(rule.token))));
        }
        openers.sort_by_key(|(text, ..)| Reverse(text.len()));
        let opener =
            |(text, closer, token)| quote!(Opener { text: #text, closer: #closer, token: #token });
        openers.into_iter().map(opener).collect()
    }

    /// The parts of the wording that this grammar has a use for. The others are not linked.
    pub(super) fn wordings(&self, phrases: &[TokenStream]) -> Vec<TokenStream> {
        let grammar = self.grammar;
        let literals = || grammar.terminals.ids().filter_map(|id| grammar.literal(id));
        // Signs such as `==` are misspelt too.
        let has_keywords = literals().any(|text| text.len() > 1);
        let has_long_tokens = has_keywords
            || !grammar.patterns().is_empty()
            || grammar.external().is_some()
            || grammar.layout.is_some();
        let methods = [
            (!phrases.is_empty()).then(|| quote!(__ll1::Methods::with_names)),
            has_keywords.then(|| quote!(__ll1::Methods::with_keywords)),
            has_long_tokens.then(|| quote!(__ll1::Methods::with_long_tokens)),
        ];
        methods.into_iter().flatten().collect()
    }

    pub(super) fn phrases(&self) -> Vec<TokenStream> {
        let (analysed, table) = (self.analysed, &self.analysed.table);
        let written = (&analysed.written, &analysed.written_sets);
        let phrases = phrases(self.grammar, written, (&table.bnf, &table.sets)).into_iter();
        let phrases = phrases.map(|phrase| {
            let (text, is_operator) =
                (phrase.name.as_deref().unwrap_or("an operator"), phrase.name.is_none());
            let first = Literal::byte_string(&phrase.first.bytes());
            let rules = phrase.rules.iter().map(|rule| number(rule.0));
            quote! {
                Phrase {
                    text: #text, first: Bits(#first), rules: &[#(#rules),*], is_operator: #is_operator,
                }
            }
        });
        phrases.collect()
    }
}

fn optional(terminal: Option<TerminalId>) -> TokenStream {
    terminal.map(|id| number(id.0)).map_or(quote!(None), |id| quote!(Some(TerminalId(#id))))
}
