//! Writes the words of a plan as a text that can be parsed.
//!
//! A new gap gets whatever the lexer needs, and is left to the formatter. Between two words that were
//! neighbours in the old text, the old gap is *intact*, and is copied. Any other old gap is split:
//!
//! ```text
//! a = 1; // the head, which stays with the word before
//!
//! // a detached comment, and the blank lines around it
//!
//! // an attached comment, which stays with the word after
//! b = 2;
//! ```
//!
//! If one of the two words is gone, the other takes its share. Only an item that is removed from a
//! list takes its head and its attached comments with it.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use ll1_grammar::text::is_in_word;

use super::plan::{Edge, Plan};
use super::task::Job;
use crate::format::lexing::{self, Allowed};
use crate::format::{Parse, Room, Treatment};

/// Where a gap of the draft comes from.
#[derive(Clone, Copy)]
pub(super) enum Source {
    /// It ends like the old gap with this index.
    Old(usize),
    New(Treatment),
}

/// The shares of an old gap. The two in the middle are whole lines.
#[derive(Clone, Copy, Default)]
struct Shares<'a> {
    head: &'a str,
    detached: &'a str,
    attached: &'a str,
    /// What stands before the next word on its line, if that word starts one.
    indentation: Option<&'a str>,
}

/// What becomes of an old gap.
#[derive(Clone, Copy, Default)]
struct Fate {
    /// The gaps of the draft that get the shares of the word before it, and of the word after it.
    with_last: Option<usize>,
    with_next: Option<usize>,
    ends_item: bool,
    starts_item: bool,
}

struct Draft<'a> {
    job: Job<'a>,
    plan: &'a Plan,
    old: Option<&'a Parse>,
    fates: Vec<Fate>,
    allowed: Vec<Allowed>,
    rooms: Vec<Room>,
    /// Under `layout`, for each gap that starts a line, how many blocks are open.
    levels: Vec<Option<usize>>,
    /// The indentation of each open block.
    blocks: Vec<String>,
    unit: String,
    line_end: &'static str,
    /// Lines of comments that wait for a gap where a line can break.
    waiting: String,
    /// Comments for whose lines the grammar has no room. They go to the end of the next line.
    displaced: String,
    text: String,
}

pub(super) fn write(job: Job, plan: &Plan) -> (String, Vec<Source>) {
    let old = job.original.map(|original| original.parse);
    let line_end = job.original.map_or(job.breaks.line_end("\n"), |original| original.line_end);
    let mut rooms = job.breaks.rooms(&plan.parts, plan.words.len());
    plan.breaks.iter().for_each(|&gap| rooms[gap].least = rooms[gap].least.max(1));
    let tokens = job.breaks.among(plan.tokens(), |gap| rooms[gap].least);
    let allowed = lexing::allowed(job.language, &tokens, &rooms, line_end, &|gap| {
        wants_space(job, plan, gap)
    });
    let unit = job.original.and_then(|original| original.unit_of_indentation());
    let mut draft = Draft {
        job,
        plan,
        old,
        fates: Vec::new(),
        allowed,
        rooms,
        levels: levels(job, plan),
        blocks: Vec::new(),
        unit: unit.map_or_else(|| " ".repeat(job.ebnf.style.indent), String::from),
        line_end,
        waiting: String::new(),
        displaced: String::new(),
        text: old.map_or("", |old| &old.text[..old.gaps[0].span.start]).into(),
    };
    draft.fates = old.map_or(Vec::new(), |old| draft.fates(old));
    let sources = (0..=plan.words.len()).map(|gap| {
        let source = draft.write_gap(gap);
        draft.text.push_str(if gap < plan.words.len() { plan.word(gap) } else { "" });
        source
    });
    let sources = sources.collect();
    (draft.text, sources)
}

/// Words that touched in the old text still do. So do two signs in an alternative with a `=>?`, since
/// the check is likely to ask for that.
fn wants_space(Job { ebnf, original, .. }: Job, plan: &Plan, gap: usize) -> bool {
    if gap == 0 || gap == plan.words.len() {
        return false;
    }
    let old_gap =
        plan.words[gap].before.gap().filter(|&it| plan.words[gap - 1].after.gap() == Some(it));
    let touched = original.zip(old_gap).is_some_and(|(it, gap)| it.parse.gaps[gap].span.is_empty());
    let checked = |word: usize| {
        let site = plan.parts[plan.words[word].part]
            .site
            .filter(|_| !plan.word(word).contains(is_in_word))?;
        ebnf[site.alternative].is_checked.then_some(site.alternative)
    };
    !touched && checked(gap).is_none_or(|right| checked(gap - 1) != Some(right))
}

