//! Sources of tokens that the engine can read too, so that it can take over from the generated
//! functions in the middle of a parse.

use core::ops::Range;

use ll1_grammar::{RuleId, TerminalId};
use ll1_runtime::internal::{
    Classify, ExternSource, Failed, Lexer, Parsed, Refusal, Source, TextSource,
};
use ll1_runtime::{Complaint, Span, Token};

use crate::{Context, Cursor, Lexeme, Tokens};

pub trait Seekable: Source {
    /// Whether this is input that recovery has repaired.
    const REPAIRED: bool = false;
    /// Whether it has no lookahead, at first and after `advance`, until it is told to `lex`.
    const NEEDS_CONTEXT: bool = false;

    fn lex(&mut self, _context: Context) {}

    /// The cursor before the lookahead, given the end of the last token.
    fn cursor(&self, last_end: usize) -> Cursor;
    /// The cursor after the lookahead.
    fn after_lookahead(&mut self) -> Cursor;
    /// The token after the lookahead, where lexing does not depend on what can come.
    fn second(&mut self) -> Lexeme {
        let at = self.after_lookahead();
        self.tokens().1.read(at, Context::Anything)
    }
    /// The text, if it is known, and the tokens for the engine.
    fn tokens(&mut self) -> (Option<&str>, &mut dyn Tokens);

    /// Promises that nothing before `oldest` will be read again.
    #[inline]
    fn forget_before(&mut self, _oldest: Cursor) {}

    /// The value of a token that the engine has read. It can be had once.
    fn token_of(&mut self, lexeme: &Lexeme) -> Parsed<Self::Token>;
    /// A token without text, for a separator that recovery supplied.
    fn blank(_offset: usize) -> Parsed<Self::Token> {
        Err(Failed)
    }

    /// In repaired input, which of its productions recovery took for the `rule` that starts here.
    fn planned(&mut self, _rule: RuleId) -> Option<u32> {
        None
    }

    /// In repaired input, the match of the `#[recover]` rule that starts here.
    fn region(&mut self, _rule: RuleId) -> Option<RegionId> {
        None
    }

    /// Moves to the next token of a region that has not been read, and gives its kind.
    fn next_unread(&mut self, _region: RegionId) -> Option<TerminalId> {
        None
    }

    /// Jumps to the end of a region, and gives its span.
    fn pass_over(&mut self, _region: RegionId) -> Span {
        Span::default()
    }
}

#[derive(Clone, Copy)]
pub struct RegionId(pub usize);

#[inline]
fn text_lexeme((kind, span): (TerminalId, Span)) -> Lexeme {
    Lexeme { kind, span, next: Cursor::at(span.end) }
}

/// The answer to [`Tokens::probe`] of any source with a generated lexer.
pub(crate) fn probe(lexer: impl Lexer, text: &str) -> Option<(TerminalId, Option<usize>)> {
    lexer.first_piece(text).map(|(kind, scan)| (kind, scan.ok().map(str::len)))
}

impl<L: Lexer> Tokens for TextSource<'_, L> {
    fn read(&mut self, at: Cursor, _: Context) -> Lexeme {
        text_lexeme(self.token_after(at.offset))
    }

    fn complaint(&mut self, invalid: &Lexeme) -> Option<Complaint> {
        self.lexer.first_piece(self.text.get(invalid.span.start..)?)?.1.err()
    }

    fn probe(&self, text: &str) -> Option<(TerminalId, Option<usize>)> {
        probe(self.lexer, text)
    }

    fn with_text(&self, text: &str, work: &mut dyn FnMut(&mut dyn Tokens)) {
        work(&mut TextSource::new(self.lexer, (text, self.start)));
    }

    fn trivia_end(&mut self, offset: usize) -> Option<usize> {
        Some(offset + self.probe(self.text.get(offset..)?)?.1?)
    }
}

impl<'src, L: Lexer> Seekable for TextSource<'src, L> {
    #[inline]
    fn cursor(&self, last_end: usize) -> Cursor {
        Cursor::at(last_end)
    }

    fn after_lookahead(&mut self) -> Cursor {
        Cursor::at(self.span().end)
    }

    #[inline]
    fn second(&mut self) -> Lexeme {
        text_lexeme(self.second_token())
    }

    fn tokens(&mut self) -> (Option<&str>, &mut dyn Tokens) {
        (Some(self.text), self)
    }

    fn token_of(&mut self, lexeme: &Lexeme) -> Parsed<Token<'src>> {
        Ok(Token::new(&self.text[lexeme.span], lexeme.span.start))
    }

    fn blank(offset: usize) -> Parsed<Token<'src>> {
        Ok(Token::new("", offset))
    }
}

/// Among the tokens of a user's lexer, a cursor counts tokens and not bytes.
fn index_of(lexeme: &Lexeme) -> Option<usize> {
    lexeme.next.offset.checked_sub(1)
}

impl<C, I, T, E, const LAZY: bool> Tokens for ExternSource<C, I, T, LAZY>
where
    C: Classify<T, E>,
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
{
    fn read(&mut self, at: Cursor, _: Context) -> Lexeme {
        let (kind, span) = self.token_at(at.offset);
        Lexeme { kind, span, next: Cursor::at(at.offset + 1) }
    }

    fn complaint(&mut self, invalid: &Lexeme) -> Option<Complaint> {
        match self.refusal_at(index_of(invalid)?)? {
            Refusal::Error(message) => Some(Complaint::new(message)),
            Refusal::Unlisted => None,
        }
    }

    fn is_unlisted(&self, invalid: &Lexeme) -> bool {
        matches!(
            index_of(invalid).and_then(|index| self.refusal_at(index)),
            Some(Refusal::Unlisted)
        )
    }
}

impl<C, I, T, E, const LAZY: bool> Seekable for ExternSource<C, I, T, LAZY>
where
    C: Classify<T, E>,
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
{
    fn cursor(&self, _: usize) -> Cursor {
        Cursor::at(self.index())
    }

    fn after_lookahead(&mut self) -> Cursor {
        Cursor::at(self.index() + 1)
    }

    fn tokens(&mut self) -> (Option<&str>, &mut dyn Tokens) {
        (None, self)
    }

    #[inline]
    fn forget_before(&mut self, oldest: Cursor) {
        ExternSource::forget_before(self, oldest.offset);
    }

    fn token_of(&mut self, lexeme: &Lexeme) -> Parsed<T> {
        index_of(lexeme).and_then(|index| self.take_at(index)).ok_or(Failed)
    }
}
