//! Repairs for one line that is still being typed.
//!
//! ```text
//! print f(g("a
//! print b;
//! ```
//!
//! Such a line is right as far as it goes, except perhaps for its last token. No change of one token
//! helps, since several things are open. So a repair ends, completes or drops the last token if need
//! be, and appends one of the [`endings`]: here it adds `"));`.

use alloc::format;
use alloc::vec::Vec;

use ll1_engine::{Context, Cursor, Lexeme, State};
use ll1_grammar::TerminalId;
use ll1_runtime::Span;

use super::Scene;
use super::endings::{Ending, Scope, endings, is_separator};
use super::quotes::{closers, token, whole};
use crate::recovery::candidate::{Candidate, Change};
use crate::recovery::line::Line;
use crate::recovery::shortest::take;
use crate::recovery::window::Site;

/// Keeps the whole line. `site` is the first token after it.
pub(super) fn continued(
    scene: &mut Scene,
    line: Line,
    site: &Site,
    scope: Scope,
) -> Vec<Candidate> {
    let end = site.state.last.end;
    let found = Lexeme { span: Span::new(end, end), ..site.lexeme };
    let endings = endings(scene, line, State::clone(&site.state), scope);
    let candidate = |mut ending: Ending| {
        let first = (!ending.tokens.is_empty()).then(|| ending.tokens.remove(0))?;
        Some(followed_by(Candidate::at(site, found, Change::Insert(first)), ending))
    };
    endings.into_iter().filter_map(candidate).collect()
}

/// Closes what the line has opened before its `last` token, if that is a separator: `{1, 2,` among
/// other rows is more likely `{1, 2},` than a row that lacks an item too.
pub(super) fn before_separator(scene: &mut Scene, line: Line, last: &Site) -> Vec<Candidate> {
    let tables = scene.engine.job.tables;
    let is_open = last.state.nesting.innermost().is_some_and(|it| it.span.start >= line.start);
    if !(is_open && is_separator(tables, last.lexeme.kind)) {
        return Vec::new();
    }
    let mut candidates = continued(scene, line, last, Scope::Line);
    candidates.retain(|candidate| candidate.inserted().all(|kind| tables[kind].closes));
    candidates
}

/// Ends the token at `site` where the line ends: a string or comment with its closer, and raw text
/// as it is.
pub(super) fn closed(scene: &mut Scene, line: Line, site: &Site, scope: Scope) -> Vec<Candidate> {
    let (engine, Lexeme { kind, span, .. }) = (&*scene.engine, site.lexeme);
    let (rest, runs_on) = (line.from(span.start), span.end > line.end);
    let mut changes = Vec::new();
    if runs_on || whole(engine, rest).is_none() {
        // The line may end in a part of the closer, or in a backslash that escapes it.
        let variants = closers(engine, rest).flat_map(|closer| {
            let parts = closer.char_indices().rev().map(|(at, _)| closer[at..].into());
            parts.chain([closer.repeat(2)]).collect::<Vec<_>>()
        });
        let kinds = variants.filter_map(|it| Some((whole(engine, &format!("{rest}{it}"))?, it)));
        changes.extend(kinds.take(1).map(|(kind, it)| Change::Close(token(engine, kind), it)));
    }
    if runs_on && !engine.tokens.is_fixed() && kind != TerminalId::INVALID {
        changes.push(Change::Shorten(kind));
    }
    let mut all = changes.into_iter().map(|change| changed(scene, line, site, change, scope));
    all.find(|candidates| !candidates.is_empty()).unwrap_or_default()
}

/// Ends a comment that starts on the line of the last token or after it, and runs over several lines
/// up to the token at `site`.
pub(super) fn comment_closed(scene: &mut Scene, site: &Site) -> Vec<Candidate> {
    let (mut start, mut candidates) = (site.state.last.end, Vec::new());
    while let Some(end) = scene.engine.tokens.trivia_end(start)
        && (start < end && end <= site.lexeme.span.start && candidates.is_empty())
    {
        let next = Cursor { offset: end, empties: 0, ..site.state.at };
        let lexeme = Lexeme { kind: TerminalId::INVALID, span: Span::new(start, end), next };
        if let Some(line) = Line::left_by(scene.text, &lexeme) {
            let comment = Site { state: site.state.clone(), lexeme, base: site.base.clone() };
            candidates = closed(scene, line, &comment, Scope::Line);
        }
        start = end;
    }
    candidates
}

/// Takes the line from `site` on for the start of a `literal`, as `tr` for that of `true`.
pub(super) fn completed(
    scene: &mut Scene,
    line: Line,
    site: &Site,
    literal: TerminalId,
) -> Vec<Candidate> {
    changed(scene, line, site, Change::Replace(literal), Scope::Line)
}

/// Gives up the line from the token at `site` on.
pub(super) fn dropped(scene: &mut Scene, line: Line, site: &Site, scope: Scope) -> Vec<Candidate> {
    let mut candidates = changed(scene, line, site, Change::Delete, scope);
    for candidate in candidates.iter_mut().filter(|it| !it.appended.is_empty()) {
        candidate.change = Change::Replace(candidate.appended.remove(0));
    }
    deleted(scene, line, site).into_iter().chain(candidates).collect()
}

/// Gives up the whole line, if the token at `site` is its first.
pub(super) fn deleted(scene: &mut Scene, line: Line, site: &Site) -> Option<Candidate> {
    (line.start + line.margin().len() == site.lexeme.span.start).then_some(())?;
    let deletion = Candidate::at(site, rest_of_line(scene, line, site)?, Change::Delete);
    Some(Candidate { takes_line_break: true, ..deletion })
}

/// Changes the line from `site` on, and appends each of the endings.
fn changed(
    scene: &mut Scene,
    line: Line,
    site: &Site,
    change: Change,
    scope: Scope,
) -> Vec<Candidate> {
    let (tables, mut state) = (scene.engine.job.tables, State::clone(&site.state));
    let Some(found) = rest_of_line(scene, line, site) else { return Vec::new() };
    if let Some(kind) = change.kind() {
        if !take(tables, &mut state.stack, kind) {
            return Vec::new();
        }
        scene.engine.keep_track(&mut state, &Lexeme { kind, ..found });
    }
    let alone = Candidate::at(site, found, change);
    let endings = endings(scene, line, state, scope).into_iter();
    endings.map(|ending| followed_by(alone.clone(), ending)).collect()
}

fn followed_by(candidate: Candidate, ending: Ending) -> Candidate {
    let Ending { tokens: appended, opening, takes_line_break } = ending;
    Candidate { appended, takes_line_break, opening: candidate.opening.or(opening), ..candidate }
}

/// The line from the token at `site` on, as one token. Completion keeps what lies beyond its cut.
fn rest_of_line(scene: &mut Scene, line: Line, site: &Site) -> Option<Lexeme> {
    let found = scene.engine.part(&site.lexeme, line.end).unwrap_or_else(|| {
        // A user's own lexer can go on only from the end of one of its tokens.
        let mut found = site.lexeme;
        loop {
            let next = scene.engine.tokens.read(found.next, Context::Anything);
            if next.kind == TerminalId::END
                || !(found.span.end..line.end).contains(&next.span.start)
            {
                break found;
            }
            (found.span.end, found.next) = (next.span.end, next.next);
        }
    });
    (found.next.place() <= scene.engine.cut()).then_some(found)
}
