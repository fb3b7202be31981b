//! Raw patterns that match a literal and run on into what follows it: `[^\n]+` on `if x`.

use std::collections::BTreeMap;

use ll1_grammar::TerminalSet;
use ll1_grammar::text::is_in_word;

use super::automaton::Automaton;
use super::{LexRule, Lexer};
use crate::grammar::{Grammar, TerminalId};

pub struct Overrun {
    pub literal: TerminalId,
    /// The literal and the token after it.
    pub text: String,
}

/// For each raw token, the literals that it would take so if both could come.
pub fn overruns(
    grammar: &Grammar,
    lexer: &Lexer,
    followers: &dyn Fn(TerminalId) -> TerminalSet,
) -> Option<Vec<(TerminalId, Vec<Overrun>)>> {
    let raw: Vec<LexRule> = lexer.raw.iter().filter(|it| it.token.is_some()).cloned().collect();
    (!raw.is_empty()).then_some(())?;
    let mut automaton = Automaton::new(&raw)?;
    let mut found: BTreeMap<TerminalId, Vec<Overrun>> = BTreeMap::new();
    let has_text = |id: &TerminalId| lexer.all_rules().any(|rule| rule.token == Some(*id));
    for literal in grammar.terminals.ids() {
        let Some(start) = grammar.literal(literal) else { continue };
        for next in followers(literal).iter().filter(has_text) {
            let next = &lexer.samples[next];
            let gap =
                if start.ends_with(is_in_word) && next.starts_with(is_in_word) { " " } else { "" };
            let text = [start, gap, next].concat();
            for token in automaton.matches(&text)?.into_iter().filter_map(|at| raw[at].token) {
                found.entry(token).or_default().push(Overrun { literal, text: text.clone() });
            }
        }
    }
    Some(found.into_iter().collect())
}
