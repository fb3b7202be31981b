//! Finds the lines near an error that may be [`unfinished`], latest first.
//!
//! The parser gets stuck at the end of such a line, or soon after it. The best evidence is that the
//! line stands alone: the next one is not indented as if it continued it.

use alloc::vec::Vec;

use ll1_engine::ends_in_word;
use ll1_grammar::TerminalId;

use super::endings::Scope;
use super::quotes::is_paired_on_its_line;
use super::{Scene, spelling, unfinished};
use crate::recovery::candidate::Candidate;
use crate::recovery::line::Line;
use crate::recovery::window::Site;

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
/// if there is only one such literal. Otherwise it is dropped, as is a name that is alone on its line.
pub(super) fn with_partial_literal(scene: &mut Scene) -> Vec<Candidate> {
    let (tables, window) = (scene.engine.job.tables, scene.window);
    let site = &window.sites[window.last()];
    let Some(line) = line_of(scene.text, site).filter(|&line| !is_all(scene, line)) else {
        return Vec::new();
    };
    let typed = line.from(site.lexeme.span.start);
    let is_longer = |it: &str| it.len() > typed.len() && it.starts_with(typed);
    let fits = |&kind: &TerminalId| tables.terminal(kind).literal().is_some_and(is_longer);
    let is_invalid = site.lexeme.kind == TerminalId::INVALID;
    let is_alone = typed == line.content().trim_start();
    let finished = match window.failure.expected.iter().filter(fits).collect::<Vec<_>>()[..] {
        [] => return Vec::new(),
        [only] if is_invalid || !is_alone => unfinished::completed(scene, line, site, only),
        _ if tables[site.lexeme.kind].spelling.is_literal() => return Vec::new(),
        _ => unfinished::dropped(scene, line, site, Scope::Line),
    };
    // A slip in the last word of a whole line is likelier still.
    [spelling::literals(scene.engine, window, window.last()), finished].concat()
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
    give_up_each(scene, Scope::Line, |line| line.end > error && line.stands_alone())
}

/// Ever more of each line in the window.
pub(super) fn to_give_up(scene: &mut Scene) -> Vec<Candidate> {
    give_up_each(scene, Scope::Line, |_| true)
}

/// The repairs that drop the end of a line, for each line in the window that `is_suspect`. A line
/// with a mistake before its last token is not unfinished, and may hide further mistakes.
pub(super) fn give_up_each(
    scene: &mut Scene,
    scope: Scope,
    is_suspect: impl Fn(Line) -> bool,
) -> Vec<Candidate> {
    let (culprit, mut candidates) = (scene.window.culprit(), Vec::new());
    for (line, site) in sites_in_lines(scene).filter(|&(line, _)| is_suspect(line)) {
        let rest = line.from(culprit.span.start).trim_end();
        let is_one_token =
            rest.len() <= LONGEST_TOKEN && !rest.contains(|c| " \t,;()[]{}".contains(c));
        if rest.len() <= culprit.span.len()
            || is_one_token && !is_all(scene, line)
            || scene.engine.is_invalid(&culprit) && scene.engine.opener_of(rest).is_some()
        {
            candidates.extend(unfinished::dropped(scene, line, site, scope));
        }
    }
    candidates
}

/// The repairs that keep all of a line, for each line in the window that `is_suspect`. That is also
/// shown the token at which the repair is made.
pub(super) fn finish_each(
    scene: &mut Scene,
    scope: Scope,
    is_suspect: impl Fn(Line, &Site) -> bool,
) -> Vec<Candidate> {
    let (text, mut candidates) = (scene.text, Vec::new());
    let sites = &scene.window.sites;
    for (index, site) in sites.iter().enumerate().rev() {
        if let Some(line) = line_of(text, site).filter(|&line| is_suspect(line, site)) {
            candidates.extend(unfinished::closed(scene, line, site, scope));
        }
        let before = Line::before(text, &site.state, &site.lexeme);
        if let Some(line) = before.filter(|&line| is_suspect(line, site)) {
            if let Some(last) = sites[..index].last() {
                candidates.extend(unfinished::before_separator(scene, line, last));
            }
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

/// Whether the input is just this line. Its end is then no sign that typing has stopped there.
fn is_all(scene: &Scene, line: Line) -> bool {
    line.start <= scene.engine.job.origin.offset && line.end == scene.text.len()
}
