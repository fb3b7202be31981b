use alloc::vec::Vec;

use ll1_runtime::internal::{Context, Cursor, Engine, Lexeme, TerminalId};

use super::TerminalSet;
use crate::recovery::{Log, recover};

pub(crate) fn expected_at(engine: &mut Engine, offset: usize) -> TerminalSet {
    let lexemes = lexemes_up_to(engine, offset);
    let before = &lexemes[..token_at_cursor(engine, &lexemes, offset)];
    engine.set_cut(before.last().map_or(Cursor::default(), |last| last.next).place());
    let expected = recover(engine, Log::OFF).expected_at_cut;
    TerminalSet::new(engine.job.tables, |id| expected.contains(id), false)
}

/// The tokens up to the first that ends after `offset`, or up to the end of input.
fn lexemes_up_to(engine: &mut Engine, offset: usize) -> Vec<Lexeme> {
    // Only a parse tells how a lexer that goes by context reads the text.
    let log = if engine.tokens.is_fixed() { Log::OFF } else { recover(engine, Log::ON).log };
    let (mut parsed, mut lexemes) = (log.lexemes().iter().copied(), Vec::new());
    let mut at = Cursor::default();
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
fn token_at_cursor(engine: &Engine, lexemes: &[Lexeme], offset: usize) -> usize {
    let mut index = lexemes.len() - 1;
    let next = lexemes[index].span;
    // Half of a keyword may be no token at all, and then lexes as several invalid ones.
    let mut edge = offset.min(next.start);
    let mut may_be_whole = next.start >= offset;
    while index > 0 {
        let Lexeme { kind, span, .. } = lexemes[index - 1];
        let is_word = engine.slice(span).is_some_and(is_word);
        let is_invalid = kind == TerminalId::INVALID;
        if span.end != edge || !(is_invalid || is_word && may_be_whole) {
            break;
        }
        (index, edge, may_be_whole) = (index - 1, span.start, is_invalid && is_word);
    }
    index
}

/// Whether `text` is like `name`, `$name` or `./name`, and not a number or a closed string.
fn is_word(text: &str) -> bool {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    let name = text.trim_start_matches(|c| !is_in_name(c));
    let has_sigil = name.len() < text.len();
    name.starts_with(|c: char| !c.is_numeric()) && (!has_sigil || name.ends_with(is_in_name))
}
