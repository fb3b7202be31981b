//! The six rules of lexing by context, as the manual has them, on a parser that tries everything.

use std::collections::BTreeSet;
use std::ops::Range;

use super::grammar::{END, Grammar, Symbol};
use super::lexicon::{Entry, Kind};

pub struct Reading {
    pub tokens: Vec<(Symbol, Range<usize>)>,
    pub fault: Option<Fault>,
}

pub struct Fault {
    pub start: usize,
    /// Where the token ends that the ordinary lexer reads there, if it reads one.
    pub end: Option<usize>,
    pub expected: BTreeSet<&'static str>,
}

pub fn name(terminal: Symbol) -> &'static str {
    match terminal {
        Symbol::Terminal(name) | Symbol::Separator(name) => name,
        Symbol::Rule(_) => unreachable!(),
    }
}

/// Every terminal that can come, with the stack after it. The top of a stack is its end.
pub fn ways(grammar: &Grammar, mut stack: Vec<Symbol>) -> Vec<(Symbol, Vec<Symbol>)> {
    match stack.pop() {
        None => vec![(Symbol::Terminal(END), stack)],
        Some(Symbol::Rule(rule)) => {
            let expanded =
                |it: &Vec<Symbol>| stack.iter().chain(it.iter().rev()).copied().collect();
            grammar.rules[rule].iter().flat_map(|it| ways(grammar, expanded(it))).collect()
        }
        Some(terminal) => vec![(terminal, stack)],
    }
}

pub fn read(grammar: &Grammar, text: &str) -> Reading {
    let (mut stack, mut start, mut tokens) = (vec![Symbol::Rule(0)], 0, Vec::new());
    loop {
        let ways = ways(grammar, stack.clone());
        let expected: BTreeSet<_> = ways.iter().map(|way| name(way.0)).collect();
        let rest = &text[start..];
        let Some((entry, length)) = winner(grammar, rest, &expected) else {
            let ordinary = longest(grammar, rest, &|entry, _| !entry.is_raw);
            let is_token = |&(entry, length): &(Entry, usize)| {
                entry.kind != Kind::Skip && !ends_inside_a_word(&entry, rest, length)
            };
            let end = ordinary.filter(is_token).map(|(_, length)| start + length);
            let is_done = rest.is_empty() && expected.contains(END);
            return Reading { tokens, fault: (!is_done).then_some(Fault { start, end, expected }) };
        };
        if let Some((terminal, after)) = ways.into_iter().find(|way| name(way.0) == entry.name) {
            tokens.push((terminal, start..start + length));
            stack = after;
        }
        start += length;
    }
}

fn winner(grammar: &Grammar, rest: &str, expected: &BTreeSet<&str>) -> Option<(Entry, usize)> {
    let is_raw = grammar.lexicon.iter().any(|it| it.is_raw && expected.contains(it.name));
    let is_reserved = |text: &str| {
        let is_literal = |it: &Entry| it.kind == Kind::Literal && it.name == text;
        grammar.lexicon.iter().any(is_literal) && grammar.soft != Some(text)
    };
    longest(grammar, rest, &|entry, length| match entry.kind {
        Kind::Skip => entry.is_raw == is_raw,
        _ if !expected.contains(entry.name) => false,
        Kind::Literal => is_raw || !ends_inside_a_word(entry, rest, length),
        Kind::Token => entry.is_raw || !is_reserved(&rest[..length]),
    })
}

fn ends_inside_a_word(entry: &Entry, rest: &str, length: usize) -> bool {
    let is_letter = |c: char| "abé12_".contains(c);
    entry.kind == Kind::Literal
        && entry.name.ends_with(is_letter)
        && rest[length..].starts_with(is_letter)
}

fn longest(
    grammar: &Grammar,
    rest: &str,
    counts: &dyn Fn(&Entry, usize) -> bool,
) -> Option<(Entry, usize)> {
    let matches = grammar.lexicon.iter().map(|entry| (*entry, entry.longest(rest)));
    let matches = matches.filter(|(entry, length)| *length > 0 && counts(entry, *length));
    matches.min_by_key(|(entry, length)| (std::cmp::Reverse(*length), entry.kind as u8))
}
