//! What a generated lexer provides.

use alloc::format;

use super::ByteWalk;
use crate::tables::TerminalId;
use crate::{Complaint, MAX_ERRORS, Span};

/// A generated lexer.
pub trait Lexer {
    /// What each byte is at the start of a token: `BLANK`, `NEEDS_LEXER`, or a whole terminal.
    const BYTES: &'static [u16; 256];
    /// Kinds from this one on are `skip` patterns.
    const FIRST_SKIP: TerminalId;
    /// Whether some decision looks past the next token.
    const LOOKS_AHEAD: bool = false;

    /// The kind and text of the longest match at the start of `rest`, which is not empty.
    fn longest_match(rest: &str) -> (TerminalId, &str);

    /// Walks over a match that is simple enough not to need the lexer, and gives its kind.
    #[inline]
    fn straight_match(_walk: &mut ByteWalk) -> Option<TerminalId> {
        None
    }

    /// Whether `kind` is a literal that ends in a word, in a grammar with `#![contextual]`.
    #[inline]
    fn keeps_words_whole(_kind: TerminalId) -> bool {
        false
    }

    #[inline]
    fn has_scan(_kind: TerminalId) -> bool {
        false
    }

    /// Runs the `scan` function of `kind`, if it has one, after its `opening` match.
    #[inline]
    fn scan<'src>(_kind: TerminalId, _rest: &'src str, _opening: &'src str) -> Option<Scan<'src>> {
        None
    }
}

pub(super) const BLANK: u16 = 0;
pub(super) const NEEDS_LEXER: u16 = 1;

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The longest match at `start`, if straight-line code can tell it.
#[inline(always)]
pub(super) fn straight<L: Lexer>(text: &str, start: usize) -> Option<(TerminalId, &str)> {
    let mut walk = ByteWalk { bytes: text.as_bytes(), offset: start };
    let kind = L::straight_match(&mut walk)?;
    // The walk knows only the ASCII part of a class such as `\w`.
    let next = walk.peek().filter(u8::is_ascii)?;
    let cuts_word = L::keeps_words_whole(kind) && (next.is_ascii_alphanumeric() || next == b'_');
    Some((kind, text.get(start..walk.offset).filter(|_| !cuts_word)?))
}

/// Whether a match of this length would end inside a word.
#[inline]
pub(super) fn splits_word(rest: &str, length: usize) -> bool {
    let (matched, after) = rest.split_at(length);
    matched.ends_with(is_in_word) && after.starts_with(is_in_word)
}

/// The length up to the end of the word, if a literal would end inside one and must not.
#[inline]
pub(super) fn cut_word<L: Lexer>(kind: TerminalId, rest: &str, length: usize) -> Option<usize> {
    (L::keeps_words_whole(kind) && rest[length..].starts_with(is_in_word))
        .then(|| rest.len() - rest[length..].trim_start_matches(is_in_word).len())
}

/// A scan may read all the rest before it fails, so without a cap the time is quadratic.
#[derive(Default)]
pub(super) struct FailedScans {
    count: usize,
    last_start: usize,
}

impl FailedScans {
    /// Where the invalid token ends whose scan has failed.
    #[cold]
    pub fn end(&mut self, text: &str, start: usize, after_opening: usize) -> usize {
        if start > self.last_start {
            *self = Self { count: self.count + 1, last_start: start };
        }
        // The rest of the line is more likely a part of the bad token than code.
        let rest = &text[after_opening..];
        let gives_up = self.count > MAX_ERRORS && start == self.last_start;
        after_opening + if gives_up { rest } else { rest.lines().next().unwrap_or("") }.len()
    }
}

/// The whole text of a scanned token, or why it is bad.
pub type Scan<'src> = Result<&'src str, Complaint>;

/// The kind of the token or trivia with which `text` starts, and its text.
#[inline(never)]
pub(super) fn first_piece<L: Lexer>(text: &str) -> Option<(TerminalId, Scan<'_>)> {
    let (kind, opening) = L::longest_match(Some(text).filter(|text| !text.is_empty())?);
    Some((kind, L::scan(kind, text, opening).unwrap_or(Ok(opening))))
}

pub(super) fn probe<L: Lexer>(text: &str) -> Option<(TerminalId, Option<usize>)> {
    first_piece::<L>(text).map(|(kind, scan)| (kind, scan.ok().map(str::len)))
}

/// Calls a user's `scan` function, and checks its answer.
pub fn scanned<'src, E: Into<Complaint>>(
    rest: &'src str,
    opening: &'src str,
    scan: impl FnOnce(&'src str, &'src str) -> Result<usize, E>,
) -> Scan<'src> {
    let after = &rest[opening.len()..];
    match scan(opening, after) {
        Ok(more) if after.is_char_boundary(more) => Ok(&rest[..opening.len() + more]),
        Ok(more) => Err(Complaint::new(format!(
            "the `scan` function took {more} bytes, which is not a character boundary of the input"
        ))),
        Err(reason) => Err(reason.into().placed(Span::new(opening.len(), rest.len()))),
    }
}
