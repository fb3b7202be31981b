//! The shortest way to write what a typed tree has dropped: a rule without a label, say, or a token
//! after `_:`.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;

use ll1_grammar::ebnf::{AlternativeId, Ebnf, Element, Symbol};
use ll1_grammar::{Recipe, RuleId, TerminalId};

use crate::format::{Language, lexing};
use crate::sentences::random_text;

/// How many random matches of a pattern are tried, if the lexer does not take its shortest.
const MOST_TEXTS: u64 = 100;
const MOST_KEPT: usize = 4;

pub(super) struct Shortest<'a> {
    language: &'a Language,
    ebnf: &'static Ebnf,
    /// For each rule, the fewest tokens that it can match, and the index of the alternative that does.
    rules: Vec<(u32, u32)>,
    texts: Vec<OnceCell<Vec<String>>>,
    trivia: OnceCell<Vec<String>>,
}

impl<'a> Shortest<'a> {
    pub fn new(language: &'a Language) -> Self {
        let (ebnf, texts) =
            (language.ebnf.get(), vec![OnceCell::new(); language.written.terminals.len()]);
        let mut shortest = Self {
            language,
            ebnf,
            rules: vec![(u32::MAX, 0); ebnf.rules.len()],
            texts,
            trivia: OnceCell::new(),
        };
        // Only a strictly shorter alternative replaces another, so the choices form no cycle.
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for (id, _) in ebnf.rule_ids().flat_map(|rule| ebnf.alternatives_of(rule)) {
                let length = shortest.length(id, &[]);
                if length < shortest.rules[id.rule.0 as usize].0 {
                    (shortest.rules[id.rule.0 as usize], has_changed) = ((length, id.index), true);
                }
            }
        }
        shortest
    }

    /// The fewest tokens of an alternative, leaving out the elements at these positions.
    pub fn length(&self, id: AlternativeId, without: &[u32]) -> u32 {
        let elements = (0..).zip(&self.ebnf[id].elements).filter(|(at, _)| !without.contains(at));
        let length = |element: &Element| match element.symbol {
            _ if element.is_optional() => 0,
            Symbol::Terminal(_) => 1,
            Symbol::Rule(rule, _) => self.rules[rule.0 as usize].0,
        };
        elements.fold(0, |sum, (_, element)| sum.saturating_add(length(element)))
    }

    /// A rule's alternatives, from the shortest to the longest.
    pub fn alternatives(&self, rule: RuleId) -> Vec<AlternativeId> {
        let best = self.rules[rule.0 as usize].1;
        let mut all: Vec<_> = self.ebnf.alternatives_of(rule).map(|(id, _)| id).collect();
        all.sort_by_cached_key(|&id| (id.index != best, self.length(id, &[])));
        all
    }

    /// Short texts that the lexer reads as the terminal, each with another first character, since that
    /// decides whether it joins the token before it. The one text of a token of `layout` is empty.
    pub fn texts(&self, terminal: TerminalId) -> &[String] {
        self.texts[terminal.0 as usize].get_or_init(|| {
            match &self.language.written.terminals[terminal.0 as usize] {
                None => vec![String::new()],
                Some(Recipe::Text(text)) => vec![text.clone()],
                Some(recipe) => {
                    let mut seen = BTreeSet::new();
                    let valid = matches(recipe)
                        .filter(|text| lexing::reads_as(self.language, text, terminal));
                    valid.filter(|text| seen.insert(text.chars().next())).take(MOST_KEPT).collect()
                }
            }
        })
    }

    /// Some texts of each `skip`, the shortest first.
    pub fn trivia(&self) -> &[String] {
        self.trivia.get_or_init(|| {
            let skips = self.language.written.skips.iter();
            let texts = skips.flat_map(|recipe| matches(recipe).take(4 * MOST_KEPT));
            BTreeSet::from_iter(texts.map(|text| (text.len(), text)))
                .into_iter()
                .map(|(_, text)| text)
                .collect()
        })
    }
}

/// The shortest match of a recipe, and then random ones.
fn matches(recipe: &Recipe) -> impl Iterator<Item = String> {
    let random = (0..MOST_TEXTS).map(|seed| random_text(recipe, seed));
    [shortest_text(recipe)].into_iter().chain(random)
}

fn shortest_text(recipe: &Recipe) -> String {
    match recipe {
        Recipe::Text(text) => text.clone(),
        Recipe::Samples(texts) => {
            texts.iter().min_by_key(|text| text.len()).cloned().unwrap_or_default()
        }
        Recipe::Class(ranges) => {
            let has = |c: &char| {
                ranges.iter().any(|&(first, last)| (first..=last).contains(&u32::from(*c)))
            };
            let first = ranges.first().and_then(|&(first, _)| char::from_u32(first));
            ['a', '0', ' ', '\n'].into_iter().find(has).or(first).into_iter().collect()
        }
        Recipe::Sequence(parts) => parts.iter().map(shortest_text).collect(),
        Recipe::Choice(parts) => {
            parts.iter().map(shortest_text).min_by_key(String::len).unwrap_or_default()
        }
        Recipe::Repeat { least, part, .. } => shortest_text(part).repeat(*least as usize),
    }
}
