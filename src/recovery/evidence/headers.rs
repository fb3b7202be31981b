//! Repairs for a block whose first line is lost, or is typed only up to before its opener.
//!
//! ```text
//! t = {
//!   new = fu
//!     local a = 1
//!   end,
//! }
//! ```
//!
//! Any change of one token reads the block as something else, and leads to a cascade of errors. The
//! evidence is that the lines around the error are indented, and that a closer stands left of them.

use alloc::vec::Vec;

use ll1_grammar::TerminalId;

use super::endings::Scope;
use super::quotes::token;
use super::{Scene, suspects};
use crate::recovery::candidate::Candidate;
use crate::recovery::line::Line;

/// How many lines after the error are searched for the closer.
const MOST_LINES: usize = 2000;

/// The repairs that open the block, at the end of the line before it.
pub(super) fn candidates(scene: &mut Scene) -> Vec<Candidate> {
    let Some(error) = Line::at(scene.text, scene.window.culprit().span.start) else {
        return Vec::new();
    };
    // The error is in the block, or else in what there is of its first line.
    let first = error.next().filter(|next| next.indentation() > error.indentation());
    let blocks: Vec<_> =
        [Some(error), first].into_iter().filter_map(|it| block(scene, it?)).collect();
    let opened = |(header, closer): (Line, _)| {
        let (scope, is_header) = (Scope::Block(closer), |line: Line| line.start == header.start);
        let kept = suspects::finish_each(scene, scope, |line, _| is_header(line));
        [kept, suspects::give_up_each(scene, scope, is_header)].concat()
    };
    let mut candidates: Vec<_> = blocks.into_iter().flat_map(opened).collect();
    candidates.sort_by_key(|candidate| !candidate.is_completion(scene.engine));
    candidates
}

/// The line before the block that holds the line `inside`, and the closer that ends the block. There
/// is none if that line has opened the block itself.
fn block<'a>(scene: &Scene, inside: Line<'a>) -> Option<(Line<'a>, TerminalId)> {
    let tables = scene.engine.job.tables;
    let later = core::iter::successors(inside.next(), Line::next).take(MOST_LINES);
    let first_token = |line: Line<'a>| {
        let (kind, _) = scene.engine.tokens.probe(line.content().trim_ascii_start())?;
        Some((line, token(scene.engine, kind)?))
    };
    let mut outside = later.filter(|line| line.indentation() < inside.indentation());
    let (end, closer) = outside.find_map(first_token).filter(|&(_, kind)| tables[kind].closes)?;
    let near = scene.window.sites[0].lexeme.span.start;
    let earlier = core::iter::successors(inside.previous(), Line::previous);
    let header = earlier
        .take_while(|line| line.end >= near)
        .find(|line| line.indentation() <= end.indentation())?;
    let opening = scene.window.failure.state.nesting.waiting_for(closer);
    let is_opened = opening.is_some_and(|it| it.span.start >= header.start)
        && header.indentation() == end.indentation();
    (!is_opened).then_some((header, closer))
}
