//! The compiler's BNF, in which each production is a stack program on typed values, as the flat rules
//! and productions that the engine reads.

use std::collections::BTreeSet;

use ll1_grammar::{self as flat, ChainCheck, ChainCheckId, Item, Level, Makes, Reduction, RuleId};

use super::ebnf::index_in_rule;
use crate::analysed::Analysed;
use crate::analysis::{Decision, Flow, Sets};
use crate::bnf::{Bnf, Min, NonterminalId, Op, ProductionRef, Role, Site, Step, item_count};
use crate::grammar::Grammar;
use crate::index::IdVec;
use crate::shape::names::Namer;
use crate::table::{chain_check, selectors};

/// The rules that run, and the checks that their `nonassoc` operators refer to.
pub fn running(analysed: &Analysed, flow: &Flow) -> (flat::Bnf, Vec<ChainCheck>) {
    let Analysed { grammar, table, .. } = analysed;
    let checks = chain_checks(&table.bnf);
    let flattener = Flattener {
        grammar,
        bnf: &table.bnf,
        sets: &table.sets,
        flow: Some(flow),
        checks: &checks,
    };
    let mut bnf = flattener.flatten();
    for (id, rule) in table.bnf.rules.ids().zip(&mut bnf.rules) {
        rule.decision = table.decisions[id].clone();
        rule.is_planned = selectors(&rule.decision, rule.productions.len()).is_none();
        rule.asks_callers = table.verdict.asking_callers.contains(&id);
    }
    let check = |&(operators, level): &(NonterminalId, u32)| ChainCheck {
        operators: RuleId(operators.0),
        decision: chain_check(table, operators, level),
    };
    (bnf, checks.iter().map(check).collect())
}

/// The same rules, with decisions that rule out no production.
#[cfg(feature = "tools")]
pub fn undecided(Analysed { grammar, table, .. }: &Analysed) -> flat::Bnf {
    let (bnf, sets) = (&table.bnf, &table.sets);
    let mut flat = Flattener { grammar, bnf, sets, flow: None, checks: &[] }.flatten();
    for rule in &mut flat.rules {
        rule.decision = Decision::ByTrial((0..rule.productions.len()).collect());
    }
    flat
}

pub fn regions(Analysed { lexer, table, .. }: &Analysed) -> Option<flat::Regions> {
    let gaps = Some(&table.bnf.gaps).filter(|gaps| !gaps.skip_nothing())?;
    Some(flat::Regions {
        skipped: gaps.skipped.clone(),
        starts: gaps.starts.iter().map(|&(start, gap)| (RuleId(start.0), gap)).collect(),
        raw: lexer.raw.iter().filter_map(|rule| rule.token).collect(),
    })
}

/// The rules as written. They are only looked at, so they get no decisions.
pub fn written(analysed: &Analysed) -> flat::Bnf {
    let Analysed { grammar, written, written_sets, .. } = analysed;
    Flattener { grammar, bnf: written, sets: written_sets, flow: None, checks: &[] }.flatten()
}

/// The loop of operators and the level of each distinct `Unchained` step. The index in this list is
/// the step's [`ChainCheckId`].
pub fn chain_checks(bnf: &Bnf) -> Vec<(NonterminalId, u32)> {
    let steps = bnf.productions().flat_map(|(_, production)| &production.steps);
    let checks = steps.filter_map(|step| match *step {
        Step::Unchained(operators, level) => Some((operators, level)),
        _ => None,
    });
    Vec::from_iter(checks.collect::<BTreeSet<_>>())
}

