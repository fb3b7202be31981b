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
    /// Whether a separator can be a dropped break, which is no part of a derivation.
    is_by_lines: bool,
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
            is_by_lines: separator.is_some_and(|(_, site)| job.breaks.at(site).is_some()),
            may_trail,
        };
        if let Some(original) = job.original {
            let is_separator = |&part: &usize| {
                original.parse.parts[part].site.is_some_and(|it| it.slot.is_separator)
            };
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
        for (index, &(value, old)) in self.items.iter().enumerate() {
            let is_last = index + 1 == self.items.len();
            let is_separated = self.separator.is_some() && (!is_last || trails);
            let (before, after) = self.edges(old, is_separated);
            tasks.extend(self.original.map(|_| Task::Begin));
            tasks.push(Task::Place(Placing { value, place: old, ..self.placing }));
            if is_separated {
                self.add_separator(value, old, is_last, tasks);
            }
            tasks.extend(self.original.map(|_| Task::End(Ending::Edges(before, after))));
        }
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

    /// Adds the separator after a value, which is or replaces the `old` item.
    fn add_separator(
        &self,
        value: ValueId,
        old: Option<usize>,
        trails: bool,
        tasks: &mut Vec<Task>,
    ) {
        let Some((symbol, site)) = self.separator else { return };
        if let Some(own) = old.and_then(|old| self.old_separator_after(old)) {
            return tasks.push(Task::Copy(own, Some(site), None));
        }
        // Where a separator may be a line break or a word, the old list shows which its author likes.
        if let Some(model) = self.model(old).filter(|_| self.is_by_lines && !trails) {
            match self.original.zip(self.old_separator_after(model)) {
                None => return,
                Some((original, it)) if original.parse.parts[it].words.len() == 1 => {
                    let no_comments = Task::End(Ending::Edges(Edge::None, Edge::None));
                    return tasks.extend([
                        Task::Begin,
                        Task::Copy(it, Some(site), None),
                        no_comments,
                    ]);
                }
                Some(_) => {}
            }
        }
        let choice = Choice { value, site: Some(site), kind: ChoiceKind::Alternative, depth: 0 };
        tasks.push(Task::Fill(symbol, choice));
    }

    /// An old item that had another after it: this one, or else the last such.
    fn model(&self, item: Option<usize>) -> Option<usize> {
        let (_, followed) = self.old_items.split_last()?;
        item.filter(|item| followed.binary_search(item).is_ok()).or(followed.last().copied())
    }

    /// An item from another kind of list may have another kind of separator.
    fn old_separator_after(&self, item: usize) -> Option<usize> {
        let (original, (symbol, _)) = self.original.zip(self.separator)?;
        original.separator_after(item).filter(|&it| original.symbol(it) == symbol)
    }
}
