//! The rules that compete for a text, and the choice among those that can come.
//!
//! At `/ b / c` the rivals are `"/"` and a pattern for `/re/`. After an operand only the first can
//! come, so the pattern is not even run. Before one, only the second can.

use crate::source::lexer::splits_word;
use crate::source::{Context, Lexer};
use crate::tables::{Bits, TerminalId};

/// A generated lexer for a grammar with `#![contextual]` or `layout`.
pub trait ContextLexer: Lexer {
    const LEXICON: &'static Lexicon;
}

pub struct Lexicon {
    /// `None` if what can come never matters.
    pub rivals: Option<Rivals>,
    pub layout: Option<Layout>,
}

pub struct Rivals {
    pub raw_tokens: &'static [TerminalId],
    /// For each first byte, an index into `lists`: where no raw token can come, and where one can.
    pub plain: &'static [u16; 256],
    pub raw: &'static [u16; 256],
    /// In each the earlier wins a tie. One that is empty leaves the text to the ordinary lexer.
    pub lists: &'static [&'static [Rival]],
}

#[derive(Clone, Copy)]
pub struct Rival {
    pub kind: TerminalId,
    pub role: Role,
    pub matcher: Matcher,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Reserved,
    Soft,
    Token,
    /// A token that may match a reserved literal's text: a raw one, or one that a `scan` continues.
    FreeToken,
    Skip,
}

#[derive(Clone, Copy)]
pub enum Matcher {
    Text(&'static str),
    AnyAsciiCase(&'static str),
    /// It gives the length of the longest match, or 0.
    Pattern(fn(&str) -> usize),
}

/// The terminals that the lexer makes from lines.
pub struct Layout {
    pub newline: TerminalId,
    pub indent: TerminalId,
    pub dedent: TerminalId,
    pub openers: &'static [TerminalId],
    pub closers: &'static [TerminalId],
    /// What any block can start with.
    pub after_indent: Bits<'static>,
}

/// Which trivia apply at a place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trivia {
    Plain,
    Raw,
}

impl Matcher {
    #[inline]
    pub(super) fn length_in(self, rest: &str) -> usize {
        let (text, same): (_, fn(&u8, &u8) -> bool) = match self {
            Matcher::Pattern(longest_match) => return longest_match(rest),
            // The first byte has chosen the list.
            Matcher::Text(text) if text.len() == 1 => return 1,
            Matcher::Text(text) => (text, u8::eq),
            Matcher::AnyAsciiCase(text) => (text, u8::eq_ignore_ascii_case),
        };
        let mut pairs = text.as_bytes().iter().zip(rest.as_bytes());
        if text.len() <= rest.len() && pairs.all(|(a, b)| same(a, b)) { text.len() } else { 0 }
    }
}

impl Rivals {
    /// The rivals for `rest`, which is not empty.
    #[inline]
    pub(super) fn at(&self, rest: &str, trivia: Trivia) -> &'static [Rival] {
        let row = if trivia == Trivia::Raw { self.raw } else { self.plain };
        self.lists[usize::from(row[usize::from(rest.as_bytes()[0])])]
    }
}

/// The kind and length of the longest match among the rivals that can come.
pub(super) fn winner(
    rivals: &[Rival],
    rest: &str,
    context: &Context,
    trivia: Trivia,
) -> Option<(TerminalId, usize)> {
    let (mut best, mut longest) = (TerminalId::INVALID, 0);
    for &Rival { kind, role, matcher } in rivals {
        if matches!(role, Role::Token | Role::FreeToken) && !context.allows(kind) {
            continue;
        }
        let length = matcher.length_in(rest);
        let is_this_word =
            |it: &Rival| it.role == Role::Reserved && it.matcher.length_in(rest) == length;
        let wins = length > longest
            && match role {
                Role::Reserved | Role::Soft => {
                    context.allows(kind) && (trivia == Trivia::Raw || !splits_word(rest, length))
                }
                Role::Token => !rivals.iter().any(is_this_word),
                Role::FreeToken | Role::Skip => true,
            };
        if wins {
            (best, longest) = (kind, length);
        }
    }
    (longest > 0).then_some((best, longest))
}
