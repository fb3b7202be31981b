//! One token or one piece of trivia at a time.

use core::marker::PhantomData;

use super::lexicon::{ContextLexer, Rival, Trivia, winner};
use crate::source::lexer::{BLANK, FailedScans, NEEDS_LEXER, cut_word, straight};
use crate::source::{Context, Cursor, Lexeme};
use crate::tables::{Bits, TerminalId};
use crate::{Complaint, Span};

/// A place where only trivia can come.
pub(super) const NOTHING: Context = Context::Among(Bits(&[]));

pub(super) struct Pieces<'src, L> {
    pub text: &'src str,
    failed_scans: FailedScans,
    lexer: PhantomData<L>,
}

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub kind: TerminalId,
    pub end: usize,
}

impl<'src, L: ContextLexer> Pieces<'src, L> {
    pub fn new(text: &'src str) -> Self {
        Self { text, failed_scans: FailedScans::default(), lexer: PhantomData }
    }

    /// A reader that does not know what can come gets no raw tokens, which would take everything.
    #[inline]
    pub fn trivia(context: &Context) -> Trivia {
        let raw_tokens = L::LEXICON.rivals.as_ref().map_or(&[][..], |rivals| rivals.raw_tokens);
        let can_come = |&raw| !matches!(context, Context::Anything) && context.allows(raw);
        if raw_tokens.iter().any(can_come) { Trivia::Raw } else { Trivia::Plain }
    }

    /// The first token from `start` on.
    #[inline]
    pub fn token(&mut self, mut start: usize, context: &Context) -> Lexeme {
        let trivia = Self::trivia(context);
        let mut piece = Piece { kind: TerminalId::END, end: start };
        while start < self.text.len() {
            piece = self.at(start, context, trivia);
            if piece.kind < L::FIRST_SKIP {
                break;
            }
            (start, piece.kind) = (piece.end, TerminalId::END);
        }
        Lexeme { kind: piece.kind, span: Span::new(start, piece.end), next: Cursor::at(piece.end) }
    }

    /// The piece at `start`, which is before the end of the text.
    #[inline]
    pub fn at(&mut self, start: usize, context: &Context, trivia: Trivia) -> Piece {
        if let Some(piece) = self.contested(start, context, trivia) {
            return piece;
        }
        let piece = self.ordinary(start);
        if trivia == Trivia::Raw && piece.kind >= L::FIRST_SKIP {
            let width = self.text[start..].chars().next().map_or(0, char::len_utf8);
            return Piece { kind: TerminalId::INVALID, end: start + width };
        }
        piece
    }

    /// The winner at `start`, if there are rivals for it and one of them fits.
    #[inline]
    pub fn contested(&mut self, start: usize, context: &Context, trivia: Trivia) -> Option<Piece> {
        let rest = &self.text[start..];
        let rivals = Some(Self::rivals(rest, trivia)).filter(|rivals| !rivals.is_empty())?;
        let (kind, length) = winner(rivals, rest, context, trivia)?;
        Some(self.scanned(kind, start, length))
    }

    #[inline]
    fn rivals(rest: &str, trivia: Trivia) -> &'static [Rival] {
        L::LEXICON.rivals.as_ref().map_or(&[], |rivals| rivals.at(rest, trivia))
    }

    /// The piece at `start` as if anything but a raw token could come.
    #[inline]
    fn ordinary(&mut self, start: usize) -> Piece {
        match L::BYTES[usize::from(self.text.as_bytes()[start])] {
            BLANK => Piece { kind: L::FIRST_SKIP, end: start + 1 },
            NEEDS_LEXER => self.ordinary_long(start),
            kind => Piece { kind: TerminalId(kind.into()), end: start + 1 },
        }
    }

    #[inline(never)]
    fn ordinary_long(&mut self, start: usize) -> Piece {
        let rest = &self.text[start..];
        let (kind, opening) = straight::<L>(rest, 0).unwrap_or_else(|| L::longest_match(rest));
        let length = opening.len();
        match cut_word::<L>(kind, rest, length) {
            Some(word) => Piece { kind: TerminalId::INVALID, end: start + word },
            None => self.scanned(kind, start, length),
        }
    }

    /// The piece that opens with a match of this length.
    #[inline]
    fn scanned(&mut self, kind: TerminalId, start: usize, length: usize) -> Piece {
        let (rest, end) = (&self.text[start..], start + length);
        match rest.get(..length).and_then(|opening| L::scan(kind, rest, opening)) {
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
        let rivals = [Trivia::Plain, Trivia::Raw].into_iter().flat_map(|it| Self::rivals(rest, it));
        let openings = rivals.map(|rival| (rival.kind, &rest[..rival.matcher.length_in(rest)]));
        let mut matches =
            [L::longest_match(rest)].into_iter().chain(openings).filter(|it| !it.1.is_empty());
        matches.find_map(|(kind, opening)| L::scan(kind, rest, opening)?.err())
    }

    /// Where the skip at `start` ends, if one matches there.
    pub fn skip_end(&mut self, start: usize) -> Option<usize> {
        self.text.get(start..).filter(|rest| !rest.is_empty())?;
        let plain = self.at(start, &NOTHING, Trivia::Plain);
        let raw = self.contested(start, &NOTHING, Trivia::Raw);
        let skips = raw.into_iter().chain([plain]).filter(|piece| piece.kind >= L::FIRST_SKIP);
        skips.map(|skip| skip.end).max()
    }
}
