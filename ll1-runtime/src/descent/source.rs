//! Where the generated functions get their tokens.

use core::marker::PhantomData;
use core::ops::Range;

use super::{ByteWalk, Failed, Parsed};
use crate::lex::{self, Classify, Lexeme, Lexer};
use crate::tables::TerminalId;
use crate::{Span, Token};

/// A stream of tokens with one of lookahead.
pub trait Source {
    type Token;
    /// Whether this is input that recovery has mended.
    const MENDED: bool = false;

    fn kind(&self) -> TerminalId;
    fn span(&self) -> Span;
    fn advance(&mut self) -> Parsed<()>;
    /// The lookahead, which must be a declared token. It can be had once.
    fn token(&mut self) -> Parsed<Self::Token>;

    /// A token without text, for a separator that recovery supplied.
    fn blank(_offset: usize) -> Parsed<Self::Token> {
        Err(Failed)
    }

    /// The text, if it is known, and all of the input from its start, for the engine.
    fn reread(&self) -> (Option<&str>, impl Iterator<Item = Lexeme>);

    /// How many tokens of mended input have gone by.
    fn position(&self) -> usize {
        0
    }

    /// Jumps to the end of a range of mended input, and gives the span of that range.
    fn pass_over(&mut self, _range: Range<usize>) -> Span {
        Span::default()
    }
}

pub struct TextSource<'src, L> {
    text: &'src str,
    kind: TerminalId,
    span: Span,
    /// The text of the last token that was not one-byte punctuation.
    lexeme: &'src str,
    lexer: PhantomData<L>,
}

impl<'src, L: Lexer> TextSource<'src, L> {
    #[inline]
    pub fn new(text: &'src str) -> Self {
        let start = lex::after_byte_order_mark(text);
        let span = Span::new(start, start);
        let mut source = Self { text, kind: TerminalId::END, span, lexeme: "", lexer: PhantomData };
        source.lex();
        source
    }

    /// Takes one-byte punctuation on the spot.
    #[inline]
    fn lex(&mut self) {
        let start = self.span.end;
        match self.class_at(start) {
            lex::BLANK => self.lex_after_blank(start + 1),
            lex::NEEDS_LEXER => self.lex_straight(start),
            kind => self.set_short(kind, start),
        }
    }

    #[inline]
    fn class_at(&self, offset: usize) -> u16 {
        let byte = self.text.as_bytes().get(offset);
        byte.map_or(lex::NEEDS_LEXER, |&byte| L::BYTES[usize::from(byte)])
    }

    #[inline]
    fn set_short(&mut self, kind: u16, start: usize) {
        (self.kind, self.span) = (TerminalId(kind.into()), Span::new(start, start + 1));
    }

    #[inline(never)]
    fn lex_after_blank(&mut self, mut start: usize) {
        loop {
            match self.class_at(start) {
                lex::BLANK => start = self.after_spaces(start + 1),
                lex::NEEDS_LEXER => return self.lex_straight(start),
                kind => return self.set_short(kind, start),
            }
        }
    }

    /// Passes indentation eight bytes at a time.
    #[inline]
    fn after_spaces(&self, mut offset: usize) -> usize {
        while L::BYTES[usize::from(b' ')] == lex::BLANK
            && let Some(chunk) = self.text.as_bytes().get(offset..).and_then(<[u8]>::first_chunk)
        {
            let others = u64::from_le_bytes(*chunk) ^ u64::from_le_bytes([b' '; 8]);
            if others != 0 {
                return offset + others.trailing_zeros() as usize / 8;
            }
            offset += 8;
        }
        offset
    }

    #[inline(never)]
    fn lex_straight(&mut self, start: usize) {
        let mut walk = ByteWalk { bytes: self.text.as_bytes(), offset: start };
        // The walk knows only the ASCII part of a class such as `\w`.
        if let Some(kind) = L::straight_match(&mut walk)
            && walk.peek().is_some_and(|next| next.is_ascii())
            && let Some(lexeme) = self.text.get(start..walk.offset)
        {
            (self.kind, self.span, self.lexeme) = (kind, Span::new(start, walk.offset), lexeme);
        } else {
            self.lex_long(start);
        }
    }

