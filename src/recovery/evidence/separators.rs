//! Repairs for a `;` or `,` that was lost at the end of a line, or written in place of the other.
//! The separator with which the nearby lines end is tried first.

use alloc::vec::Vec;

use ll1_engine::{Engine, leading_column, line_length};
use ll1_grammar::TerminalId;

use crate::recovery::candidate::{Candidate, Change};
use crate::recovery::window::Window;

pub(super) fn at_line_ends(engine: &Engine, window: &Window, text: &str) -> Vec<Candidate> {
    let (tables, sites) = (engine.job.tables, &window.sites);
    let starts_line = |index: usize| leading_column(text, sites[index].lexeme.span.start).is_some();
    let rest = text.get(window.culprit().span.start..).unwrap_or("");
    let is_usual = |kind: TerminalId| {
        let ends_line = |index: usize| starts_line(index) && sites[index - 1].lexeme.kind == kind;
        let own_line = rest[..line_length(rest)].trim_end();
        (1..sites.len()).any(ends_line) || own_line.ends_with(tables.terminal(kind).name())
    };
    let is_separator = |&kind: &_| matches!(tables.terminal(kind).literal(), Some("," | ";"));
    let (usual, others): (Vec<_>, Vec<_>) =
        tables.terminal_ids().filter(is_separator).partition(|&kind| is_usual(kind));
    let mut candidates = Vec::new();
    for index in (0..sites.len()).rev().filter(|&index| starts_line(index)) {
        // On a line before the error, only a separator that ends other lines too is likely.
        let kinds = usual.iter().chain(others.iter().filter(|_| index == window.last()));
        let found = sites[index].lexeme;
        candidates.extend(
            kinds.map(|&kind| Candidate::at(&window.sites[index], found, Change::Insert(kind))),
        );
    }
    candidates
}

/// The other separator, in place of one that is at fault at the end of its line.
pub fn swapped_separator(engine: &Engine, window: &Window) -> Option<Candidate> {
    let (tables, found) = (engine.job.tables, window.culprit());
    let other = match tables.terminal(found.kind).literal()? {
        "," => tables.terminal_named(";")?,
        ";" => tables.terminal_named(",")?,
        _ => return None,
    };
    let rest = engine.text?.get(found.span.end..)?;
    let ends_line = rest.trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
    (ends_line && window.failure.expected.contains(other))
        .then(|| Candidate::at(&window.sites[window.last()], found, Change::Replace(other)))
}
