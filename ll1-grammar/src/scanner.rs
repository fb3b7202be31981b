//! The lexer as data, which runs without any generated code.
//!
//! It has one matcher for each literal and pattern. The first byte of a token selects the few that
//! can start with it, and the longest of their matches wins.
//!
//! A generated parser has faster code for the common cases, and falls back on this lexer for the
//! rest: characters of a large Unicode class, patterns with `$`, and text that is no token.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Index;

use crate::{Alphabet, Dfa, TerminalId, TerminalSet};

/// In [`Scanner::byte_kinds`], a byte that is skipped on its own, such as a space.
pub const BLANK: u8 = 0;
/// In [`Scanner::byte_kinds`], a byte that does not settle the token by itself.
pub const NEEDS_LEXER: u8 = 1;

#[derive(Debug, PartialEq)]
pub struct Scanner {
    pub rules: Vec<LexRule>,
    pub alphabet: Alphabet,
    /// What each byte is at the start of a token: [`BLANK`], [`NEEDS_LEXER`], or else the number of
    /// a terminal that is just this byte.
    pub byte_kinds: [u8; 256],
    /// The rules of the lexer that ignores context. They are all but the `#[raw]` ones.
    pub ordinary: Candidates,
    /// Kinds from this one on are `skip` patterns.
    pub first_skip: TerminalId,
    /// The literals that must not end inside a word, as `#![contextual]` demands.
    pub whole_words: TerminalSet,
    /// `None` if it never matters to the lexer which terminals can come.
    pub rivals: Option<Rivals>,
    pub layout: Option<Layout>,
}

/// An index into [`Scanner::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LexRuleId(pub u32);

/// A literal, a `token` or a `skip`.
#[derive(Debug, PartialEq)]
pub struct LexRule {
    pub kind: TerminalId,
    pub class: TokenClass,
    pub matcher: Matcher,
}

/// How a rule competes with others under `#![contextual]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenClass {
    /// A literal whose text no ordinary pattern may take, even where the literal cannot come.
    Reserved,
    /// A literal that is declared `soft`.
    Soft,
    Token,
    /// A token that may match a reserved literal's text: a raw one, or one that a `scan` continues.
    FreeToken,
    Skip,
}

#[derive(Debug, PartialEq)]
pub enum Matcher {
    Text(String),
    AnyAsciiCase(String),
    Pattern(Dfa),
}

/// For each of the 256 bytes, the rules that can start with it. On a tie the earlier one wins.
#[derive(Debug, PartialEq)]
pub struct Candidates(pub Vec<Vec<LexRuleId>>);

/// The rules among which only the context can choose.
#[derive(Debug, PartialEq)]
pub struct Rivals {
    pub raw_tokens: Vec<TerminalId>,
    /// Where no raw token can come. An empty list leaves the text to the ordinary lexer.
    pub plain: Candidates,
    /// Where a raw token can come.
    pub raw: Candidates,
}

/// The terminals that `layout` makes from lines.
#[derive(Debug, PartialEq)]
pub struct Layout {
    pub newline: TerminalId,
    pub indent: TerminalId,
    pub dedent: TerminalId,
    /// The brackets between which line breaks are trivia.
    pub openers: Vec<TerminalId>,
    pub closers: Vec<TerminalId>,
    /// The terminals that some indented block can start with.
    pub after_indent: TerminalSet,
}

impl Candidates {
    /// The rules that can start `text`, which must not be empty.
    #[inline]
    pub fn at(&self, text: &str) -> &[LexRuleId] {
        &self.0[usize::from(text.as_bytes()[0])]
    }
}

impl Scanner {
    /// The kind and the text of the ordinary lexer's longest match at the start of `text`, which
    /// must not be empty.
    ///
    /// If nothing matches, the kind is `INVALID`. The text then reaches as far as some rule got,
    /// and has at least one character.
    pub fn longest_match<'src>(&self, text: &'src str) -> (TerminalId, &'src str) {
        let (mut kind, mut longest, mut reach) = (TerminalId::INVALID, 0, 1);
        for &rule in self.ordinary.at(text) {
            match self.match_rule(rule, text) {
                Ok(length) if length > longest => (kind, longest) = (self[rule].kind, length),
                Ok(_) => {}
                Err(length) => reach = reach.max(length),
            }
        }
        while longest == 0 && !text.is_char_boundary(reach) {
            reach += 1;
        }
        (kind, &text[..if longest == 0 { reach } else { longest }])
    }

    /// The length of one rule's longest match at the start of `text`, or else how far it got.
    #[inline]
    pub fn match_rule(&self, rule: LexRuleId, text: &str) -> Result<usize, usize> {
        match &self[rule].matcher {
            Matcher::Text(literal) => match_literal(literal, text, u8::eq),
            Matcher::AnyAsciiCase(literal) => {
                match_literal(literal, text, u8::eq_ignore_ascii_case)
            }
            Matcher::Pattern(dfa) => dfa.longest_match(&self.alphabet, text),
        }
    }
}

#[inline]
fn match_literal(
    literal: &str,
    text: &str,
    is_same: impl Fn(&u8, &u8) -> bool,
) -> Result<usize, usize> {
    let pairs = literal.as_bytes().iter().zip(text.as_bytes());
    let shared = pairs.take_while(|(a, b)| is_same(a, b)).count();
    if shared == literal.len() { Ok(shared) } else { Err(shared) }
}

impl Index<LexRuleId> for Scanner {
    type Output = LexRule;

    #[inline]
    fn index(&self, id: LexRuleId) -> &LexRule {
        &self.rules[id.0 as usize]
    }
}
