//! Formatting, as edits of only the white space that changes, so that cursors and marks stay put.

use gen_lsp_types::TextEdit;
use ll1::Span;

use crate::language::Language;
use crate::lsp::call::{Answer, Refusal};
use crate::lsp::document::Document;

/// There are no edits for a text with errors, which an editor that formats on saving often sends.
pub fn edits(language: &Language, document: &Document) -> Answer<Option<Vec<TextEdit>>> {
    let formatter = language.syntax.formatter();
    let formatter = formatter.ok_or_else(|| Refusal::failed("this language has no formatter"))?;
    let Ok(formatted) = formatter.format(document.text()) else { return Ok(None) };
    let edit = |(span, text): (Span, &str)| TextEdit {
        range: document.range(span),
        new_text: text.into(),
    };
    Ok(Some(differences(document.text(), &formatted).into_iter().map(edit).collect()))
}

/// Each run of white space in `old` that `new` has otherwise. If they differ in more than white
/// space, the last difference is all of the rest.
fn differences<'a>(old: &str, mut new: &'a str) -> Vec<(Span, &'a str)> {
    let (mut rest, mut differences) = (old, Vec::new());
    loop {
        let start = old.len() - rest.len();
        let (old_blank, old_after) = rest.split_at(rest.len() - rest.trim_start().len());
        let (new_blank, new_after) = new.split_at(new.len() - new.trim_start().len());
        let next = old_after.chars().next();
        if next != new_after.chars().next() {
            differences.push((Span::new(start, old.len()), new));
            return differences;
        }
        if old_blank != new_blank {
            differences.push((Span::new(start, start + old_blank.len()), new_blank));
        }
        let Some(next) = next else { return differences };
        (rest, new) = (&old_after[next.len_utf8()..], &new_after[next.len_utf8()..]);
    }
}
