//! Parts of the grammar in the user's own notation, for messages and docs.

use super::{AlternativeId, Grammar, RuleId, Term, TermKind, TerminalId, TerminalKind};
use crate::report::readable;
use crate::syntax::ast::{AtLeast, Trailing};

impl Grammar {
    /// A literal's text or a token's name, as a set or a table shows it.
    pub fn terminal_name(&self, terminal: TerminalId) -> String {
        readable(self.literal(terminal).unwrap_or(&self.terminals[terminal].spelled))
    }

    /// A terminal inside a sentence.
    pub fn quote(&self, terminal: TerminalId) -> String {
        match self.terminals[terminal].kind {
            TerminalKind::End => "the end of input".into(),
            _ => format!("`{}`", self.terminal_name(terminal)),
        }
    }

    /// `Rule -> symbols`, or just the symbols for an alternative of a group.
    pub fn show_production(&self, id: AlternativeId) -> String {
        match self.named(self.alternatives[id].rule) {
            Some(rule) => format!("{} -> {}", rule.name, self.show_alternative(id)),
            None => self.show_alternative(id),
        }
    }

    pub fn show_alternative(&self, id: AlternativeId) -> String {
        let elements = &self.alternatives[id].elements;
        let terms: Vec<_> = elements.iter().map(|element| self.show_term(&element.term)).collect();
        if terms.is_empty() { "ε".into() } else { terms.join(" ") }
    }

    pub fn show_rule(&self, rule: RuleId) -> String {
        if let Some(named) = self.named(rule) {
            return named.name.clone();
        }
        let alternatives = self.alternatives_of(rule).map(|(id, _)| self.show_alternative(id));
        format!("({})", alternatives.collect::<Vec<_>>().join(" | "))
    }

    pub fn show_term(&self, term: &Term) -> String {
        match &term.kind {
            TermKind::Terminal(terminal) => self.terminals[*terminal].spelled.clone(),
            TermKind::Rule(rule) => match term.level {
                Some(level) => format!("{}@{}", self.show_rule(*rule), level.value),
                None => self.show_rule(*rule),
            },
            TermKind::Optional(inner) => self.show_term(inner) + "?",
            TermKind::List(list) => {
                let sign = if list.at_least == AtLeast::One { "+" } else { "*" };
                let separator = list.separator.as_ref().map(|(separator, trailing)| {
                    let sign = if *trailing == Trailing::Allowed { "%%" } else { "%" };
                    format!(" {sign} {}", self.show_term(separator))
                });
                self.show_term(&list.item) + sign + &separator.unwrap_or_default()
            }
        }
    }
}
