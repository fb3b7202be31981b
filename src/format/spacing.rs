//! Whether two words on one line get a space between them.

use alloc::vec::Vec;

use super::Treatment;
use super::outline::{Hinted, Outline, Placed};
use super::parse::Parse;
use super::roles::Affix;
use super::spelling::{Bracket, Spelling};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spacing {
    Tight,
    Space,
}

/// Signs that mark a name, and are never an operator between two operands.
const SIGILS: [&str; 6] = ["$", "@", "#", "\\", "'", "`"];

/// The spacing of each gap. That of the first and the last is `Tight`.
pub(super) fn of(parse: &Parse, outline: &Outline, treatments: &[Treatment]) -> Vec<Spacing> {
    let words = Words { parse, words: &outline.words };
    let spacing = |gap: usize| match gap {
        _ if gap == 0 || gap == parse.words.len() => Spacing::Tight,
        _ => words.spacing(gap, treatments[gap]),
    };
    (0..parse.gaps.len()).map(spacing).collect()
}

struct Words<'a> {
    parse: &'a Parse,
    words: &'a [Placed],
}

impl Words<'_> {
    /// The first rule that applies decides.
    fn spacing(&self, gap: usize, treatment: Treatment) -> Spacing {
        use Spelling::{Blank, Colon, Comma, Dot, Keyword, Semicolon};
        let (left, right) = (&self.words[gap - 1], &self.words[gap]);
        let space_if = |is_spaced| if is_spaced { Spacing::Space } else { Spacing::Tight };
        let as_written = space_if(!self.parse.gaps[gap].span.is_empty());
        let is_plain_colon = |word: &Placed| {
            word.spelling == Colon && matches!(word.affix, Affix::None | Affix::Sigil)
        };
        let continues_operand = self.continues_operand(gap);
        match (left.spelling, right.spelling) {
            _ if right.hinted >= Hinted::Checked => as_written,
            _ if right.hinted == Hinted::Tight => Spacing::Tight,
            (Blank, _) | (_, Blank | Comma | Semicolon) => Spacing::Tight,
            _ if right.hinted == Hinted::Spaced => Spacing::Space,
            (Spelling::Opener(_), Spelling::Closer(_)) => Spacing::Tight,
            _ if self.opens_tightly(gap - 1) || self.closes_tightly(gap) => Spacing::Tight,
            (Comma | Semicolon, _) => Spacing::Space,
            _ if self.is_prefix(gap - 1) => Spacing::Tight,
            (Dot, _) if matches!(left.affix, Affix::None | Affix::Infix) => Spacing::Tight,
            (_, Dot) if right.affix != Affix::Group && continues_operand => Spacing::Tight,
            _ if right.affix == Affix::Postfix
                && right.spelling != Keyword
                && continues_operand =>
            {
                Spacing::Tight
            }
            _ if matches!(right.affix, Affix::Call | Affix::Parameters) && continues_operand => {
                Spacing::Tight
            }
            (Keyword, _) if right.affix == Affix::Parameters => Spacing::Tight,
            _ if self.is_prefix(gap) => Spacing::Space,
            _ if is_plain_colon(left) || is_plain_colon(right) => match treatment {
                Treatment::Fresh => space_if(is_plain_colon(left)),
                Treatment::Tidy | Treatment::Keep => as_written,
            },
            _ => Spacing::Space,
        }
    }

    /// Whether the word before this one ends an operand of the same item.
    fn continues_operand(&self, word: usize) -> bool {
        let Some(before) = word.checked_sub(1).map(|before| &self.words[before]) else {
            return false;
        };
        let ends_operand = match (before.spelling, before.affix) {
            (_, Affix::Closer | Affix::Postfix) | (Spelling::Value | Spelling::Closer(_), _) => {
                true
            }
            (Spelling::Keyword | Spelling::Sign, Affix::None) => before.is_value,
            _ => false,
        };
        ends_operand && !self.words[word].starts_item
    }

    fn is_prefix(&self, word: usize) -> bool {
        let text = self.parse.word(word);
        self.words[word].spelling.is_sign()
            && match self.words[word].affix {
                Affix::Prefix => true,
                Affix::Sigil if text.contains('=') || text == "->" => false,
                Affix::Sigil => SIGILS.contains(&text) || !self.continues_operand(word),
                _ => false,
            }
    }

    fn opens_tightly(&self, word: usize) -> bool {
        match self.words[word] {
            Placed { spelling: Spelling::Opener(Bracket::Curly), .. } => {
                !self.parse.word(word).starts_with('{')
            }
            Placed { spelling: Spelling::Opener(_), .. } => true,
            Placed { affix, .. } => matches!(affix, Affix::Group | Affix::Call),
        }
    }

    fn closes_tightly(&self, word: usize) -> bool {
        match self.words[word] {
            Placed { spelling: Spelling::Closer(Bracket::Curly), opener, .. } => {
                opener.is_some_and(|opener| self.opens_tightly(opener))
            }
            Placed { spelling: Spelling::Closer(_), .. } => true,
            Placed { affix, .. } => affix == Affix::Closer,
        }
    }
}
