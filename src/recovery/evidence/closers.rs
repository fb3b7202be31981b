//! Repairs for a lost closer. The likeliest place for it is before the first line that is not
//! indented further than the line of its opener.
//!
//! ```text
//! "a": [1, 2,
//! "b": 3
//! ```
//!
//! The `[` is open at `"b"`, which stands level with it. So `]` is tried there, and before the `,`.

use alloc::vec;
use alloc::vec::Vec;

use ll1_engine::{Engine, Opening, indentation, leading_column, line_length};
use ll1_grammar::{Tables, TerminalId};

use crate::recovery::candidate::{Candidate, Change};
use crate::recovery::line::Line;
use crate::recovery::window::{Site, Window};

/// How many places are tried for one closer. Each may cost a parse from there to the error.
const MOST_PLACES: usize = 4;

pub(super) fn by_indentation(engine: &mut Engine, window: &Window, text: &str) -> Vec<Candidate> {
    let Some(open) = window.failure.innermost() else { return Vec::new() };
    let openings = open.suspect.into_iter().chain([open.opening]);
    openings.filter_map(|opening| places(engine, window, text, opening)).flatten().collect()
}

/// A token that is alone on its line, and left of the line before, stands where a closer would.
pub(super) fn mistyped(window: &Window, text: &str) -> Vec<Candidate> {
    let candidate = |site: &Site| {
        let (span, after) = (site.lexeme.span, text.get(site.lexeme.span.end..)?);
        let is_alone = after[..line_length(after)].trim().is_empty();
        let is_left = leading_column(text, span.start)? < indentation(text, site.state.last.start)?;
        let closer = site.state.nesting.innermost()?.closer;
        (is_alone && is_left && !span.is_empty() && site.lexeme.kind != closer)
            .then(|| Candidate::at(site, site.lexeme, Change::Replace(closer)))
    };
    window.sites.iter().rev().take(2).filter_map(candidate).collect()
}

/// To a lexer that reads by context, what is no token inside `{{` may be good text outside it. So if
/// the closer does not come later, it is tried right before the invalid token.
pub(super) fn before_text(engine: &Engine, window: &Window, text: &str) -> Option<Candidate> {
    let (tables, culprit) = (engine.job.tables, window.culprit());
    (!engine.tokens.is_fixed() && engine.is_invalid(&culprit)).then_some(())?;
    let Opening { kind, closer, .. } = window.failure.innermost()?.opening;
    let (opens, closes) = (tables.terminal(kind).literal()?, tables.terminal(closer).literal()?);
    let inside = text.get(culprit.span.start..)?.split(opens).next()?;
    let is_mistyped = closes.starts_with(engine.slice(culprit.span)?);
    (!inside.contains(closes) && !is_mistyped)
        .then(|| Candidate::at(&window.sites[window.last()], culprit, Change::Insert(closer)))
}

/// Whether the line has a closer for `opening` after the byte `offset`. A lexer that reads by context
/// may take that closer for text once another is inserted before it, as in `"${x} y}"`.
pub fn is_closed_later(engine: &Engine, opening: Opening, offset: usize) -> bool {
    let spelt = |kind| engine.job.tables.terminal(kind).literal();
    let line = engine.text.and_then(|text| Line::at(text, offset));
    let (Some(opener), Some(closer), Some(line)) =
        (spelt(opening.kind), spelt(opening.closer), line)
    else {
        return false;
    };
    let mut closers = engine.job.tables.terminal_ids().filter(|&id| engine.job.tables[id].closes);
    let mut closes_other =
        |text: &str| closers.any(|id| spelt(id).is_some_and(|it| text.contains(it)));
    let count = |part| line.content().matches(part).count();
    (!engine.tokens.is_fixed() && opener != closer && opening.span.start >= line.start)
        && line.from(offset).split_once(closer).is_some_and(|(inside, _)| !closes_other(inside))
        && count(closer) >= count(opener)
}

/// The places for the closer of `opening`, first to last.
fn places(
    engine: &mut Engine,
    window: &Window,
    text: &str,
    opening: Opening,
) -> Option<Vec<Candidate>> {
    let (tables, opened) = (engine.job.tables, opening.span.start);
    let level = indentation(text, opened).filter(|_| !opening.span.is_empty())?;
    let line_start = text.get(..opened)?.rfind('\n').map_or(0, |at| at + 1);
    // The opener, the first token of its line, and the first token of the first line inside it.
    let mut peers = vec![opening.kind];
    let (mut candidates, mut separator) = (Vec::new(), None);
    window.replay(engine, line_start, |engine, base, state, lexeme| {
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
        let here = Candidate::new(base, state, lexeme, Change::Insert(opening.closer));
        let is_outside =
            |column| column < level || column == level && starts_like(tables, lexeme.kind, &peers);
        let before = separator.take();
        if info.structural && !info.closes {
            separator = Some(here.clone());
        }
        if candidates.len() < MOST_PLACES
            && (lexeme.kind == TerminalId::END || column.is_some_and(is_outside))
        {
            // A separator on a more deeply indented line belongs inside the brackets.
            let is_inner = |it: &Candidate| indentation(text, it.found.span.start) > Some(level);
            match before {
                Some(before) if is_inner(&before) => candidates.extend([here, before]),
                before => candidates.extend(before.into_iter().chain([here])),
            }
        }
    });
    Some(candidates)
}

/// Whether some rule can start both with `kind` and with one of the `peers`. That is false for a
/// word such as `else`, which stands level with its opener and does not end the block.
fn starts_like(tables: &Tables, kind: TerminalId, peers: &[TerminalId]) -> bool {
    let mut firsts = tables.bnf.rules.iter().map(|rule| &rule.first);
    firsts.any(|first| first.contains(kind) && peers.iter().any(|&peer| first.contains(peer)))
}
