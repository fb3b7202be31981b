//! Plans a list: which old item each new one is, and which separators stand between them.
//!
//! An item takes its comments along when it moves. So its edges are the gap before it and the gap
//! after its separator, where `a, // note` has its comment. A new item replaces an old one that is
//! gone from its place, or else is laid out like its neighbours.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use ll1_grammar::ebnf::{Site, Slot, Symbol};

use super::original::Original;
use super::plan::{Choice, ChoiceKind, Edge};
use super::task::{Ending, Job, Placing, Task};
use super::values::ValueId;

pub(super) struct List<'a> {
    original: Option<&'a Original<'a>>,
    /// How an item is placed, but for its value and its old part.
    placing: Placing,
    separator: Option<(Symbol, Site)>,
    /// Each value, with the old item that it is or replaces.
    items: Vec<(ValueId, Option<usize>)>,
    old_items: Vec<usize>,
    /// Whether the separators hold line breaks that are tokens, and so the comments between the items.
    is_by_lines: bool,
    /// The site of a list of such line breaks right before this list, which the tree does not keep.
    leading_breaks: Option<Site>,
    may_trail: bool,
}

impl<'a> List<'a> {
    /// `old` has the items and separators that stood in the list's place.
    pub fn new(
        job: Job<'a>,
        placing: Placing,
        site: Site,
        may_trail: bool,
        old: Vec<usize>,
    ) -> Self {
        let separator = job.ebnf.element(site).and_then(|list| list.separator());
        let separator =
            separator.zip(Some(Site { slot: Slot { is_separator: true, ..site.slot }, ..site }));
        let items = job.values.parts(placing.value).map(|value| (value, None)).collect();
        let mut list = Self {
            original: job.original,
            placing,
            separator,
            items,
            old_items: Vec::new(),
            is_by_lines: false,
            leading_breaks: None,
            may_trail,
        };
        if let Some(original) = job.original {
            let is_separator = |&part: &usize| {
                original.parse.parts[part].site.is_some_and(|it| it.slot.is_separator)
            };
            list.is_by_lines = old
                .iter()
                .any(|part| is_separator(part) && line_break_in(original, *part).is_some());
            list.leading_breaks = leading_breaks(job, site).filter(|_| list.is_by_lines);
            list.old_items = old.into_iter().filter(|part| !is_separator(part)).collect();
            list.pair_items(original);
        }
        list
    }

    fn pair_items(&mut self, original: &Original) {
        let mut taken = BTreeSet::new();
        for (value, old) in &mut self.items {
            *old = original.item_of(*value, self.placing.symbol).filter(|&item| taken.insert(item));
        }
        let mut next = 0;
        for (_, old) in &mut self.items {
            if old.is_none() {
                *old = self
                    .old_items
                    .get(next)
                    .copied()
                    .filter(|&item| !original.has_heir(item) && taken.insert(item));
            }
            next = old
                .and_then(|item| self.old_items.binary_search(&item).ok())
                .map_or(next, |at| at + 1);
        }
    }

    /// Adds the tasks for the whole list. With `flips`, it has a trailing separator if the old had none,
    /// and the other way round.
    pub fn add_tasks(&self, flips: bool, tasks: &mut Vec<Task>) {
        let trailing = self.old_items.last().and_then(|&last| self.old_separator_after(last));
        let trails = self.may_trail && trailing.is_some() != flips;
        tasks.extend(self.lines_above_first().into_iter().flatten());
        for (index, &(value, old)) in self.items.iter().enumerate() {
            let next = self.items.get(index + 1);
            let is_separated = self.separator.is_some() && (next.is_some() || trails);
            let (before, after) = self.edges(old, is_separated);
            tasks.extend(self.original.map(|_| Task::Begin));
            tasks.push(Task::Place(Placing { value, place: old, ..self.placing }));
            if is_separated && self.is_by_lines {
                // The comments above the next item lie in the separator before that item.
                let separator =
                    next.map_or(trailing, |&(_, next)| self.old_separator_before(next?));
                let line_end = self
                    .original
                    .zip(old)
                    .map_or(Edge::None, |(it, old)| Edge::Item(line_end_after(it, old)));
                let own_end = self
                    .original
                    .zip(old)
                    .map_or(after, |(it, old)| Edge::Item(it.parse.parts[old].words.end));
                tasks.extend([Task::End(Ending::Edges(before, own_end)), Task::Begin]);
                tasks.extend(self.separator_task(value, separator));
                tasks.push(Task::End(Ending::LineEnd(line_end)));
                continue;
            }
            if is_separated {
                tasks.extend(
                    self.separator_task(value, old.and_then(|old| self.old_separator_after(old))),
                );
            }
            tasks.extend(self.original.map(|_| Task::End(Ending::Edges(before, after))));
        }
    }

