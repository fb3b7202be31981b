//! Patterns that can never win.
//!
//! Under `#![contextual]`, `Key = "[a-z]+"` and a later `Name = "[a-z]+"` are fine as long as there
//! is a place where `Name` can come and `Key` cannot.

use std::collections::BTreeMap;
use std::collections::HashSet;

use ll1_grammar::TerminalSet;

use super::automaton::Automaton;
use super::{LexRule, Lexer, Origin, patterns};
use crate::grammar::Grammar;
use crate::report::{Diagnostic, Report, readable};

/// The sets that can come at one place, cut down to the given terminals, unless they are too many.
pub type Places<'a> = dyn Fn(&TerminalSet) -> Option<HashSet<TerminalSet>> + 'a;

/// Says what becomes of a `sample` of a hidden pattern, and what to do.
pub fn explain(error: &mut Diagnostic, grammar: &Grammar, winner: Option<&LexRule>, sample: &str) {
    let Some(winner) = winner else { return };
    let fate = winner.fate(grammar);
    error.line(format!("for example, `{}` is {fate}", readable(sample)));
    match winner.origin {
        Origin::Pattern(other) => error
            .help("of two matches of one length the earlier pattern wins, so move this one up")
            .also(other, "this earlier pattern hides it"),
        _ => error.help("a quoted terminal wins over a pattern, so use the one or the other"),
    };
}

/// Reports what `#![contextual]` and `layout` leave no place for.
pub fn report_hidden(grammar: &Grammar, lexer: &Lexer, places: &Places, report: &mut Report) {
    if grammar.layout.is_some() {
        report_line_breaks(grammar, lexer, report);
    }
    if grammar.settings.contextual.is_some() {
        report_losers(grammar, lexer, places, report);
    }
}

fn report_line_breaks(grammar: &Grammar, lexer: &Lexer, report: &mut Report) {
    let tokens = lexer.rules.iter().filter(|rule| super::pattern::starts_with_break(&rule.hir));
    for terminal in tokens.filter_map(|rule| Some(&grammar.terminals[rule.token?])) {
        let message =
            format!("`{}` can never match: line breaks belong to `layout`", terminal.spelled);
        report.error(terminal.loc, message).help("use the first token that `layout` declares");
    }
}

fn report_losers(
    grammar: &Grammar,
    lexer: &Lexer,
    places: &Places,
    report: &mut Report,
) -> Option<()> {
    let mut rules: Vec<_> = lexer.all_rules().cloned().collect();
    rules.sort_by_key(LexRule::rank);
    let raw_tokens: TerminalSet = lexer.raw.iter().filter_map(|rule| rule.token).collect();
    if let Some(loc) = lexer.raw.iter().find_map(LexRule::loc).filter(|_| raw_tokens.is_empty()) {
        let error = report
            .error(loc, "this skip applies only where a raw token can come, and there is none");
        error.help("mark a token `#[raw]` too, or take `#[raw]` off the skip");
    }
    // Each set of rules that match the same text, with that text.
    let (mut suspects, mut ties) = (patterns(&rules), BTreeMap::new());
    Automaton::new(&rules)?.each_tie(&mut |matches, text| {
        suspects.retain(|&(index, _)| index != matches[0]);
        ties.entry(matches.to_vec()).or_insert_with(|| text.to_string());
        suspects.is_empty()
    })?;
    for (index, loc) in suspects {
        let rule = &rules[index];
        let own = ties
            .iter()
            .filter_map(|(tie, text)| Some((&tie[..tie.binary_search(&index).ok()?], text)));
        let mut own: Vec<_> = own.collect();
        // A text that goes to another pattern tells more than one that is a keyword.
        let is_literal = |&other: &usize| rules[other].origin == Origin::Literal;
        own.sort_by_key(|(betters, text)| (betters.iter().any(is_literal), text.len()));
        let betters = own.iter().flat_map(|(betters, _)| *betters).chain([&index]);
        let mut interest: TerminalSet = betters.filter_map(|&other| rules[other].token).collect();
        interest.add(&raw_tokens);
        let applies = |rule: &LexRule, place: &TerminalSet| match rule.token {
            Some(token) => place.contains(token),
            None => rule.is_raw == place.overlaps(&raw_tokens),
        };
        let is_reserving = |other: &LexRule| {
            let is_hard = |token| grammar.terminals[token].soft_as.is_none();
            other.origin == Origin::Literal && other.token.is_some_and(is_hard)
        };
        let heeds_reserved = rule.token.is_some() && !rule.is_raw && rule.scan.is_none();
        let winner = |betters: &[usize], place: &TerminalSet| {
            let mut betters = betters.iter().map(|&other| &rules[other]);
            betters.find(|other| applies(other, place) || heeds_reserved && is_reserving(other))
        };
        let mut places: Vec<_> =
            places(&interest)?.into_iter().filter(|it| applies(rule, it)).collect();
        places.sort();
        let loses = |place| own.iter().all(|(betters, _)| winner(betters, place).is_some());
        if let (Some(place), Some((betters, sample))) = (places.first(), own.first())
            && places.iter().all(loses)
        {
            let message =
                "this pattern can never match: wherever it can come, others take all its text";
            explain(report.error(loc, message), grammar, winner(betters, place), sample);
        }
    }
    Some(())
}
