//! Breaks a line that is too long.
//!
//! Of the groups that hold the first word past the width, the outermost is broken, and then each new
//! line is measured in its turn. A group that lies on one line gets a break in every gap. One that
//! the author has broken already gets only the break that it needs, so rows of items stay rows.
//! The same goes for a list without brackets, and for a long list of single words.
//!
//! A line is measured only up to the width, and each time after the first breaks a gap. So the work
//! is linear in the text.

use alloc::vec::Vec;
use core::cmp::Reverse;

use unicode_width::UnicodeWidthStr;

use super::gaps::Plan;
use super::outline::{BreakKind, Group, Outline};
use super::parse::Parse;
use super::spacing::Spacing;
use super::spelling::Spelling;

/// A list of more single words than this fills its lines, and does not take a line for each.
const MOST_WORDS_IN_A_COLUMN: usize = 8;
/// If no more than this follows a group, as `then` or `{` does, breaking the group can help it fit.
const LONGEST_ENDING: usize = 8;

pub(super) struct Wrapper<'a> {
    parse: &'a Parse,
    outline: &'a Outline,
    width: usize,
    /// The groups that have a gap, by their first words.
    by_start: Vec<usize>,
    /// For each gap, how many lines end before it, not counting those that this wrapper ends.
    line_numbers: Vec<usize>,
}

/// The columns that a text takes.
pub(super) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

impl<'a> Wrapper<'a> {
    pub fn new(parse: &'a Parse, outline: &'a Outline, plans: &[Plan], width: usize) -> Self {
        let groups = &outline.groups;
        let mut by_start: Vec<_> =
            (0..groups.len()).filter(|&it| !groups[it].gaps.is_empty()).collect();
        by_start.sort_by_key(|&group| groups[group].words.start);
        let ends_line =
            |gap: usize| plans[gap].is_broken || gap > 0 && parse.word(gap - 1).contains('\n');
        let line_numbers = (0..plans.len()).scan(0, |count, gap| {
            *count += usize::from(ends_line(gap));
            Some(*count)
        });
        Self { parse, outline, width, by_start, line_numbers: line_numbers.collect() }
    }

    /// Breaks gaps until the line that starts with the word `first` in `column` fits, if it can.
    pub fn fit(&self, plans: &mut [Plan], first: usize, column: usize) {
        while let Some(over) = self.first_past_the_width(plans, first, column) {
            let Some(group) = self.choose(plans, first, over) else {
                return self.break_soon_after(plans, over);
            };
            let gaps = &self.outline.groups[group].gaps;
            let is_unbroken = self.is_unbroken(plans, group, first);
            if is_unbroken && !self.is_filled(group) {
                gaps.iter().for_each(|&gap| self.break_at(plans, gap));
            } else if is_unbroken && self.kind(gaps[0]) == BreakKind::AfterOpener {
                self.break_edges(plans, group);
            } else {
                match self.last_open_gap(plans, group, first, over) {
                    Some(gap) if self.kind(gap) == BreakKind::AfterOpener => {
                        self.break_edges(plans, group)
                    }
                    Some(gap) => self.break_at(plans, gap),
                    None => return self.break_soon_after(plans, over),
                }
            }
        }
    }

    /// A comment at the end of a line does not count, since no break could move it.
    fn first_past_the_width(
        &self,
        plans: &[Plan],
        first: usize,
        mut column: usize,
    ) -> Option<usize> {
        for (word, plan) in (first..self.parse.words.len()).zip(&plans[first..]) {
            if word > first {
                column += self.gap_width(Some(plan).filter(|plan| !plan.is_broken)?, word);
            }
            let text = self.parse.word(word);
            let line = text.split_once('\n').map(|(line, _)| line.trim_end());
            column += width(line.unwrap_or(text));
            if column > self.width {
                return Some(word);
            }
            if line.is_some() {
                break;
            }
        }
        None
    }

    fn gap_width(&self, plan: &Plan, gap: usize) -> usize {
        let comments =
            self.parse.comments_in(gap).iter().map(|&it| 1 + width(&self.parse.text[it]));
        match plan.is_kept {
            true => width(&self.parse.text[self.parse.gaps[gap].span]),
            false => comments.sum::<usize>() + usize::from(plan.spacing == Spacing::Space),
        }
    }

