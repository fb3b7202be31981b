//! The lexer as data.

use ll1_grammar::{self as flat, Candidates, LexRuleId, Matcher, Scanner, TokenClass};

use crate::analysed::Analysed;
use crate::grammar::{Grammar, Layout, TerminalId};
use crate::lexer::LexRule;

pub fn of(analysed: &Analysed) -> Scanner {
    let Analysed { grammar, lexer, .. } = analysed;
    let rules = lexer.all_rules().enumerate().map(|(index, rule)| flat::LexRule {
        kind: lexer.kind(index),
        class: class(grammar, rule),
        matcher: match (&lexer.dfas[index], rule.token.and_then(|id| grammar.literal(id))) {
            (Some(dfa), _) => Matcher::Pattern(dfa.clone()),
            (None, Some(text)) if grammar.settings.ignore_case.is_some() => {
                Matcher::AnyAsciiCase(text.into())
            }
            (None, text) => Matcher::Text(text.expect("every pattern has an automaton").into()),
        },
    });
    let rivals = lexer.rivals.as_ref().map(|rivals| flat::Rivals {
        raw_tokens: lexer.raw.iter().filter_map(|rule| rule.token).collect(),
        plain: candidates(&rivals.plain),
        raw: candidates(&rivals.raw),
    });
    Scanner {
        rules: rules.collect(),
        alphabet: lexer.alphabet.clone(),
        byte_kinds: lexer.byte_kinds,
        ordinary: candidates(&lexer.starters),
        first_skip: TerminalId(grammar.terminals.len() as u32),
        whole_words: lexer.whole_words.clone(),
        rivals,
        layout: grammar.layout.as_ref().map(|it| layout(analysed, it)),
    }
}

fn candidates(lists: &[Vec<usize>]) -> Candidates {
    let ids = |list: &Vec<usize>| list.iter().map(|&index| LexRuleId(index as u32)).collect();
    Candidates(lists.iter().map(ids).collect())
}

fn class(grammar: &Grammar, rule: &LexRule) -> TokenClass {
    match rule.token.map(|id| (grammar.literal(id), grammar.terminals[id].soft_as)) {
        None => TokenClass::Skip,
        Some((Some(_), None)) => TokenClass::Reserved,
        Some((Some(_), Some(_))) => TokenClass::Soft,
        Some((None, _)) if rule.is_raw || rule.scan.is_some() => TokenClass::FreeToken,
        Some((None, _)) => TokenClass::Token,
    }
}

fn layout(analysed: &Analysed, layout: &Layout) -> flat::Layout {
    let Layout { newline, indent, dedent, .. } = *layout;
    let (openers, closers) =
        layout.brackets.iter().map(|&[opener, closer]| (opener, closer)).unzip();
    let after_indent = analysed.written_sets.after(&analysed.written, indent);
    flat::Layout { newline, indent, dedent, openers, closers, after_indent }
}