    /// In `Newline* Item* % (Newline+)`, the comments above an item that has become the first must
    /// move from its old separator to the line breaks before the list.
    fn lines_above_first<'t>(&self) -> Option<impl Iterator<Item = Task<'t>>> {
        let (original, site) = self.original.zip(self.leading_breaks)?;
        let (parts, separator) =
            (&original.parse.parts, self.old_separator_before(self.items.first()?.1?)?);
        let first = line_break_in(original, separator)?;
        let last_comment = (first + 1..parts[separator].words.end)
            .rfind(|&gap| !original.parse.comments_in(gap).is_empty())?;
        let is_wanted = move |&part: &usize| {
            original.alternative(part).is_none()
                && (first + 1..=last_comment).contains(&parts[part].words.start)
        };
        let copies = (separator..parts[separator].end).filter(is_wanted);
        let copies = copies.map(move |part| Task::Copy(part, Some(site), None));
        let edges = Ending::Edges(Edge::Item(first + 1), Edge::Item(last_comment + 1));
        Some([Task::Begin].into_iter().chain(copies).chain([Task::End(edges)]))
    }

    fn edges(&self, old: Option<usize>, is_separated: bool) -> (Edge, Edge) {
        let Some(original) = self.original else { return (Edge::None, Edge::None) };
        let words = |part: usize| &original.parse.parts[part].words;
        let Some(old) =
            old.filter(|&old| !words(old).is_empty() || original.separator_after(old).is_some())
        else {
            // The second item says more than the first of how items follow each other.
            let model = self.old_items.get(1).or(self.old_items.first());
            let like = model.map_or(Edge::None, |&item| Edge::Like(words(item).start));
            return (like, like);
        };
        let own_end = words(old).end;
        let end = match original.separator_after(old) {
            Some(_) if !is_separated && !original.parse.comments_in(own_end).is_empty() => own_end,
            separator => separator.map_or(own_end, |separator| words(separator).end),
        };
        (Edge::Item(words(old).start), Edge::Item(end))
    }

    fn separator_task<'t>(&self, value: ValueId, old: Option<usize>) -> Option<Task<'t>> {
        let (symbol, site) = self.separator?;
        let choice = Choice { value, site: Some(site), kind: ChoiceKind::Alternative, depth: 0 };
        Some(old.map_or(Task::Fill(symbol, choice), |old| Task::Copy(old, Some(site), None)))
    }

    /// An item from another kind of list may have another kind of separator.
    fn old_separator_after(&self, item: usize) -> Option<usize> {
        let (original, (symbol, _)) = self.original.zip(self.separator)?;
        original.separator_after(item).filter(|&it| original.symbol(it) == symbol)
    }

    fn old_separator_before(&self, item: usize) -> Option<usize> {
        let index = self.old_items.binary_search(&item).ok()?.checked_sub(1)?;
        self.old_separator_after(self.old_items[index])
    }
}

fn leading_breaks(job: Job, list: Site) -> Option<Site> {
    let site =
        Site { slot: Slot { position: list.slot.position.checked_sub(1)?, ..list.slot }, ..list };
    let element = job.ebnf.element(site).filter(|it| it.is_list() && it.separator().is_none())?;
    let is_blank = job.routes.shortest.texts(element.symbol.terminal()?).first()?.trim().is_empty();
    (is_blank && job.ebnf[site.alternative].field_of(site.slot.position as usize).is_none())
        .then_some(site)
}

/// The first word of a part that is white space.
fn line_break_in(original: &Original, part: usize) -> Option<usize> {
    original.parse.parts[part]
        .words
        .clone()
        .find(|&word| original.parse.word(word).trim().is_empty())
}

/// The gap that ends the line of an item.
fn line_end_after(original: &Original, item: usize) -> usize {
    let line_break = original.separator_after(item).and_then(|it| line_break_in(original, it));
    line_break.unwrap_or(original.parse.parts[item].words.end)
}