fn levels(job: Job, plan: &Plan) -> Vec<Option<usize>> {
    let mut levels = vec![None; plan.words.len() + 1];
    let Some(layout) = job.language.lexer.layout() else { return levels };
    let (mut gap, mut level) = (0, 0usize);
    levels[0] = Some(0);
    for (kind, text) in plan.tokens() {
        level = (level + usize::from(kind == layout.indent))
            .saturating_sub(usize::from(kind == layout.dedent));
        if text.is_empty() { levels[gap] = Some(level) } else { gap += 1 }
    }
    levels
}

impl<'a> Draft<'a> {
    /// The edges of the two words around a gap. The ends of the text count as words that never move.
    fn edges(&self, gap: usize) -> (Edge, Edge) {
        let Some(old) = self.old else { return (Edge::None, Edge::None) };
        let last = gap.checked_sub(1).map_or(Edge::Beside(0), |word| self.plan.words[word].after);
        (last, self.plan.words.get(gap).map_or(Edge::Beside(old.words.len()), |word| word.before))
    }

    /// The old gap that is copied here. A word that has changed may need a space where it had none.
    fn intact(&self, gap: usize) -> Option<usize> {
        let ((last, next), old) = (self.edges(gap), self.old?);
        let index = last.gap().filter(|_| last.gap() == next.gap())?;
        let is_inner =
            0 < gap && gap < self.plan.words.len() && 0 < index && index < old.words.len();
        let is_changed = || {
            (old.word(index - 1), old.word(index)) != (self.plan.word(gap - 1), self.plan.word(gap))
        };
        let would_join = is_inner
            && old.gaps[index].span.is_empty()
            && !self.allowed[gap].nothing
            && is_changed();
        let is_same_kind = old.gaps[index].level.is_some() == self.levels[gap].is_some()
            && self.rooms[gap].holds(old.gaps[index].breaks)
            && (index == 0) == (gap == 0)
            && (index == old.words.len()) == (gap == self.plan.words.len());
        (is_same_kind && !would_join).then_some(index)
    }

    /// Several words may claim one gap. An intact gap wins, and then the outermost of the words.
    fn fates(&self, old: &Parse) -> Vec<Fate> {
        let mut fates = vec![Fate::default(); old.gaps.len()];
        for part in old.parts.iter().filter(|part| !part.words.is_empty()) {
            if let Some(site) =
                part.site.filter(|&it| self.job.ebnf.element(it).is_some_and(|it| it.is_list()))
            {
                fates[part.words.start].starts_item |= !site.slot.is_separator;
                fates[part.words.end].ends_item = true;
            }
        }
        for gap in 0..self.levels.len() {
            let (last, next) = self.edges(gap);
            last.gap().into_iter().for_each(|index| fates[index].with_last = Some(gap));
            next.gap().into_iter().for_each(|index| _ = fates[index].with_next.get_or_insert(gap));
        }
        for (gap, index) in (0..self.levels.len()).filter_map(|gap| Some((gap, self.intact(gap)?)))
        {
            (fates[index].with_last, fates[index].with_next) = (Some(gap), Some(gap));
        }
        fates
    }

    fn write_gap(&mut self, gap: usize) -> Source {
        if self.allowed[gap].space && (self.rooms[gap].least > 0 || gap == self.plan.words.len()) {
            self.text.push_str(&core::mem::take(&mut self.displaced));
        }
        let Some((old, index)) = self.old.zip(self.intact(gap)) else { return self.join(gap) };
        let text = &old.text[old.gaps[index].span];
        let Some(level) = self.levels[gap].filter(|_| gap < self.plan.words.len()) else {
            match self.waiting.is_empty() || !old.starts_line(index) && gap < self.plan.words.len()
            {
                true => self.text.push_str(text),
                false => return self.join(gap),
            }
            return if self.levels[gap].is_some() {
                Source::New(Treatment::Keep)
            } else {
                Source::Old(index)
            };
        };
        let own = shares(old, index).indentation.unwrap_or("");
        if self.waiting.is_empty() && self.indentation(level, Some(own)) == own {
            self.text.push_str(text);
            return Source::New(Treatment::Keep);
        }
        self.join(gap)
    }

