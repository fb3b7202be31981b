//! Settles what each gap is to be, from what is wanted there and what the lexer allows.

use alloc::vec::Vec;

use super::Treatment;
use super::lexing::Allowed;
use super::outline::{Hinted, Outline, OwnLine};
use super::parse::Parse;
use super::spacing::Spacing;

/// A blank line is two line breaks.
pub(super) const MOST_BREAKS: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// Whether the gap stays byte for byte.
    pub is_kept: bool,
    /// What parts the two words while they are on one line.
    pub spacing: Spacing,
    /// Whether a line ends in the gap, or with the word before it.
    pub is_broken: bool,
    pub may_break: bool,
    pub may_indent: bool,
    /// Whether a space may follow the word before the gap.
    pub may_space: bool,
}

pub(super) fn plan(
    parse: &Parse,
    outline: &Outline,
    treatments: &[Treatment],
    spacings: &[Spacing],
    allowed: &[Allowed],
) -> Vec<Plan> {
    let plan = |gap: usize| {
        let (word, allowed, treatment) = (&outline.words[gap], allowed[gap], treatments[gap]);
        let is_last = gap == parse.words.len();
        let starts_line = gap == 0 || parse.word(gap - 1).ends_with('\n');
        let (has_break, has_comments) = (parse.has_break(gap), !parse.comments_in(gap).is_empty());
        let is_layout = parse.gaps[gap].level.is_some();
        let spacing = match (spacings[gap], allowed.nothing, allowed.space) {
            (Spacing::Tight, true, _) | (_, true, false) => Some(Spacing::Tight),
            (_, _, true) => Some(Spacing::Space),
            _ => None,
        };
        let is_touching = word.hinted == Hinted::Checked && !has_break;
        let is_fixed = allowed.is_raw() || word.hinted == Hinted::Verbatim || is_touching;
        // The writer leaves no line break at the start, one at the end and a blank line in between.
        let most_breaks = if gap == 0 { 0 } else { MOST_BREAKS - usize::from(is_last) };
        let is_possible = match has_break {
            _ if parse.rooms[gap].least > most_breaks => false,
            true => allowed.line_break && (allowed.indentation || !has_comments),
            false => spacing.is_some() && (allowed.space || !has_comments),
        };
        let is_kept = treatment == Treatment::Keep || !is_layout && (is_fixed || !is_possible);
        let may_break = !is_kept && allowed.line_break;
        let wants_break = match word.own_line {
            OwnLine::IfTheAuthorSays => false,
            OwnLine::IfFresh => treatment == Treatment::Fresh,
            OwnLine::Always => true,
        };
        Plan {
            is_kept,
            spacing: spacing.unwrap_or(Spacing::Space),
            is_broken: starts_line
                || has_break
                || is_layout
                || may_break && (wants_break || is_last),
            may_break,
            may_indent: allowed.indentation,
            may_space: allowed.space,
        }
    };
    (0..parse.gaps.len()).map(plan).collect()
}
