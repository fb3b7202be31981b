//! The `match` on the lookahead that selects a production.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Functions;
use super::variables::fail;
use crate::analysis::TerminalSet;
use crate::bnf::{NonterminalId, Symbol};
use crate::codegen::{hidden, number};

/// An alternative that starts with a rule and has more tokens than this may be the `_` arm: that
/// rule tests the token anyway.
const MOST_TOKENS_SPELLED_OUT: usize = 6;

impl Functions<'_> {
    pub fn pattern(&self, terminals: &TerminalSet) -> TokenStream {
        let kinds = terminals.iter().map(|terminal| self.context.kind(terminal));
        quote!(#(#kinds)|*)
    }

    /// The production that is taken when no other is selected.
    pub fn default_production(&self, rule: NonterminalId) -> Option<usize> {
        let (prediction, sets) = (&self.predictions[rule], &self.context.analysed.table.sets);
        if prediction.arms.len() == 1 {
            return Some(0);
        }
        let checks_for_itself = |index: &usize| {
            let lead = self.bnf.rules[rule].productions[*index].steps[0].symbol();
            lead.is_some_and(|lead| matches!(lead, Symbol::Rule(_)) && !sets.is_nullable(lead))
                && prediction.arms[*index].len() > MOST_TOKENS_SPELLED_OUT
        };
        prediction.empty.or_else(|| {
            (0..prediction.arms.len())
                .filter(checks_for_itself)
                .max_by_key(|&index| prediction.arms[index].len())
        })
    }

    /// Selects among the code of a rule's productions.
    pub fn choose(
        &self,
        rule: NonterminalId,
        mut arms: Vec<TokenStream>,
        min: Option<&Ident>,
        fail: &TokenStream,
    ) -> TokenStream {
        let (prediction, default) = (&self.predictions[rule], self.default_production(rule));
        if arms.len() == 1 {
            return arms.remove(0);
        }
        let otherwise = default.map_or(fail, |index| &arms[index]);
        let others = || (0..arms.len()).filter(|&index| Some(index) != default);
        let selected: Vec<usize> =
            others().filter(|&index| !prediction.arms[index].is_empty()).collect();
        let patterns = selected.iter().map(|&index| {
            let pattern = self.pattern(&prediction.arms[index]);
            let level = self.bnf.rules[rule].productions[index].level;
            let guard = level.zip(min).map(|(level, min)| quote!(if #min <= #level));
            quote!(#pattern #guard)
        });
        if prediction.asks.is_empty() {
            let bodies = selected.iter().map(|&index| &arms[index]);
            return quote! {
                match self.input.peek() { #(#patterns => #bodies,)* _ => #otherwise }
            };
        }
        let (asks, id, choice) = (self.pattern(&prediction.asks), number(rule.0), hidden("choice"));
        let choices = selected.iter().map(|&index| number(index));
        let (indices, bodies) = (others().map(number), others().map(|index| &arms[index]));
        quote!({
            let #choice = match self.input.peek() {
                #asks => self.input.ask(__ll1::RuleId(#id))?,
                #(#patterns => #choices,)*
                _ => __ll1::u32::MAX,
            };
            match #choice { #(#indices => #bodies,)* _ => #otherwise }
        })
    }

    /// Fails if the lookahead is one of a rule's operators at this level.
    pub fn refuse_level(&self, operators: NonterminalId, level: u32) -> TokenStream {
        let mut banned = TerminalSet::default();
        for production in &self.bnf.rules[operators].productions {
            if production.level == Some(level) {
                banned.add(&self.context.analysed.table.sets.first_of(&production.steps));
            }
        }
        let (banned, fail) = (self.pattern(&banned), fail());
        quote!(if let #banned = self.input.peek() { #fail; })
    }
}