    /// Writes a gap from the shares of the old gaps that its two words bring.
    fn join(&mut self, gap: usize) -> Source {
        let (last, next) = self.edges(gap);
        let (mut head, mut lines, mut ends_line) =
            (String::new(), core::mem::take(&mut self.waiting), false);
        let (mut model, mut indentation) = (None, None);
        if let Some(old) = self.old {
            let claim = |edge: Edge, owner: fn(&Fate) -> Option<usize>| {
                let index = edge.gap().filter(|&index| owner(&self.fates[index]) == Some(gap))?;
                let brings_nothing =
                    matches!(edge, Edge::Moved(_)) && old.comments_in(index).is_empty();
                (!brings_nothing).then(|| (index, self.fates[index], shares(old, index)))
            };
            let (before, after) = (claim(last, |it| it.with_last), claim(next, |it| it.with_next));
            let mut add_head = |index: usize, shares: Shares| {
                let is_last_in_line = shares.indentation.is_some()
                    || old.words.get(index).is_none_or(|_| old.word(index).trim().is_empty());
                ends_line |= is_last_in_line && !shares.head.is_empty();
                head.push_str(shares.head);
            };
            if let Some((index, fate, shares)) = before {
                let is_orphan = fate.with_next.is_none();
                if shares.indentation.is_some() || is_orphan && !fate.starts_item {
                    add_head(index, shares);
                }
                let is_needed = !shares.detached.trim().is_empty()
                    || matches!(next, Edge::Item(_))
                        && after.is_none_or(|it| it.2.detached.is_empty());
                lines.extend((index == 0 || is_orphan && is_needed).then_some(shares.detached));
                lines.extend((is_orphan && !fate.starts_item).then_some(shares.attached));
            }
            if let Some((index, fate, shares)) = after {
                if shares.indentation.is_none() || fate.with_last.is_none() && !fate.ends_item {
                    add_head(index, shares);
                }
                let detached = if gap == 0 {
                    shares.detached.trim_start_matches(['\r', '\n'])
                } else {
                    shares.detached
                };
                lines.extend([if index > 0 { detached } else { "" }, shares.attached]);
                (model, indentation) = (Some(index), shares.indentation);
            } else if let Edge::Like(index @ 1..) = next {
                // The start of the text, which is gap 0, says nothing of how items follow each other.
                let starts_line = old.starts_line(index);
                (model, indentation) = (
                    Some(index),
                    starts_line.then(|| old.indentation_at(old.gaps[index].span.end)),
                );
            }
        }
        let is_between_old = model.is_some() && last != Edge::None;
        let treatment = if is_between_old { Treatment::Tidy } else { Treatment::Fresh };
        match self.write_shares(gap, (&head, ends_line), lines, indentation) {
            true if self.levels[gap].is_some() && self.old.is_some() => {
                Source::New(Treatment::Keep)
            }
            true => {
                model.filter(|_| indentation.is_some()).map_or(Source::New(treatment), Source::Old)
            }
            false => Source::New(treatment),
        }
    }

    /// Says whether the next word starts a line.
    fn write_shares(
        &mut self,
        gap: usize,
        (head, ends_line): (&str, bool),
        lines: String,
        indentation: Option<&str>,
    ) -> bool {
        let (allowed, is_last) = (self.allowed[gap], gap == self.plan.words.len());
        let is_at_start = gap == 0 || self.plan.word(gap - 1).ends_with('\n');
        let is_before_break = !is_last && self.plan.word(gap).trim().is_empty();
        let least = self.rooms[gap].least;
        let may_break = is_at_start
            || least > 0
            || self.levels[gap].is_some()
            || allowed.line_break && !allowed.is_raw();
        let must_break = self.levels[gap].is_some() && (!is_last || allowed.line_break)
            || is_at_start
            || least > 0
            || ends_line && !is_before_break;
        if !may_break || !(must_break || indentation.is_some() || !lines.is_empty()) {
            self.waiting = lines;
            if ends_line && !is_before_break && !is_last {
                self.waiting.extend([head.trim_start(), self.line_end]);
            } else {
                self.text.push_str(head);
            }
            let separator = self.separator(gap, !head.is_empty() && is_before_break);
            self.text.push_str(&separator);
            return false;
        }
        self.text.push_str(if is_at_start { head.trim_start() } else { head });
        let lines = self.lines_that_fit(gap, lines);
        let line_ends = usize::from(!is_at_start || ends_line && !is_before_break);
        let line_ends = line_ends.max(least.saturating_sub(lines.matches('\n').count()));
        self.text.push_str(&self.line_end.repeat(line_ends));
        let own = indentation.unwrap_or("");
        let Some(level) = self.levels[gap].filter(|_| !is_last) else {
            self.text.extend([&lines, own]);
            return true;
        };
        // Under `layout` a line must have the indentation of its block, and its comments move with it.
        let block = String::from(self.indentation(level, indentation));
        for line in lines.split_inclusive('\n') {
            let rest = line
                .strip_prefix(own)
                .filter(|rest| !rest.trim().is_empty() && indentation.is_some());
            self.text.extend(rest.map_or(["", line], |rest| [&block, rest]));
        }
        self.text.extend([&block, own.trim_start()]);
        true
    }

