//! The tokens that `layout` makes from lines.
//!
//! ```text
//! if a:⏎       if a : Newline
//! ··b(⏎        Indent b (            `Indent` is the indentation itself
//! )⏎           ) Newline             between brackets, breaks are trivia
//! ⏎            Dedent                it has no text, and stands right after the `Newline`
//! c            c Newline             so does a last `Newline` where the break is missing
//! ```
//!
//! All that it remembers is in the cursor, so the engine can read on from any token.

use core::ops::Range;

use ll1_grammar::{Layout, TerminalId};
use ll1_runtime::Span;
use ll1_runtime::internal::Lexer;

use super::levels::{Levels, Numbering};
use super::lexicon::Trivia;
use super::pieces::{Piece, Pieces};
use crate::{Context, Cursor, Lexeme};

pub(super) struct Lines<'src> {
    pub layout: &'static Layout,
    pub levels: Levels<'src>,
    pub states: Numbering<State<'src>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State<'src> {
    pub level: u32,
    pub brackets: u32,
    pub stage: Stage<'src>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage<'src> {
    #[default]
    BeforeIndentation,
    /// The line belongs to the level of this height. Those above it are still to be closed.
    Settling(u32),
    /// The same, after the invalid token for this wrong indentation. That then becomes a silent
    /// level, so that the lines which go with this one are no errors of their own.
    Astray(u32, &'src str),
    InLine,
    /// Only trivia is left.
    Ending,
}

/// The stage before the first token of a line that stays at the current level, whatever its
/// indentation. Only recovery sets it.
pub(super) const SETTLED: Stage = Stage::Settling(u32::MAX);

/// The length of the line break that `rest` starts with, or 0.
pub(super) fn line_break(rest: &str) -> usize {
    match rest.as_bytes() {
        [b'\n', ..] => 1,
        [b'\r', b'\n', ..] => 2,
        _ => 0,
    }
}

pub(super) fn indentation(line: &str) -> &str {
    &line[..line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count()]
}

/// The offset of a CR that is no part of a CRLF, in a piece of trivia that is only white space.
fn lone_carriage_return(text: &str, trivia: Range<usize>) -> Option<usize> {
    let bytes = text.as_bytes();
    let is_lone = |&at: &usize| bytes[at] == b'\r' && line_break(&text[at..]) == 0;
    trivia.clone().find(is_lone).filter(|_| text[trivia].trim_start().is_empty())
}

impl<'src> Lines<'src> {
    pub fn new(layout: &'static Layout) -> Self {
        Self { layout, levels: Levels::new(), states: Numbering::new() }
    }

    pub fn read<L: Lexer>(
        &mut self,
        pieces: &mut Pieces<'src, L>,
        at: Cursor,
        context: &Context,
    ) -> Lexeme {
        let (text, before) = (pieces.text, self.states.value(at.state));
        let mut state = before;
        if let Some(dedent) = self.close_level(&mut state, at, context) {
            return dedent;
        }
        if let Stage::Astray(height, indentation) = state.stage {
            state.level = self.levels.push(state.level, indentation, true);
            state.stage = Stage::Settling(height + 1);
        }
        let mut line = at.offset;
        let (start, piece) = match state.stage {
            Stage::InLine => self.next_in_line(pieces, at.offset, state, context),
            Stage::Ending => return self.at_end(state, at, text.len(), context),
            _ => self.next_line(pieces, &mut line, &mut state, context),
        };
        let Piece { kind, end } = piece;
        if kind == TerminalId::END {
            return self.at_end(state, at, end, context);
        }
        if state.stage == Stage::BeforeIndentation {
            let indentation = indentation(&text[line..]);
            if let Some(kind) = self.settle(&mut state, indentation, context) {
                return self.lexeme(kind, Span::new(line, line + indentation.len()), state);
            }
            if let Some(dedent) = self.close_level(&mut state, at, context) {
                return dedent;
            }
        }
        self.pass(&mut state, kind);
        let next = if state == before { at.state } else { self.states.number(state) };
        Lexeme {
            kind,
            span: Span::new(start, end),
            next: Cursor { state: next, ..Cursor::at(end) },
        }
    }

    /// The next piece that is no trivia, with its start, in a line that has begun.
    fn next_in_line<L: Lexer>(
        &self,
        pieces: &mut Pieces<'src, L>,
        mut start: usize,
        state: State,
        context: &Context,
    ) -> (usize, Piece) {
        let (text, trivia, newline) = (pieces.text, pieces.trivia(context), self.layout.newline);
        let mut lone_return = None;
        while start < text.len() {
            let end = start + line_break(&text[start..]);
            let piece = if end == start {
                pieces.at(start, context, trivia)
            } else if trivia == Trivia::Raw && (state.brackets > 0 || !context.allows(newline)) {
                pieces.contested(start, context, trivia).unwrap_or(Piece { kind: newline, end })
            } else {
                Piece {
                    kind: if state.brackets > 0 { pieces.lexer.first_skip() } else { newline },
                    end,
                }
            };
            if piece.kind < pieces.lexer.first_skip() {
                // Whoever ends lines with a bare CR would otherwise get them silently joined.
                return match lone_return.filter(|_| piece.kind != newline && state.brackets == 0) {
                    Some(at) => (at, Piece { kind: TerminalId::INVALID, end: at + 1 }),
                    None => (start, piece),
                };
            }
            if !matches!(text.as_bytes()[start..piece.end], [b' ']) {
                lone_return = lone_return.or(lone_carriage_return(text, start..piece.end));
            }
            start = piece.end;
        }
        (start, Piece { kind: TerminalId::END, end: start })
    }

    /// Finds the level of a line. If its indentation is a token, it gives that token's kind.
    fn settle(
        &mut self,
        state: &mut State<'src>,
        indentation: &'src str,
        context: &Context,
    ) -> Option<TerminalId> {
        let (top, indent) = (self.levels.value(state.level), self.layout.indent);
        let height = self.levels.height_of(state.level, indentation);
        // Only after a wrong indentation can a deeper line match an open level too.
        if top.is_left_of(indentation) && (height.is_none() || context.allows(indent)) {
            state.level = self.levels.push(state.level, indentation, false);
            state.stage = Stage::Settling(top.height + 1);
            return Some(indent);
        }
        if let Some(height) = height {
            state.stage = Stage::Settling(height);
            return None;
        }
        let nearest = self.levels.nearest(state.level, indentation).next().unwrap_or_default();
        state.stage = Stage::Astray(nearest.height, indentation);
        Some(TerminalId::INVALID)
    }

    /// The next `Dedent`, if one is due.
    fn close_level(
        &mut self,
        state: &mut State<'src>,
        at: Cursor,
        context: &Context,
    ) -> Option<Lexeme> {
        let height = match state.stage {
            Stage::Settling(height) | Stage::Astray(height, _) => height,
            Stage::Ending if !only_ends(self.layout.dedent, context) => 0,
            _ => return None,
        };
        loop {
            let top = Some(self.levels.value(state.level)).filter(|top| top.height > height)?;
            state.level = top.below;
            if !top.is_silent {
                return Some(self.textless(self.layout.dedent, at, *state));
            }
        }
    }

    /// Ends the last line and closes the open levels. An open bracket is better told by the end.
    fn at_end(
        &mut self,
        mut state: State<'src>,
        at: Cursor,
        end: usize,
        context: &Context,
    ) -> Lexeme {
        let at_end = Cursor { offset: end, ..at };
        let input_end = Lexeme { kind: TerminalId::END, span: Span::new(end, end), next: at_end };
        let is_begun = core::mem::replace(&mut state.stage, Stage::Ending) == Stage::InLine;
        if state.brackets > 0 || is_begun && only_ends(self.layout.newline, context) {
            input_end
        } else if is_begun {
            self.textless(self.layout.newline, at_end, state)
        } else {
            self.close_level(&mut state, at, context).unwrap_or(input_end)
        }
    }

    pub fn pass(&self, state: &mut State, kind: TerminalId) {
        let ends_line = kind == self.layout.newline && state.brackets == 0;
        state.stage = if ends_line { Stage::BeforeIndentation } else { Stage::InLine };
        self.count_bracket(state, kind);
    }

    pub fn count_bracket(&self, state: &mut State, kind: TerminalId) {
        if self.layout.openers.contains(&kind) {
            state.brackets = state.brackets.saturating_add(1);
        } else if self.layout.closers.contains(&kind) {
            state.brackets = state.brackets.saturating_sub(1);
        }
    }

    fn lexeme(&mut self, kind: TerminalId, span: Span, state: State<'src>) -> Lexeme {
        Lexeme {
            kind,
            span,
            next: Cursor { state: self.states.number(state), ..Cursor::at(span.end) },
        }
    }

    fn textless(&mut self, kind: TerminalId, at: Cursor, state: State<'src>) -> Lexeme {
        let next = Cursor { state: self.states.number(state), ..at.after_empty() };
        Lexeme { kind, span: Span::new(at.offset, at.offset), next }
    }
}

/// Whether a token without text at the end of the input would only be an error, in place of which
/// the error should name the end.
fn only_ends(kind: TerminalId, context: &Context) -> bool {
    let (Context::Among(set) | Context::Stuck(set, ..)) = context else {
        return false;
    };
    !set.contains(kind) && !set.contains(TerminalId::END)
}
