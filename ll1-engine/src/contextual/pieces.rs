//! One token or one piece of trivia at a time.

use ll1_grammar::{BLANK, NEEDS_LEXER, Scanner, TerminalId, TerminalSet};
use ll1_runtime::internal::{FailedScans, Lexer};
use ll1_runtime::{Complaint, Span};

use super::lexicon::{Trivia, match_length, rivals, winner};
use crate::{Context, Cursor, Lexeme};

static NO_TERMINALS: TerminalSet = TerminalSet::EMPTY;
/// A place where only trivia can come.
pub(super) const NOTHING: Context = Context::Among(&NO_TERMINALS);

pub(super) struct Pieces<'src, L> {
    pub text: &'src str,
    failed_scans: FailedScans,
    pub lexer: L,
    pub scanner: &'static Scanner,
}

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub kind: TerminalId,
    pub end: usize,
}

impl<'src, L: Lexer> Pieces<'src, L> {
    pub fn new(lexer: L, text: &'src str) -> Self {
        Self { text, failed_scans: FailedScans::default(), lexer, scanner: lexer.scanner() }
    }

    /// A reader that does not know what can come gets no raw tokens, which would take everything.
    #[inline]
    pub fn trivia(&self, context: &Context) -> Trivia {
        let raw_tokens = self.scanner.rivals.as_ref().map_or(&[][..], |rivals| &rivals.raw_tokens);
        let can_come = |&raw| !matches!(context, Context::Anything) && context.allows(raw);
        if raw_tokens.iter().any(can_come) { Trivia::Raw } else { Trivia::Plain }
    }

    /// The first token from `start` on.
    #[inline]
    pub fn token(&mut self, mut start: usize, context: &Context) -> Lexeme {
        let trivia = self.trivia(context);
        let mut piece = Piece { kind: TerminalId::END, end: start };
        while start < self.text.len() {
            piece = self.at(start, context, trivia);
            if piece.kind < self.lexer.first_skip() {
                break;
            }
            (start, piece.kind) = (piece.end, TerminalId::END);
        }
        Lexeme { kind: piece.kind, span: Span::new(start, piece.end), next: Cursor::at(piece.end) }
    }

    /// The piece at `start`, which is before the end of the text.
    #[inline(always)]
    pub fn at(&mut self, start: usize, context: &Context, trivia: Trivia) -> Piece {
        if let Some(piece) = self.contested(start, context, trivia) {
            return piece;
        }
        let piece = self.ordinary(start);
        if trivia == Trivia::Raw && piece.kind >= self.lexer.first_skip() {
            let width = self.text[start..].chars().next().map_or(0, char::len_utf8);
            return Piece { kind: TerminalId::INVALID, end: start + width };
        }
        piece
    }

    /// The winner at `start`, if there are rivals for it and one of them fits.
    #[inline(always)]
    pub fn contested(&mut self, start: usize, context: &Context, trivia: Trivia) -> Option<Piece> {
        let rest = &self.text[start..];
        let rivals =
            Some(rivals(self.scanner, rest, trivia)).filter(|rivals| !rivals.is_empty())?;
        let (kind, length) = winner(self.lexer, self.scanner, rivals, rest, context, trivia)?;
        Some(self.scanned(kind, start, length))
    }

    /// The piece at `start` as if anything but a raw token could come.
    #[inline(always)]
    fn ordinary(&mut self, start: usize) -> Piece {
        match self.lexer.byte_kinds()[usize::from(self.text.as_bytes()[start])] {
            BLANK => Piece { kind: self.lexer.first_skip(), end: start + 1 },
            NEEDS_LEXER => self.ordinary_long(start),
            kind => Piece { kind: TerminalId(kind.into()), end: start + 1 },
        }
    }

    #[inline(never)]
    fn ordinary_long(&mut self, start: usize) -> Piece {
        let rest = &self.text[start..];
        let (kind, opening) = self.lexer.longest_match(rest);
        let length = opening.len();
        match self.lexer.split_word(kind, rest, length) {
            Some(word) => Piece { kind: TerminalId::INVALID, end: start + word },
            None => self.scanned(kind, start, length),
        }
    }

    /// The piece that opens with a match of this length.
    #[inline]
    fn scanned(&mut self, kind: TerminalId, start: usize, length: usize) -> Piece {
        let (rest, end) = (&self.text[start..], start + length);
        match rest.get(..length).and_then(|opening| self.lexer.scan(kind, rest, opening)) {
            None => Piece { kind, end },
            Some(Ok(whole)) => Piece { kind, end: start + whole.len() },
            Some(Err(_)) => {
                let end = self.failed_scans.end(self.text, start, end);
                Piece { kind: TerminalId::INVALID, end }
            }
        }
    }

    /// What a `scan` function says of the text at `start`, if one refuses it.
    pub fn complaint(&self, start: usize) -> Option<Complaint> {
        let rest = self.text.get(start..).filter(|rest| !rest.is_empty())?;
        let rivals =
            [Trivia::Plain, Trivia::Raw].into_iter().flat_map(|it| rivals(self.scanner, rest, it));
        let openings = rivals.map(|&rule| {
            (self.scanner[rule].kind, &rest[..match_length(self.lexer, self.scanner, rule, rest)])
        });
        let mut matches = [self.lexer.longest_match(rest)]
            .into_iter()
            .chain(openings)
            .filter(|it| !it.1.is_empty());
        matches.find_map(|(kind, opening)| self.lexer.scan(kind, rest, opening)?.err())
    }

    /// Whether the ordinary lexer skips the text at `start`, which is before the end of the text.
    pub fn is_skipped(&mut self, start: usize) -> bool {
        self.ordinary(start).kind >= self.lexer.first_skip()
    }

    /// Where the skip at `start` ends, if one matches there.
    pub fn skip_end(&mut self, start: usize) -> Option<usize> {
        self.text.get(start..).filter(|rest| !rest.is_empty())?;
        let plain = self.at(start, &NOTHING, Trivia::Plain);
        let raw = self.contested(start, &NOTHING, Trivia::Raw);
        let skips =
            raw.into_iter().chain([plain]).filter(|piece| piece.kind >= self.lexer.first_skip());
        skips.map(|skip| skip.end).max()
    }
}
