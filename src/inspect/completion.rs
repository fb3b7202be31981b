//! What can come at a cursor. The input is cut short before the token that is being typed, and a
//! recovering parse runs up to that cut.

use alloc::vec::Vec;

use ll1_engine::{Context, Cursor, Engine, Lexeme};
use ll1_grammar::text::is_in_word;
use ll1_grammar::{TerminalId, TerminalSet};
use ll1_runtime::Span;

use crate::recovery::{Log, recover, recover_up_to};

pub(crate) fn expected_at(engine: &mut Engine, offset: usize) -> super::TerminalSet {
    let expected = terminals_at(engine, offset);
    super::TerminalSet::new(engine.job.tables, |id| expected.contains(id), false)
}

pub(super) fn terminals_at(engine: &mut Engine, offset: usize) -> TerminalSet {
    let mut lexemes = lexemes_up_to(engine, offset);
    let index = token_at_cursor(engine, &lexemes, offset);
    let token = lexemes[index].span;
    lexemes.truncate(index);
    match engine.tokens.blocks().map(|blocks| blocks.layout().newline) {
        Some(newline) => expected_in_line(engine, lexemes, token, newline),
        None => expected_after(engine, &lexemes),
    }
}

fn expected_after(engine: &mut Engine, before: &[Lexeme]) -> TerminalSet {
    engine.set_cut(before.last().map_or(engine.job.origin, |last| last.next).place());
    recover(engine, Log::OFF).expected_at_cut
}

/// The same under `layout`, where only the start of a line has tokens of `layout` before it.
fn expected_in_line(
    engine: &mut Engine,
    mut before: Vec<Lexeme>,
    token: Span,
    newline: TerminalId,
) -> TerminalSet {
    // A repair of the line's indentation may have moved the line, or joined it to the last.
    if let Some(end) = before.iter().rposition(|it| it.kind == newline && !it.span.is_empty())
        && let Some(as_written) = layout_before(engine, before[end].next, token)
    {
        before.splice(end + 1.., as_written);
    }
    let Some(last) = before.iter().rposition(|it| !it.span.is_empty()) else {
        return expected_after(engine, &before);
    };
    if is_indentation(engine, &before[last]) {
        if !expected_after(engine, &before[..last]).contains(before[last].kind) {
            return TerminalSet::EMPTY;
        }
    } else if before[last].kind != newline {
        // The lexer ends a last line that has no break, but that line is still being typed.
        before.truncate(last + 1);
    }
    expected_after(engine, &before)
}

/// The indentation and the `Dedent`s from `at` up to `token`, if nothing else stands there.
fn layout_before(engine: &mut Engine, mut at: Cursor, token: Span) -> Option<Vec<Lexeme>> {
    let mut lexemes = Vec::new();
    loop {
        let lexeme = engine.read_in(at, Context::Anything);
        let is_textless = lexeme.span.is_empty() && lexeme.kind != TerminalId::END;
        if !is_textless && !is_indentation(engine, &lexeme) {
            return (lexeme.span.start == token.start).then_some(lexemes);
        }
        lexemes.push(lexeme);
        at = lexeme.next;
    }
}

fn is_indentation(engine: &mut Engine, lexeme: &Lexeme) -> bool {
    engine.tokens.blocks().is_some_and(|blocks| blocks.is_indentation(lexeme))
}

/// The tokens up to the first that ends after `offset`, or up to the end of input.
fn lexemes_up_to(engine: &mut Engine, offset: usize) -> Vec<Lexeme> {
    // Only a parse tells how a lexer that goes by context reads the text.
    let log = if engine.is_fixed() { Log::OFF } else { recover_up_to(engine, offset) };
    let (mut parsed, mut lexemes) = (log.lexemes().iter().copied(), Vec::new());
    let mut at = engine.job.origin;
    loop {
        let lexeme = parsed.next().unwrap_or_else(|| engine.read_in(at, Context::Anything));
        lexemes.push(lexeme);
        if lexeme.kind == TerminalId::END || lexeme.span.end > offset {
            return lexemes;
        }
        at = lexeme.next;
    }
}

/// The index of the token that the cursor is in, is still typing, or stands before.
fn token_at_cursor(engine: &mut Engine, lexemes: &[Lexeme], offset: usize) -> usize {
    let mut index = lexemes.len() - 1;
    let next = lexemes[index].span;
    // Half of a keyword may be no token at all, and then lexes as several invalid ones.
    let mut edge = offset.min(next.start);
    let mut may_be_whole = next.start >= offset;
    // The tokens without text that `layout` makes at the end stand between a word and the cursor.
    let has_layout = engine.tokens.blocks().is_some();
    let has_text = |it: &Lexeme| !(has_layout && it.span.is_empty());
    while let Some(previous) = lexemes[..index].iter().rposition(has_text) {
        let Lexeme { kind, span, .. } = lexemes[previous];
        let is_word = engine.slice(span).is_some_and(is_word);
        let is_invalid = kind == TerminalId::INVALID && !is_indentation(engine, &lexemes[previous]);
        if span.end != edge || !(is_invalid || is_word && may_be_whole) {
            break;
        }
        (index, edge, may_be_whole) = (previous, span.start, is_invalid && is_word);
    }
    index
}

/// Whether `text` is like `name`, `$name` or `./name`, and not a number or a closed string.
fn is_word(text: &str) -> bool {
    let name = text.trim_start_matches(|c| !is_in_word(c));
    let has_sigil = name.len() < text.len();
    name.starts_with(|c: char| !c.is_numeric()) && (!has_sigil || name.ends_with(is_in_word))
}
