use super::TerminalSet;
use crate::engine::Engine;
use crate::tables::TerminalId;

pub(crate) fn expected_at(mut engine: Engine, offset: usize) -> TerminalSet {
    let index = token_at_cursor(&mut engine, offset);
    let expected = engine.expected_at(index);
    TerminalSet::new(engine.job.tables, |id| expected.contains(id), false)
}

/// The index of the token that the cursor is in, is still typing, or stands before.
fn token_at_cursor(engine: &mut Engine, offset: usize) -> usize {
    let tokens = &mut engine.tokens;
    let mut index = 0;
    let next = loop {
        match tokens.get(index) {
            (kind, span) if kind == TerminalId::END || span.end > offset => break span,
            _ => index += 1,
        }
    };
    // Half of a keyword may be no token at all, and then lexes as several invalid ones.
    let mut edge = offset.min(next.start);
    let mut may_be_whole = next.start >= offset;
    while index > 0 {
        let (kind, span) = tokens.get(index - 1);
        let is_word = tokens.slice(span).is_some_and(is_word);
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
