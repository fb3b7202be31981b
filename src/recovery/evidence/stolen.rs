//! Finds an [`unfinished`] line far before the error, whose opener has taken another's closer.
//!
//! ```text
//! function f()
//!   if a then
//!   g()
//! end
//! ```
//!
//! The `if` takes the `end`, and all goes well until the end of the input. So a line is suspect,
//! however far back, if it stands alone and leaves an opener open. It is cleared if the closer later
//! stands where a closer of that line would.

use alloc::rc::Rc;
use alloc::vec::Vec;

use ll1_engine::{Lexeme, Opening, State, line_length};
use ll1_grammar::Goal;
use ll1_grammar::text::is_in_word;

use super::endings::{Scope, is_separator};
use super::{Scene, unfinished};
use crate::recovery::candidate::Candidate;
use crate::recovery::line::Line;
use crate::recovery::window::Site;

/// How many lines are tried. Each may cost a parse of the rest of the input.
const MOST_LINES: usize = 4;

/// A line that stands alone and leaves an opener open.
struct Suspect<'a> {
    opening: Opening,
    line: Line<'a>,
    /// The token that comes after the line, or runs on past its end.
    end: Site,
    /// The separator with which the line ends.
    separator: Option<Site>,
}

/// One pass over the text up to the error.
struct Search<'a> {
    text: &'a str,
    from: usize,
    /// The line of the block that is open at the error, if its body is indented.
    block: Option<Line<'a>>,
    /// Openers before this byte have been looked at.
    unchecked: usize,
    /// The bytes before this one that are still to come are on a line that is too long to be typed.
    long_line_end: usize,
    separator: Option<Site>,
    suspects: Vec<Suspect<'a>>,
}

/// The repairs for the suspect lines, latest first.
pub(super) fn candidates(scene: &mut Scene) -> Vec<Candidate> {
    let (text, tables) = (scene.text, scene.engine.job.tables);
    // Each block around the thief takes the closer of the next, so the one that is left open holds the
    // thief. A closer that is left over may have lost its opener to a comment anywhere.
    let left_open = left_open(scene).map(|opening| opening.span.start);
    let is_left_over = tables[scene.window.culprit().kind].closes;
    let Some(from) = left_open.or(is_left_over.then_some(0)) else { return Vec::new() };
    let block = left_open.and_then(|at| Line::at(text, at)).filter(|line| !line.stands_alone());
    let mut search = Search {
        text,
        from,
        block,
        unchecked: from,
        long_line_end: 0,
        separator: None,
        suspects: Vec::new(),
    };
    scene.window.replay(scene.engine, from, |_, base, state, lexeme| {
        let Some(opening) = state.nesting.innermost() else { return };
        if opening.span.start >= search.unchecked {
            search.check(opening, base, state, lexeme);
            search.separator = (is_separator(tables, lexeme.kind)
                && search.stands_alone(lexeme.span.end))
            .then(|| Site { state: Rc::new(state.clone()), lexeme, base: base.clone() });
        }
        if tables[lexeme.kind].closes {
            search.clear(state, &lexeme);
        }
    });
    let lines = search.suspects.iter().rev().map(|suspect| suspect.finished(scene));
    lines.filter(|candidates| !candidates.is_empty()).take(MOST_LINES).flatten().collect()
}

/// The innermost opener of an earlier line than the error's whose closer is still to come.
fn left_open(scene: &Scene) -> Option<Opening> {
    let (failure, culprit) = (&scene.window.failure, scene.window.culprit());
    let line = Line::at(scene.text, culprit.span.start).map_or(0, |line| line.start);
    let is_due = |opening: &Opening| {
        let is_closer = |goal| matches!(goal, Goal::Token(kind) if kind == opening.closer);
        failure.expected.contains(opening.closer) || failure.state.stack.goals().any(is_closer)
    };
    let earlier = failure.state.nesting.openings().rev().filter(|it| it.span.start < line);
    earlier.take(MOST_LINES).find(is_due)
}

impl Search<'_> {
    /// Judges the line of `opening`, if it ends before `next` or inside it.
    fn check(&mut self, opening: Opening, base: &Rc<State>, state: &State, next: Lexeme) {
        let line =
            Line::before(self.text, state, &next).or_else(|| Line::left_by(self.text, &next));
        let Some(line) = line else { return };
        self.unchecked = opening.span.start + 1;
        if opening.span.start < line.start {
            return;
        }
        if line.start > self.from
            && self.block.is_some_and(|it| line.indentation() <= it.indentation())
        {
            // The block has been left, so it has lost its own closer, and no later line is at fault.
            self.unchecked = usize::MAX;
        } else if line.stands_alone() {
            let end = Site { state: Rc::new(state.clone()), lexeme: next, base: base.clone() };
            self.suspects.push(Suspect { opening, line, end, separator: self.separator.take() });
        }
    }

    /// Whether the line of the byte `offset` stands alone. A very long line is measured only once.
    fn stands_alone(&mut self, offset: usize) -> bool {
        if offset < self.long_line_end {
            return false;
        }
        let line = Line::at(self.text, offset);
        if line.is_none() {
            self.long_line_end = offset + self.text.get(offset..).map_or(0, line_length);
        }
        line.is_some_and(|line| line.stands_alone())
    }

    /// Drops the suspect that a `closer` closes, if that starts a line which is not further left.
    fn clear(&mut self, state: &State, closer: &Lexeme) {
        let recent = self.suspects.len().saturating_sub(MOST_LINES);
        if let Some(closed) = state.nesting.waiting_for(closer.kind)
            && let Some(index) = self.suspects[recent..].iter().position(|it| it.opening == closed)
            && let Some(line) = Line::at(self.text, closer.span.start)
            && line.indentation() >= self.suspects[recent + index].line.indentation()
            && !self
                .text
                .get(line.start..closer.span.start)
                .is_some_and(|it| it.contains(is_in_word))
        {
            self.suspects.remove(recent + index);
        }
    }
}

impl Suspect<'_> {
    fn finished(&self, scene: &mut Scene) -> Vec<Candidate> {
        let Self { line, ref end, ref separator, .. } = *self;
        if end.lexeme.span.start < line.end {
            return unfinished::closed(scene, line, end, Scope::Line);
        }
        let early = separator.as_ref().map(|last| unfinished::before_separator(scene, line, last));
        [early.unwrap_or_default(), unfinished::continued(scene, line, end, Scope::Line)].concat()
    }
}
