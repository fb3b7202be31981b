//! Finds where a syntax error can say "an expression" or "an operator" in place of a list
//! of terminals.
//!
//! With `#[name("an expression")] Sum -> Term ("+" Term)*` and `Args -> Sum* % ","`, the name applies
//! before `Sum` and before `Args`, which can start with it. The list of `"+" Term` is its operators.

use std::cmp::Reverse;

use super::{LeftCorners, Sets, TerminalSet};
use crate::bnf::{Bnf, Nonterminal, NonterminalId, Production, Role, Symbol, symbols};
use crate::grammar::Grammar;
use crate::graph::{Graph, reachable, reversed};
use crate::index::IdVec;

pub struct Phrase {
    /// `None` for the operators.
    pub name: Option<String>,
    pub first: TerminalSet,
    /// The rules of the table before which it applies.
    pub rules: Vec<NonterminalId>,
}

/// The phrases, with those that stand for the most terminals first. `#[rewrite]` may have copied a
/// named rule into its callers, so the rules as `written` are needed to tell which start with it.
pub fn phrases(grammar: &Grammar, written: (&Bnf, &Sets), table: (&Bnf, &Sets)) -> Vec<Phrase> {
    let named = grammar.named_rules();
    let named = named.filter_map(|(id, rule)| Some((id, rule.attributes.display.as_ref()?)));
    let named: Vec<_> = named.collect();
    if named.is_empty() {
        return Vec::new();
    }
    let (bnf, sets) = table;
    let (written_corners, written_callers) = left_corners(written);
    let (corners, callers) = left_corners(table);
    let (mut phrases, mut heads) = (Vec::new(), Vec::new());
    for (id, name) in named {
        let above = reachable(&written_callers, [id.into()]);
        let above = grammar.rules.ids().map(NonterminalId::from).filter(|&rule| above[rule]);
        let is_copy = |&it: &_| (bnf.rules[it].role, bnf.rules[it].owner) == (Role::Named, id);
        let below = reachable(&written_corners, [id.into()]);
        heads.extend(grammar.rules.ids().map(NonterminalId::from).filter(|&rule| below[rule]));
        heads.extend(bnf.rules.ids().filter(is_copy));
        let starters = reachable(&callers, above.chain(bnf.rules.ids().filter(is_copy)));
        let rules: Vec<_> = bnf.rules.ids().filter(|&rule| starters[rule]).collect();
        let first = written.1.first[id.into()].clone();
        phrases.push(Phrase { name: Some(name.clone()), first, rules });
    }
    phrases.sort_by_key(|phrase| (Reverse(phrase.first.len()), phrase.rules.len()));

    let layers = Layers { grammar, bnf, operands: reachable(&corners, heads) };
    let mut operators = Phrase { name: None, first: TerminalSet::default(), rules: Vec::new() };
    for (id, rule) in bnf.rules.iter() {
        let is_loop = rule.role == Role::Operators && layers.operands[rule.owner.into()];
        if is_loop || sets.is_nullable(Symbol::Rule(id)) && layers.is_operations(id) {
            operators.first.add(&sets.first[id]);
            operators.rules.push(id);
        }
    }
    // What `#[rewrite]` splits off after a shared operand starts with that operand's operators.
    let is_operators = |rule: &NonterminalId| {
        let Nonterminal { role, loc, .. } = bnf.rules[*rule];
        // A list that was unfolded at all its uses has no productions, and only its loop is left.
        let is_its_loop = |&it: &NonterminalId| role == Role::List && bnf.rules[it].loc == loc;
        operators.rules.iter().any(|it| it == rule || is_its_loop(it))
    };
    let starters = reachable(&callers, bnf.rules.ids().filter(is_operators));
    for (id, rule) in bnf.rules.iter() {
        if rule.role == Role::Rest && starters[id] && !operators.rules.contains(&id) {
            operators.rules.push(id);
        }
    }
    phrases.extend((!operators.first.is_empty()).then_some(operators));
    phrases
}

/// For each rule, those that it can start with, and those that can start with it.
fn left_corners((bnf, sets): (&Bnf, &Sets)) -> (Graph<NonterminalId>, Graph<NonterminalId>) {
    let mut corners = LeftCorners::of(bnf, sets).graph;
    bnf.rules.iter().for_each(|(id, rule)| corners[id].extend(&rule.unfolded));
    let callers = reversed(&corners);
    (corners, callers)
}

/// Recognises the operators of a grammar that has one rule for each level, in place of attributes.
struct Layers<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    /// The rules that a rule with a `#[name]` can start with.
    operands: IdVec<NonterminalId, bool>,
}

impl Layers<'_> {
    /// Whether it is a part of an operand, and each production is empty or a sign and an operand.
    fn is_operations(&self, id: NonterminalId) -> bool {
        let rule = &self.bnf.rules[id];
        let is_operation = |production: &Production| {
            let mut symbols = symbols(&production.steps);
            match (symbols.next(), symbols.next()) {
                (Some(sign), Some(Symbol::Rule(operand))) if self.is_sign(sign) => {
                    self.operands[operand]
                }
                (Some(Symbol::Rule(group)), _) => {
                    matches!(self.bnf.rules[group].role, Role::Group | Role::MoreItems)
                        && self.is_operations(group)
                }
                (first, _) => first.is_none(),
            }
        };
        let is_part = rule.role == Role::Named || self.operands[rule.owner.into()];
        is_part && rule.productions.iter().all(is_operation)
    }

    /// Whether it is a literal that could be an operator, or a choice among such literals.
    fn is_sign(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(id) => {
                self.grammar.literal(id).is_some_and(|text| !matches!(text.trim(), "," | ";" | ""))
            }
            Symbol::Rule(id) => self.bnf.rules[id].productions.iter().all(|production| {
                let symbols: Vec<_> = symbols(&production.steps).collect();
                matches!(symbols[..], [only @ Symbol::Terminal(_)] if self.is_sign(only))
            }),
        }
    }
}