    /// Where the grammar allows no whole lines, comments are displaced and blank lines are left out.
    fn lines_that_fit(&mut self, gap: usize, lines: String) -> String {
        let fit_one_token =
            || gap > 0 && lines.trim().is_empty() && self.job.breaks.spans_lines(self.job.language);
        if lines.is_empty() || self.allowed[gap].lines || fit_one_token() {
            return lines;
        }
        let comments = lines.lines().map(str::trim).filter(|line| !line.is_empty());
        self.displaced.extend(comments.flat_map(|comment| [" ", comment]));
        String::new()
    }

    /// The least that parts two words, with a space where that does no harm.
    fn separator(&self, gap: usize, is_parted: bool) -> String {
        let allowed @ Allowed { nothing, space, line_break, expects_raw, .. } = self.allowed[gap];
        match () {
            _ if is_parted
                || nothing
                    && (allowed.is_raw() || !space || !wants_space(self.job, self.plan, gap)) =>
            {
                String::new()
            }
            _ if space => " ".into(),
            _ if line_break => self.line_end.into(),
            _ if gap == 0 || gap == self.plan.words.len() => String::new(),
            _ => {
                // Two pieces of raw text can have come only from a text with a comment between them.
                let words =
                    [gap - 1, gap].map(|word| (self.plan.words[word].kind, self.plan.word(word)));
                let mut all = self.job.routes.shortest.trivia().iter();
                all.find(|it| lexing::is_parted_by(self.job.language, words, it, expects_raw))
                    .cloned()
                    .unwrap_or_default()
            }
        }
    }

    /// The indentation of the block at `level`. A new block takes the `old` one if that is deep enough.
    fn indentation(&mut self, level: usize, old: Option<&str>) -> &str {
        self.blocks.truncate(level + 1);
        while self.blocks.len() <= level {
            let block = self.blocks.last().map_or(String::new(), |outer| {
                let old = old.map(|old| &old[..old.len() - old.trim_start().len()]);
                let is_deeper =
                    |old: &&str| old.len() > outer.len() && old.starts_with(outer.as_str());
                old.filter(is_deeper)
                    .map_or_else(|| [outer.as_str(), &self.unit].concat(), String::from)
            });
            self.blocks.push(block);
        }
        &self.blocks[level]
    }
}

fn shares(old: &Parse, gap: usize) -> Shares<'_> {
    let (text, span) = (&old.text, old.gaps[gap].span);
    // The start of each line in the gap, but for those inside a comment.
    let mut starts =
        Vec::from_iter((gap == 0 || old.word(gap - 1).ends_with('\n')).then_some(span.start));
    let comments = old.comments_in(gap);
    let blank_starts = [span.start].into_iter().chain(comments.iter().map(|comment| comment.end));
    for (start, end) in
        blank_starts.zip(comments.iter().map(|comment| comment.start).chain([span.end]))
    {
        starts.extend(text[start..end].match_indices('\n').map(|(at, _)| start + at + 1));
    }
    let (Some(&first), Some(&last)) = (starts.first(), starts.last()) else {
        return Shares { head: text[span].trim_end(), ..Shares::default() };
    };
    let last_blank = starts.windows(2).rfind(|line| text[line[0]..line[1]].trim().is_empty());
    // In a text without words, the comments are its heading.
    let middle = if old.words.is_empty() { last } else { last_blank.map_or(first, |line| line[1]) };
    Shares {
        head: text[span.start..first].trim_end(),
        detached: &text[first..middle],
        attached: &text[middle..last],
        indentation: Some(&text[last..span.end]),
    }
}
