//! The bytes that the parser can deal with alone, without entering the lexer.

use regex_syntax::hir::{Hir, HirKind};

use super::LexRule;
use super::pattern::first_characters;
use super::straight::overlap;
use crate::grammar::TerminalId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    Skip,
    Token(TerminalId),
}

pub fn for_each_byte(rules: &[LexRule]) -> Vec<Option<Shortcut>> {
    let firsts: Vec<_> = rules.iter().map(|rule| first_characters(&rule.hir)).collect();
    let mut owners: Vec<Vec<usize>> = vec![Vec::new(); 256];
    for (index, first) in firsts.iter().enumerate() {
        for range in first.iter() {
            for c in (range.start()..=range.end()).take_while(char::is_ascii) {
                owners[c as usize].push(index);
            }
        }
    }
    // A run can be skipped a byte at a time only if no other token can start inside it.
    let is_plain_run = |index: usize| {
        let overlaps = |other: usize| other != index && overlap(&firsts[index], &firsts[other]);
        rules[index].token.is_none() && is_run(&rules[index].hir) && !(0..rules.len()).any(overlaps)
    };
    let shortcut = |owners: &Vec<usize>| {
        let &[index] = &owners[..] else { return None };
        let rule = &rules[index];
        let decides_alone = is_one_character(&rule.hir) || is_plain_run(index);
        (decides_alone && rule.scan.is_none())
            .then(|| rule.token.map_or(Shortcut::Skip, Shortcut::Token))
    };
    owners.iter().map(shortcut).collect()
}

fn is_one_character(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Class(_) => true,
        HirKind::Literal(literal) => literal.0.len() == 1,
        _ => false,
    }
}

fn is_run(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(run) if run.min == 1 && is_one_character(&run.sub))
}
