//! The three ways in which the peers read from logos.

use std::hint::black_box;

use logos::{Lexer, Logos};

/// The offset at which the input went wrong.
#[derive(Debug)]
pub struct SyntaxError(#[expect(dead_code, reason = "read through `Debug`")] pub usize);

/// A logos token type that lexes `str` and keeps no state.
pub trait Token<'src>:
    Logos<'src, Source = str, Extras = (), Error = ()> + Copy + PartialEq
{
}

impl<'src, T> Token<'src> for T where
    T: Logos<'src, Source = str, Extras = (), Error = ()> + Copy + PartialEq
{
}

/// Lexes and does nothing else: the floor for any parser over logos.
pub fn count<'src, T: Token<'src>>(text: &'src str) -> Result<u64, SyntaxError> {
    triples::<T>(text).try_fold(0, |count, triple| {
        black_box(triple?.1);
        Ok(count + 1)
    })
}

/// The tokens as lalrpop takes them.
pub fn triples<'src, T: Token<'src>>(
    text: &'src str,
) -> impl Iterator<Item = Result<(usize, T, usize), SyntaxError>> {
    T::lexer(text).spanned().map(|(token, span)| match token {
        Ok(token) => Ok((span.start, token, span.end)),
        Err(()) => Err(SyntaxError(span.start)),
    })
}

/// One token of lookahead, for the hand-written parsers.
pub struct Cursor<'src, T: Token<'src>> {
    lexer: Lexer<'src, T>,
    next: Option<Result<T, ()>>,
}

impl<'src, T: Token<'src>> Cursor<'src, T> {
    pub fn new(text: &'src str) -> Self {
        let mut lexer = T::lexer(text);
        let next = lexer.next();
        Self { lexer, next }
    }

    /// The next token, unless the input ends or cannot be lexed.
    pub fn peek(&self) -> Option<T> {
        self.next?.ok()
    }

    pub fn advance(&mut self) {
        self.next = self.lexer.next();
    }

    pub fn eat(&mut self, token: T) -> bool {
        let found = self.peek() == Some(token);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, token: T) -> Result<(), SyntaxError> {
        if self.eat(token) { Ok(()) } else { Err(self.error()) }
    }

    /// Takes the next token as the value that `convert` makes of its text.
    pub fn take<V, E>(&mut self, convert: impl Fn(&str) -> Result<V, E>) -> Result<V, SyntaxError> {
        let value = convert(self.lexer.slice()).map_err(|_| self.error())?;
        self.advance();
        Ok(value)
    }

    /// The text of the next token.
    pub fn text(&self) -> &'src str {
        self.lexer.slice()
    }

    /// Parses from an opening bracket, which is the next token, through `close`.
    #[inline]
    pub fn list<V>(
        &mut self,
        item: impl Fn(&mut Self) -> Result<V, SyntaxError>,
        separator: T,
        close: T,
    ) -> Result<Vec<V>, SyntaxError> {
        self.advance();
        let mut items = Vec::new();
        if self.eat(close) {
            return Ok(items);
        }
        loop {
            items.push(item(self)?);
            if !self.eat(separator) {
                self.expect(close)?;
                return Ok(items);
            }
        }
    }

    pub fn at_end(&self) -> bool {
        self.next.is_none()
    }

    #[cold]
    pub fn error(&self) -> SyntaxError {
        SyntaxError(self.lexer.span().start)
    }
}
