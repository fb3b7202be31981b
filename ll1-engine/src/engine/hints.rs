//! The likely cause of a syntax error, where that is not the token at fault: an opener that is not
//! closed, a misspelt keyword, a lost quote. These are guesses, and change nothing but the wording.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use ll1_grammar::{Spelling, TerminalId};
use ll1_runtime::{Error, Span};

use super::{Edit, Engine, Failure, Opening, State};
use crate::words::{
    ends_in_word, has_odd_quotes, indentation, is_misspelling, leading_column, leading_word,
    line_length, synonyms,
};
use crate::{Context, Cursor, Lexeme};

/// How many tokens before an error `parse` looks for a misspelt keyword.
const RECENT_TOKENS: usize = 24;

/// Another language's sign or keyword fails within this many tokens.
const SYNONYM_REACH: usize = 3;

/// How many bytes after an error are searched for a closing bracket.
const NEAR: usize = 4096;

/// A place, and a question about it.
type Hint = (Span, String);

impl Engine<'_> {
    /// Names the opener that the token at fault has likely left open.
    pub(super) fn with_opener(&self, error: Error, failure: &Failure, found: &Lexeme) -> Error {
        let (Some(open), text) = (failure.innermost(), self.text.unwrap_or("")) else {
            return error;
        };
        let (opening, start) = (open.opening, found.span.start);
        let is_outside = |column| Some(column) <= indentation(text, opening.span.start);
        let has_moved_on = self.job.tables[found.kind].closes
            || leading_column(text, start).is_some_and(is_outside)
            || self.stays_open(opening, start);
        // The next line after `"a": [1, 2,` reads as one more item, and fails only further on.
        let has_left = || {
            let inside = text.get(opening.span.end..start).unwrap_or("");
            let first = start - inside.trim_ascii_start().len();
            let is_bracket = !ends_in_word(self.job.tables.terminal(opening.closer).name());
            (is_bracket && line_length(inside) < inside.len())
                && indentation(text, start).is_some_and(is_outside)
                && !leading_column(text, first).is_some_and(is_outside)
        };
        match open.suspect {
            _ if found.kind == TerminalId::END => {
                self.unclosed(error, open.suspect.unwrap_or(opening))
            }
            _ if !(has_moved_on && failure.expected.contains(opening.closer) || has_left()) => {
                error
            }
            Some(suspect) => self.unclosed(error, suspect),
            None => self.opened(error, opening, " is still open"),
        }
    }

    pub fn unclosed(&self, error: Error, opening: Opening) -> Error {
        self.opened(error, opening, " is never closed")
    }

    fn opened(
        &self,
        error: Error,
        Opening { span, kind, .. }: Opening,
        state: &'static str,
    ) -> Error {
        match span.is_empty() {
            true => error,
            false => error.opened(span, format!("the {}", self.noun(kind)), state),
        }
    }

    /// Whether a count of brackets finds no closer in the text from `start` on.
    fn stays_open(&self, opening: Opening, start: usize) -> bool {
        let spelt = |kind| self.job.tables.terminal(kind).literal().unwrap_or("x");
        let (opener, closer) = (spelt(opening.kind), spelt(opening.closer));
        let rest = self.text.and_then(|text| text.as_bytes().get(start..)).unwrap_or(&[]);
        let mut depth = 1;
        for offset in 0..rest.len().min(NEAR) {
            if rest[offset..].starts_with(closer.as_bytes()) {
                depth -= 1;
            } else if rest[offset..].starts_with(opener.as_bytes()) {
                depth += 1;
            }
            if depth == 0 {
                return false;
            }
        }
        !rest.is_empty() && !ends_in_word(closer)
    }

    /// Adds what `parse` can say without searching for a repair. `state` is from before the error.
    pub(super) fn with_hint(&mut self, error: Error, failure: &Failure, state: State) -> Error {
        match self.misspelling(failure, state).or_else(|| self.lost_quote(failure, error.span())) {
            Some((span, question)) => error.advised(span, question, "?"),
            None => error,
        }
    }

    /// The last word or sign up to the error that is like a literal, and parses as that.
    fn misspelling(&mut self, failure: &Failure, mut state: State) -> Option<Hint> {
        let (tables, last, mut hint) = (self.job.tables, failure.state.count, None);
        self.run_until(&mut state, &mut (), last.saturating_sub(RECENT_TOKENS));
        for count in state.count..last + 1 {
            let lexeme = self.read_in(state.at, Context::Before(&state.stack, tables));
            for (typed, kind) in self.meant_by(&lexeme, last - count) {
                if self.reads_on(&state, kind, typed.next, last - count + 2) {
                    let meant = tables.terminal(kind);
                    let question = match count == last {
                        true => format!("did you mean {meant}"),
                        false => format!("did you mean {meant} for {}", self.quote(&typed)),
                    };
                    hint = Some((typed.span, question));
                    break;
                }
            }
            self.run_until(&mut state, &mut (), count + 1);
        }
        hint
    }

    /// A string that has lost its closing quote ends at the next string's opening one.
    fn lost_quote(&self, failure: &Failure, found: Span) -> Option<Hint> {
        let (text, last) = (self.text?, failure.state.last);
        let string = text.get(last.range()).filter(|string| string.len() > 1)?;
        let quote = *string.as_bytes().last().filter(|&last| matches!(last, b'"' | b'\''))?;
        let is_lost = string.as_bytes()[0] == quote
            && (last.end == found.start || string.bytes().any(|byte| byte == b'\n'))
            && has_odd_quotes(&text[last.start..], quote);
        is_lost.then(|| (last, "is a closing quote missing from the string".into()))
    }

    /// The literals that may have been meant at a token, `distance` before the error, each with the
    /// text that it would replace.
    pub fn meant_by(&self, lexeme: &Lexeme, distance: usize) -> Vec<(Lexeme, TerminalId)> {
        let (tables, word, mut meant) = (self.job.tables, self.word_at(lexeme), Vec::new());
        // A keyword that parsed where it stands was likely meant.
        let is_settled = distance > 0 && tables[lexeme.kind].spelling.is_literal();
        let slip = word.filter(|word| !is_settled || word.span != lexeme.span);
        for kind in tables.terminal_ids() {
            meant.extend(slip.filter(|word| self.is_misspelt(word, kind)).map(|word| (word, kind)));
        }
        // A sign that the grammar does not have is read as several.
        let after =
            self.text.and_then(|text| text.as_bytes().get(lexeme.span.end..)).unwrap_or(&[]);
        let more = after.iter().take(3).take_while(|byte| b"&:<=>|".contains(byte)).count();
        let run = self.part(lexeme, lexeme.span.end + more).filter(|_| more > 0);
        for typed in [run, word.or(Some(*lexeme))] {
            let Some(typed) = typed.filter(|_| distance < SYNONYM_REACH) else { continue };
            for other in synonyms(self.slice(typed.span).unwrap_or("")) {
                let is_other = |&id: &_| tables.terminal(id).literal() == Some(other);
                meant.extend(tables.terminal_ids().find(is_other).map(|kind| (typed, kind)));
            }
        }
        meant
    }

    /// The whole word with which a token starts. One that is no token is read in several pieces.
    pub fn word_at(&self, lexeme: &Lexeme) -> Option<Lexeme> {
        let Span { start, end } = lexeme.span;
        let (before, rest) = self.text?.split_at_checked(start)?;
        let may_have_sigil = lexeme.kind == TerminalId::INVALID || end > start + 1;
        let sigil = usize::from(may_have_sigil && rest.starts_with(['@', '#', '$', '%', '\\']));
        let word = leading_word(&rest[sigil..]);
        let is_word = word.starts_with(|c: char| !c.is_ascii_digit()) && end > start;
        (is_word && !ends_in_word(before)).then_some(())?;
        self.part(lexeme, start + sigil + word.len())
    }

    /// The same token, as if it ended at the byte `end`. A user's own lexer cannot go on from there.
    pub fn part(&self, lexeme: &Lexeme, end: usize) -> Option<Lexeme> {
        let (span, next) = (Span { end, ..lexeme.span }, Cursor { offset: end, ..lexeme.next });
        match end == lexeme.span.end {
            true => Some(*lexeme),
            false => self.has_own_lexer().then_some(Lexeme { span, next, ..*lexeme }),
        }
    }

    pub fn has_own_lexer(&self) -> bool {
        self.tokens.probe(" ").is_some()
    }

    pub fn is_misspelt(&self, word: &Lexeme, keyword: TerminalId) -> bool {
        let Spelling::Literal(spelt) = &self.job.tables[keyword].spelling else { return false };
        let typed = self.slice(word.span).unwrap_or("");
        (word.kind != keyword || typed.len() > spelt.len()) && is_misspelling(typed, spelt)
    }

    /// Whether this many tokens parse, if the first is a `kind` and the rest come from `resume` on.
    pub(super) fn reads_on(
        &mut self,
        state: &State,
        kind: TerminalId,
        resume: Cursor,
        tokens: usize,
    ) -> bool {
        self.edit = Some(Edit { at: state.at, inserted: vec![kind], resume });
        self.memory.forget_outcomes();
        let stop = self.run_until(&mut state.clone(), &mut (), state.count + tokens);
        self.edit = None;
        self.memory.forget_outcomes();
        stop.is_none()
    }
}
