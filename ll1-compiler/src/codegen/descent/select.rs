//! A rule's decision as the `match` that selects a production.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Functions;
use super::variables::fail;
use crate::analysis::{Decision, Selector, TerminalSet, chain_check, selectors};
use crate::bnf::{NonterminalId, Site, Symbol, item_count};
use crate::codegen::{hidden, number};

/// An alternative that starts with a rule and has more tokens than this may be the `_` arm: that
/// rule tests the token anyway.
const MOST_TOKENS_SPELLED_OUT: usize = 6;

impl Functions<'_> {
    pub fn pattern(&self, terminals: &TerminalSet) -> TokenStream {
        let kinds = terminals.iter().map(|terminal| self.context.kind(terminal));
        quote!(#(#kinds)|*)
    }

    fn decision(&self, rule: NonterminalId) -> &Decision {
        &self.context.analysed.table.decisions[rule]
    }

    fn selectors(&self, rule: NonterminalId) -> Option<Vec<Selector>> {
        selectors(self.decision(rule), self.bnf.rules[rule].productions.len())
    }

    /// The production that is taken when no other is selected.
    pub fn default_production(&self, rule: NonterminalId) -> Option<usize> {
        let otherwise = match self.decision(rule) {
            Decision::ByToken { otherwise, .. } => otherwise,
            settled => settled,
        };
        if let Decision::Take(index) = otherwise {
            return Some(*index);
        }
        let (selectors, sets) = (self.selectors(rule)?, &self.context.analysed.table.sets);
        let checks_for_itself = |index: &usize| {
            let lead = self.bnf.rules[rule].productions[*index].steps[0].symbol();
            lead.is_some_and(|lead| matches!(lead, Symbol::Rule(_)) && !sets.is_nullable(lead))
                && selectors[*index].tokens.len() > MOST_TOKENS_SPELLED_OUT
        };
        let candidates = (0..selectors.len()).filter(checks_for_itself);
        candidates.max_by_key(|&index| selectors[index].tokens.len())
    }

    /// Selects among the code of a rule's productions.
    pub fn choose(
        &self,
        rule: NonterminalId,
        mut arms: Vec<TokenStream>,
        min: Option<&Ident>,
        fail: &TokenStream,
    ) -> TokenStream {
        if arms.len() == 1 {
            return arms.remove(0);
        }
        let default = self.default_production(rule);
        let otherwise = default.map_or(fail, |index| &arms[index]);
        let others = (0..arms.len()).filter(|&index| Some(index) != default);
        let Some(selectors) = self.selectors(rule) else {
            let (indices, bodies) = (others.clone().map(number), others.map(|index| &arms[index]));
            let (choice, id) = (hidden("choice"), number(rule.0));
            let decided = self.index(self.decision(rule), rule, min, 0);
            return quote!({
                let #choice = match __ll1::Input::planned(&mut self.input, __ll1::RuleId(#id)) {
                    __ll1::Some(#choice) => #choice,
                    __ll1::None => #decided,
                };
                match #choice { #(#indices => #bodies,)* _ => #otherwise }
            });
        };
        let arms = others.filter(|&index| !selectors[index].tokens.is_empty()).map(|index| {
            let (Selector { tokens, level }, body) = (&selectors[index], &arms[index]);
            let guard = level.zip(min).map(|(level, min)| quote!(if #min <= #level));
            let pattern = self.pattern(tokens);
            quote!(#pattern #guard => #body,)
        });
        quote!(match self.peek() { #(#arms)* _ => #otherwise })
    }

    /// An expression for the index of the production to take, once `seen` tokens have been looked at.
    fn index(
        &self,
        decision: &Decision,
        rule: NonterminalId,
        min: Option<&Ident>,
        seen: usize,
    ) -> TokenStream {
        let below = |decision| self.index(decision, rule, min, seen);
        match decision {
            Decision::Take(index) => number(*index).into_token_stream(),
            Decision::Fail => quote!(__ll1::u32::MAX),
            Decision::ByToken { arms, otherwise, in_play } => {
                let in_play = self.context.in_play(in_play);
                let token = match seen {
                    0 => quote!(self.peek()),
                    1 => quote!(__ll1::Input::peek_second(&mut self.input, #in_play)),
                    _ => quote!(__ll1::Input::peek_further(&mut self.input, #in_play)),
                };
                let after = |decision| self.index(decision, rule, min, seen + 1);
                let arms = arms.iter().filter(|(_, arm)| arm != &**otherwise);
                let patterns = arms.clone().map(|(tokens, _)| self.pattern(tokens));
                let (arms, otherwise) = (arms.map(|(_, arm)| after(arm)), after(otherwise));
                quote!(match #token { #(#patterns => #arms,)* _ => #otherwise })
            }
            Decision::ByLevel { then, .. } if min.is_none() => below(then),
            Decision::ByLevel { level, then, otherwise } => {
                let (then, otherwise) = (below(then), below(otherwise));
                quote!(if #min <= #level { #then } else { #otherwise })
            }
            Decision::ByFollower { keyword, then, otherwise } => {
                let (keyword, then, otherwise) =
                    (self.context.kind(*keyword), below(then), below(otherwise));
                quote! {
                    if __ll1::Input::can_follow(&self.input, #keyword) { #then } else { #otherwise }
                }
            }
            Decision::ByTrial(candidates) => {
                let (id, min) = (number(rule.0), level(min));
                let candidates = candidates.iter().map(|&index| number(index));
                let arguments = quote!(__ll1::RuleId(#id), #min, &[#(#candidates),*]);
                quote!(__ll1::Input::try_out(&mut self.input, #arguments)?)
            }
        }
    }

    /// Fails if the next operator is a `nonassoc` one of this level.
    pub fn refuse_level(&self, operators: NonterminalId, level: u32) -> TokenStream {
        let (check, fail) = (chain_check(&self.context.analysed.table, operators, level), fail());
        let Decision::ByToken { arms, .. } = &check else { return TokenStream::new() };
        if arms.iter().all(|(_, arm)| *arm == Decision::Fail) {
            let patterns = arms.iter().map(|(tokens, _)| self.pattern(tokens));
            return quote!(if let #(#patterns)|* = self.peek() { #fail; });
        }
        // Recovery has made this check already.
        let index = self.index(&check, operators, None, 0);
        quote!(if !<__S as __ll1::Source>::REPAIRED && #index == __ll1::u32::MAX { #fail; })
    }

    /// The statements before and after a call that note what follows it, if that may be asked.
    pub fn note_caller(
        &self,
        site: Site,
        min: Option<&Ident>,
    ) -> Option<(TokenStream, TokenStream)> {
        let step = &self.bnf.production(site.production).steps[site.position];
        let rest = step.as_call().and(self.rest_after(site, min))?;
        Some((
            quote!(__ll1::Input::push_caller(&mut self.input, #rest);),
            quote!(__ll1::Input::pop_caller(&mut self.input);),
        ))
    }

    /// The statement that lexes the token after this one, if that depends on what can come.
    pub fn lex_after(&self, site: Site, min: Option<&Ident>) -> Option<TokenStream> {
        self.context.analysed.lexer.rivals.as_ref()?;
        Some(match self.rest_after(site, min) {
            Some(rest) => quote!(__ll1::Input::lex_before(&mut self.input, #rest);),
            None => quote!(__ll1::Input::lex_last(&mut self.input);),
        })
    }

    /// The arguments that tell the runtime what comes after a step, if it may ask and anything does.
    pub fn rest_after(&self, site: Site, min: Option<&Ident>) -> Option<TokenStream> {
        let steps = &self.bnf.production(site.production).steps;
        let asks = match steps[site.position].symbol()? {
            Symbol::Rule(rule) => self.asking[rule],
            Symbol::Terminal(_) => self.context.analysed.lexer.rivals.is_some(),
        };
        let rest =
            Some(item_count(&steps[site.position + 1..])).filter(|&count| asks && count > 0)?;
        let first = self.context.first_productions[site.production.rule];
        let (id, rest, min) = (number(first + site.production.index), number(rest), level(min));
        Some(quote!(#id, #rest, #min))
    }
}

fn level(min: Option<&Ident>) -> TokenStream {
    min.map_or(quote!(0), ToTokens::to_token_stream)
}
