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

use alloc::string::String;

use super::levels::{Levels, Numbering};
use super::lexicon::{ContextLexer, Layout, Trivia};
use super::pieces::{Piece, Pieces};
use crate::Span;
use crate::source::{Amendment, Context, Cursor, Lexeme};
use crate::tables::{Bits, TerminalId};

pub(super) struct Lines<'src> {
    layout: &'static Layout,
    levels: Levels<'src>,
    states: Numbering<State<'src>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct State<'src> {
    level: u32,
    brackets: u32,
    stage: Stage,
    /// A wrong indentation that has been reported, and the height that it is taken for since.
    stray: Option<(&'src str, u32)>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    #[default]
    BeforeIndentation,
    /// The line belongs to the level of this height. Those above it are still to be closed.
    Settling(u32),
    /// The same, right after the invalid token for a wrong indentation.
    Astray(u32),
    InLine,
    /// Only trivia is left.
    Ending,
}

/// Before the first token of a line that stays at the level where it is.
const SETTLED: Stage = Stage::Settling(u32::MAX);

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

impl<'src> Lines<'src> {
    pub fn new(layout: &'static Layout) -> Self {
        Self { layout, levels: Levels::new(), states: Numbering::new() }
    }

    pub fn read<L: ContextLexer>(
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
        let (line, start, piece) = self.next_piece(pieces, at.offset, state, context);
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

    /// Passes trivia and blank lines. It gives the start of the line, and the piece with its start.
    fn next_piece<L: ContextLexer>(
        &self,
        pieces: &mut Pieces<'src, L>,
        mut line: usize,
        state: State,
        context: &Context,
    ) -> (usize, usize, Piece) {
        let (text, trivia, newline) =
            (pieces.text, Pieces::<L>::trivia(context), self.layout.newline);
        let is_begun = state.stage == Stage::InLine;
        let mut start = if is_begun { line } else { line + indentation(&text[line..]).len() };
        while start < text.len() {
            let end = start + line_break(&text[start..]);
            let piece = if end == start {
                pieces.at(start, context, trivia)
            } else if !is_begun {
                (line, start) = (end, end + indentation(&text[end..]).len());
                continue;
            } else if trivia == Trivia::Raw && (state.brackets > 0 || !context.allows(newline)) {
                pieces.contested(start, context, trivia).unwrap_or(Piece { kind: newline, end })
            } else {
                Piece { kind: if state.brackets > 0 { L::FIRST_SKIP } else { newline }, end }
            };
            if piece.kind < L::FIRST_SKIP {
                return (line, start, piece);
            }
            start = piece.end;
        }
        (line, start, Piece { kind: TerminalId::END, end: start })
    }

    /// Finds the level of a line. If its indentation is a token, it gives that token's kind.
    fn settle(
        &mut self,
        state: &mut State<'src>,
        indentation: &'src str,
        context: &Context,
    ) -> Option<TerminalId> {
        let top = self.levels.value(state.level);
        state.stray = state.stray.filter(|&(_, height)| height <= top.height);
        let stray = state.stray.filter(|&(text, _)| text == indentation).map(|(_, height)| height);
        let is_deeper = indentation.strip_prefix(top.indentation).is_some_and(|it| !it.is_empty());
        if is_deeper && (stray.is_none() || context.allows(self.layout.indent)) {
            state.level = self.levels.push(state.level, indentation, false);
            state.stage = Stage::Settling(top.height + 1);
            return Some(self.layout.indent);
        }
        if let Some(height) = self.levels.height_of(state.level, indentation).or(stray) {
            state.stage = Stage::Settling(height);
            return None;
        }
        let height = self.levels.nearest(state.level, indentation);
        (state.stage, state.stray) = (Stage::Astray(height), Some((indentation, height)));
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
            Stage::Settling(height) | Stage::Astray(height) => height,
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

    fn pass(&self, state: &mut State, kind: TerminalId) {
        let ends_line = kind == self.layout.newline && state.brackets == 0;
        state.stage = if ends_line { Stage::BeforeIndentation } else { Stage::InLine };
        self.count_bracket(state, kind);
    }

    fn count_bracket(&self, state: &mut State, kind: TerminalId) {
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

    /// Keeps every `Indent` paired with a `Dedent`, and the count of brackets true to the parse.
    pub fn amend(&mut self, at: Cursor, amendment: Amendment, kind: TerminalId) -> Cursor {
        use Amendment::{Deleted, GivenUp, Inserted, Skipped};
        let (&Layout { newline, indent, dedent, .. }, mut state) =
            (self.layout, self.states.value(at.state));
        let is_made_up = matches!(amendment, Inserted | GivenUp);
        let (opener, closer) = if is_made_up { (indent, dedent) } else { (dedent, indent) };
        match amendment {
            _ if kind == closer => state.level = self.levels.silence(state.level),
            Deleted(_) | Skipped if state.stage == Stage::Ending => {}
            _ if kind == opener => {
                // It is no deeper than the level below, so the next such line closes it.
                let top = self.levels.value(state.level);
                state.level = self.levels.push(state.level, top.indentation, false);
                if amendment != GivenUp && !matches!(state.stage, Stage::InLine | Stage::Ending) {
                    state.stage = Stage::Settling(top.height + 1);
                }
            }
            Inserted if kind == newline && state.stage == Stage::InLine => state.stage = SETTLED,
            Inserted if kind == newline => {}
            Inserted => self.pass(&mut state, kind),
            GivenUp => self.count_bracket(&mut state, kind),
            Deleted(before) => {
                let before = self.states.value(before.state);
                state.brackets = before.brackets;
                if before.stage == Stage::InLine {
                    state.stage = Stage::InLine;
                } else if state.stage == Stage::InLine {
                    state.stage = SETTLED;
                }
            }
            Skipped => {}
        }
        Cursor { state: self.states.number(state), ..at }
    }

    pub fn complaint(&self, invalid: &Lexeme) -> Option<String> {
        let State { level, stage: Stage::Astray(_), stray, .. } =
            self.states.value(invalid.next.state)
        else {
            return None;
        };
        Some(self.levels.complaint(level, stray?.0))
    }
}

/// Whether a token without text at the end of the input would only be an error, in place of which
/// the error should name the end.
fn only_ends(kind: TerminalId, context: &Context) -> bool {
    // Lookahead has an empty set where the lexer does not go by context.
    let (Context::Among(set @ Bits([_, ..])) | Context::Stuck(set, ..)) = context else {
        return false;
    };
    !set.contains(kind) && !set.contains(TerminalId::END)
}