    /// The outermost group that holds the word `over` and can shorten its line, or else the last one
    /// that ends just before it.
    fn choose(&self, plans: &[Plan], first: usize, over: usize) -> Option<usize> {
        let groups = &self.outline.groups;
        let from = self.by_start.partition_point(|&group| groups[group].words.start < first);
        let starting =
            self.by_start[from..].iter().copied().take_while(|&it| groups[it].words.start <= over);
        let continuing =
            (first + 1..=over).filter_map(|gap| Some(self.outline.words[gap].break_point?.group));
        let helps = |&group: &usize| {
            let ending = (groups[group].words.end..=over).map(|word| self.parse.word(word).len());
            let can_break = !groups[group].is_bare && self.is_unbroken(plans, group, first)
                || self.last_open_gap(plans, group, first, over).is_some();
            can_break && ending.sum::<usize>() <= LONGEST_ENDING && !self.is_better_left(group)
        };
        let candidates = starting.chain(continuing).filter(helps);
        candidates.min_by_key(|&group| {
            (Reverse(groups[group].words.end.min(over + 1)), groups[group].rank)
        })
    }

    /// Whether a group is brackets around one word that fits no line, or around one item that has
    /// a block of its own to break, as in `f({ ... })`.
    fn is_better_left(&self, group: usize) -> bool {
        let &[start, end] = &self.outline.groups[group].gaps[..] else { return false };
        let (first, last) = (&self.outline.words[start], &self.outline.words[end - 1]);
        let is_bracketed = self.outline.words[end].opener.is_some();
        let is_block = last.opener == Some(start)
            || last.spelling == Spelling::Keyword && first.spelling == Spelling::Keyword;
        is_bracketed
            && if start + 1 == end { width(self.parse.word(start)) > self.width } else { is_block }
    }

    /// Whether a group fills its lines, and does not take a line for each item.
    fn is_filled(&self, group: usize) -> bool {
        let Group { gaps, is_bare, .. } = &self.outline.groups[group];
        // A word, perhaps with a sign, and its separator.
        let is_short = |pair: &[usize]| {
            pair[1] - pair[0]
                <= 2 + usize::from(self.outline.words[pair[0]].spelling == Spelling::Sign)
        };
        *is_bare || gaps.len() > MOST_WORDS_IN_A_COLUMN + 1 && gaps.windows(2).all(is_short)
    }

    fn kind(&self, gap: usize) -> BreakKind {
        self.outline.words[gap].break_point.expect("each gap of a group is a break point").kind
    }

    /// The gap to break for a break point. Where a line cannot start with an operator, it may end with it.
    fn breakable(&self, plans: &[Plan], gap: usize) -> Option<usize> {
        let is_operator = self.kind(gap) == BreakKind::BeforeOperator;
        if plans[gap].is_broken || is_operator && plans[gap + 1].is_broken {
            return None;
        }
        (gap..=gap + usize::from(is_operator)).find(|&gap| plans[gap].may_break)
    }

    /// Whether all of a group lies on the line that starts with `first`, and it can be broken.
    fn is_unbroken(&self, plans: &[Plan], group: usize, first: usize) -> bool {
        let Group { words, gaps, .. } = &self.outline.groups[group];
        words.start >= first
            && self.line_numbers[words.start] == self.line_numbers[words.end - 1]
            && self.breakable(plans, gaps[0]).is_some()
    }

    fn last_open_gap(
        &self,
        plans: &[Plan],
        group: usize,
        first: usize,
        over: usize,
    ) -> Option<usize> {
        let gaps = &self.outline.groups[group].gaps;
        let on_line = gaps[..gaps.partition_point(|&gap| gap <= over)]
            .iter()
            .rev()
            .take_while(|&&gap| gap > first);
        on_line.copied().find(|&gap| self.breakable(plans, gap).is_some())
    }

    fn break_at(&self, plans: &mut [Plan], gap: usize) {
        if let Some(gap) = self.breakable(plans, gap) {
            plans[gap].is_broken = true;
        }
    }

    /// Breaks after the opener and before the closer.
    fn break_edges(&self, plans: &mut [Plan], group: usize) {
        let gaps = &self.outline.groups[group].gaps;
        let edges = gaps.iter().filter(|&&gap| self.kind(gap) != BreakKind::Between);
        edges.for_each(|&gap| self.break_at(plans, gap));
    }

    /// Ends a line that cannot fit at the next gap between the items of a group around the word `over`.
    fn break_soon_after(&self, plans: &mut [Plan], over: usize) {
        let rest = (over + 1..self.parse.words.len()).take_while(|&gap| {
            !plans[gap].is_broken && self.line_numbers[gap] == self.line_numbers[over]
        });
        let found = { rest }.find(|&gap| {
            self.outline.words[gap].break_point.is_some_and(|point| {
                matches!(point.kind, BreakKind::Between | BreakKind::BeforeOperator)
                    && self.outline.groups[point.group].words.start <= over
                    && self.breakable(plans, gap).is_some()
            })
        });
        found.into_iter().for_each(|gap| self.break_at(plans, gap));
    }
}
