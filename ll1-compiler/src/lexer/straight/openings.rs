//! Which tokens and skips can be told from their first byte on, without the lexer.
//!
//! In Lua, `w` opens a name or `while`: the name is walked, and then looked up among the keywords.
//! `.` opens `.`, `..`, `...` or a number: it is the longest literal, unless a digit comes second.

use std::cmp::Reverse;

use regex_syntax::hir::literal::Extractor;
use regex_syntax::hir::{Hir, HirKind};

use super::{Stride, strides};
use crate::lexer::pattern::first_characters;
use crate::lexer::{LexRule, Lexer};

/// A fixed text, and the index of its rule.
pub type Literal<'a> = (&'a [u8], usize);

pub enum Opening<'a> {
    /// One pattern, and the keywords that it would match too.
    Pattern { first: Vec<u8>, rule: usize, strides: Vec<Stride>, keywords: Vec<Literal<'a>> },
    /// Literals, the longest first. With one of `unless` second, a pattern may match.
    Literals { first: u8, unless: Vec<u8>, literals: Vec<Literal<'a>> },
}

impl Lexer {
    pub fn openings(&self) -> Vec<Opening<'_>> {
        let mut owners = vec![Vec::new(); 128];
        for (index, rule) in self.rules.iter().enumerate() {
            for range in first_characters(&rule.hir).iter() {
                let bytes = (range.start()..=range.end()).take_while(char::is_ascii);
                bytes.for_each(|byte| owners[byte as usize].push(index));
            }
        }
        let mut openings = Vec::new();
        let mut walked = vec![(Vec::new(), Vec::new()); self.rules.len()];
        for (byte, owners) in (0u8..).zip(owners) {
            if self.shortcuts[usize::from(byte)].is_some() {
                continue;
            }
            let (mut literals, mut patterns) = (Vec::new(), Vec::new());
            for index in owners {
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
                openings.push(Opening::Literals { first: byte, unless, literals });
            }
        }
        for (rule, (first, keywords)) in walked.into_iter().enumerate() {
            if !first.is_empty()
                && let Some(strides) = strides(&self.rules[rule].hir)
            {
                openings.push(Opening::Pattern { first, rule, strides, keywords });
            }
        }
        openings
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
