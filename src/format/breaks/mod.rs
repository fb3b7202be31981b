//! Line breaks that are tokens, but that the typed tree drops.
//!
//! In `"{" Newline* items:Item* %% (Newline+) "}"` no `Newline` leaves a trace in the tree, so to the
//! user each is white space. The formatter and the printer take the same view: such a *dropped break*
//! is no word and no part of a derivation, but lies in a gap among the comments. All that remains of
//! it is the gap's [`Room`], which says how many of them the grammar needs and allows there.

mod room;
mod sites;

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::iter;

use ll1_grammar::ebnf::{Ebnf, Repeat, Site, Slot, Symbol};
use ll1_grammar::{Recipe, TerminalId, Written};

use super::parse::{Part, PartKind, children};
use super::spelling::Spelling;
use super::{Language, lexing};
pub(crate) use room::Room;

const LINE_ENDS: [&str; 2] = ["\n", "\r\n"];

pub(crate) struct Breaks {
    ebnf: &'static Ebnf,
    written: &'static Written,
    /// The terminals that are a line break.
    tokens: Vec<TerminalId>,
    /// Those of LF and CRLF that the lexer reads as one of them.
    line_ends: Vec<&'static str>,
    /// The sites where a match of nothing but line breaks is dropped, and the room that each makes.
    sites: BTreeMap<Site, Room>,
}

impl Breaks {
    pub fn of(language: &Language) -> Self {
        let is_break = |&terminal: &TerminalId| {
            Spelling::of(language, terminal) == Spelling::Blank
                && language.lexer.layout().is_none()
                && !language.lexer.raw_tokens().contains(&terminal)
                && !lexing::reads_as(language, " ", terminal)
                && LINE_ENDS.iter().any(|end| lexing::reads_as(language, end, terminal))
        };
        let terminals = (0..language.written.terminals.len() as u32).map(TerminalId);
        let tokens: Vec<_> = terminals.filter(is_break).collect();
        let is_read = |end: &&str| tokens.iter().any(|&it| lexing::ends_in(language, end, it));
        Self {
            ebnf: language.ebnf.get(),
            written: language.written,
            line_ends: LINE_ENDS.into_iter().filter(is_read).collect(),
            sites: if tokens.is_empty() { BTreeMap::new() } else { sites::of(language, &tokens) },
            tokens,
        }
    }

    /// The line end to write in a text that has `wanted`, which the token's pattern may not allow.
    pub fn line_end(&self, wanted: &'static str) -> &'static str {
        if let [only] = self.line_ends[..] { only } else { wanted }
    }

    /// Whether one token can hold blank lines, as a match of `\n+` does.
    pub fn spans_lines(&self, language: &Language) -> bool {
        let twice = self.line_end("\n").repeat(2);
        self.tokens.iter().any(|&token| lexing::reads_as(language, &twice, token))
    }

    /// The room that a site makes, if line breaks are dropped there.
    pub fn at(&self, site: Site) -> Option<Room> {
        self.sites.get(&site).copied()
    }

    /// Whether every match of a symbol starts with a line break.
    pub fn always_start(&self, symbol: Symbol) -> bool {
        self.first(symbol).iter().all(|terminal| self.tokens.contains(terminal))
    }

    /// Whether every match of a symbol starts with a line break or a `;`.
    pub fn is_terminator(&self, symbol: Symbol) -> bool {
        let is_semicolon = |terminal: TerminalId| {
            let recipe = &self.written.terminals[terminal.0 as usize];
            matches!(recipe, Some(Recipe::Text(text)) if text == ";")
        };
        self.first(symbol).into_iter().all(|it| self.tokens.contains(&it) || is_semicolon(it))
    }

    fn first(&self, symbol: Symbol) -> Vec<TerminalId> {
        match symbol {
            Symbol::Terminal(terminal) => vec![terminal],
            Symbol::Rule(rule, _) => self.written.bnf[rule].first.iter().collect(),
        }
    }

    /// For each part of a derivation, whether it is dropped line breaks or lies inside such a part.
    /// The result is `None` if the grammar drops no line breaks.
    pub(super) fn dropped(
        &self,
        parts: &[Part],
        is_blank: impl Fn(usize) -> bool,
    ) -> Option<Vec<bool>> {
        if self.sites.is_empty() {
            return None;
        }
        let is_break = |part: &Part| match part.kind {
            PartKind::Token(kind) => self.tokens.contains(&kind) && is_blank(part.words.start),
            PartKind::Match(id) => !sites::runs_code(self.ebnf, id),
            PartKind::Broken => false,
        };
        let mut dropped = Vec::with_capacity(parts.len());
        while let Some(part) = parts.get(dropped.len()) {
            match part.site.and_then(|site| self.at(site)) {
                Some(_) if parts[dropped.len()..part.end].iter().all(is_break) => {
                    dropped.resize(part.end, true)
                }
                _ => dropped.push(false),
            }
        }
        Some(dropped)
    }

    /// The room in each gap of a derivation that has this many words, and no dropped breaks.
    pub fn rooms(&self, parts: &[Part], words: usize) -> Vec<Room> {
        let mut rooms = vec![Room::NONE; words + 1];
        if !self.sites.is_empty() {
            (0..parts.len()).for_each(|part| self.add_rooms(parts, part, &mut rooms));
        }
        rooms
    }

    /// Adds the room that a match has before, between and after its children.
    fn add_rooms(&self, parts: &[Part], parent: usize, rooms: &mut [Room]) {
        let PartKind::Match(alternative) = parts[parent].kind else { return };
        let slots = children(parts, parent)
            .filter_map(|child| Some((parts[child].site?.slot, parts[child].words.end)));
        let (mut slots, mut gap) = (slots.peekable(), parts[parent].words.start);
        for (position, element) in (0..).zip(&self.ebnf[alternative].elements) {
            let [own, separator] = [false, true].map(|is_separator| {
                let site = Site { alternative, slot: Slot { position, is_separator } };
                self.at(site).unwrap_or(Room::NONE)
            });
            let more_items = if element.is_list() { own.optional() } else { Room::NONE };
            let (mut is_absent, mut follows_item) = (true, false);
            while let Some((slot, end)) = slots.next_if(|(slot, _)| slot.position == position) {
                if follows_item && !slot.is_separator {
                    rooms[gap] = rooms[gap].then(separator);
                }
                rooms[gap] = rooms[gap].then(more_items);
                (gap, is_absent, follows_item) = (end, false, !slot.is_separator);
            }
            rooms[gap] = rooms[gap].then(if is_absent { own } else { more_items });
            if follows_item && matches!(element.repeat, Repeat::List { may_trail: true, .. }) {
                rooms[gap] = rooms[gap].then(separator.optional());
            }
        }
    }

    /// The tokens as the parser gets them, with `count` dropped breaks in each gap. Those have no text.
    pub fn among<'a>(
        &self,
        tokens: impl Iterator<Item = (TerminalId, &'a str)>,
        count: impl Fn(usize) -> usize,
    ) -> Vec<(TerminalId, &'a str)> {
        let Some(&kind) = self.tokens.first() else { return tokens.collect() };
        let breaks = |gap| iter::repeat_n((kind, ""), count(gap));
        let rest = (1..).zip(tokens).flat_map(|(gap, token)| iter::once(token).chain(breaks(gap)));
        breaks(0).chain(rest).collect()
    }
}
