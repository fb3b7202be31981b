//! Checks that each `#[sample]` is a text of its token.

use super::Lexer;
use super::automaton::Automaton;
use crate::grammar::Grammar;
use crate::report::{Report, readable};

pub fn check(grammar: &Grammar, lexer: &Lexer, report: &mut Report) {
    let mut ordinary = None;
    for rule in lexer.all_rules() {
        let token = rule.token.and_then(|id| grammar.token(id));
        let Some(token) = token.filter(|token| !token.samples.is_empty()) else { continue };
        let Some(mut alone) = Automaton::new(std::slice::from_ref(rule)) else { continue };
        let mut is_match = |text: &str| alone.matches(text).is_none_or(|rules| !rules.is_empty());
        for sample in &token.samples {
            let text = &sample.text;
            let mut starts = text.char_indices().map(|(at, c)| &text[..at + c.len_utf8()]);
            let why = match rule.scan {
                Some(_) if starts.any(&mut is_match) => continue,
                Some(_) => "it does not start with a match of the pattern".into(),
                None if !is_match(text) => "the pattern does not match all of it".into(),
                None if grammar.settings.contextual.is_some() => continue,
                None => {
                    let all = ordinary.get_or_insert_with(|| Automaton::new(&lexer.rules));
                    let winner = all.as_mut().and_then(|all| all.matches(text)?.first().copied());
                    let winner = winner.map(|index| &lexer.rules[index]);
                    match winner.filter(|winner| winner.token != rule.token) {
                        Some(winner) => format!("it is {}", winner.fate(grammar)),
                        None => continue,
                    }
                }
            };
            let (shown, name) = (readable(text), &token.name.text);
            report.error(sample.loc, format!("`{shown}` is no sample of `{name}`: {why}"));
        }
    }
}
