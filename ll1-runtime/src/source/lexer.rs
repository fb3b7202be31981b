//! What a generated lexer provides.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;

use super::ByteWalk;
use crate::tables::TerminalId;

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

    /// Walks over a token that is simple enough not to need the lexer, and gives its kind.
    #[inline]
    fn straight_match(_walk: &mut ByteWalk) -> Option<TerminalId> {
        None
    }

    /// Runs the `scan` function of `kind`, if it has one, after its `opening` match.
    #[inline]
    fn scan<'src>(_kind: TerminalId, _rest: &'src str, _opening: &'src str) -> Option<Scan<'src>> {
        None
    }
}

pub(super) const BLANK: u16 = 0;
pub(super) const NEEDS_LEXER: u16 = 1;

/// The whole text of a scanned token, or why it is bad.
pub type Scan<'src> = Result<&'src str, String>;

/// Calls a user's `scan` function, and checks its answer.
pub fn scanned<'src, E: Display>(
    rest: &'src str,
    opening: &'src str,
    scan: impl FnOnce(&'src str, &'src str) -> Result<usize, E>,
) -> Scan<'src> {
    let after = &rest[opening.len()..];
    match scan(opening, after) {
        Ok(more) if after.is_char_boundary(more) => Ok(&rest[..opening.len() + more]),
        Ok(more) => Err(format!(
            "the `scan` function took {more} bytes, which is not a character boundary of the input"
        )),
        Err(reason) => Err(reason.to_string()),
    }
}