    #[inline(never)]
    fn lex_long(&mut self, mut start: usize) {
        while let Some(rest) = self.text.get(start..).filter(|rest| !rest.is_empty()) {
            let (kind, opening) = L::longest_match(rest);
            let Ok(lexeme) = L::scan(kind, rest, opening).unwrap_or(Ok(opening)) else {
                return self.lex_failed_scan(start);
            };
            if kind < L::FIRST_SKIP {
                (self.kind, self.span) = (kind, Span::new(start, start + lexeme.len()));
                self.lexeme = lexeme;
                return;
            }
            start += lexeme.len();
        }
        (self.kind, self.span) = (TerminalId::END, Span::new(start, start));
    }

    #[cold]
    fn lex_failed_scan(&mut self, start: usize) {
        let span = lex::lexeme_at::<L>(self.text, start).span();
        (self.kind, self.span) = (TerminalId::INVALID, span);
    }
}

impl<'src, L: Lexer> Source for TextSource<'src, L> {
    type Token = Token<'src>;

    #[inline]
    fn kind(&self) -> TerminalId {
        self.kind
    }

    #[inline]
    fn span(&self) -> Span {
        self.span
    }

    #[inline]
    fn advance(&mut self) -> Parsed<()> {
        self.lex();
        Ok(())
    }

    #[inline]
    fn token(&mut self) -> Parsed<Token<'src>> {
        Ok(Token::new(self.lexeme, self.span.start))
    }

    fn blank(offset: usize) -> Parsed<Token<'src>> {
        Ok(Token::new("", offset))
    }

    fn reread(&self) -> (Option<&str>, impl Iterator<Item = Lexeme>) {
        let lexemes = lex::text_lexemes(self.text, lex::lexeme_at::<L>);
        (Some(self.text), lexemes)
    }
}

/// The tokens `T` of a user's own lexer `I`.
pub struct ExternSource<C, I, T> {
    all: I,
    rest: I,
    token: Option<T>,
    kind: TerminalId,
    span: Span,
    classify: PhantomData<C>,
}

impl<C, I, T, E> ExternSource<C, I, T>
where
    C: Classify<T, E>,
    I: Iterator<Item = (Result<T, E>, Range<usize>)> + Clone,
{
    pub fn new(tokens: I) -> Self {
        let mut source = Self {
            all: tokens.clone(),
            rest: tokens,
            token: None,
            kind: TerminalId::END,
            span: Span::default(),
            classify: PhantomData,
        };
        source.pull();
        source
    }

    #[inline]
    fn pull(&mut self) {
        (self.kind, self.token, self.span) = match self.rest.next() {
            Some((Ok(token), range)) => (C::kind(&token), Some(token), range.into()),
            Some((Err(_), range)) => (TerminalId::INVALID, None, range.into()),
            None => (TerminalId::END, None, Span::new(self.span.end, self.span.end)),
        };
    }
}

impl<C, I, T, E> Source for ExternSource<C, I, T>
where
    C: Classify<T, E>,
    I: Iterator<Item = (Result<T, E>, Range<usize>)> + Clone,
{
    type Token = T;

    #[inline]
    fn kind(&self) -> TerminalId {
        self.kind
    }

    #[inline]
    fn span(&self) -> Span {
        self.span
    }

    #[inline]
    fn advance(&mut self) -> Parsed<()> {
        self.pull();
        Ok(())
    }

    #[inline]
    fn token(&mut self) -> Parsed<T> {
        self.token.take().ok_or(Failed)
    }

    fn reread(&self) -> (Option<&str>, impl Iterator<Item = Lexeme>) {
        (None, lex::extern_lexemes::<C, T, E>(self.all.clone()))
    }
}
