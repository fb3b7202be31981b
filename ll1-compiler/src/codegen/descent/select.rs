//! A rule's decision as the `match` that selects a production.

use ll1_grammar::{BracketPair, Fork, Level};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Functions;
use super::variables::fail;
use crate::analysis::{Decision, TerminalSet};
use crate::bnf::{NonterminalId, Site, Step, Symbol, item_count};
use crate::codegen::number;
use crate::grammar::TerminalId;
use crate::names::depends_on_class;
use crate::table::{Selector, chain_check, selectors};

/// An alternative that starts with a rule and has more tokens than this may be the `_` arm: that
/// rule tests the token anyway.
const MOST_TOKENS_SPELLED_OUT: usize = 6;

impl Functions<'_> {
    pub fn pattern(&self, terminals: &TerminalSet) -> TokenStream {
        let kinds = terminals.iter().map(|terminal| self.context.kind(terminal));
        quote!(#(#kinds)|*)
    }

    /// A closure that says whether a terminal is one of these.
    pub fn membership(&self, terminals: &TerminalSet) -> TokenStream {
        let (kind, pattern) = (self.local("kind"), self.pattern(terminals));
        quote!(|#kind| match #kind { #pattern => true, _ => false })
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
            Decision::ByToken(fork) => fork.otherwise(),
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
            let (choice, id) = (self.local("choice"), number(rule.0));
            let decided = self.index(self.decision(rule), rule, min, 0);
            return quote!({
                let #choice = match __ll1::Driver::planned(&mut self.driver, __ll1::RuleId(#id)) {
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
            Decision::ByToken(fork) => {
                let token = self.peek_after(seen, fork.gap());
                let delegated = self.delegated(fork, rule, seen);
                let delegation = (!delegated.is_empty()).then(|| {
                    let (pattern, id, min) = (self.pattern(&delegated), number(rule.0), level(min));
                    quote!(#pattern => __ll1::Driver::decide(&mut self.driver, __ll1::RuleId(#id), #min)?,)
                });
                let after = |decision| self.index(decision, rule, min, seen + 1);
                let arms = fork.arms().iter().filter_map(|(tokens, arm)| {
                    let tokens = Some(tokens.without(&delegated)).filter(|it| !it.is_empty())?;
                    let (pattern, body) = (self.pattern(&tokens), after(arm));
                    (arm != fork.otherwise()).then(|| quote!(#pattern => #body,))
                });
                let otherwise = after(fork.otherwise());
                quote!(match #token { #delegation #(#arms)* _ => #otherwise })
            }
            Decision::ByLevel { then, .. } if min.is_none() => below(then),
            Decision::ByLevel { level: Level(level), then, otherwise } => {
                let (then, otherwise) = (below(then), below(otherwise));
                quote!(if #min <= #level { #then } else { #otherwise })
            }
            Decision::ByFollower { keyword, then, otherwise } => {
                let (keyword, then, otherwise) =
                    (self.context.kind(*keyword), below(then), below(otherwise));
                quote! {
                    if __ll1::Driver::can_follow(&self.driver, #keyword) { #then } else { #otherwise }
                }
            }
            Decision::ByGroups(tree) => {
                // Any count above one makes the next fork read on from the last token peeked at.
                let tree = self.index(tree, rule, min, 2);
                quote!({ __ll1::Driver::peek_again(&mut self.driver); #tree })
            }
            Decision::PastGroup(group) => {
                let BracketPair { openers, closer } = &group.brackets;
                let (is_opener, closer) = (self.membership(openers), self.context.kind(*closer));
                let (then, unclosed) = (below(&group.then), below(&group.unclosed));
                quote! {
                    match __ll1::Driver::peek_past_group(&mut self.driver, #is_opener, #closer) {
                        true => #then,
                        false => #unclosed,
                    }
                }
            }
            Decision::ByTrial(candidates) => {
                let (id, min) = (number(rule.0), level(min));
                let candidates = candidates.iter().map(|&index| number(index));
                let arguments = quote!(__ll1::RuleId(#id), #min, &[#(#candidates),*]);
                quote!(__ll1::Driver::try_out(&mut self.driver, #arguments)?)
            }
        }
    }

    /// The tokens on which the engine must take the decision over, because how lookahead reads the
    /// input then depends on the callers, or on the symbol table.
    fn delegated(&self, fork: &Fork, rule: NonterminalId, seen: usize) -> TerminalSet {
        let (analysed, terminals) = (self.context.analysed, &self.context.grammar.terminals);
        let is_asking = analysed.table.verdict.asking_callers.contains(&rule);
        let depends_on_callers = |&token: &TerminalId| {
            analysed.lexer.rivals.is_some() || is_asking && terminals[token].soft_as.is_some()
        };
        let is_lookahead = |&token: &TerminalId| {
            seen > 0 || fork.on(token).any(&|it| matches!(it, Decision::ByToken(_)))
        };
        let needs_class = |&token: &TerminalId| depends_on_class(&analysed.grammar, fork.on(token));
        let is_delegated =
            |it: &TerminalId| depends_on_callers(it) && is_lookahead(it) || needs_class(it);
        terminals.ids().filter(is_delegated).collect()
    }

    /// Fails if the next operator is a `nonassoc` one of this level.
    pub fn refuse_level(
        &self,
        site: Site,
        operators: NonterminalId,
        level: u32,
        min: Option<&Ident>,
    ) -> TokenStream {
        let check = chain_check(&self.context.analysed.table, operators, level);
        let Decision::ByToken(fork) = &check else { return TokenStream::new() };
        let patterns = fork.arms().iter().map(|(tokens, _)| self.pattern(tokens));
        let refusal = if is_settled_by_one_token(&check) {
            fail()
        } else {
            let id =
                number(self.context.chain_checks.partition_point(|&it| it < (operators, level)));
            let (push, pop) = self.rest_of(site, min).map(|rest| noted(&rest)).unzip();
            quote! {
                #push
                __ll1::Driver::check_unchained(&mut self.driver, __ll1::ChainCheckId(#id))?;
                #pop
            }
        };
        quote!(if let #(#patterns)|* = self.peek() { #refusal })
    }

    /// The statements before and after a call that note what follows it, if that may be asked.
    pub fn note_caller(
        &self,
        site: Site,
        min: Option<&Ident>,
    ) -> Option<(TokenStream, TokenStream)> {
        let step = &self.bnf.production(site.production).steps[site.position];
        step.as_call().and(self.rest_after(site, min)).map(|rest| noted(&rest))
    }

    /// The statement that lexes the token after this one, if that depends on what can come.
    pub fn lex_after(&self, site: Site, min: Option<&Ident>) -> Option<TokenStream> {
        self.context.analysed.lexer.rivals.as_ref()?;
        Some(match self.rest_after(site, min) {
            Some(rest) => quote!(__ll1::Driver::lex_before(&mut self.driver, #rest);),
            None => quote!(__ll1::Driver::lex_last(&mut self.driver);),
        })
    }

    /// Whether the code of a step tells the runtime what comes after it, and so reads the level.
    pub fn notes_rest(&self, site: Site) -> bool {
        match self.bnf.production(site.production).steps[site.position] {
            Step::Unchained(operators, level) => {
                let check = chain_check(&self.context.analysed.table, operators, level);
                !is_settled_by_one_token(&check) && self.rest_of(site, None).is_some()
            }
            _ => self.rest_after(site, None).is_some(),
        }
    }

    /// The arguments that tell the runtime what comes after a step, if it may ask and anything does.
    fn rest_after(&self, site: Site, min: Option<&Ident>) -> Option<TokenStream> {
        let steps = &self.bnf.production(site.production).steps;
        let asks = match steps[site.position].symbol()? {
            Symbol::Rule(rule) => self.asking[rule],
            Symbol::Terminal(_) => self.context.analysed.lexer.rivals.is_some(),
        };
        self.rest_of(site, min).filter(|_| asks)
    }

    /// The arguments that tell the runtime what comes after a step, if anything does.
    fn rest_of(&self, site: Site, min: Option<&Ident>) -> Option<TokenStream> {
        let steps = &self.bnf.production(site.production).steps;
        let rest = Some(item_count(&steps[site.position + 1..])).filter(|&count| count > 0)?;
        let first = self.context.first_productions[site.production.rule];
        let (id, rest, min) = (number(first + site.production.index), number(rest), level(min));
        Some(quote!(#id, #rest, #min))
    }
}

/// Whether a chain check needs no help from the engine.
fn is_settled_by_one_token(check: &Decision) -> bool {
    let Decision::ByToken(fork) = check else { return true };
    fork.arms().iter().all(|(_, arm)| *arm == Decision::Fail)
}

/// The statements that note the `rest` of a production on the stack of callers, and remove it again.
fn noted(rest: &TokenStream) -> (TokenStream, TokenStream) {
    (
        quote!(__ll1::Driver::push_caller(&mut self.driver, #rest);),
        quote!(__ll1::Driver::pop_caller(&mut self.driver);),
    )
}

fn level(min: Option<&Ident>) -> TokenStream {
    min.map_or(quote!(0), ToTokens::to_token_stream)
}
