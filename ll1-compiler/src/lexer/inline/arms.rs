//! Which tokens and skips can be told from their first byte on, without the lexer.
//!
//! In Lua, `w` opens a name or `while`: the name is walked, and then looked up among the keywords.
//! `.` opens `.`, `..`, `...` or a number: it is the longest literal, unless a digit comes second.

use std::cmp::Reverse;

use ll1_grammar::{BLANK, NEEDS_LEXER};
use regex_syntax::hir::literal::Extractor;
use regex_syntax::hir::{Hir, HirKind};

use super::{Instruction, instructions};
use crate::lexer::{LexRule, Lexer};

/// A fixed text, and the index of its rule.
pub type Literal<'a> = (&'a [u8], usize);

pub enum Arm<'a> {
    /// One pattern, and the keywords that it would match too.
    Pattern {
        first: Vec<u8>,
        rule: usize,
        instructions: Vec<Instruction>,
        keywords: Vec<Literal<'a>>,
    },
    /// Literals, the longest first. With one of `unless` second, a pattern may match.
    Literals { first: u8, unless: Vec<u8>, literals: Vec<Literal<'a>> },
}

impl Lexer {
    pub fn arms(&self) -> Vec<Arm<'_>> {
        let mut arms = Vec::new();
        let mut walked = vec![(Vec::new(), Vec::new()); self.rules.len()];
        for (byte, owners) in (0..0x80).zip(&self.starters) {
            // The lossless tree asks for whole runs of blanks, which the parser passes byte by byte.
            if !matches!(self.byte_kinds[usize::from(byte)], NEEDS_LEXER | BLANK) {
                continue;
            }
            let (mut literals, mut patterns) = (Vec::new(), Vec::new());
            for &index in owners {
                match as_literal(&self.rules[index]) {
                    Some(text) => literals.push((text, index)),
                    None => patterns.push(index),
                }
            }
            if let [only] = patterns[..]
                && literals.iter().all(|&(_, rule)| self.is_keyword_of(rule, only))
            {
                walked[only].0.push(byte);
                walked[only].1.extend(literals);
            } else if !literals.is_empty() {
                let seconds = patterns.iter().map(|&at| second_bytes(&self.rules[at].hir, byte));
                let Some(seconds) = seconds.collect::<Option<Vec<_>>>() else { continue };
                let seconds = seconds.concat();
                let unless: Vec<_> = (0..=u8::MAX).filter(|byte| seconds.contains(byte)).collect();
                literals.sort_by_key(|(text, _)| Reverse(text.len()));
                arms.push(Arm::Literals { first: byte, unless, literals });
            }
        }
        for (rule, (first, keywords)) in walked.into_iter().enumerate() {
            if !first.is_empty()
                && let Some(instructions) = instructions(&self.rules[rule].hir)
            {
                arms.push(Arm::Pattern { first, rule, instructions, keywords });
            }
        }
        arms
    }

    /// The ASCII bytes that start a token which neither a table lookup nor the `arms` settle.
    pub fn bytes_for_logos(&self, arms: &[Arm]) -> Vec<u8> {
        let is_inline = |byte: u8| {
            arms.iter().any(|arm| match arm {
                Arm::Pattern { first, .. } => first.contains(&byte),
                Arm::Literals { first, unless, .. } => *first == byte && unless.is_empty(),
            })
        };
        // logos cannot match every pattern that has a `$`, so it gets none of them.
        let is_plain = |&rule: &usize| self.rules[rule].hir.properties().look_set().is_empty();
        let bytes = (0..0x80).zip(&self.starters).filter(|&(byte, rules)| {
            self.byte_kinds[usize::from(byte)] == NEEDS_LEXER
                && !is_inline(byte)
                && !rules.is_empty()
                && rules.iter().all(is_plain)
        });
        bytes.map(|(byte, _)| byte).collect()
    }

    fn is_keyword_of(&self, literal: usize, pattern: usize) -> bool {
        let token = self.rules[literal].token.and_then(|keyword| self.also_matches[keyword]);
        token.is_some() && token == self.rules[pattern].token
    }
}

fn as_literal(rule: &LexRule) -> Option<&[u8]> {
    match rule.hir.kind() {
        HirKind::Literal(text) => Some(&text.0),
        _ => None,
    }
}

/// The bytes that can follow `first` in a match. Nothing, if `first` alone may be one.
fn second_bytes(pattern: &Hir, first: u8) -> Option<Vec<u8>> {
    let prefixes = Extractor::new().limit_class(64).limit_literal_len(2).extract(pattern);
    let mut seconds = Vec::new();
    for prefix in prefixes.literals()? {
        match *prefix.as_bytes() {
            [byte, ..] if byte != first => {}
            [_, second, ..] => seconds.push(second),
            _ => return None,
        }
    }
    Some(seconds)
}