/// A one-word name for each rule. A helper is named for its EBNF, or for its rule and its job.
fn rule_names(grammar: &Grammar, bnf: &Bnf) -> IdVec<NonterminalId, String> {
    let mut namer = Namer::default();
    bnf.rules.map(|rule| {
        let owner = grammar.name(rule.owner);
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
                return spelled.unwrap_or_else(|| namer.unique(&format!("{owner}.{}", rule.text)));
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

struct Flattener<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    sets: &'a Sets,
    /// Tells which calls count as nesting. Rules that never run have none.
    flow: Option<&'a Flow>,
    checks: &'a [(NonterminalId, u32)],
}

impl Flattener<'_> {
    fn flatten(&self) -> flat::Bnf {
        let Self { grammar, bnf, sets, .. } = *self;
        let (mut rules, mut productions) = (Vec::new(), Vec::new());
        for ((id, rule), name) in bnf.rules.iter().zip(rule_names(grammar, bnf).into_values()) {
            let start = productions.len();
            productions.extend(bnf.productions_of(id).map(|(at, _)| self.production(at)));
            let empty = productions[start..].iter().position(|production| production.nullable);
            let attributes = grammar.named(rule.owner).map(|named| &named.attributes);
            rules.push(flat::Rule {
                name,
                productions: start as u32..productions.len() as u32,
                empty: empty.map(|index| flat::ProductionId((start + index) as u32)),
                first: sets.first[id].clone(),
                follow: sets.whole_follow(bnf, id),
                decision: Decision::Fail,
                inputs: rule.inputs.len() as u32,
                is_planned: false,
                asks_callers: false,
                recovers: rule.role == Role::Named
                    && attributes.is_some_and(|it| it.recover.is_some()),
            });
        }
        let starts = bnf.starts.iter().map(|start| Item::Call(RuleId(start.0), flat::Min::ANY));
        flat::Bnf { rules, productions, starts: starts.collect() }
    }

    fn production(&self, at: ProductionRef) -> flat::Production {
        let (production, mut items, mut reductions) =
            (self.bnf.production(at), Vec::new(), Vec::new());
        let count = item_count(&production.steps);
        for (position, step) in production.steps.iter().enumerate() {
            match step {
                Step::Token(terminal, _) => {
                    let gap = self.bnf.gaps.after(Site { production: at, position });
                    items.push(Item::Token(*terminal, gap));
                }
                Step::Call(call) => {
                    let min = match call.min {
                        Min::Any => flat::Min::ANY,
                        Min::Inherited => flat::Min::Inherited,
                        Min::Operand { level, .. } => flat::Min::At(Level(level)),
                    };
                    let site = Site { production: at, position };
                    let nests = self.flow.is_some_and(|flow| flow.nesting.contains(&site));
                    let item = if nests { Item::Nest } else { Item::Call };
                    items.push(item(RuleId(call.rule.0), min));
                }
                Step::Unchained(operators, level) => {
                    let index = self.checks.partition_point(|&it| it < (*operators, *level));
                    items.push(Item::Unchained(ChainCheckId(index as u32)));
                }
                Step::Effect(effect) => items.push(Item::Effect(*effect)),
                Step::Reduce(reduce) => {
                    let (makes, before) = (self.makes(reduce.op), (count - items.len()) as u32);
                    let (arity, skip) = (reduce.arity as u32, reduce.skip as u32);
                    // When one value stays one value, the lossless tree has nothing to do.
                    if makes != Makes::Sequence || arity != 1 {
                        reductions.push(Reduction { before, makes, arity, skip });
                    }
                }
            }
        }
        flat::Production {
            rule: RuleId(at.rule.0),
            first: self.sets.first_of(&production.steps),
            nullable: self.sets.all_nullable(&production.steps),
            level: production.level.map_or(Level::ATOM, Level),
            items,
            reductions,
        }
    }

    /// What a reduction makes in the lossless tree.
    fn makes(&self, op: Op) -> Makes {
        let id = match op {
            Op::Build(id) => id,
            Op::DropSeparator => return Makes::Separator,
            _ => return Makes::Sequence,
        };
        let (rule, index) = (self.grammar.alternatives[id].rule, index_in_rule(self.grammar, id));
        match self.grammar.named(rule) {
            Some(_) => Makes::Node(RuleId(rule.0), index),
            None => Makes::Group(index),
        }
    }
}
