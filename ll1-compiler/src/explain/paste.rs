//! Writes what `#[rewrite]` would do as rules in the user's own notation.

use std::collections::HashMap;

use super::Explainer;
use crate::bnf::{Bnf, Nonterminal, NonterminalId, Production, Role, Symbol, symbols};
use crate::graph;
use crate::shape::names::{Namer, upper_camel};
use crate::table::Table;

/// Past this, the attribute is the better advice.
const MOST_PRODUCTIONS: usize = 24;
const MOST_SYMBOLS: usize = 40;

#[derive(Clone)]
pub struct Paste {
    /// They replace the rules of the same names.
    pub rules: Vec<String>,
    /// The rules that nothing calls after that.
    pub unused: Vec<String>,
}

impl Explainer<'_> {
    /// The rules that are different in `table`, if they are few and need no attribute.
    pub(super) fn paste(&self, table: &Table) -> Option<Paste> {
        let bnf = &table.bnf;
        let is_changed = |id| table.rewritten.contains(&id) && !self.table.rewritten.contains(&id);
        let helpers = bnf.call_graph().map(|calls| {
            calls.iter().copied().filter(|&to| bnf.rules[to].role != Role::Named).collect()
        });
        // EBNF can be quoted as it was written, unless it, or a part of it, is new.
        let is_new =
            |(id, rule): (NonterminalId, &Nonterminal)| is_changed(id) || rule.role == Role::Rest;
        let is_touched =
            graph::gather(&helpers, bnf.rules.iter().map(is_new).collect(), |total, more| {
                *total |= more
            });
        let has_spelling = |id: NonterminalId| {
            matches!(bnf.rules[id].role, Role::Group | Role::Optional | Role::List)
                && !is_touched[id]
        };

        // A new rule with one production would be a needless name.
        let spelled_out = |production: &Production| {
            let mut pending: Vec<_> = symbols(&production.steps).rev().collect();
            let mut form = Vec::new();
            while let Some(symbol) = pending.pop() {
                match symbol {
                    Symbol::Rule(id)
                        if bnf.rules[id].role != Role::Named
                            && !has_spelling(id)
                            && bnf.rules[id].productions.len() == 1
                            && form.len() < MOST_SYMBOLS =>
                    {
                        pending.extend(symbols(&bnf.rules[id].productions[0].steps).rev());
                    }
                    _ => form.push(symbol),
                }
            }
            form
        };

        let mut owns_change = bnf.rules.map(|_| false);
        for (id, rule) in bnf.rules.iter() {
            owns_change[rule.owner.into()] |= is_changed(id);
        }
        let is_shown = |&id: &_| owns_change[id] && !bnf.rules[id].productions.is_empty();
        let mut order: Vec<_> = bnf.rules.ids().filter(is_shown).collect();
        let mut namer = Namer::default();
        let tokens = self.grammar.terminals.values().map(|terminal| &terminal.spelled);
        for name in self.grammar.named_rules().map(|(_, rule)| &rule.name).chain(tokens) {
            namer.unique(&upper_camel(name));
        }
        let style = self.grammar.style;
        let spell = |name: &str| if style.angled { format!("<{name}>") } else { name.to_string() };
        let mut names: HashMap<NonterminalId, String> = HashMap::new();
        let (mut lines, mut size) = (Vec::new(), 0);
        while let Some(&id) = order.get(lines.len()) {
            let rule = &bnf.rules[id];
            size += rule.productions.len();
            let needs_attributes = rule.ways_out.greedy.or(rule.ways_out.backtrack).is_some()
                || matches!(rule.role, Role::Operand | Role::Operators);
            // What is right for one instance cannot replace the rule for them all.
            let is_instance = self.grammar.instance(rule.owner).is_some();
            if size > MOST_PRODUCTIONS || needs_attributes || is_instance {
                return None;
            }
            let mut word = |symbol| match symbol {
                Symbol::Terminal(terminal) => self.grammar.terminals[terminal].spelled.clone(),
                Symbol::Rule(id) if bnf.rules[id].role == Role::Named => spell(&bnf.rules[id].text),
                Symbol::Rule(id) if has_spelling(id) => bnf.rules[id].text.clone(),
                Symbol::Rule(id) => names
                    .entry(id)
                    .or_insert_with(|| {
                        order.push(id);
                        spell(&namer.unique(
                            &(upper_camel(self.grammar.name(bnf.rules[id].owner)) + "Rest"),
                        ))
                    })
                    .clone(),
            };
            let mut line = format!("{} ->", word(Symbol::Rule(id)));
            let mut forms: Vec<_> = rule.productions.iter().map(spelled_out).collect();
            forms.sort_by_key(Vec::is_empty);
            for (index, form) in forms.into_iter().enumerate() {
                let words: Vec<_> = form.into_iter().map(&mut word).collect();
                line += if index == 0 { "" } else { " |" };
                line += if words.is_empty() && self.source.is_text() { " ε" } else { "" };
                line.extend(words.iter().flat_map(|word| [" ", word]));
            }
            lines.push(line + if style.by_lines { "" } else { " ;" });
        }
        let is_live = |bnf: &Bnf, id: NonterminalId| !bnf.rules[id].productions.is_empty();
        // A rule that was out of reach before may still name them.
        let is_tidy = self.grammar.named_rules().all(|(id, _)| is_live(self.bnf, id.into()));
        let gone =
            self.grammar.named_rules().filter(|(id, _)| is_tidy && !is_live(bnf, (*id).into()));
        let unused: Vec<_> = gone.map(|(_, rule)| rule.name.clone()).collect();
        (!lines.is_empty()).then_some(Paste { rules: lines, unused })
    }
}
