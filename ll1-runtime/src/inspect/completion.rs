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
        let text = tokens.slice(span).unwrap_or("");
        let is_word = text.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let is_invalid = kind == TerminalId::INVALID;
        if span.end != edge || !(is_invalid || is_word && may_be_whole) {
            break;
        }
        (index, edge, may_be_whole) = (index - 1, span.start, is_invalid && is_word);
    }
    index
}
