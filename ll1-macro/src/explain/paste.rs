//! Writes what `#[rewrite]` would do as rules in the user's own notation.

use std::collections::{BTreeMap, BTreeSet};

use super::Explainer;
use crate::bnf::{NonterminalId, Role, Symbol, symbols};
use crate::graph;
use crate::shape::names::{Namer, upper_camel};
use crate::table::Table;

/// Past this, the attribute is the better advice.
const MOST_PRODUCTIONS: usize = 24;

impl Explainer<'_> {
    /// The rules that are different in `table`, which replace those of the same names.
    pub(super) fn paste(&self, table: &Table) -> Option<Vec<String>> {
        let bnf = &table.bnf;
        let changed: BTreeSet<_> =
            table.rewritten.difference(&self.table.rewritten).copied().collect();
        let helpers = bnf.call_graph().map(|calls| {
            calls.iter().copied().filter(|&to| bnf.rules[to].role != Role::Named).collect()
        });
        // EBNF can be quoted as it was written, unless it, or a part of it, is new.
        let is_new = |(id, rule): (NonterminalId, &crate::bnf::Nonterminal)| {
            changed.contains(&id) || rule.role == Role::Rest
        };
        let is_touched =
            graph::gather(&helpers, bnf.rules.iter().map(is_new).collect(), |total, more| {
                *total |= more
            });
        let has_spelling = |id: NonterminalId| {
            matches!(bnf.rules[id].role, Role::Group | Role::Optional | Role::List)
                && !is_touched[id]
        };

        let owners: BTreeSet<NonterminalId> =
            changed.iter().map(|&id| bnf.rules[id].owner.into()).collect();
        let mut order: Vec<_> =
            owners.into_iter().filter(|&id| !bnf.rules[id].productions.is_empty()).collect();
        let mut namer = Namer::default();
        let tokens = self.grammar.terminals.values().map(|terminal| &terminal.spelled);
        for name in self.grammar.named_rules().map(|(_, rule)| &rule.name).chain(tokens) {
            namer.unique(&upper_camel(name));
        }
        let style = self.grammar.style;
        let spell = |name: &str| if style.angled { format!("<{name}>") } else { name.to_string() };
        let mut names: BTreeMap<NonterminalId, String> = BTreeMap::new();
        let (mut lines, mut size) = (Vec::new(), 0);
        while let Some(&id) = order.get(lines.len()) {
            let rule = &bnf.rules[id];
            size += rule.productions.len();
            let needs_attributes = rule.ways_out.greedy.or(rule.ways_out.backtrack).is_some()
                || matches!(rule.role, Role::Operand | Role::Operators);
            if size > MOST_PRODUCTIONS || needs_attributes {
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
            for (index, production) in rule.productions.iter().enumerate() {
                let words: Vec<String> = symbols(&production.steps).map(&mut word).collect();
                line += if index == 0 { "" } else { " |" };
                line += if words.is_empty() && self.source.is_text() { " ε" } else { "" };
                line.extend(words.iter().flat_map(|word| [" ", word]));
            }
            lines.push(line + if style.by_lines { "" } else { " ;" });
        }
        (!lines.is_empty()).then_some(lines)
    }
}
