//! Finds the sites of a grammar at which line breaks leave no trace in the typed tree.
//!
//! It is not enough that the tree drops the token. Each `Newline` of `Line -> item:Item? Newline`
//! makes a `Line`, so the tree tells how many there were.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use ll1_grammar::ebnf::{AlternativeId, Ebnf, Element, RuleKind, Site, Slot, Symbol, Yield};
use ll1_grammar::{Bnf, RuleId, TerminalId};

use super::Room;
use crate::format::Language;

/// The most that becomes of a rule's matches, in any place where the rule is used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Usage {
    Dropped,
    Kept,
    /// A `#[print]` function writes them, with every token that they have.
    Printed,
}

struct Analysis<'a> {
    ebnf: &'static Ebnf,
    bnf: &'static Bnf,
    tokens: &'a [TerminalId],
    /// For each rule, the room of its matches that have nothing but line breaks, if it has any such.
    rooms: Vec<Option<Room>>,
    usages: Vec<Usage>,
}

/// The sites where matches of nothing but these `tokens` are dropped, and the room that each makes.
pub(super) fn of(language: &Language, tokens: &[TerminalId]) -> BTreeMap<Site, Room> {
    let (ebnf, bnf) = (language.ebnf.get(), &language.written.bnf);
    let usage = |rule: RuleId| match ebnf[rule].kind {
        RuleKind::Printed => Usage::Printed,
        _ if rule == language.job.start => Usage::Kept,
        _ => Usage::Dropped,
    };
    let (rooms, usages) = (vec![None; ebnf.rules.len()], ebnf.rule_ids().map(usage).collect());
    let mut analysis = Analysis { ebnf, bnf, tokens, rooms, usages };
    while analysis.widen_rooms() {}
    while analysis.raise_usages() {}
    let room = |(site, element, symbol): (Site, &Element, Symbol)| {
        let room = match element.separator() {
            _ if site.slot.is_separator => analysis.room_of(symbol),
            Some(_) => None,
            None => analysis.room_of_element(element),
        };
        Some((site, room.filter(|room| room.has_any() && analysis.is_dropped(site, element))?))
    };
    all_sites(ebnf).filter_map(room).collect()
}

/// Whether the user's code may run for each match, and so can tell that there was one. A rule of the
/// type `()` computes nothing, but its action may change the state.
pub(super) fn runs_code(ebnf: &Ebnf, id: AlternativeId) -> bool {
    ebnf[id].is_checked
        || match &ebnf[id].yields {
            Yield::Node(..) => false,
            Yield::Elements(kept) => kept.is_empty() && ebnf[id.rule].kind != RuleKind::Group,
            Yield::Computed => true,
        }
}

fn all_sites(ebnf: &Ebnf) -> impl Iterator<Item = (Site, &Element, Symbol)> {
    let alternatives = ebnf.rule_ids().flat_map(|rule| ebnf.alternatives_of(rule));
    alternatives.flat_map(|(alternative, it)| {
        (0..).zip(&it.elements).flat_map(move |(position, element)| {
            let symbols = [(false, Some(element.symbol)), (true, element.separator())];
            symbols.into_iter().filter_map(move |(is_separator, symbol)| {
                Some((
                    Site { alternative, slot: Slot { position, is_separator } },
                    element,
                    symbol?,
                ))
            })
        })
    })
}

impl Analysis<'_> {
    /// Says whether anything has changed.
    fn widen_rooms(&mut self) -> bool {
        let before = self.rooms.clone();
        for rule in self.ebnf.rule_ids().filter(|&it| self.ebnf[it].kind != RuleKind::Printed) {
            let ids = self.ebnf.alternatives_of(rule).map(|(id, _)| id);
            self.rooms[rule.0 as usize] =
                ids.filter_map(|id| self.room_of_alternative(id)).reduce(Room::or);
        }
        self.rooms != before
    }

    /// Says whether anything has changed.
    fn raise_usages(&mut self) -> bool {
        let before = self.usages.clone();
        for (site, element, symbol) in all_sites(self.ebnf) {
            if let Some(rule) = symbol.rule().filter(|_| !self.is_dropped(site, element)) {
                let usage = self.usages[site.alternative.rule.0 as usize].max(Usage::Kept);
                self.usages[rule.0 as usize] = usage.max(self.usages[rule.0 as usize]);
            }
        }
        self.usages != before
    }

    fn room_of(&self, symbol: Symbol) -> Option<Room> {
        match symbol {
            Symbol::Terminal(terminal) => self.tokens.contains(&terminal).then_some(Room::ONE),
            Symbol::Rule(rule, _) => self.rooms[rule.0 as usize],
        }
    }

    fn room_of_element(&self, element: &Element) -> Option<Room> {
        let once = self.room_of(element.symbol);
        let room = if element.is_list() { once.map(Room::repeated) } else { once };
        if element.is_optional() { Some(room.map_or(Room::NONE, Room::optional)) } else { room }
    }

    fn room_of_alternative(&self, id: AlternativeId) -> Option<Room> {
        let add = |room: Room, element| Some(room.then(self.room_of_element(element)?));
        let room = self.ebnf[id].elements.iter().try_fold(Room::NONE, add);
        room.filter(|_| !runs_code(self.ebnf, id))
    }

    fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.rule().is_some_and(|rule| self.bnf[rule].empty.is_some())
    }

    /// Whether every match of the symbol has a token that is no line break.
    fn is_visible(&self, symbol: Symbol) -> bool {
        self.room_of(symbol).is_none() && !self.is_nullable(symbol)
    }

    /// Whether neither the tree nor the user's code can tell what line breaks stood at a site.
    fn is_dropped(&self, site: Site, element: &Element) -> bool {
        let alternative = &self.ebnf[site.alternative];
        let usage = self.usages[site.alternative.rule.0 as usize];
        if usage == Usage::Printed {
            return false;
        }
        if let Some(separator) = element.separator().filter(|_| site.slot.is_separator) {
            return self.is_visible(element.symbol) || self.is_visible(separator);
        }
        if usage == Usage::Dropped && self.room_of_alternative(site.alternative).is_some() {
            return true;
        }
        let is_field = alternative.field_of(site.slot.position as usize).is_some();
        let is_read = match runs_code(self.ebnf, site.alternative) {
            true => is_field || element.label.is_some(),
            false => is_field && usage == Usage::Kept,
        };
        let is_required = |it: &Element| !it.is_optional() && self.is_visible(it.symbol);
        let may_be_absent = element.is_optional() || self.is_nullable(element.symbol);
        !is_read && (may_be_absent || alternative.elements.iter().any(is_required))
    }
}
