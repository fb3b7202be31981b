//! What a generated or external lexer provides, and its tokens as the engine reads them.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{Debug, Display};
use core::ops::Range;

use crate::descent::ByteWalk;
use crate::tables::TerminalId;
use crate::{MAX_ERRORS, Span};

/// A generated lexer.
pub trait Lexer {
    /// What each byte is at the start of a token: `BLANK`, `NEEDS_LEXER`, or a whole terminal.
    const BYTES: &'static [u16; 256];
    /// Kinds from this one on are `skip` patterns.
    const FIRST_SKIP: TerminalId;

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

pub(crate) const BLANK: u16 = 0;
pub(crate) const NEEDS_LEXER: u16 = 1;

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

/// Reads the tokens `T` and errors `E` of a user's own lexer.
pub trait Classify<T, E> {
    fn kind(token: &T) -> TerminalId;
    fn message(error: &E) -> Option<String>;
}

/// Words a lexer's error that is only known to be `Debug`. The `()` of logos says nothing.
pub fn debug_message(error: &dyn Debug) -> Option<String> {
    let text = format!("{error:?}");
    let unquoted = text.strip_prefix('"').and_then(|t| t.strip_suffix('"'));
    (text != "()").then(|| unquoted.unwrap_or(&text).into())
}

pub enum Lexeme {
    Token(TerminalId, Span),
    Trivia(Span),
    Invalid(Span, Option<String>),
}

impl Lexeme {
    pub(crate) fn span(&self) -> Span {
        let (Self::Token(_, span) | Self::Trivia(span) | Self::Invalid(span, _)) = self;
        *span
    }
}

/// The offset at which lexing starts.
#[inline]
pub(crate) fn after_byte_order_mark(text: &str) -> usize {
    if text.starts_with('\u{feff}') { 3 } else { 0 }
}

/// The lexeme at `start`, which is a character boundary before the end of `text`.
pub(crate) fn lexeme_at<L: Lexer>(text: &str, start: usize) -> Lexeme {
    let rest = &text[start..];
    let (kind, opening) = L::longest_match(rest);
    let span = |len| Span::new(start, start + len);
    match L::scan(kind, rest, opening).unwrap_or(Ok(opening)) {
        Ok(text) if kind == TerminalId::INVALID => Lexeme::Invalid(span(text.len()), None),
        Ok(text) if kind >= L::FIRST_SKIP => Lexeme::Trivia(span(text.len())),
        Ok(text) => Lexeme::Token(kind, span(text.len())),
        Err(reason) => {
            // The rest of the line is more likely a part of the bad token than code.
            let line = rest[opening.len()..].lines().next().unwrap_or("");
            Lexeme::Invalid(span(opening.len() + line.len()), Some(reason))
        }
    }
}

pub(crate) fn text_lexemes(
    text: &str,
    lexeme_at: fn(&str, usize) -> Lexeme,
) -> impl Iterator<Item = Lexeme> {
    let mut offset = after_byte_order_mark(text);
    let mut failed_scans = 0;
    core::iter::from_fn(move || {
        let mut lexeme = (offset < text.len()).then(|| lexeme_at(text, offset))?;
        // A scan may read all the rest before it fails, so without a cap the time is quadratic.
        if let Lexeme::Invalid(span, Some(_)) = &mut lexeme {
            failed_scans += 1;
            if failed_scans > MAX_ERRORS {
                span.end = text.len();
            }
        }
        offset = lexeme.span().end;
        Some(lexeme)
    })
}

pub(crate) fn extern_lexemes<C: Classify<T, E>, T, E>(
    tokens: impl Iterator<Item = (Result<T, E>, Range<usize>)>,
) -> impl Iterator<Item = Lexeme> {
    tokens.map(|(token, range)| match token.as_ref().map(C::kind) {
        Ok(TerminalId::INVALID) => {
            Lexeme::Invalid(range.into(), Some("the grammar has no such token".into()))
        }
        Ok(kind) => Lexeme::Token(kind, range.into()),
        Err(error) => Lexeme::Invalid(range.into(), C::message(error)),
    })
}
