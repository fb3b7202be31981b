//! The lexer that reads alike everywhere, in three tiers.
//!
//! 1. [`Lexer::byte_kinds`] settles white space and one-byte punctuation with one table lookup.
//! 2. Generated code matches most other tokens: inline where the next byte settles every choice in a
//!    pattern, and by logos where it does not.
//! 3. The [`Scanner`], which is data, matches whatever the generated code declines.
//!
//! The tiers agree on every text, so a `Scanner` alone is a complete lexer too.

use alloc::format;

use ll1_grammar::text::is_in_word;
use ll1_grammar::{LexRuleId, Scanner, TerminalId};

use super::ByteWalk;
use crate::{Complaint, MAX_ERRORS, Span};

pub trait Lexer: Copy + Send + Sync + 'static {
    /// Whether some decision looks past the next token.
    const LOOKS_AHEAD: bool = false;
    /// Whether the generated functions must say what can come before each token is lexed.
    const NEEDS_CONTEXT: bool = false;

    fn scanner(self) -> &'static Scanner;

    // A generated lexer answers the next three from constants, which the optimiser can see.

    fn byte_kinds(self) -> &'static [u8; 256];

    fn first_skip(self) -> TerminalId;

    #[inline]
    fn keeps_words_whole(self, _kind: TerminalId) -> bool {
        false
    }

    /// Walks over a token by generated inline code, and gives its kind.
    #[inline]
    fn walk(self, _walk: &mut ByteWalk) -> Option<TerminalId> {
        None
    }

    /// The kind and length of the longest match by logos, if logos can tell.
    #[inline]
    fn logos_match(self, _rest: &[u8]) -> Option<(TerminalId, usize)> {
        None
    }

    /// The length of one pattern's longest match by logos, or 0 for no match, if logos can tell.
    #[inline]
    fn logos_match_rule(self, _rule: LexRuleId, _rest: &[u8]) -> Option<usize> {
        None
    }

    #[inline]
    fn has_scan(self, _kind: TerminalId) -> bool {
        false
    }

    /// Runs the `scan` function of `kind`, if it has one, after its `opening` match.
    #[inline]
    fn scan<'src>(
        self,
        _kind: TerminalId,
        _rest: &'src str,
        _opening: &'src str,
    ) -> Option<Scan<'src>> {
        None
    }

    /// The kind and text of the longest match at the start of `rest`, which must not be empty.
    #[inline(never)]
    fn longest_match(self, rest: &str) -> (TerminalId, &str) {
        inline_match(self, rest, 0).unwrap_or_else(|| automaton_match(self, rest))
    }

    /// If a literal of this length would end inside a word, and must not, the length of that word.
    #[inline]
    fn split_word(self, kind: TerminalId, rest: &str, length: usize) -> Option<usize> {
        (self.keeps_words_whole(kind) && rest[length..].starts_with(is_in_word))
            .then(|| rest.len() - rest[length..].trim_start_matches(is_in_word).len())
    }

    /// The kind and the whole text of the token or trivia with which `text` starts.
    fn first_piece(self, text: &str) -> Option<(TerminalId, Scan<'_>)> {
        let (kind, opening) = self.longest_match(Some(text).filter(|text| !text.is_empty())?);
        Some((kind, self.scan(kind, text, opening).unwrap_or(Ok(opening))))
    }
}

impl Lexer for &'static Scanner {
    fn scanner(self) -> &'static Scanner {
        self
    }

    fn byte_kinds(self) -> &'static [u8; 256] {
        &self.byte_kinds
    }

    fn first_skip(self) -> TerminalId {
        self.first_skip
    }

    fn keeps_words_whole(self, kind: TerminalId) -> bool {
        self.whole_words.contains(kind)
    }
}

/// The longest match at `start`, if the inline code can tell it.
#[inline(always)]
pub(super) fn inline_match(
    lexer: impl Lexer,
    text: &str,
    start: usize,
) -> Option<(TerminalId, &str)> {
    let mut walk = ByteWalk { bytes: text.as_bytes(), offset: start };
    let kind = lexer.walk(&mut walk)?;
    // The walk knows only the ASCII part of a class such as `\w`, so it may have stopped too early.
    walk.peek().filter(u8::is_ascii)?;
    Some((kind, text.get(start..walk.offset)?))
}

/// The longest match by logos, or else by the scanner.
// If a large automaton is inlined into a loop, LLVM takes minutes over it.
#[inline(never)]
pub(super) fn automaton_match(lexer: impl Lexer, rest: &str) -> (TerminalId, &str) {
    match lexer.logos_match(rest.as_bytes()) {
        Some((kind, length)) => (kind, &rest[..length]),
        None => lexer.scanner().longest_match(rest),
    }
}

/// Counts the `scan` functions that have failed. Each may read all the rest of the text before it
/// fails, so without a cap on their number the time would be quadratic.
#[derive(Default)]
pub struct FailedScans {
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
