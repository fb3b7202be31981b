//! The facts about terminals from which the engine words syntax errors and recovery picks repairs.

use std::cmp::Reverse;

use ll1_grammar::{Opener, PatternInfo, Phrase, RuleId, Spelling, TerminalInfo};

use crate::analysed::Analysed;
use crate::analysis::{self, closers, structural};
use crate::grammar::{Grammar, TerminalId, TerminalKind};
use crate::lexer::{Lexer, delimiters, first_ascii};

pub fn infos(grammar: &Grammar, lexer: &Lexer) -> Vec<TerminalInfo> {
    let blank_tokens = lexer.blank_tokens();
    let (structural, closers) = (structural(grammar, &blank_tokens), closers(grammar));
    let infos = grammar.terminals.iter().map(|(id, terminal)| TerminalInfo {
        spelling: spelling(&terminal.kind),
        also_matches: lexer.also_matches[id],
        soft_as: terminal.soft_as,
        structural: structural.contains(id),
        closer: closers[id],
        closes: closers.values().any(|&closer| closer == Some(id)),
        pattern: pattern_info(grammar, lexer, id, blank_tokens.contains(&id)),
    });
    infos.collect()
}

fn spelling(kind: &TerminalKind) -> Spelling {
    let named =
        |name: &str, display: &str| Spelling::Named { name: name.into(), display: display.into() };
    match kind {
        TerminalKind::End => Spelling::End,
        TerminalKind::Unknown => named("?", "a token that the grammar does not list"),
        TerminalKind::Literal(text) => Spelling::Literal(text.clone()),
        TerminalKind::Token(token) => {
            named(&token.name.text, token.display.as_ref().unwrap_or(&token.name.text))
        }
    }
}

fn pattern_info(
    grammar: &Grammar,
    lexer: &Lexer,
    id: TerminalId,
    is_blank: bool,
) -> Option<PatternInfo> {
    let id = grammar.base_of(id);
    let token = grammar.token(id)?;
    let rule = lexer.all_rules().find(|rule| rule.token == Some(id))?;
    // The lexer's sample is written for messages, so one with an escape in it is no real match.
    let found = match &lexer.samples[id] {
        sample if is_blank && sample.ends_with("\\n") => "\n",
        sample if sample.contains('\\') => "",
        sample => sample,
    };
    let sample = token.samples.first().map_or(found, |sample| &sample.text);
    Some(PatternInfo { first: first_ascii(&rule.hir), sample: sample.into() })
}

/// The longest comes first. A skip without a closer is no comment, and is left out.
pub fn openers(grammar: &Grammar, lexer: &Lexer) -> Vec<Opener> {
    let is_pattern = |token| grammar.literal(token).is_none();
    let rules =
        lexer.rules.iter().filter(|rule| rule.scan.is_none() && rule.token.is_none_or(is_pattern));
    let all = rules.flat_map(|rule| {
        delimiters(&rule.hir).into_iter().map(|(text, closer)| Opener {
            text,
            closer,
            token: rule.token,
        })
    });
    let mut openers: Vec<_> =
        all.filter(|it| it.token.is_some() || !it.closer.is_empty()).collect();
    openers.sort_by_key(|opener| Reverse(opener.text.len()));
    openers
}

pub fn phrases(Analysed { grammar, written, written_sets, table, .. }: &Analysed) -> Vec<Phrase> {
    let phrases = analysis::phrases(grammar, (written, written_sets), (&table.bnf, &table.sets));
    let phrases = phrases.into_iter().map(|phrase| Phrase {
        is_operator: phrase.name.is_none(),
        text: phrase.name.unwrap_or_else(|| "an operator".into()),
        first: phrase.first,
        rules: phrase.rules.iter().map(|rule| RuleId(rule.0)).collect(),
    });
    phrases.collect()
}
