//! Finds the next line that counts: one that has a token on it, if it is read in its own block.

use ll1_grammar::{Prediction, TerminalId};
use ll1_runtime::internal::Lexer;

use super::lexicon::Trivia;
use super::lines::{Lines, SETTLED, Stage, State, indentation, line_break};
use super::pieces::{NOTHING, Piece, Pieces};
use crate::Context;

/// How a line starts.
enum Opening {
    /// It has only trivia, and the next line starts here.
    Blank(usize),
    /// With a token that starts here, or with the end of the input.
    Token(usize, Piece),
}

impl<'src> Lines<'src> {
    /// Moves `line` to its start, and gives its first piece with its start. The piece is good only if
    /// no `Indent` or `Dedent` comes before it. If the line is yet to be settled, the stage says so.
    pub(super) fn next_line<L: Lexer>(
        &self,
        pieces: &mut Pieces<'src, L>,
        line: &mut usize,
        state: &mut State<'src>,
        context: &Context,
    ) -> (usize, Piece) {
        let text = pieces.text;
        let is_settled = state.stage != Stage::BeforeIndentation;
        if is_settled && !text.as_bytes()[..*line].ends_with(b"\n") {
            match opening(pieces, *line, context, pieces.trivia(context)) {
                Opening::Token(start, piece) => return (start, piece),
                Opening::Blank(next) => (*line, state.stage) = (next, Stage::BeforeIndentation),
            }
        }
        let own = self.levels.value(state.level).indentation;
        loop {
            if text.as_bytes().get(*line) == Some(&b'\n') {
                *line += 1;
                continue;
            }
            *line = margin(pieces, *line);
            let indentation = indentation(&text[*line..]);
            let opening = if indentation == own || !is_in_doubt(pieces, *line + indentation.len()) {
                opening(pieces, *line, context, pieces.trivia(context))
            } else if state.stage != Stage::BeforeIndentation
                && let Some(blank) = blank_anywhere(pieces, *line)
            {
                // It was passed over before the `Dedent`s, by the rules of a block that may be gone.
                blank
            } else {
                self.opening_in_its_block(pieces, *line, state.level, context)
            };
            match opening {
                Opening::Blank(next) => *line = next,
                Opening::Token(start, piece) => {
                    if indentation != own && state.stage != SETTLED {
                        state.stage = Stage::BeforeIndentation;
                    }
                    return (start, piece);
                }
            }
        }
    }

    /// A line is in the block that it opens, or else in the innermost that it is not left of.
    fn opening_in_its_block<L: Lexer>(
        &self,
        pieces: &mut Pieces<'src, L>,
        line: usize,
        top: u32,
        context: &Context,
    ) -> Opening {
        let (layout, indentation) = (self.layout, indentation(&pieces.text[line..]));
        let outside =
            self.levels.open(top).take_while(|it| !indentation.starts_with(it.indentation));
        let (kind, count) = match outside.filter(|level| !level.is_silent).count() {
            0 => {
                let opens = self.levels.value(top).is_left_of(indentation);
                (layout.indent, usize::from(opens && context.allows(layout.indent)))
            }
            closed => (layout.dedent, closed),
        };
        // Whether `#!/bin/sh` is a token or a comment depends on the block that it is in, so the lexer
        // first looks past the `Indent` or the `Dedent`s.
        let mut prediction = match *context {
            _ if count == 0 => None,
            Context::Before(stack, tables) | Context::Stuck(_, stack, tables) => {
                Some(Prediction::new(tables, stack))
            }
            Context::Ahead(prediction) => Some(prediction.fork()),
            Context::Anything | Context::Skipping(_) | Context::Among(_) => None,
        };
        let context = match &mut prediction {
            Some(prediction) => {
                (0..count).for_each(|_| prediction.advance(kind));
                Context::Ahead(prediction)
            }
            None if count == 0 => *context,
            // A reader without a stack knows only what any block can start with.
            None if kind == layout.indent => Context::Among(&layout.after_indent),
            None => NOTHING,
        };
        opening(pieces, line, &context, pieces.trivia(&context))
    }
}

/// Where the indentation of the line at `start` begins. As in Python, a skipped form feed before it
/// moves nothing to the right, and neither does a vertical tab or a carriage return.
#[inline]
fn margin<L: Lexer>(pieces: &mut Pieces<L>, mut start: usize) -> usize {
    while matches!(pieces.text.as_bytes().get(start), Some(b'\x0B' | b'\x0C' | b'\r'))
        && line_break(&pieces.text[start..]) == 0
        && pieces.is_skipped(start)
    {
        start += 1;
    }
    start
}

/// Whether the text at `start` is trivia in one place and may be a token in another.
fn is_in_doubt<L: Lexer>(pieces: &mut Pieces<L>, start: usize) -> bool {
    pieces.scanner.rivals.is_some()
        && line_break(&pieces.text[start..]) == 0
        && pieces.skip_end(start).is_some()
}

fn blank_anywhere<L: Lexer>(pieces: &mut Pieces<L>, line: usize) -> Option<Opening> {
    let openings = [Trivia::Plain, Trivia::Raw].map(|it| opening(pieces, line, &NOTHING, it));
    openings.into_iter().find(|it| matches!(it, Opening::Blank(_)))
}

#[inline]
fn opening<L: Lexer>(
    pieces: &mut Pieces<L>,
    line: usize,
    context: &Context,
    trivia: Trivia,
) -> Opening {
    let text = pieces.text;
    let mut start = line + indentation(&text[line..]).len();
    while start < text.len() {
        let piece = match line_break(&text[start..]) {
            0 => pieces.at(start, context, trivia),
            length => return Opening::Blank(start + length),
        };
        if piece.kind < pieces.lexer.first_skip() {
            return Opening::Token(start, piece);
        }
        start = piece.end;
    }
    Opening::Token(start, Piece { kind: TerminalId::END, end: start })
}
