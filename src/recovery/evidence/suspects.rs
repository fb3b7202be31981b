//! Finds the lines that may be [`unfinished`], latest first.
//!
//! The parser gets stuck at the end of such a line or after it, and sometimes long after. The best
//! evidence is that the line stands alone: the next one is not indented as if it continued it.

use alloc::rc::Rc;
use alloc::vec::Vec;

use ll1_engine::{Opening, ends_in_word};
use ll1_grammar::{Goal, TerminalId};
use ll1_grammar::text::is_in_word;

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

/// The line of the error, if it ends in the start of a literal that can come there. That is completed
/// if there is only one such literal. Otherwise the line ends before it.
pub(super) fn with_partial_literal(scene: &mut Scene) -> Vec<Candidate> {
    let (tables, window) = (scene.engine.job.tables, scene.window);
    let site = &window.sites[window.last()];
    let Some(line) = line_of(scene.text, site).filter(|line| line.content() != scene.text) else {
        return Vec::new();
    };
    let typed = line.from(site.lexeme.span.start);
    let is_longer = |it: &str| it.len() > typed.len() && it.starts_with(typed);
    let fits = |&kind: &TerminalId| tables.terminal(kind).literal().is_some_and(is_longer);
    let is_partial = !tables[site.lexeme.kind].spelling.is_literal();
    match window.failure.expected.iter().filter(fits).collect::<Vec<_>>()[..] {
        [only] => unfinished::completed(scene, line, site, only),
        [_, _, ..] if is_partial => unfinished::dropped(scene, line, site),
        _ => Vec::new(),
    }
}

/// The lines that stand alone and hold only the sign of an operator. To finish `-` as `- x` would make
/// it part of the line before.
pub(super) fn with_lone_sign(scene: &mut Scene) -> Vec<Candidate> {
    let (tables, mut candidates) = (scene.engine.job.tables, Vec::new());
    for (line, site) in sites_in_lines(scene) {
        let (kind, content) = (site.lexeme.kind, line.content().trim());
        let is_sign = tables.terminal(kind).literal() == Some(content) && !ends_in_word(content);
        let is_operator = !tables[kind].closes && tables[kind].closer.is_none();
        let has_parsed = site.state.count < scene.window.failure.state.count;
        if is_sign && is_operator && has_parsed && line.stands_alone() {
            candidates.extend(unfinished::deleted(scene, line, site));
        }
    }
    candidates
}

/// Ever more of the line of the error, if that stands alone.
pub(super) fn with_wrong_end(scene: &mut Scene) -> Vec<Candidate> {
    let error = scene.window.culprit().span.start;
    give_up_each(scene, |line| line.end > error && line.stands_alone())
}

/// Ever more of each line in the window.
pub(super) fn to_give_up(scene: &mut Scene) -> Vec<Candidate> {
    give_up_each(scene, |_| true)
}

/// After `if a then` all may go well until the end of the input, because the block takes the `end` of
/// the one around it. So a line is suspect, however far back, if it stands alone and leaves an opener
/// open, unless the closer later stands where a closer of that line would.
pub(super) fn with_stolen_closer(scene: &mut Scene) -> Vec<Candidate> {
    let (text, window) = (scene.text, scene.window);
    let Some(from) = start_of_search(scene) else { return Vec::new() };
    let (mut suspects, mut checked) = (Vec::<Suspect>::new(), None);
    window.replay(scene.engine, from, |engine, base, state, lexeme| {
        let Some(opening) = state.nesting.innermost() else { return };
        if checked < Some(opening.span.start)
            && opening.span.start >= from
            && let Some(line) =
                Line::before(text, state, &lexeme).or_else(|| Line::left_by(text, &lexeme))
        {
            checked = Some(opening.span.start);
            if opening.span.start >= line.start && line.stands_alone() {
                let site = Site { state: Rc::new(state.clone()), lexeme, base: base.clone() };
                suspects.push(Suspect { opening, line, site });
            }
        }
        let recent = suspects.len().saturating_sub(MOST_DISTANT);
        if engine.job.tables[lexeme.kind].closes
            && let Some(closed) = state.nesting.waiting_for(lexeme.kind)
            && let Some(index) = suspects[recent..].iter().position(|it| it.opening == closed)
            && let Some(closing) = Line::at(text, lexeme.span.start)
            && closing.indentation() >= suspects[recent + index].line.indentation()
            && !text[closing.start..lexeme.span.start].contains(is_in_word)
        {
            suspects.remove(recent + index);
        }
    });
    let finish = |Suspect { line, site, .. }: &Suspect| match Line::left_by(text, &site.lexeme) {
        Some(left) if left.start == line.start => unfinished::closed(scene, left, site, Scope::Line),
        _ => unfinished::continued(scene, *line, site, Scope::Line),
    };
    let lines = suspects.iter().rev().map(finish).filter(|candidates| !candidates.is_empty());
    lines.take(MOST_DISTANT).flatten().collect()
}

/// A line that stands alone and leaves an opener open, and the token at its end.
struct Suspect<'a> {
    opening: Opening,
    line: Line<'a>,
    site: Site,
}

/// The byte from which on a closer may have been stolen. Each block around the thief takes the closer
/// of the next, so the one that is left open at the error holds the thief. A closer that is left over
/// may have lost its opener to a comment anywhere.
fn start_of_search(scene: &Scene) -> Option<usize> {
    let (failure, culprit) = (&scene.window.failure, scene.window.culprit());
    let line = Line::at(scene.text, culprit.span.start).map_or(0, |line| line.start);
    let is_due = |opening: &Opening| {
        let is_closer = |goal| matches!(goal, Goal::Token(kind) if kind == opening.closer);
        failure.expected.contains(opening.closer) || failure.state.stack.goals().any(is_closer)
    };
    let before_line = failure.state.nesting.openings().rev().filter(|it| it.span.start < line);
    match before_line.take(MOST_DISTANT).find(is_due) {
        Some(opening) => Some(opening.span.start),
        None => scene.engine.job.tables[culprit.kind].closes.then_some(0),
    }
}

/// The repairs that drop the end of a line, for each line in the window that `is_suspect`. A line
/// with a mistake before its last token is not unfinished, and may hide further mistakes.
fn give_up_each(scene: &mut Scene, is_suspect: impl Fn(Line) -> bool) -> Vec<Candidate> {
    let (culprit, mut candidates) = (scene.window.culprit(), Vec::new());
    for (line, site) in sites_in_lines(scene).filter(|&(line, _)| is_suspect(line)) {
        let rest = line.from(culprit.span.start).trim_end();
        let is_one_token =
            rest.len() <= LONGEST_TOKEN && !rest.contains(|c| " \t,;()[]{}".contains(c));
        if rest.len() <= culprit.span.len()
            || is_one_token && line.content() != scene.text
            || scene.engine.is_invalid(&culprit) && scene.engine.opener_of(rest).is_some()
        {
            candidates.extend(unfinished::dropped(scene, line, site));
        }
    }
    candidates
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
