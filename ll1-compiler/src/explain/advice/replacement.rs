//! Writes what `#[rewrite]` would do as rules in the user's own notation, for those who would
//! rather paste them into the grammar than use the attribute.

use std::collections::HashMap;

use crate::analysed::Analysed;
use crate::bnf::{Bnf, NonterminalId, Production, Role, Symbol, symbols};
use crate::grammar::Grammar;
use crate::graph;
use crate::index::IdVec;
use crate::shape::names::{Namer, upper_camel};
use crate::table::Table;

/// Past these sizes, the attribute is the better advice.
const MOST_PRODUCTIONS: usize = 24;
const MOST_SYMBOLS: usize = 40;

#[derive(Clone)]
pub struct Replacement {
    /// Each rule's name and alternatives. They replace the rules of the same names.
    pub rules: Vec<(String, Vec<Vec<String>>)>,
    /// The rules that nothing calls any more.
    pub unused: Vec<String>,
}

impl Replacement {
    /// The rules that are different in `rewritten`, if they are few and need no attribute.
    pub fn of(Analysed { grammar, table, .. }: &Analysed, rewritten: &Table) -> Option<Self> {
        // The printed rules would lack their `#[skip]` and `#[keep]`.
        if grammar.regions().next().is_some() {
            return None;
        }
        let bnf = &rewritten.bnf;
        let is_changed = |id| rewritten.rewritten.contains(&id) && !table.rewritten.contains(&id);
        let is_live = |bnf: &Bnf, id: NonterminalId| !bnf.rules[id].productions.is_empty();
        let mut printer = RulePrinter::new(grammar, bnf, is_changed);
        let owners = bnf.rules.ids().filter(|&id| is_changed(id)).map(|id| bnf.owner(id).into());
        printer.queue = owners.filter(|&id| is_live(bnf, id)).collect();
        printer.queue.sort();
        printer.queue.dedup();

        let (mut rules, mut size) = (Vec::new(), 0);
        while let Some(&id) = printer.queue.get(rules.len()) {
            let rule = &bnf.rules[id];
            size += rule.productions.len();
            let needs_attributes = rule.ways_out.greedy.or(rule.ways_out.backtrack).is_some()
                || matches!(rule.role, Role::Operand | Role::Operators);
            // What is right for one instance cannot replace the rule for all its instances.
            if size > MOST_PRODUCTIONS || needs_attributes || grammar.instance(rule.owner).is_some()
            {
                return None;
            }
            let name = printer.word(Symbol::Rule(id));
            let mut forms: Vec<_> = rule.productions.iter().map(|it| printer.words(it)).collect();
            forms.sort_by_key(Vec::is_empty);
            rules.push((name, forms));
        }
        // A rule that was unreachable already may still name the others, so they must then stay.
        let had_none = grammar.named_rules().all(|(id, _)| is_live(&table.bnf, id.into()));
        let unused = grammar.named_rules().filter(|&(id, _)| had_none && !is_live(bnf, id.into()));
        let unused = unused.map(|(_, rule)| rule.name.clone()).collect();
        (!rules.is_empty()).then_some(Self { rules, unused })
    }
}

/// Spells the symbols of rewritten rules, and names the new rules among them.
struct RulePrinter<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    /// Whether a rule is a group, `?` or list that can be quoted as written: no part of it is new.
    is_quotable: IdVec<NonterminalId, bool>,
    namer: Namer,
    names: HashMap<NonterminalId, String>,
    /// The rules to print. Each new rule joins them when it gets its name.
    queue: Vec<NonterminalId>,
}

impl<'a> RulePrinter<'a> {
    fn new(grammar: &'a Grammar, bnf: &'a Bnf, is_changed: impl Fn(NonterminalId) -> bool) -> Self {
        let mut parts = bnf.call_graph();
        parts.values_mut().for_each(|it| it.retain(|&to| bnf.rules[to].role != Role::Named));
        let is_new = bnf.rules.iter().map(|(id, rule)| is_changed(id) || rule.role == Role::Rest);
        let has_new = graph::gather(&parts, is_new.collect(), |total, more| *total |= more);
        let is_quotable =
            bnf.rules.iter().map(|(id, it)| it.role.is_ebnf() && !has_new[id]).collect();
        let mut namer = Namer::default();
        let tokens = grammar.terminals.values().map(|terminal| &terminal.spelled);
        for name in grammar.named_rules().map(|(_, rule)| &rule.name).chain(tokens) {
            namer.unique(&upper_camel(name));
        }
        Self { grammar, bnf, is_quotable, namer, names: HashMap::new(), queue: Vec::new() }
    }

    /// A new rule with one production is written out in place, since it would be a needless name.
    fn words(&mut self, production: &Production) -> Vec<String> {
        let mut pending: Vec<_> = symbols(&production.steps).rev().collect();
        let mut words = Vec::new();
        while let Some(symbol) = pending.pop() {
            if let Symbol::Rule(id) = symbol
                && self.bnf.rules[id].role != Role::Named
                && !self.is_quotable[id]
                && let [only] = &self.bnf.rules[id].productions[..]
                && words.len() < MOST_SYMBOLS
            {
                pending.extend(symbols(&only.steps).rev());
            } else {
                words.push(self.word(symbol));
            }
        }
        words
    }

    fn word(&mut self, symbol: Symbol) -> String {
        let Self { grammar, bnf, .. } = *self;
        let name = match symbol {
            Symbol::Terminal(terminal) => return grammar.terminals[terminal].spelled.clone(),
            Symbol::Rule(id) if self.is_quotable[id] => return bnf.rules[id].text.clone(),
            Symbol::Rule(id) if bnf.rules[id].role == Role::Named => &bnf.rules[id].text,
            Symbol::Rule(id) => self.names.entry(id).or_insert_with(|| {
                self.queue.push(id);
                self.namer.unique(&(upper_camel(grammar.name(bnf.owner(id))) + "Rest"))
            }),
        };
        if grammar.style.angled { format!("<{name}>") } else { name.clone() }
    }
}
