//! How `sentences` can write a text for each terminal, from its literal, its samples or its pattern.

use ll1_grammar::Recipe;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::grammar::{Grammar, TerminalId};
use crate::lexer::{Lexer, first_characters};

/// A class is cut down to these: readable ASCII, and one character of each longer length in UTF-8.
const PREFERRED: [(char, char); 5] =
    [('\t', '\n'), (' ', '~'), ('é', 'é'), ('中', '中'), ('😀', '😀')];
/// How many ranges are kept of a class that has none of the preferred characters.
const MOST_RANGES: usize = 4;

pub fn of_terminal(grammar: &Grammar, lexer: &Lexer, id: TerminalId) -> Option<Recipe> {
    let id = grammar.base_of(id);
    if let Some(text) = grammar.literal(id) {
        return Some(Recipe::Text(text.into()));
    }
    match &grammar.token(id)?.samples[..] {
        [] => lexer.all_rules().find(|rule| rule.token == Some(id)).map(|rule| recipe(&rule.hir)),
        samples => Some(Recipe::Samples(samples.iter().map(|it| it.text.clone()).collect())),
    }
}

pub fn of_skips(lexer: &Lexer) -> Vec<Recipe> {
    lexer.all_rules().filter(|rule| rule.token.is_none()).map(|rule| recipe(&rule.hir)).collect()
}

fn recipe(hir: &Hir) -> Recipe {
    let parts = || hir.kind().subs().iter().map(recipe).collect();
    match hir.kind() {
        HirKind::Literal(literal) => Recipe::Text(String::from_utf8_lossy(&literal.0).into()),
        HirKind::Class(_) => characters(&first_characters(hir)),
        HirKind::Repetition(it) => {
            Recipe::Repeat { least: it.min, most: it.max, part: recipe(&it.sub).into() }
        }
        HirKind::Alternation(_) => Recipe::Choice(parts()),
        HirKind::Capture(capture) => recipe(&capture.sub),
        HirKind::Concat(_) | HirKind::Empty | HirKind::Look(_) => Recipe::Sequence(parts()),
    }
}

fn characters(class: &ClassUnicode) -> Recipe {
    let ranges = PREFERRED.map(|(first, last)| ClassUnicodeRange::new(first, last));
    let mut preferred = ClassUnicode::new(ranges);
    preferred.intersect(class);
    let ranges = match preferred.ranges() {
        [] => &class.ranges()[..class.ranges().len().min(MOST_RANGES)],
        ranges => ranges,
    };
    Recipe::Class(ranges.iter().map(|it| (it.start().into(), it.end().into())).collect())
}
