//! The bytes that settle a token all by themselves, such as a space or a comma.

use ll1_grammar::{BLANK, NEEDS_LEXER};
use regex_syntax::hir::{Hir, HirKind};

use super::inline::overlap;
use super::pattern::first_characters;
use super::{LexRule, Lexer};
use crate::grammar::Grammar;

/// The table that [`Scanner::byte_kinds`](ll1_grammar::Scanner::byte_kinds) describes.
pub fn byte_kinds(grammar: &Grammar, lexer: &Lexer) -> [u8; 256] {
    let rules = &lexer.rules;
    let firsts: Vec<_> = rules.iter().map(|rule| first_characters(&rule.hir)).collect();
    // `layout` must see a run that crosses lines as the one piece that it is.
    let can_skip_bytes = grammar.layout.is_none() || !lexer.skips_across_lines();
    // A run can be skipped a byte at a time only if no other token can start inside it.
    let is_plain_run = |index: usize| {
        let overlaps = |other: usize| other != index && overlap(&firsts[index], &firsts[other]);
        is_run(&rules[index].hir) && !(0..rules.len()).any(overlaps)
    };
    let kind = |byte: usize| {
        let &[index] = &lexer.starters[byte][..] else { return None };
        let LexRule { token, hir, scan, .. } = &rules[index];
        (byte < 0x80 && scan.is_none()).then_some(())?;
        let Some(token) = *token else {
            return (can_skip_bytes && (is_one_character(hir) || is_plain_run(index)))
                .then_some(BLANK);
        };
        // The lookup keeps no text, so it is not for a token whose text may be wanted.
        let is_punctuation = grammar.literal(token).is_some()
            && grammar.terminals[token].soft_as.is_none()
            && !lexer.whole_words.contains(token);
        u8::try_from(token.0).ok().filter(|_| is_punctuation && is_one_character(hir))
    };
    std::array::from_fn(|byte| kind(byte).unwrap_or(NEEDS_LEXER))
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
