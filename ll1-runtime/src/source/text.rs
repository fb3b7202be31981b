//! The tokens of a text, by a generated lexer that reads alike everywhere.

use ll1_grammar::{BLANK, NEEDS_LEXER, TerminalId};

use super::lexer::{FailedScans, automaton_match, inline_match};
use super::{Lexer, Parsed, Source, after_byte_order_mark};
use crate::{Span, Token};

pub struct TextSource<'src, L> {
    pub text: &'src str,
    /// Where lexing starts.
    pub start: usize,
    next: Lexed<'src>,
    /// The token after `next`, if a decision has looked at it.
    second: Option<Lexed<'src>>,
    failed_scans: FailedScans,
    pub lexer: L,
}

#[derive(Clone, Copy)]
struct Lexed<'src> {
    kind: TerminalId,
    span: Span,
    /// Stale for one-byte punctuation, whose text nothing wants.
    text: &'src str,
}

impl<'src, L: Lexer> TextSource<'src, L> {
    /// The tokens of a text from an offset on.
    #[inline]
    pub fn new(lexer: L, (text, start): (&'src str, usize)) -> Self {
        let start = start.max(after_byte_order_mark(text));
        let next = Lexed { kind: TerminalId::END, span: Span::new(start, start), text: "" };
        let failed_scans = FailedScans::default();
        let mut source = Self { text, start, next, second: None, failed_scans, lexer };
        source.lex_next();
        source
    }

    /// Takes one-byte punctuation on the spot.
    #[inline]
    fn lex_next(&mut self) {
        let start = self.next.span.end;
        match self.class_at(start) {
            BLANK => self.lex_after_blank(start + 1),
            NEEDS_LEXER => self.lex_inline(start),
            kind => self.set_short(kind, start),
        }
    }

    #[inline]
    fn class_at(&self, offset: usize) -> u8 {
        let byte = self.text.as_bytes().get(offset);
        byte.map_or(NEEDS_LEXER, |&byte| self.lexer.byte_kinds()[usize::from(byte)])
    }

    #[inline]
    fn set_short(&mut self, kind: u8, start: usize) {
        (self.next.kind, self.next.span) = (TerminalId(kind.into()), Span::new(start, start + 1));
    }

    #[inline(never)]
    fn lex_after_blank(&mut self, mut start: usize) {
        loop {
            match self.class_at(start) {
                BLANK => start = self.after_spaces(start + 1),
                NEEDS_LEXER => return self.lex_inline(start),
                kind => return self.set_short(kind, start),
            }
        }
    }

    /// Passes indentation eight bytes at a time.
    #[inline]
    fn after_spaces(&self, mut offset: usize) -> usize {
        while self.lexer.byte_kinds()[usize::from(b' ')] == BLANK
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
    fn lex_inline(&mut self, start: usize) {
        match inline_match(self.lexer, self.text, start) {
            Some((kind, text)) if self.is_complete(kind) => {
                self.next = Lexed { kind, span: Span::new(start, start + text.len()), text };
            }
            Some((kind, opening)) => self.lex_long(start, kind, opening),
            None => self.lex_long(start, TerminalId::INVALID, ""),
        }
    }

    /// Whether a match of this kind is a whole token, with nothing more to check.
    #[inline]
    fn is_complete(&self, kind: TerminalId) -> bool {
        let lexer = self.lexer;
        kind < lexer.first_skip() && !lexer.has_scan(kind) && !lexer.keeps_words_whole(kind)
    }

    /// Handles everything that is rare: trivia, `scan` functions and invalid text. `opening` is the
    /// match at `start`, or is empty if the inline code could not tell it.
    #[inline(never)]
    fn lex_long(&mut self, mut start: usize, mut kind: TerminalId, mut opening: &'src str) {
        while let Some(rest) = self.text.get(start..).filter(|rest| !rest.is_empty()) {
            if opening.is_empty() {
                (kind, opening) = automaton_match(self.lexer, rest);
            }
            let Ok(lexeme) = self.lexer.scan(kind, rest, opening).unwrap_or(Ok(opening)) else {
                let end = self.failed_scans.end(self.text, start, start + opening.len());
                return self.set_invalid(start, end);
            };
            if let Some(word) = self.lexer.split_word(kind, rest, lexeme.len()) {
                return self.set_invalid(start, start + word);
            }
            if kind < self.lexer.first_skip() {
                self.next =
                    Lexed { kind, span: Span::new(start, start + lexeme.len()), text: lexeme };
                return;
            }
            start += lexeme.len();
            while self.class_at(start) == BLANK {
                start = self.after_spaces(start + 1);
            }
            match self.class_at(start) {
                NEEDS_LEXER if start == self.text.len() => {}
                NEEDS_LEXER => (kind, opening) = self.lexer.longest_match(&self.text[start..]),
                kind => return self.set_short(kind, start),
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

    /// The first token after `offset`, for the engine.
    #[inline]
    pub fn token_after(&mut self, offset: usize) -> (TerminalId, Span) {
        let Lexed { kind, span, .. } = self.lex_aside(offset.max(self.start));
        (kind, span)
    }

    /// The token after the lookahead.
    #[inline]
    pub fn second_token(&mut self) -> (TerminalId, Span) {
        // One-byte punctuation is quicker to read again than to keep.
        let end = self.next.span.end;
        let start = end + usize::from(self.class_at(end) == BLANK);
        let kind = self.class_at(start);
        if !matches!(kind, BLANK | NEEDS_LEXER) {
            return (TerminalId(kind.into()), Span::new(start, start + 1));
        }
        let second = self.second.unwrap_or_else(|| self.lex_aside(end));
        self.second = Some(second);
        (second.kind, second.span)
    }
}

impl<'src, L: Lexer> Source for TextSource<'src, L> {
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

    fn text(&self) -> Option<&str> {
        Some(self.text)
    }
}
