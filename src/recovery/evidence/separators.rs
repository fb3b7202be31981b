//! A `;` or `,` that was lost at the end of a line, or written for the other.

use alloc::vec::Vec;

use ll1_runtime::internal::{Engine, TerminalId, leading_column, line_length};

use super::Scene;
use crate::recovery::proposal::{Change, Proposal};

pub(super) fn proposals<'w>(scene: &Scene<'w>, engine: &Engine, text: &str) -> Vec<Proposal<'w>> {
    let (tables, window) = (engine.job.tables, scene.window);
    let starts_line =
        |index: usize| leading_column(text, window[index].lexeme.span.start).is_some();
    let rest = text.get(window[scene.last()].lexeme.span.start..).unwrap_or("");
    let is_habit = |kind: TerminalId| {
        let ends_line = |index: usize| starts_line(index) && window[index - 1].lexeme.kind == kind;
        let own_line = rest[..line_length(rest)].trim_end();
        (1..window.len()).any(ends_line) || own_line.ends_with(tables.terminal(kind).name())
    };
    let is_separator = |&kind: &_| matches!(tables.terminal(kind).literal(), Some("," | ";"));
    let (usual, others): (Vec<_>, Vec<_>) =
        tables.terminal_ids().filter(is_separator).partition(|&kind| is_habit(kind));
    let mut proposals = Vec::new();
    for index in (0..window.len()).rev().filter(|&index| starts_line(index)) {
        // Before the error it takes more to go on: the lines around it end so too.
        let kinds = usual.iter().chain(others.iter().filter(|_| index == scene.last()));
        let found = window[index].lexeme;
        proposals.extend(kinds.map(|&kind| scene.propose(index, found, Change::Insert(kind))));
    }
    proposals
}

/// The other separator, in place of one that is at fault at the end of its line.
pub(super) fn swapped<'w>(scene: &Scene<'w>, engine: &Engine) -> Option<Proposal<'w>> {
    let (tables, found) = (engine.job.tables, scene.window[scene.last()].lexeme);
    let other = match tables.terminal(found.kind).literal()? {
        "," => tables.terminal_named(";")?,
        ";" => tables.terminal_named(",")?,
        _ => return None,
    };
    let rest = engine.text?.get(found.span.end..)?;
    let ends_line = rest.trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
    (ends_line && scene.failure.expected.contains(other))
        .then(|| scene.propose(scene.last(), found, Change::Replace(other)))
}
