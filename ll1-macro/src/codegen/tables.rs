//! The static tables that the runtime's engine reads.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Context, number};
use crate::analysis::{Flow, Prediction, Sets, Site, TerminalSet, structural};
use crate::bnf::{Bnf, Min, NonterminalId, Op, Role, Step};
use crate::grammar::{TerminalId, TerminalKind};
use crate::index::IdVec;
use crate::shape::names::Namer;

/// How the parser runs a BNF. The rules as written are only looked at, and have none.
struct Running<'a> {
    flow: &'a Flow,
    predictions: &'a IdVec<NonterminalId, Prediction>,
}

impl Context<'_> {
    pub fn tables(
        &self,
        flow: &Flow,
        predictions: &IdVec<NonterminalId, Prediction>,
    ) -> TokenStream {
        let (table, written) = (&self.analysed.table, &self.analysed.written);
        let bnf = self.bnf(&table.bnf, &table.sets, Some(&Running { flow, predictions }));
        let productions = |bnf: &'_ Bnf| {
            bnf.productions().map(|(_, production)| production.clone()).collect::<Vec<_>>()
        };
        let written = match productions(written) == productions(&table.bnf) {
            true => quote!(__BNF),
            false => self.bnf(written, &self.analysed.written_sets, None),
        };
        let structural = structural(self.grammar, &self.analysed.lexer.blank_tokens());
        let terminals =
            self.grammar.terminals.ids().map(|id| self.terminal_info(id, structural.contains(id)));
        let openers =
            self.analysed.lexer.rules.iter().filter(|rule| rule.scan.is_none()).filter_map(
                |rule| {
                    let (text, token) = (rule.opener.as_ref()?, optional(rule.token));
                    Some(quote!(Opener { text: #text, token: #token }))
                },
            );
        let imports = quote! {
            #[allow(unused_imports)]
            use __ll1::{
                Bits, Bnf, Item::*, Level, Min, None, Opener, Production, ProductionId, Rule,
                RuleId, Some, Spelling, TerminalId, TerminalInfo,
            };
        };
        quote! {
            static __TABLES: __ll1::Tables = {
                #imports
                __ll1::Tables {
                    terminals: &[#(#terminals),*], openers: &[#(#openers),*], bnf: __BNF,
                }
            };
            static __BNF: &__ll1::Bnf = { #imports #bnf };
            static __WRITTEN: &__ll1::Bnf = { #imports #written };
        }
    }

    /// A one-word name for each rule. A helper is named for its EBNF, or for its rule and its job.
    pub fn rule_names(&self, bnf: &Bnf) -> IdVec<NonterminalId, String> {
        let mut namer = Namer::default();
        bnf.rules.map(|rule| {
            let owner = self.grammar.name(rule.owner);
            let job = match rule.role {
                Role::Named => return namer.unique(owner),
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

    fn terminal_info(&self, id: TerminalId, structural: bool) -> TokenStream {
        let terminal = &self.grammar.terminals[id];
        let spelling = match &terminal.kind {
            TerminalKind::End => quote!(End),
            TerminalKind::Unknown => quote!(Named { name: "?", display: "an invalid token" }),
            TerminalKind::Literal(text) => quote!(Literal(#text)),
            TerminalKind::Token(token) => {
                let (name, display) =
                    (&token.name.text, token.display.as_ref().unwrap_or(&token.name.text));
                quote!(Named { name: #name, display: #display })
            }
        };
        let (also_matches, soft_as) =
            (optional(self.analysed.lexer.also_matches[id]), optional(terminal.soft_as));
        quote! {
            TerminalInfo {
                spelling: Spelling::#spelling, also_matches: #also_matches, soft_as: #soft_as,
                structural: #structural,
            }
        }
    }

    fn bnf(&self, bnf: &Bnf, sets: &Sets, running: Option<&Running>) -> TokenStream {
        let names = self.rule_names(bnf);
        let (mut rules, mut productions) = (Vec::new(), Vec::new());
        for (id, rule) in bnf.rules.iter() {
            let (start, rule_id) = (productions.len(), number(id.0));
            for (at, production) in bnf.productions_of(id) {
                let items = production.steps.iter().enumerate().map(|(position, step)| {
                    let nests = running.is_some_and(|running| {
                        running.flow.nesting.contains(&Site { production: at, position })
                    });
                    self.item(step, nests)
                });
                let (first, nullable) =
                    (bits(&sets.first_of(&production.steps)), sets.all_nullable(&production.steps));
                let level = production
                    .level
                    .map(number)
                    .map_or(quote!(Level::ATOM), |level| quote!(Level(#level)));
                productions.push(quote! {
                    Production {
                        rule: RuleId(#rule_id), first: #first, nullable: #nullable, level: #level,
                        items: &[#(#items),*],
                    }
                });
            }
            let empty =
                rule.productions.iter().position(|production| sets.all_nullable(&production.steps));
            let empty = empty
                .map(|index| number(start + index))
                .map_or(quote!(None), |id| quote!(Some(ProductionId(#id))));
            let (name, start, end, inputs) =
                (&names[id], number(start), number(productions.len()), number(rule.inputs.len()));
            let (first, follow) = (bits(&sets.first[id]), bits(&sets.whole_follow(bnf, id)));
            let asks =
                running.map_or(quote!(Bits(b"")), |running| bits(&running.predictions[id].asks));
            let backtracks =
                running.is_some() && self.analysed.table.verdict.backtracking.contains(&id);
            let recovers = rule.role == Role::Named
                && self
                    .grammar
                    .named(rule.owner)
                    .is_some_and(|rule| rule.attributes.recover.is_some());
            rules.push(quote! {
                Rule {
                    name: #name, productions: #start..#end, empty: #empty, first: #first,
                    follow: #follow, asks: #asks, inputs: #inputs, backtracks: #backtracks,
                    recovers: #recovers,
                }
            });
        }
        let starts = bnf.starts.iter().map(|start| number(start.0));
        quote! {
            &Bnf {
                rules: &[#(#rules),*],
                productions: &[#(#productions),*],
                starts: &[#(RuleId(#starts)),*],
            }
        }
    }

    fn item(&self, step: &Step, nests: bool) -> TokenStream {
        match step {
            Step::Token(terminal, _) => {
                let id = number(terminal.0);
                quote!(Token(TerminalId(#id)))
            }
            Step::Call(call) => {
                let min = match call.min {
                    Min::Any => quote!(Min::ANY),
                    Min::Inherited => quote!(Min::Inherited),
                    Min::Operand { level, .. } => quote!(Min::At(Level(#level))),
                };
                let (variant, rule) =
                    (if nests { quote!(Nest) } else { quote!(Call) }, number(call.rule.0));
                quote!(#variant(RuleId(#rule), #min))
            }
            Step::Reduce(reduce) => {
                let rule = match reduce.op {
                    Op::Build(id) => Some(self.grammar.alternatives[id].rule)
                        .filter(|&rule| self.grammar.named(rule).is_some()),
                    _ => None,
                };
                let node = rule
                    .map(|rule| number(rule.0))
                    .map_or(quote!(None), |rule| quote!(Some(RuleId(#rule))));
                let (arity, skip) = (number(reduce.arity), number(reduce.skip));
                quote!(Reduce { node: #node, arity: #arity, skip: #skip })
            }
            Step::Unchained(rule, level) => {
                let rule = number(rule.0);
                quote!(Unchained(RuleId(#rule), Level(#level)))
            }
        }
    }
}

fn bits(set: &TerminalSet) -> TokenStream {
    let bytes = Literal::byte_string(&set.bytes());
    quote!(Bits(#bytes))
}

fn optional(terminal: Option<TerminalId>) -> TokenStream {
    terminal.map(|id| number(id.0)).map_or(quote!(None), |id| quote!(Some(TerminalId(#id))))
}
