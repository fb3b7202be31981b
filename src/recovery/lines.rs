//! What `layout` adds to recovery: new indentation as a repair, and a check on the text of repairs.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use ll1_runtime::internal::{
    Amendment, Cursor, Engine, Lexeme, Memory, Reindentation, TerminalId, Tokens, leading_column,
};
use ll1_runtime::{Error, Repair, Span};

use super::proposal::Change;
use super::recoverer::Recoverer;

/// The cursor to go on from, in place of `at`, once a token is added or dropped.
pub(super) fn amend(
    tokens: &mut dyn Tokens,
    at: Cursor,
    amendment: Amendment,
    kind: TerminalId,
) -> Cursor {
    tokens.blocks().map_or(at, |blocks| blocks.amend(at, amendment, kind))
}

/// The edits of a token that is the indentation of a line. Any other has none.
pub(super) fn reindentations(tokens: &mut dyn Tokens, found: &Lexeme) -> Vec<Change> {
    let blocks = tokens.blocks().filter(|blocks| blocks.is_indentation(found));
    let all = blocks.map_or(Vec::new(), |blocks| blocks.reindentations(found));
    all.into_iter().map(Change::Reindent).collect()
}

/// The blanks after a line's first token go with it, or they would deepen the indentation.
pub(super) fn with_blanks_at_line_start(engine: &mut Engine, deleted: Span) -> Span {
    let text = engine.text.unwrap_or("");
    if engine.tokens.blocks().is_none() || leading_column(text, deleted.start).is_none() {
        return deleted;
    }
    let rest = text[deleted.end..].trim_start_matches([' ', '\t']);
    Span::new(deleted.start, text.len() - rest.len())
}

impl Recoverer<'_, '_> {
    /// The error with its repair, once the parse has gone over the indentation at `old`.
    pub(super) fn reindented(&mut self, error: Error, old: Span, new: &Reindentation) -> Error {
        let text = self.engine.text.unwrap_or("");
        let starts = self.lines_that_move(text, old);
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
        error.repaired(Repair::Reindent(span.to(old)), wording, replacement)
    }

    /// The starts of the line at `first`, and of those after it that the lexer has placed by it.
    /// `None` if another error comes before their end.
    fn lines_that_move(&mut self, text: &str, first: Span) -> Option<Vec<usize>> {
        let newline = self.engine.tokens.blocks()?.layout().newline;
        let (mut state, mut starts, mut starts_line) =
            (self.state.clone(), vec![first.start], false);
        loop {
            let lexeme = self.engine.read(state.at, &state.stack);
            if lexeme.kind == TerminalId::END {
                return Some(starts);
            }
            if starts_line && !lexeme.span.is_empty() {
                let start = text[..lexeme.span.start].rfind('\n').map_or(0, |at| at + 1);
                let is_open = self.engine.tokens.blocks()?.is_open(lexeme.next, &text[first]);
                if !is_open || !text[start..].starts_with(&text[first]) {
                    return Some(starts);
                }
                starts.push(start);
            }
            starts_line = lexeme.kind == newline || starts_line && lexeme.span.is_empty();
            self.engine.feed(&mut state, &lexeme, &mut ()).ok()?;
        }
    }

    /// Repairs edit tokens, but an edit of the text can also join lines or shift one. So the text with
    /// all replacements is parsed, and the one to blame for an error in it is withdrawn.
    pub(super) fn check_replacements(&mut self) -> Option<()> {
        let (job, text) = (self.engine.job, self.engine.text?);
        let blocks = self.engine.tokens.blocks().filter(|_| !self.errors.is_empty())?;
        let (mut mended, mut copied, mut starts) = (String::new(), 0, Vec::new());
        for (index, error) in self.errors.iter().enumerate() {
            let span = error.repair()?.span();
            let Some(between) = text.get(copied..span.start) else {
                self.errors[index - 1].withdraw_replacement();
                return None;
            };
            starts.push(mended.len() + between.len());
            mended.extend([between, error.replacement()?]);
            copied = span.end;
        }
        mended += &text[copied..];
        let mut error = None;
        blocks.with_text(&mended, &mut |tokens| {
            error = Engine::new(job, (Some(&mended), tokens), &mut Memory::default()).first_error();
        });
        let failed_at = error?.span().start;
        let blamed = starts.iter().rposition(|&start| start <= failed_at).unwrap_or(0);
        self.errors[blamed].withdraw_replacement();
        None
    }
}
