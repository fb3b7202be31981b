//! What `layout` adds to recovery. The lexer has to be told of each token that recovery adds or
//! drops, and a wrong indentation is repaired by moving whole lines.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use ll1_engine::{
    Amendment, Context, Cursor, Engine, Reindentation, State, Tokens, leading_column,
};
use ll1_grammar::TerminalId;
use ll1_runtime::Span;

/// The cursor to go on from, in place of `at`, once a token is added or dropped.
pub(super) fn amend(
    tokens: &mut dyn Tokens,
    at: Cursor,
    amendment: Amendment,
    kind: TerminalId,
) -> Cursor {
    tokens.blocks().map_or(at, |blocks| blocks.amend(at, amendment, kind))
}

/// Whether the lexer makes this terminal from lines, so that it has no spelling.
pub(super) fn is_layout(engine: &mut Engine, kind: TerminalId) -> bool {
    let layout = engine.tokens.blocks().map(|blocks| blocks.layout());
    layout.is_some_and(|it| [it.newline, it.indent, it.dedent].contains(&kind))
}

/// Whether a terminal ends a line or starts one, with `layout` or without.
pub(super) fn is_line_break(engine: &mut Engine, kind: TerminalId) -> bool {
    let tables = engine.job.tables;
    let sample = tables[kind].pattern.as_ref().map(|pattern| pattern.sample.as_str());
    let text = tables.terminal(kind).literal().or(sample);
    is_layout(engine, kind) || text.is_some_and(|text| text.contains('\n'))
}

/// The cursor after the line break that comes next, if the grammar has a token for it.
pub(super) fn after_line_break(engine: &mut Engine, at: Cursor) -> Option<Cursor> {
    // `layout` makes a token of a line break only after some other token on its line.
    let in_line = amend(engine.tokens, at, Amendment::Inserted, TerminalId::INVALID);
    let next = engine.tokens.read(in_line, Context::Anything);
    is_line_break(engine, next.kind).then_some(next.next)
}

/// Widens the deletion of a line's first token by the blanks after it, which would otherwise become
/// part of the indentation.
pub(super) fn with_blanks_at_line_start(engine: &mut Engine, deleted: Span) -> Span {
    let text = engine.text.unwrap_or("");
    if engine.tokens.blocks().is_none() || leading_column(text, deleted.start).is_none() {
        return deleted;
    }
    let rest = text[deleted.end..].trim_start_matches([' ', '\t']);
    Span::new(deleted.start, text.len() - rest.len())
}

/// The span, wording and new text of the repair that replaces the indentation at `old`. `state` is
/// the parse just after that indentation.
pub(super) fn reindent(
    engine: &mut Engine,
    state: &State,
    old: Span,
    new: &Reindentation,
) -> (Span, String, Option<String>) {
    let text = engine.text.expect("a lexer with layout has its text");
    let starts = lines_that_move(engine, state.clone(), text, old);
    let lines = match starts.as_deref() {
        Some(several @ [_, _, ..]) => format!(" of {} lines", several.len()),
        _ => String::new(),
    };
    let wording = match new.indentation.is_empty() {
        true => format!("remove the indentation{lines}"),
        false => format!("change the indentation{lines} to {}", new.in_words()),
    };
    let mut span = Span::new(old.start, old.start);
    let replacement = starts.map(|starts| {
        let mut replacement = String::new();
        for start in starts {
            replacement.extend([&text[span.end..start], &new.indentation]);
            span.end = start + old.len();
        }
        replacement
    });
    (span.to(old), wording, replacement)
}

/// The start of the line at `first`, and of each later line that the lexer has placed relative to
/// it. This is `None` if another error comes before the last of them. Each round matches a token.
fn lines_that_move(
    engine: &mut Engine,
    mut state: State,
    text: &str,
    first: Span,
) -> Option<Vec<usize>> {
    let newline = engine.tokens.blocks()?.layout().newline;
    let (mut starts, mut starts_line) = (vec![first.start], false);
    loop {
        let lexeme = engine.read(state.at, &state.stack);
        if lexeme.kind == TerminalId::END {
            return Some(starts);
        }
        if starts_line && !lexeme.span.is_empty() {
            let start = text[..lexeme.span.start].rfind('\n').map_or(0, |at| at + 1);
            let is_open = engine.tokens.blocks()?.is_open(lexeme.next, &text[first]);
            if !is_open || !text[start..].starts_with(&text[first]) {
                return Some(starts);
            }
            starts.push(start);
        }
        starts_line = lexeme.kind == newline || starts_line && lexeme.span.is_empty();
        engine.feed(&mut state, &lexeme, &mut ()).ok()?;
    }
}
