//! The static tables that the runtime's engine reads.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::pool::Pool;
use super::{Context, number};
use crate::analysis::{Decision, Flow, Sets, TerminalSet, chain_check, needs, selectors};
use crate::bnf::{Bnf, Min, NonterminalId, Op, ProductionRef, Role, Site, Step, item_count};
use crate::index::IdVec;
use crate::shape::names::Namer;

/// A row of a decision numbers its arms with a byte, and keeps 0 for the rest.
const MOST_ARMS_IN_A_ROW: usize = 255;

impl Context<'_> {
    pub fn tables(&self, flow: &Flow) -> TokenStream {
        let (table, written) = (&self.analysed.table, &self.analysed.written);
        let bnf = self.bnf(&table.bnf, &table.sets, Some(flow));
        let productions = |bnf: &'_ Bnf| {
            bnf.productions().map(|(_, production)| production.clone()).collect::<Vec<_>>()
        };
        let written = match productions(written) == productions(&table.bnf) {
            true => quote!(__BNF),
            false => self.bnf(written, &self.analysed.written_sets, None),
        };
        let (terminals, openers, phrases) = (self.terminal_infos(), self.openers(), self.phrases());
        let imports = quote! {
            use __ll1::{
                Bits, Bnf, ChainCheckId, Decision::*, Fork, Item::*, Level, Min, None, Opener,
                PatternInfo, Phrase,
                Production, ProductionId, Reduction, Rule, RuleId, Some, Spelling, TerminalId,
                TerminalInfo,
            };
        };
        let pool = Pool::default();
        let check = |&(rule, level): &_| self.decision(&chain_check(table, rule, level), 0, &pool);
        let chain_checks: Vec<_> = self.chain_checks.iter().map(check).collect();
        let constants = pool.into_constants();
        let lookahead = self.looks_ahead().then(|| quote!(__ll1::Methods::with_lookahead));
        let has_trials = self.any_decision(|it| matches!(it, Decision::ByTrial(_)));
        let trials = has_trials.then(|| quote!(__ll1::Methods::with_trials));
        let methods = (lookahead.into_iter().chain(trials).chain(self.wordings(&phrases)))
            .fold(quote!(__ll1::Methods::ONE_TOKEN), |methods, with| quote!(#with(#methods)));
        quote! {
            static __TABLES: __ll1::Tables = {
                #imports
                #constants
                __ll1::Tables {
                    terminals: &[#(#terminals),*], openers: &[#(#openers),*], bnf: __BNF,
                    phrases: &[#(#phrases),*], chain_checks: &[#(#chain_checks),*],
                }
            };
            static __METHODS: __ll1::Methods = #methods;
            static __BNF: &__ll1::Bnf = { #imports #bnf };
            static __WRITTEN: &__ll1::Bnf = { #imports #written };
        }
    }

    /// Whether some decision looks past the next token.
    pub fn looks_ahead(&self) -> bool {
        self.any_decision(|decision| matches!(decision, Decision::ByToken { .. }))
    }

    fn any_decision(&self, test: fn(&Decision) -> bool) -> bool {
        self.analysed.table.decisions.values().any(|decision| needs(decision, test))
    }

    /// The bytes of a set that only a lexer that reads by context looks at.
    pub fn in_play(&self, terminals: &TerminalSet) -> Literal {
        let is_wanted = self.grammar.settings.contextual.is_some();
        Literal::byte_string(&if is_wanted { terminals.bytes() } else { Vec::new() })
    }

    /// A one-word name for each rule. A helper is named for its EBNF, or for its rule and its job.
    pub fn rule_names(&self, bnf: &Bnf) -> IdVec<NonterminalId, String> {
        let mut namer = Namer::default();
        bnf.rules.map(|rule| {
            let owner = self.grammar.name(rule.owner);
            let job = match rule.role {
                Role::Named => return namer.unique(&rule.text),
                _ if rule.productions.is_empty() => return String::new(),
                Role::Rest => {
                    let primed = (1..=3).map(|count| format!("{owner}{}", "'".repeat(count)));
                    let primed = namer.first_free(primed);
                    return primed.unwrap_or_else(|| namer.unique(&format!("{owner}.rest")));
                }
                Role::Optional | Role::List if !rule.text.contains(' ') => {
                    let spelled = namer.first_free([rule.text.clone()]);
                    return spelled
                        .unwrap_or_else(|| namer.unique(&format!("{owner}.{}", rule.text)));
                }
                Role::Group => "group",
                Role::Optional => "option",
                Role::List => "list",
                Role::MoreItems => "more",
                Role::AfterSeparator => "item",
                Role::Operand => "operand",
                Role::Operators => "operators",
            };
            namer.unique(&format!("{owner}.{job}"))
        })
    }

    /// Without a `flow` these are the rules as written, which are only looked at.
    fn bnf(&self, bnf: &Bnf, sets: &Sets, flow: Option<&Flow>) -> TokenStream {
        let (names, pool) = (self.rule_names(bnf), Pool::default());
        let (mut rules, mut productions) = (Vec::new(), Vec::new());
        for (id, rule) in bnf.rules.iter() {
            let start = productions.len();
            let production = |(at, _)| self.production(bnf, sets, at, flow, &pool);
            productions.extend(bnf.productions_of(id).map(production));
            let decision = flow.map_or(&Decision::Fail, |_| &self.analysed.table.decisions[id]);
            let is_planned = selectors(decision, rule.productions.len()).is_none();
            let decision = self.decision(decision, start, &pool);
            let empty =
                rule.productions.iter().position(|production| sets.all_nullable(&production.steps));
            let empty = empty
                .map(|index| number(start + index))
                .map_or(quote!(None), |id| quote!(Some(ProductionId(#id))));
            let (name, start, end, inputs) =
                (&names[id], number(start), number(productions.len()), number(rule.inputs.len()));
            let (first, follow) =
                (bits(&sets.first[id], &pool), bits(&sets.whole_follow(bnf, id), &pool));
            let recovers = rule.role == Role::Named
                && self
                    .grammar
                    .named(rule.owner)
                    .is_some_and(|rule| rule.attributes.recover.is_some());
            rules.push(quote! {
                Rule {
                    name: #name, productions: #start..#end, empty: #empty, first: #first,
                    follow: #follow, decision: #decision, inputs: #inputs, is_planned: #is_planned,
                    recovers: #recovers,
                }
            });
        }
        let starts = bnf.starts.iter().map(|start| number(start.0));
        let constants = pool.into_constants();
        quote! {
            #constants
            &Bnf {
                rules: &[#(#rules),*],
                productions: &[#(#productions),*],
                starts: &[#(Call(RuleId(#starts), Min::ANY)),*],
            }
        }
    }

    fn production(
        &self,
        bnf: &Bnf,
        sets: &Sets,
        at: ProductionRef,
        flow: Option<&Flow>,
        pool: &Pool,
    ) -> TokenStream {
        let (production, mut items, mut reductions) = (bnf.production(at), Vec::new(), Vec::new());
        let count = item_count(&production.steps);
        for (position, step) in production.steps.iter().enumerate() {
            match step {
                Step::Token(terminal, _) => {
                    let id = number(terminal.0);
                    items.push(quote!(Token(TerminalId(#id))));
                }
                Step::Call(call) => {
                    let min = match call.min {
                        Min::Any => quote!(Min::ANY),
                        Min::Inherited => quote!(Min::Inherited),
                        Min::Operand { level, .. } => quote!(Min::At(Level(#level))),
                    };
                    let site = Site { production: at, position };
                    let nests = flow.is_some_and(|flow| flow.nesting.contains(&site));
                    let (variant, rule) =
                        (if nests { quote!(Nest) } else { quote!(Call) }, number(call.rule.0));
                    items.push(quote!(#variant(RuleId(#rule), #min)));
                }
                Step::Unchained(rule, level) => {
                    let id = number(self.chain_checks.partition_point(|&it| it < (*rule, *level)));
                    items.push(quote!(Unchained(ChainCheckId(#id))));
                }
                Step::Reduce(reduce) => {
                    let node = match self.node_of(reduce.op) {
                        Some(rule) => quote!(Some(RuleId(#rule))),
                        // One value stays one value, so the lossless tree has nothing to do.
                        None if reduce.arity == 1 => continue,
                        None => quote!(None),
                    };
                    let [before, arity, skip] =
                        [count - items.len(), reduce.arity, reduce.skip].map(number);
                    reductions.push(quote! {
                        Reduction { before: #before, node: #node, arity: #arity, skip: #skip }
                    });
                }
            }
        }
        let (rule, first) = (number(at.rule.0), bits(&sets.first_of(&production.steps), pool));
        let nullable = sets.all_nullable(&production.steps);
        let level = production.level.map(number);
        let level = level.map_or(quote!(Level::ATOM), |level| quote!(Level(#level)));
        let reductions = pool.share(&quote!(&[Reduction]), &quote!(&[#(#reductions),*]));
        quote! {
            Production {
                rule: RuleId(#rule), first: #first, nullable: #nullable, level: #level,
                items: &[#(#items),*], reductions: #reductions,
            }
        }
    }

    /// The rule whose node a reduction makes in the lossless tree.
    fn node_of(&self, op: Op) -> Option<Literal> {
        let Op::Build(id) = op else { return None };
        let rule = self.grammar.alternatives[id].rule;
        self.grammar.named(rule).map(|_| number(rule.0))
    }

    /// `first` is the number of the rule's first production.
    fn decision(&self, decision: &Decision, first: usize, pool: &Pool) -> TokenStream {
        let below = |decision| self.decision(decision, first, pool);
        match decision {
            Decision::Take(index) => {
                let id = number(first + index);
                quote!(Take(ProductionId(#id)))
            }
            Decision::Fail => quote!(Fail),
            Decision::ByToken { arms, otherwise, in_play } => {
                let (otherwise, in_play) = (below(otherwise), self.in_play(in_play));
                let in_play = pool.share(&quote!(Bits), &quote!(Bits(#in_play)));
                let mut overflow = quote!(None);
                let mut rows: Vec<_> = arms.chunks(MOST_ARMS_IN_A_ROW).collect();
                loop {
                    let arms = rows.pop().unwrap_or_default();
                    let ((lowest, row), arms) = (row(arms), arms.iter().map(|(_, arm)| below(arm)));
                    let row = pool.share(&quote!(&[::core::primitive::u8]), &quote!(#row));
                    let fork = quote! {
                        &Fork {
                            row: #row, lowest: TerminalId(#lowest), arms: &[#otherwise, #(#arms),*],
                            overflow: #overflow, in_play: #in_play,
                        }
                    };
                    if rows.is_empty() {
                        return quote!(ByToken(#fork));
                    }
                    overflow = quote!(Some(#fork));
                }
            }
            Decision::ByLevel { level, then, otherwise } => {
                let (then, otherwise) = (below(then), below(otherwise));
                quote!(ByLevel(Level(#level), &[#then, #otherwise]))
            }
            Decision::ByFollower { keyword, then, otherwise } => {
                let (id, then, otherwise) = (number(keyword.0), below(then), below(otherwise));
                quote!(ByFollower(TerminalId(#id), &[#then, #otherwise]))
            }
            Decision::ByTrial(candidates) => {
                let candidates = candidates.iter().map(|&index| number(index));
                quote!(ByTrial(&[#(#candidates),*]))
            }
        }
    }
}

/// The lowest terminal of the arms, and from there on the number of each terminal's arm.
fn row(arms: &[(TerminalSet, Decision)]) -> (Literal, Literal) {
    let ids = || arms.iter().flat_map(|(tokens, _)| tokens.iter()).map(|id| id.0 as usize);
    let lowest = ids().min().unwrap_or(0);
    let mut row = vec![0; ids().max().map_or(0, |highest| highest + 1 - lowest)];
    for ((tokens, _), arm) in arms.iter().zip(1..=u8::MAX) {
        tokens.iter().for_each(|id| row[id.0 as usize - lowest] = arm);
    }
    (number(lowest), Literal::byte_string(&row))
}

fn bits(set: &TerminalSet, pool: &Pool) -> Ident {
    let bytes = Literal::byte_string(&set.bytes());
    pool.share(&quote!(Bits), &quote!(Bits(#bytes)))
}
