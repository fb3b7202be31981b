//! Which tokens and skips can be told from their first byte on, without the lexer.
//!
//! In Lua, `w` opens a name or `while`: the name is walked, and then looked up among the keywords.
//! `.` opens `.`, `..`, `...` or a number: it is the longest literal, unless a digit comes second.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use ll1_grammar::{Accept, BLANK, Dfa, NEEDS_LEXER};
use regex_syntax::hir::literal::Extractor;
use regex_syntax::hir::{Hir, HirKind};

use super::{Bytes, Instruction, instructions, overlap};
use crate::lexer::pattern::first_characters;
use crate::lexer::{LexRule, Lexer, Origin};

/// A fixed text, and the index of its rule.
pub type Literal = (Vec<u8>, usize);

pub enum Arm {
    /// One pattern, and the keywords that it would match too. They are in lower case if `in_any_case`.
    Pattern {
        first: Vec<u8>,
        rule: usize,
        instructions: Vec<Instruction>,
        keywords: Vec<Literal>,
        in_any_case: bool,
    },
    /// Literals, the longest first. With one of `unless` second, a pattern may match.
    Literals { first: u8, unless: Vec<u8>, literals: Vec<Literal> },
}

impl Lexer {
    pub fn arms(&self) -> Vec<Arm> {
        let mut arms = Vec::new();
        let mut walked = vec![Default::default(); self.rules.len()];
        for (byte, owners) in (0..0x80).zip(&self.starters) {
            // The lossless tree asks for whole runs of blanks, which the parser passes byte by byte.
            if !matches!(self.byte_kinds[usize::from(byte)], NEEDS_LEXER | BLANK) {
                continue;
            }
            if let Some((pattern, keywords)) = self.pattern_with_keywords(owners) {
                let (first, known): &mut (Vec<u8>, BTreeSet<Literal>) = &mut walked[pattern];
                first.push(byte);
                known.extend(keywords);
                continue;
            }
            let (mut literals, mut patterns) = (Vec::new(), Vec::new());
            for &index in owners {
                match as_literal(&self.rules[index]) {
                    Some(text) => literals.push((text.to_vec(), index)),
                    None => patterns.push(index),
                }
            }
            if !literals.is_empty() {
                let seconds = patterns.iter().map(|&at| second_bytes(&self.rules[at].hir, byte));
                let Some(seconds) = seconds.collect::<Option<Vec<_>>>() else { continue };
                let seconds = seconds.concat();
                let unless: Vec<_> = (0..=u8::MAX).filter(|byte| seconds.contains(byte)).collect();
                literals.sort_by_key(|(text, _)| Reverse(text.len()));
                arms.push(Arm::Literals { first: byte, unless, literals });
            }
        }
        for (rule, (mut first, keywords)) in walked.into_iter().enumerate() {
            let Some(hir) =
                (!first.is_empty()).then(|| walkable_part(&self.rules[rule].hir)).flatten()
            else {
                continue;
            };
            let starts = Bytes::of(&first_characters(&hir)).ascii;
            first.retain(|byte| starts.iter().any(|(low, high)| (low..=high).contains(&byte)));
            if let Some(instructions) = instructions(&hir).filter(|_| !first.is_empty()) {
                let in_any_case =
                    keywords.iter().any(|(_, it)| as_literal(&self.rules[*it]).is_none());
                let keywords = keywords.into_iter().collect();
                arms.push(Arm::Pattern { first, rule, instructions, keywords, in_any_case });
            }
        }
        arms
    }

    /// The one pattern among these rules, if it matches all the others, which are then its keywords.
    fn pattern_with_keywords(&self, rules: &[usize]) -> Option<(usize, Vec<Literal>)> {
        let text = |rule: usize| {
            let rule = &self.rules[rule];
            as_literal(rule).map(<[u8]>::to_vec).or_else(|| as_literal_in_any_case(rule))
        };
        let (keywords, patterns): (Vec<usize>, Vec<_>) =
            rules.iter().partition(|&&it| text(it).is_some());
        let [pattern] = patterns[..] else { return None };
        let keyword = |rule| {
            let text = text(rule).filter(|_| self.is_keyword_of(rule, pattern))?;
            let is_exact = as_literal(&self.rules[rule]).is_some();
            (is_exact || self.matches_in_every_case(pattern, &text)).then_some((text, rule))
        };
        Some((pattern, keywords.into_iter().map(keyword).collect::<Option<_>>()?))
    }

    fn matches_in_every_case(&self, pattern: usize, text: &[u8]) -> bool {
        let Some(dfa) = &self.dfas[pattern] else { return false };
        let mut states = BTreeSet::from([Dfa::START]);
        for byte in text {
            let classes =
                [*byte, byte.to_ascii_uppercase()].map(|it| self.alphabet.class_of(it.into()));
            let next = |state: u32| classes.map(|class| dfa.transitions[state as usize][class]);
            states = states.into_iter().flat_map(next).collect();
            if states.contains(&Dfa::DEAD) {
                return false;
            }
        }
        states.iter().all(|&state| dfa.accepts[state as usize] == Accept::Anywhere)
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

/// The lower-case text of an ASCII literal under `#![ignore_case]`.
fn as_literal_in_any_case(rule: &LexRule) -> Option<Vec<u8>> {
    let parts = match rule.hir.kind() {
        _ if rule.origin != Origin::Literal => return None,
        HirKind::Concat(parts) => parts,
        _ => std::slice::from_ref(&rule.hir),
    };
    let lower = |part: &Hir| match part.kind() {
        HirKind::Literal(text) => Some(text.0.to_vec()),
        _ => Some(vec![first_characters(part).ranges().last()?.end().try_into().ok()?]),
    };
    Some(parts.iter().map(lower).collect::<Option<Vec<_>>>()?.concat()).filter(|it| it.is_ascii())
}

/// The pattern without those of its top-level options that inline code cannot match, such as a quoted
/// name beside a plain one. No option that is kept starts like one that is left out.
fn walkable_part(hir: &Hir) -> Option<Hir> {
    let HirKind::Alternation(options) = hir.kind() else { return Some(hir.clone()) };
    let (kept, left_out): (Vec<_>, Vec<_>) =
        options.iter().cloned().partition(|it| instructions(it).is_some());
    if kept.is_empty() || left_out.is_empty() || instructions(hir).is_some() {
        return Some(hir.clone());
    }
    let [kept, left_out] = [kept, left_out].map(Hir::alternation);
    (!overlap(&first_characters(&kept), &first_characters(&left_out))).then_some(kept)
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
