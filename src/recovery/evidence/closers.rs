//! Where a closer was lost: before the first line that is not indented further than its opener's.
//!
//! ```text
//! "a": [1, 2,
//! "b": 3
//! ```
//!
//! The `[` is open at `"b"`, which stands level with it. So `]` is tried there, and before the `,`.

use alloc::vec;
use alloc::vec::Vec;

use ll1_runtime::internal::{
    Engine, Opening, Tables, TerminalId, indentation, leading_column, line_length,
};

use super::Scene;
use crate::recovery::proposal::{Change, Proposal};
use crate::recovery::window::Site;

/// Each may cost a parse from the last error on.
const MOST_PLACES: usize = 4;

pub(super) fn proposals<'w>(
    scene: &Scene<'w>,
    engine: &mut Engine,
    text: &str,
) -> Vec<Proposal<'w>> {
    let Some(open) = scene.failure.innermost() else { return Vec::new() };
    let openings = open.suspect.into_iter().chain([open.opening]);
    openings.filter_map(|opening| places(scene, engine, text, opening)).flatten().collect()
}

/// A token that is alone on its line, and left of the line before, stands where a closer would.
pub(super) fn garbled<'w>(scene: &Scene<'w>, text: &str) -> Vec<Proposal<'w>> {
    let proposal = |(index, site): (usize, &Site)| {
        let (span, after) = (site.lexeme.span, text.get(site.lexeme.span.end..)?);
        let is_alone = after[..line_length(after)].trim().is_empty();
        let is_left = leading_column(text, span.start)? < indentation(text, site.state.last.start)?;
        let closer = site.state.nesting.innermost()?.closer;
        (is_alone && is_left && !span.is_empty() && site.lexeme.kind != closer)
            .then(|| scene.propose(index, site.lexeme, Change::Replace(closer)))
    };
    scene.window.iter().enumerate().rev().take(2).filter_map(proposal).collect()
}

/// By context, what is no token inside `{{` may be good text outside it. So if the closer is not
/// further on, it is tried right there.
pub(super) fn before_text<'w>(
    scene: &Scene<'w>,
    engine: &Engine,
    text: &str,
) -> Option<Proposal<'w>> {
    let (tables, culprit) = (engine.job.tables, scene.window[scene.last()].lexeme);
    (!engine.tokens.is_fixed() && engine.is_invalid(&culprit)).then_some(())?;
    let Opening { kind, closer, .. } = scene.failure.innermost()?.opening;
    let (opens, closes) = (tables.terminal(kind).literal()?, tables.terminal(closer).literal()?);
    let inside = text.get(culprit.span.start..)?.split(opens).next()?;
    let is_garbled = closes.starts_with(engine.slice(culprit.span)?);
    (!inside.contains(closes) && !is_garbled)
        .then(|| scene.propose(scene.last(), culprit, Change::Insert(closer)))
}

fn places<'w>(
    scene: &Scene<'w>,
    engine: &mut Engine,
    text: &str,
    opening: Opening,
) -> Option<Vec<Proposal<'w>>> {
    let (tables, opened) = (engine.job.tables, opening.span.start);
    let level = indentation(text, opened).filter(|_| !opening.span.is_empty())?;
    let near = &scene.window[0];
    let is_near = near.state.last.end <= opened && near.looked < near.state.at.place();
    let base = if is_near { &near.state } else { scene.resumed };
    // What starts the opener's line, and the first line inside it.
    let mut peers = vec![opening.kind];
    let (mut proposals, mut separator) = (Vec::new(), None);
    scene.replay(engine, base, &mut |engine, state, lexeme| {
        let (start, info) = (lexeme.span.start, &tables[lexeme.kind]);
        let is_blank = engine.slice(lexeme.span).is_none_or(|text| text.trim().is_empty());
        let column = leading_column(text, start).filter(|_| !is_blank);
        if column.is_some() && (start <= opened || peers.len() < 3 && column > Some(level)) {
            peers.truncate(if start <= opened { 1 } else { 2 });
            peers.push(lexeme.kind);
        }
        if state.nesting.waiting_for(opening.closer) != Some(opening) {
            return separator = None;
        }
        let here = Proposal::new(base, state, lexeme, Change::Insert(opening.closer));
        let is_outside =
            |column| column < level || column == level && starts_like(tables, lexeme.kind, &peers);
        let before = separator.take();
        if info.structural && !info.closes {
            separator = Some(here.clone());
        }
        if proposals.len() < MOST_PLACES
            && (lexeme.kind == TerminalId::END || column.is_some_and(is_outside))
        {
            // A separator on a line of the inside is the inside's own.
            let is_inner = |it: &Proposal| indentation(text, it.found.span.start) > Some(level);
            match before {
                Some(before) if is_inner(&before) => proposals.extend([here, before]),
                before => proposals.extend(before.into_iter().chain([here])),
            }
        }
    });
    Some(proposals)
}

/// Whether some rule can start with it and with one of the `peers`. An `else` only goes on.
fn starts_like(tables: &Tables, kind: TerminalId, peers: &[TerminalId]) -> bool {
    let mut firsts = tables.bnf.rules.iter().map(|rule| rule.first);
    firsts.any(|first| first.contains(kind) && peers.iter().any(|&peer| first.contains(peer)))
}
