//! The text that `reprint` starts from, and how its derivation relates to the values of the new tree.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;
use core::iter;

use ll1_grammar::ebnf::{AlternativeId, Ebnf, Repeat, RuleKind, Symbol, Yield};

use super::pairing::sources;
use super::routes::{field, handed_on};
use super::values::{ValueId, ValueKind, Values};
use crate::format::{Parse, PartKind, children};

pub(super) struct Original<'a> {
    pub parse: &'a Parse,
    pub line_end: &'static str,
    ebnf: &'static Ebnf,
    values: &'a Values,
    /// For each part, the part around it. The root has itself.
    parents: Vec<usize>,
    /// For each value, the part that its spans say it came from.
    sources: Vec<Option<usize>>,
    /// For each part, the value that most surely came from it. A copy has the same spans.
    heirs: Vec<Option<ValueId>>,
    parse_again: fn(&str) -> Option<Values>,
    /// The values of the old text, and the one that Rust code made of each part that it ran on.
    computed: OnceCell<Option<(Values, BTreeMap<usize, ValueId>)>>,
}

impl<'a> Original<'a> {
    pub fn new(
        parse: &'a Parse,
        ebnf: &'static Ebnf,
        values: &'a Values,
        parse_again: fn(&str) -> Option<Values>,
    ) -> Self {
        let mut parents = vec![0; parse.parts.len()];
        for parent in 0..parse.parts.len() {
            children(&parse.parts, parent).for_each(|child| parents[child] = parent);
        }
        let (sources, heirs) = sources(parse, ebnf, &parents, values);
        Self {
            parse,
            line_end: parse.line_end(),
            ebnf,
            values,
            parents,
            sources,
            heirs,
            parse_again,
            computed: OnceCell::new(),
        }
    }

    pub fn alternative(&self, part: usize) -> Option<AlternativeId> {
        if let PartKind::Match(id) = self.parse.parts[part].kind { Some(id) } else { None }
    }

    /// The symbol that a part stands for, without its level.
    pub fn symbol(&self, part: usize) -> Symbol {
        let written = self.parse.parts[part].site.and_then(|site| {
            let element = self.ebnf.element(site)?;
            if site.slot.is_separator { element.separator() } else { Some(element.symbol) }
        });
        let rule = self.alternative(part).map(|id| Symbol::Rule(id.rule, None));
        rule.or(written).expect("in a valid text, a token has a site")
    }

