//! The blocks that a lexer with `layout` has open, as recovery and completion see them.
//!
//! The lexer counts brackets and indentation levels from the tokens that it reads. When recovery
//! adds or drops a token, those counts must change too, or the lexer and the parser would disagree
//! about every later line.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use ll1_grammar::{Layout, TerminalId};

use super::levels::{Level, in_words};
use super::lines::{Lines, SETTLED, Stage, State};
use crate::{Amendment, Cursor, Lexeme};

/// How many open levels are tried for a wrong indentation.
const MOST_LEVELS: usize = 4;

/// The blocks that a lexer has open.
pub trait Blocks {
    fn layout(&self) -> &'static Layout;

    /// The cursor to go on from, in place of `at`, once recovery has added or dropped a token.
    fn amend(&mut self, at: Cursor, amendment: Amendment, kind: TerminalId) -> Cursor;

    /// Whether it is an `Indent`, or the invalid token for a wrong indentation.
    fn is_indentation(&self, lexeme: &Lexeme) -> bool;

    /// What else the indentation `found` may have been meant as, the likeliest first.
    fn reindentations(&mut self, found: &Lexeme) -> Vec<Reindentation>;

    /// Whether some level that is open at a cursor has this indentation.
    fn is_open(&self, at: Cursor, indentation: &str) -> bool;
}

/// A way to read a line as if it had another indentation.
#[derive(Clone)]
pub struct Reindentation {
    pub indentation: String,
    /// The `Indent`, if the line then opens a block.
    pub opener: Option<TerminalId>,
    pub resume: Cursor,
}

impl Reindentation {
    /// "4 spaces".
    pub fn in_words(&self) -> String {
        in_words(&self.indentation)
    }
}

impl Blocks for Lines<'_> {
    fn layout(&self) -> &'static Layout {
        self.layout
    }

    /// Keeps every `Indent` paired with a `Dedent`, and the count of brackets true to the parse.
    ///
    /// A dropped `Dedent` is put off to a later line, and so are the others that were due with it.
    /// The next token then has text or the input ends, so that dropping tokens always advances.
    fn amend(&mut self, at: Cursor, amendment: Amendment, kind: TerminalId) -> Cursor {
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
                state.stage = match (amendment, state.stage) {
                    (GivenUp, stage) | (_, stage @ (Stage::InLine | Stage::Ending)) => stage,
                    (Inserted, _) => Stage::Settling(top.height + 1),
                    (Deleted(_) | Skipped, _) => SETTLED,
                };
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

    fn is_indentation(&self, lexeme: &Lexeme) -> bool {
        lexeme.kind == self.layout.indent || self.stray(lexeme).is_some()
    }

    fn reindentations(&mut self, found: &Lexeme) -> Vec<Reindentation> {
        let state = self.states.value(found.next.state);
        let top = self.levels.value(state.level);
        let below = self.levels.value(top.below).indentation;
        let Some(stray) = self.stray(found) else {
            let level = self.levels.silence(state.level);
            return vec![self.reindentation(found, below.into(), None, State { level, ..state })];
        };
        let to_open_level = |Level { height, indentation, .. }: Level| {
            (indentation.into(), None, State { stage: Stage::Astray(height, stray), ..state })
        };
        let nearest = self.levels.nearest(state.level, stray).take(MOST_LEVELS);
        let mut ways: Vec<_> = nearest.map(to_open_level).collect();
        if let Some(step) = top.indentation.strip_prefix(below).filter(|step| !step.is_empty()) {
            let level = self.levels.push(state.level, stray, false);
            let inside = State { level, stage: SETTLED, ..state };
            ways.push(([top.indentation, step].concat(), Some(self.layout.indent), inside));
        }
        let ways = ways.into_iter();
        ways.map(|(text, opener, state)| self.reindentation(found, text, opener, state)).collect()
    }

    fn is_open(&self, at: Cursor, indentation: &str) -> bool {
        self.levels.height_of(self.states.value(at.state).level, indentation).is_some()
    }
}

impl<'src> Lines<'src> {
    /// Why an invalid token is one, if it is a wrong indentation.
    pub fn complaint(&self, invalid: &Lexeme) -> Option<String> {
        let top = self.states.value(invalid.next.state).level;
        Some(self.levels.complaint(top, self.stray(invalid)?))
    }

    /// The text of a wrong indentation.
    fn stray(&self, lexeme: &Lexeme) -> Option<&'src str> {
        match (lexeme.kind, self.states.value(lexeme.next.state).stage) {
            (TerminalId::INVALID, Stage::Astray(_, indentation)) => Some(indentation),
            _ => None,
        }
    }

    fn reindentation(
        &mut self,
        found: &Lexeme,
        indentation: String,
        opener: Option<TerminalId>,
        state: State<'src>,
    ) -> Reindentation {
        let resume = Cursor { state: self.states.number(state), ..found.next };
        Reindentation { indentation, opener, resume }
    }
}
