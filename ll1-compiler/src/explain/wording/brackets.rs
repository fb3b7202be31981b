//! Shows the two trees of an ambiguous sentence, with as few brackets as tell them apart.

use super::Describer;
use crate::explain::examples::{Ambiguity, Constituent};
use crate::grammar::TerminalId;
use crate::report::Diagnostic;

/// A constituent to put in brackets, and the text that goes after the opening one.
type Bracket<'c> = (&'c Constituent, String);

/// Picks the brackets of the first tree, given the second.
type Picker<'p> = &'p dyn for<'c> Fn(&'c [Constituent], &[Constituent]) -> Vec<Bracket<'c>>;

pub fn add_ambiguity(describer: &Describer, error: &mut Diagnostic, ambiguity: &Ambiguity) {
    let Ambiguity { sentence, trees: [left, right] } = ambiguity;
    let both = |pick: Picker| {
        [pick(left, right), pick(right, left)].map(|it| draw(describer, sentence, it))
    };
    // Bare brackets, around the runs of tokens that only this tree groups.
    let by_extent = both(&|own, other| {
        let mut shown: Vec<_> = own.iter().filter(|it| it.tokens.len() > 1).collect();
        shown.retain(|it| other.iter().all(|other| other.tokens != it.tokens));
        shown.dedup_by_key(|it| it.tokens.clone());
        shown.into_iter().map(|it| (it, String::new())).collect()
    });
    // The names of the outermost rules that only this tree has.
    let by_rule = both(&|own, other| {
        let mut shown: Vec<Bracket> = Vec::new();
        for it in own {
            let is_shared = other.iter().any(|o| (o.rule, &o.tokens) == (it.rule, &it.tokens));
            let Some(rule) = it.rule.filter(|_| !is_shared) else { continue };
            shown.retain(|(earlier, _)| earlier.tokens.start < it.tokens.start);
            shown.push((it, format!("{}: ", describer.grammar.name(rule))));
        }
        shown
    });
    let by_label =
        both(&|own, other| own.iter().filter(|it| !other.contains(it)).map(labelled).collect());
    let in_full = both(&|own, _| own.iter().map(labelled).collect());

    let plain = describer.words(sentence);
    let by_extent = Some(by_extent).filter(|trees| !trees.contains(&plain));
    let trees = by_extent.into_iter().chain([by_rule, by_label]).find(|[a, b]| a != b);
    error.line(format!("the grammar is ambiguous: {} has two trees", describer.sentence(sentence)));
    for tree in trees.unwrap_or(in_full) {
        error.line(format!("    {tree}"));
    }
}

fn labelled(constituent: &Constituent) -> Bracket<'_> {
    (constituent, format!("{}: ", constituent.label))
}

/// Each bracket must come after those that it contains.
fn draw(describer: &Describer, sentence: &[TerminalId], brackets: Vec<Bracket>) -> String {
    let word = |at| (at..at + 1, describer.words(&sentence[at..=at]));
    let mut pieces: Vec<_> = (0..sentence.len()).map(word).collect();
    for (Constituent { tokens, .. }, label) in brackets {
        let first = pieces.partition_point(|(piece, _)| piece.start < tokens.start);
        let after = pieces.partition_point(|(piece, _)| piece.end <= tokens.end).max(first);
        let inside: Vec<_> = pieces.drain(first..after).map(|(_, text)| text).collect();
        let inside = if inside.is_empty() { "ε".into() } else { inside.join(" ") };
        pieces.insert(first, (tokens.clone(), describer.in_brackets(&(label + &inside))));
    }
    pieces.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(" ")
}
