//! The tokens of a text, where they depend on what can come (`#![contextual]`) or on the lines
//! before them (`layout`).

mod blocks;
mod counting;
mod levels;
mod lexicon;
mod lines;
mod pieces;

use ll1_grammar::TerminalId;
use ll1_runtime::internal::{Lexer, Parsed, Source, after_byte_order_mark};
use ll1_runtime::{Complaint, Span, Token};

use crate::{Context, Cursor, Lexeme, Seekable, Tokens};
pub use blocks::{Blocks, Reindentation};
use lines::{Lines, indentation, line_break};
use pieces::Pieces;

pub struct ContextSource<'src, L> {
    pieces: Pieces<'src, L>,
    lines: Option<Lines<'src>>,
    /// Where lexing starts.
    start: usize,
    /// The lookahead, and the cursor before it.
    next: Lexeme,
    at: Cursor,
}

impl<'src, L: Lexer> ContextSource<'src, L> {
    /// The tokens of a text from an offset on.
    #[inline]
    pub fn new(lexer: L, (text, start): (&'src str, usize)) -> Self {
        let (at, lines) = (Cursor::at(start), lexer.scanner().layout.as_ref().map(Lines::new));
        let next = Lexeme { kind: TerminalId::END, span: Span::default(), next: at };
        let start = start.max(after_byte_order_mark(text));
        let mut source = Self { pieces: Pieces::new(lexer, text), lines, start, next, at };
        if !Self::NEEDS_CONTEXT {
            source.lex(Context::Anything);
        }
        source
    }
}

impl<L: Lexer> Tokens for ContextSource<'_, L> {
    #[inline(never)]
    fn read(&mut self, mut at: Cursor, context: Context) -> Lexeme {
        at.offset = at.offset.max(self.start);
        match &mut self.lines {
            Some(lines) => lines.read(&mut self.pieces, at, &context),
            None => self.pieces.token(at.offset, &context),
        }
    }

    fn complaint(&mut self, invalid: &Lexeme) -> Option<Complaint> {
        if self.lines.is_some() && self.pieces.text.get(invalid.span.range()) == Some("\r") {
            return Some(Complaint::new(
                "a carriage return (CR) alone ends no line: use LF or CRLF",
            ));
        }
        let of_indentation = self.lines.as_ref().and_then(|lines| lines.complaint(invalid));
        of_indentation.map(Complaint::new).or_else(|| self.pieces.complaint(invalid.span.start))
    }

    fn probe(&self, text: &str) -> Option<(TerminalId, Option<usize>)> {
        crate::seekable::probe(self.pieces.lexer, text)
    }

    fn with_text(&self, text: &str, work: &mut dyn FnMut(&mut dyn Tokens)) {
        work(&mut ContextSource::new(self.pieces.lexer, (text, self.start)));
    }

    fn trivia_end(&mut self, offset: usize) -> Option<usize> {
        let rest = self.pieces.text.get(offset..)?;
        let after = |length| (length > 0).then_some(offset + length);
        // Blanks may be skipped one at a time, but a run of them is one piece.
        let line_break = after(line_break(rest)).filter(|_| self.lines.is_some());
        let skip = || self.pieces.skip_end(offset).max(after(indentation(rest).len()));
        // Whatever else lies between two tokens is a token that a region skips.
        let token =
            |(kind, length): (_, Option<_>)| after(length.filter(|_| kind != TerminalId::INVALID)?);
        line_break.or_else(skip).or_else(|| token(self.probe(rest)?))
    }

    fn is_fixed(&self) -> bool {
        false
    }

    fn blocks(&mut self) -> Option<&mut dyn Blocks> {
        self.lines.as_mut().map(|lines| lines as _)
    }
}

impl<'src, L: Lexer> Source for ContextSource<'src, L> {
    type Token = Token<'src>;

    #[inline]
    fn kind(&mut self) -> TerminalId {
        self.next.kind
    }

    #[inline]
    fn span(&mut self) -> Span {
        self.next.span
    }

    #[inline]
    fn advance(&mut self) -> Parsed<()> {
        self.at = self.next.next;
        if !Self::NEEDS_CONTEXT {
            self.lex(Context::Anything);
        }
        Ok(())
    }

    #[inline]
    fn token(&mut self) -> Parsed<Token<'src>> {
        Ok(Token::new(&self.pieces.text[self.next.span], self.next.span.start))
    }

    fn text(&self) -> Option<&str> {
        Some(self.pieces.text)
    }
}

impl<'src, L: Lexer> Seekable for ContextSource<'src, L> {
    const NEEDS_CONTEXT: bool = L::NEEDS_CONTEXT;

    #[inline]
    fn lex(&mut self, context: Context) {
        self.next = self.read(self.at, context);
    }

    #[inline]
    fn cursor(&self, _: usize) -> Cursor {
        self.at
    }

    #[inline]
    fn after_lookahead(&mut self) -> Cursor {
        self.next.next
    }

    fn tokens(&mut self) -> (Option<&str>, &mut dyn Tokens) {
        (Some(self.pieces.text), self)
    }

    fn token_of(&mut self, lexeme: &Lexeme) -> Parsed<Token<'src>> {
        Ok(Token::new(&self.pieces.text[lexeme.span], lexeme.span.start))
    }

    fn blank(offset: usize) -> Parsed<Token<'src>> {
        Ok(Token::new("", offset))
    }
}
