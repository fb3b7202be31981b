//! Finds the lines that may be [`unfinished`], latest first.
//!
//! The parser gets stuck at the end of such a line or after it, and sometimes long after. The best
//! evidence is that the line stands alone: the next one is not indented as if it continued it.

use alloc::rc::Rc;
use alloc::vec::Vec;

use ll1_engine::Opening;

use super::endings::Scope;
use super::quotes::is_paired_on_its_line;
use super::{Scene, unfinished};
use crate::recovery::candidate::Candidate;
use crate::recovery::line::Line;
use crate::recovery::window::Site;

/// How many lines with a stolen closer are tried. Each may cost a parse of the rest of the input.
const MOST_DISTANT: usize = 4;

/// The start of a token that is still being typed has at most this many bytes, unless it is a string.
const LONGEST_TOKEN: usize = 40;

/// The lines in the window that stand alone.
pub(super) fn near_error(scene: &mut Scene) -> Vec<Candidate> {
    let (text, at_error) = (scene.text, &scene.window.failure.state.nesting);
    finish_each(scene, Scope::Line, |line, site| {
        // An opener that has found a closer is judged by where that closer stands.
        let own = site.state.nesting.innermost().filter(|it| it.span.start >= line.start);
        let is_closed = own.is_some_and(|own| at_error.openings().all(|open| open != own));
        let start = site.lexeme.span.start;
        let is_misread = start < line.end && is_paired_on_its_line(text, start);
        line.stands_alone() && !is_closed && !is_misread
    })
}

/// Any line in the window, which may also close what earlier lines have opened, and any comment.
pub(super) fn without_evidence(scene: &mut Scene) -> Vec<Candidate> {
    let mut candidates = finish_each(scene, Scope::Text, |_, _| true);
    for site in scene.window.sites.iter().rev() {
        candidates.extend(unfinished::comment_closed(scene, site));
    }
    candidates
}

/// The lines in the window whose last token may be the start of a literal.
pub(super) fn with_partial_literal(scene: &mut Scene) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for (line, site) in sites_in_lines(scene).filter(|(line, _)| !line.is_last()) {
        candidates.extend(unfinished::completed(scene, line, site));
    }
    candidates
}

/// Ever more of each line in the window. A line with a mistake before its last token is not
/// unfinished, and giving it up would hide any further mistake in it.
pub(super) fn to_give_up(scene: &mut Scene) -> Vec<Candidate> {
    let (culprit, mut candidates) = (scene.window.culprit(), Vec::new());
    for (line, site) in sites_in_lines(scene) {
        let rest = line.from(culprit.span.start).trim_end();
        let is_one_token =
            rest.len() <= LONGEST_TOKEN && !rest.contains(|c| " \t,;()[]{}".contains(c));
        if rest.len() <= culprit.span.len()
            || is_one_token && !line.is_last()
            || scene.engine.is_invalid(&culprit) && scene.engine.opener_of(rest).is_some()
        {
            candidates.extend(unfinished::dropped(scene, line, site));
        }
    }
    candidates
}

/// After `if a then` all may go well until the end of the input, because the block takes the `end` of
/// the one around it. So a line is suspect, however far back, if it stands alone and leaves an opener
/// open, unless the closer is later found level with it.
pub(super) fn with_stolen_closer(scene: &mut Scene) -> Vec<Candidate> {
    let (text, window) = (scene.text, scene.window);
    let Some(outermost) = window.failure.innermost() else { return Vec::new() };
    let (from, mut checked) = (outermost.opening.span.start, None);
    let mut suspects = Vec::<(Opening, Line, Site)>::new();
    window.replay(scene.engine, from, |_, base, state, lexeme| {
        let Some(opening) = state.nesting.innermost() else { return };
        if checked < Some(opening.span.start)
            && opening.span.start >= from
            && let Some(line) =
                Line::before(text, state, &lexeme).or_else(|| Line::left_by(text, &lexeme))
        {
            checked = Some(opening.span.start);
            if opening.span.start >= line.start && line.stands_alone() {
                let site = Site { state: Rc::new(state.clone()), lexeme, base: base.clone() };
                suspects.push((opening, line, site));
            }
        }
        if let Some(closed) = state.nesting.waiting_for(lexeme.kind) {
            let is_level = |line: &Line| {
                let closing = Line::at(text, lexeme.span.start);
                closing.is_some_and(|closing| closing.indentation() >= line.indentation())
            };
            if let Some(index) = suspects.iter().rev().take(MOST_DISTANT).position(|(it, line, _)| *it == closed && is_level(line)) {
                suspects.remove(suspects.len() - 1 - index);
            }
        }
    });
    let finish = |(_, line, site): &(_, Line, Site)| match Line::left_by(text, &site.lexeme) {
        Some(left) if left.start == line.start => unfinished::closed(scene, *line, site, Scope::Line),
        _ => unfinished::continued(scene, *line, site, Scope::Line),
    };
    let lines = suspects.iter().rev().map(finish).filter(|candidates| !candidates.is_empty());
    lines.take(MOST_DISTANT).flatten().collect()
}

/// The repairs that keep all of a line, for each line in the window that `is_suspect`. That is also
/// shown the token at which the repair is made.
fn finish_each(
    scene: &mut Scene,
    scope: Scope,
    is_suspect: impl Fn(Line, &Site) -> bool,
) -> Vec<Candidate> {
    let (text, mut candidates) = (scene.text, Vec::new());
    for site in scene.window.sites.iter().rev() {
        if let Some(line) = line_of(text, site).filter(|&line| is_suspect(line, site)) {
            candidates.extend(unfinished::closed(scene, line, site, scope));
        }
        let before = Line::before(text, &site.state, &site.lexeme);
        if let Some(line) = before.filter(|&line| is_suspect(line, site)) {
            candidates.extend(unfinished::continued(scene, line, site, scope));
        }
    }
    candidates
}

/// The tokens of the window that start with something on their line, latest first.
fn sites_in_lines<'s, 'a>(
    scene: &Scene<'s, 'a>,
) -> impl Iterator<Item = (Line<'a>, &'s Site)> + use<'s, 'a> {
    let text = scene.text;
    scene.window.sites.iter().rev().filter_map(move |site| Some((line_of(text, site)?, site)))
}

/// The line on which a token starts, unless the token is only a line break or an indentation.
fn line_of<'a>(text: &'a str, site: &Site) -> Option<Line<'a>> {
    let span = site.lexeme.span;
    let line = Line::at(text, span.start).filter(|line| span.start < line.end)?;
    let is_margin = span.end <= line.start + line.margin().len();
    (!text.get(span.range())?.is_empty() && !is_margin).then_some(line)
}
