//! A grammar in plain BNF, as its author typed it.

use std::ops::Range;

use crate::grammar::{Alternative, Grammar, RuleId, Term, TermKind};
use crate::loc::Loc;
use crate::source::{Kind, Source};

pub struct FlatGrammar<'a> {
    pub grammar: &'a Grammar,
    pub source: &'a Source,
    /// In the order flat.
    pub rows: Vec<FlatAlternative<'a>>,
}

/// An alternative.
pub struct FlatAlternative<'a> {
    pub rule: RuleId,
    pub items: Vec<FlatSymbol<'a>>,
    /// Whether no `|` follows it.
    pub ends_statement: bool,
}

#[derive(Clone, Copy)]
pub struct FlatSymbol<'a> {
    pub meaning: Meaning<'a>,
    pub loc: Loc,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning<'a> {
    Rule(RuleId),
    Unquoted(&'a str),
    /// A terminal that is quoted or declared, and so beyond doubt.
    Other,
}

pub struct Finding {
    pub loc: Loc,
    pub message: String,
    pub help: String,
}

impl<'a> FlatGrammar<'a> {
    pub fn new(grammar: &'a Grammar, source: &'a Source) -> Self {
        let kind = |index: u32| source.words.get(index as usize).map(|word| &word.kind);
        let item = |term: &Term| {
            let meaning = match term.kind {
                TermKind::Rule(rule) => Meaning::Rule(rule),
                TermKind::Terminal(id)
                    if !matches!(kind(term.loc.first), Some(Kind::Quoted(_))) =>
                {
                    grammar.literal(id).map_or(Meaning::Other, Meaning::Unquoted)
                }
                _ => Meaning::Other,
            };
            FlatSymbol { meaning, loc: term.loc }
        };
        let row = |alternative: &Alternative| FlatAlternative {
            rule: alternative.rule,
            items: alternative.elements.iter().map(|element| item(&element.term)).collect(),
            ends_statement: kind(alternative.loc.last + 1) != Some(&Kind::Punct('|')),
        };
        Self { grammar, source, rows: grammar.alternatives.values().map(row).collect() }
    }

    pub fn rows_of(&self, rule: RuleId) -> impl Iterator<Item = &FlatAlternative<'a>> {
        self.grammar.rules[rule].alternatives.iter().map(|id| &self.rows[id.0 as usize])
    }

    pub fn has_empty_alternative(&self) -> bool {
        self.rows.iter().any(|row| row.items.is_empty())
    }

    pub fn touches_next(&self, item: &FlatSymbol) -> bool {
        self.source.words[item.loc.last as usize].touches_next
    }
}

impl<'a> FlatSymbol<'a> {
    /// Its text if it is an unquoted terminal, or else nothing.
    pub fn text(&self) -> &'a str {
        match self.meaning {
            Meaning::Unquoted(text) => text,
            Meaning::Rule(_) | Meaning::Other => "",
        }
    }

    pub fn is_rule(&self) -> bool {
        matches!(self.meaning, Meaning::Rule(_))
    }

    pub fn is_punctuation(&self) -> bool {
        self.text().starts_with(|c: char| !c.is_alphanumeric() && c != '_')
    }
}

impl FlatAlternative<'_> {
    pub fn loc(&self, items: Range<usize>) -> Loc {
        Loc { first: self.items[items.start].loc.first, last: self.items[items.end - 1].loc.last }
    }
}
