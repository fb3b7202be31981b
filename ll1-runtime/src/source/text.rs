//! The tokens of a text, by a generated lexer that reads alike everywhere.

use core::marker::PhantomData;

use super::lexer::{BLANK, FailedScans, NEEDS_LEXER, cut_word, first_piece, probe, straight};
use super::{Context, Cursor, Lexeme, Lexer, Parsed, Source, Tokens, after_byte_order_mark};
use crate::tables::TerminalId;
use crate::{Complaint, Span, Token};

pub struct TextSource<'src, L> {
    text: &'src str,
    next: Lexed<'src>,
    /// The token after `next`, if a decision has looked at it.
    second: Option<Lexed<'src>>,
    failed_scans: FailedScans,
    lexer: PhantomData<L>,
}

#[derive(Clone, Copy)]
struct Lexed<'src> {
    kind: TerminalId,
    span: Span,
    /// Stale for one-byte punctuation, whose text nothing wants.
    text: &'src str,
}

impl<'src, L: Lexer> TextSource<'src, L> {
    #[inline]
    pub fn new(text: &'src str) -> Self {
        let start = after_byte_order_mark(text);
        let next = Lexed { kind: TerminalId::END, span: Span::new(start, start), text: "" };
        let failed_scans = FailedScans::default();
        let mut source = Self { text, next, second: None, failed_scans, lexer: PhantomData };
        source.lex_next();
        source
    }

    /// Takes one-byte punctuation on the spot.
    #[inline]
    fn lex_next(&mut self) {
        let start = self.next.span.end;
        match self.class_at(start) {
            BLANK => self.lex_after_blank(start + 1),
            NEEDS_LEXER => self.lex_straight(start),
            kind => self.set_short(kind, start),
        }
    }

    #[inline]
    fn class_at(&self, offset: usize) -> u16 {
        let byte = self.text.as_bytes().get(offset);
        byte.map_or(NEEDS_LEXER, |&byte| L::BYTES[usize::from(byte)])
    }

    #[inline]
    fn set_short(&mut self, kind: u16, start: usize) {
        (self.next.kind, self.next.span) = (TerminalId(kind.into()), Span::new(start, start + 1));
    }

    #[inline(never)]
    fn lex_after_blank(&mut self, mut start: usize) {
        loop {
            match self.class_at(start) {
                BLANK => start = self.after_spaces(start + 1),
                NEEDS_LEXER => return self.lex_straight(start),
                kind => return self.set_short(kind, start),
            }
        }
    }

    /// Passes indentation eight bytes at a time.
    #[inline]
    fn after_spaces(&self, mut offset: usize) -> usize {
        while const { L::BYTES[b' ' as usize] == BLANK }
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
        match straight::<L>(self.text, start) {
            Some((kind, text)) if kind < L::FIRST_SKIP && !L::has_scan(kind) => {
                self.next = Lexed { kind, span: Span::new(start, start + text.len()), text };
            }
            Some((kind, opening)) => self.lex_long(start, kind, opening),
            None => self.lex_long(start, TerminalId::INVALID, ""),
        }
    }

    /// Goes on from the `opening` match at `start`, which is empty if it is not known yet.
    #[inline(never)]
    fn lex_long(&mut self, mut start: usize, mut kind: TerminalId, mut opening: &'src str) {
        while let Some(rest) = self.text.get(start..).filter(|rest| !rest.is_empty()) {
            if opening.is_empty() {
                (kind, opening) = L::longest_match(rest);
            }
            let Ok(lexeme) = L::scan(kind, rest, opening).unwrap_or(Ok(opening)) else {
                let end = self.failed_scans.end(self.text, start, start + opening.len());
                return self.set_invalid(start, end);
            };
            if let Some(word) = cut_word::<L>(kind, rest, lexeme.len()) {
                return self.set_invalid(start, start + word);
            }
            if kind < L::FIRST_SKIP {
                self.next =
                    Lexed { kind, span: Span::new(start, start + lexeme.len()), text: lexeme };
                return;
            }
            (start, opening) = (start + lexeme.len(), "");
            while self.class_at(start) == BLANK {
                start = self.after_spaces(start + 1);
            }
        }
        (self.next.kind, self.next.span) = (TerminalId::END, Span::new(start, start));
    }

    #[cold]
    fn set_invalid(&mut self, start: usize, end: usize) {
        (self.next.kind, self.next.span) = (TerminalId::INVALID, Span::new(start, end));
    }

    /// The token that comes at `offset`. The lookahead stays as it is.
    #[inline]
    fn lex_aside(&mut self, offset: usize) -> Lexed<'src> {
        let next = self.next;
        self.next.span.end = offset;
        self.lex_next();
        core::mem::replace(&mut self.next, next)
    }
}

impl Lexed<'_> {
    #[inline]
    fn lexeme(self) -> Lexeme {
        Lexeme { kind: self.kind, span: self.span, next: Cursor::at(self.span.end) }
    }
}

impl<L: Lexer> Tokens for TextSource<'_, L> {
    fn read(&mut self, at: Cursor, _: Context) -> Lexeme {
        let offset = if at.offset == 0 { after_byte_order_mark(self.text) } else { at.offset };
        self.lex_aside(offset).lexeme()
    }

    fn complaint(&mut self, invalid: &Lexeme) -> Option<Complaint> {
        first_piece::<L>(self.text.get(invalid.span.start..)?)?.1.err()
    }

    fn probe(&self, text: &str) -> Option<(TerminalId, Option<usize>)> {
        probe::<L>(text)
    }

    fn with_text(&self, text: &str, work: &mut dyn FnMut(&mut dyn Tokens)) {
        work(&mut TextSource::<L>::new(text));
    }

    fn trivia_end(&mut self, offset: usize) -> Option<usize> {
        Some(offset + probe::<L>(self.text.get(offset..)?)?.1?)
    }
}

impl<'src, L: Lexer> Source for TextSource<'src, L> {
    type Token = Token<'src>;

    #[inline]
    fn kind(&self) -> TerminalId {
        self.next.kind
    }

    #[inline]
    fn span(&self) -> Span {
        self.next.span
    }

    #[inline]
    fn advance(&mut self) -> Parsed<()> {
        if L::LOOKS_AHEAD
            && let Some(second) = self.second.take()
        {
            self.next = second;
        } else {
            self.lex_next();
        }
        Ok(())
    }

    #[inline]
    fn token(&mut self) -> Parsed<Token<'src>> {
        Ok(Token::new(self.next.text, self.next.span.start))
    }

    #[inline]
    fn cursor(&self, last_end: usize) -> Cursor {
        Cursor::at(last_end)
    }

    #[inline]
    fn second(&mut self, _: Context) -> Lexeme {
        // One-byte punctuation is quicker to read again than to keep.
        let end = self.next.span.end;
        let start = end + usize::from(self.class_at(end) == BLANK);
        let kind = self.class_at(start);
        if !matches!(kind, BLANK | NEEDS_LEXER) {
            let span = Span::new(start, start + 1);
            return Lexed { kind: TerminalId(kind.into()), span, text: "" }.lexeme();
        }
        let second = self.second.unwrap_or_else(|| self.lex_aside(end));
        self.second = Some(second);
        second.lexeme()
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