    /// The text of a part, from its first word to its last.
    pub fn text_of(&self, part: usize) -> &'a str {
        let words = &self.parse.words[self.parse.parts[part].words.clone()];
        words
            .first()
            .zip(words.last())
            .map_or("", |(first, last)| &self.parse.text[first.span.to(last.span)])
    }

    /// The children of a match that stand for the element at `position`, with its separators.
    pub fn children_at(
        &self,
        part: usize,
        position: usize,
    ) -> impl Iterator<Item = usize> + use<'a> {
        let parts = &self.parse.parts;
        children(parts, part).filter(move |&it| {
            parts[it].site.is_some_and(|it| it.slot.position as usize == position)
        })
    }

    /// A part, and then each below it whose value it only hands on. The last one made that value.
    pub fn wrappers(&self, part: usize) -> impl Iterator<Item = usize> + use<'a, '_> {
        iter::successors(Some(part), |&part| {
            self.children_at(part, handed_on(self.ebnf, self.alternative(part)?)?).next()
        })
    }

    pub fn core(&self, part: usize) -> usize {
        self.wrappers(part).last().unwrap_or(part)
    }

    /// The part to write a value from: the one that it came from, or else the one in its `place`,
    /// unless that has gone elsewhere.
    pub fn source(&self, value: ValueId, place: Option<usize>) -> Option<usize> {
        let in_place = place.map(|place| self.core(place));
        match self.sources[value.0] {
            _ if self.values[value].kind == ValueKind::Sequence => in_place,
            Some(source) if self.heirs[source] == Some(value) => Some(source),
            copied => {
                // A node that only holds parts of an old one is no copy of it.
                let copied = copied.filter(|_| !self.values[value].span.is_empty());
                in_place.filter(|&core| self.heirs[core].is_none()).or(copied)
            }
        }
    }

    /// The item of a list of `symbol` that a value came from.
    pub fn item_of(&self, value: ValueId, symbol: Symbol) -> Option<usize> {
        // A tuple has no span, and is known by the first of its parts that has one.
        let mut value = value;
        while self.values[value].kind == ValueKind::Sequence {
            value = self.values.parts(value).find(|part| self.sources[part.0].is_some())?;
        }
        let source = self.sources[value.0].filter(|&part| self.heirs[part] == Some(value));
        let is_item = |&part: &usize| {
            let element = self.parse.parts[part].site.and_then(|site| self.ebnf.element(site));
            element.is_some_and(|it| it.is_list() && it.symbol == symbol)
        };
        let outwards = iter::successors(source, |&part| {
            let parent = Some(self.parents[part]).filter(|&parent| parent != part)?;
            let makes_node = matches!(self.ebnf[self.alternative(parent)?].yields, Yield::Node(..));
            (!makes_node).then_some(parent)
        });
        { outwards }.find(is_item)
    }

    /// Whether some value of the tree came from the part.
    pub fn has_heir(&self, part: usize) -> bool {
        self.heirs[self.core(part)].is_some()
    }

    /// The separator after an item of a list.
    pub fn separator_after(&self, item: usize) -> Option<usize> {
        let (parts, site) = (&self.parse.parts, self.parse.parts[item].site?);
        let next = Some(parts[item].end).filter(|&next| next < parts[self.parents[item]].end)?;
        parts[next]
            .site
            .filter(|it| it.slot.is_separator && it.slot.position == site.slot.position)
            .map(|_| next)
    }

    /// Whether a converter or an action made this very value of the part.
    pub fn computes(&self, part: usize, value: ValueId) -> bool {
        let Some((old, made)) = self.computed.get_or_init(|| self.compute()) else { return false };
        made.get(&part).is_some_and(|&made| self.values.equals(value, old, made))
    }

    /// Walks the old values beside the derivation that they came from.
    fn compute(&self) -> Option<(Values, BTreeMap<usize, ValueId>)> {
        let (old, mut made) = ((self.parse_again)(&self.parse.text)?, BTreeMap::new());
        let mut pending = vec![(0, Values::ROOT)];
        while let Some((part, value)) = pending.pop() {
            let is_plain = |id: &AlternativeId| {
                self.ebnf[*id].yields != Yield::Computed
                    && self.ebnf[id.rule].kind != RuleKind::Printed
            };
            let Some(id) = self.alternative(part).filter(is_plain) else {
                made.insert(part, value);
                continue;
            };
            for (index, &position) in self.ebnf[id].kept().iter().enumerate() {
                let is_item =
                    |&it: &usize| self.parse.parts[it].site.is_some_and(|it| !it.slot.is_separator);
                let (items, value) = (
                    self.children_at(part, position as usize).filter(is_item),
                    field(self.ebnf, &old, id, value, index),
                );
                match self.ebnf[id].elements[position as usize].repeat {
                    Repeat::Once => pending.extend(items.zip([value])),
                    _ => pending.extend(items.zip(old.parts(value))),
                }
            }
        }
        Some((old, made))
    }

    /// The indentation of the first line that has any, which is taken to be one level.
    pub fn unit_of_indentation(&self) -> Option<&'a str> {
        let starts = (0..self.parse.words.len()).filter(|&gap| self.parse.starts_line(gap));
        starts
            .map(|gap| self.parse.indentation_at(self.parse.gaps[gap].span.end))
            .find(|it| !it.is_empty())
    }
}
