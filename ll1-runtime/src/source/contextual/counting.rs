//! Finds the next line that counts: one that has a token on it, if it is read in its own block.

use super::foresight;
use super::lexicon::{ContextLexer, Trivia};
use super::lines::{Lines, SETTLED, Stage, State, indentation, line_break};
use super::pieces::{NOTHING, Piece, Pieces};
use crate::source::Context;
use crate::tables::TerminalId;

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
    pub(super) fn next_line<L: ContextLexer>(
        &self,
        pieces: &mut Pieces<'src, L>,
        line: &mut usize,
        state: &mut State<'src>,
        context: &Context,
    ) -> (usize, Piece) {
        let text = pieces.text;
        let is_settled = state.stage != Stage::BeforeIndentation;
        if is_settled && !text.as_bytes()[..*line].ends_with(b"\n") {
            match opening(pieces, *line, context, Pieces::<L>::trivia(context)) {
                Opening::Token(start, piece) => return (start, piece),
                Opening::Blank(next) => (*line, state.stage) = (next, Stage::BeforeIndentation),
            }
        }
        let own = self.levels.value(state.level).indentation;
        loop {
            let indentation = indentation(&text[*line..]);
            let opening = if indentation == own || !is_in_doubt(pieces, *line + indentation.len()) {
                opening(pieces, *line, context, Pieces::<L>::trivia(context))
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
    fn opening_in_its_block<L: ContextLexer>(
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
        let exact;
        let context = match *context {
            _ if count == 0 => *context,
            Context::Before(stack, tables) | Context::Stuck(_, stack, tables) => {
                exact = foresight::after(stack, tables, kind, count);
                Context::Among(exact.bits())
            }
            // Lookahead has no stack.
            _ if kind == layout.indent => Context::Among(layout.after_indent),
            _ => NOTHING,
        };
        opening(pieces, line, &context, Pieces::<L>::trivia(&context))
    }
}

/// Whether the text at `start` is trivia in one place and may be a token in another.
fn is_in_doubt<L: ContextLexer>(pieces: &mut Pieces<L>, start: usize) -> bool {
    L::LEXICON.rivals.is_some()
        && line_break(&pieces.text[start..]) == 0
        && pieces.skip_end(start).is_some()
}

fn blank_anywhere<L: ContextLexer>(pieces: &mut Pieces<L>, line: usize) -> Option<Opening> {
    let openings = [Trivia::Plain, Trivia::Raw].map(|it| opening(pieces, line, &NOTHING, it));
    openings.into_iter().find(|it| matches!(it, Opening::Blank(_)))
}

#[inline]
fn opening<L: ContextLexer>(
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
        if piece.kind < L::FIRST_SKIP {
            return Opening::Token(start, piece);
        }
        start = piece.end;
    }
    Opening::Token(start, Piece { kind: TerminalId::END, end: start })
}
