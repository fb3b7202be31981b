//! A keyword or sign that is misspelt, or spelt as another language has it.

use alloc::vec::Vec;

use ll1_runtime::internal::{Engine, TerminalId};

use super::Scene;
use crate::recovery::proposal::{Change, Proposal};

/// Each line holds spellings that are taken for each other, the likeliest first.
const SYNONYMS: [&str; 13] = [
    "= == := ===",
    "= :",
    "!= ~= <> /= !==",
    ">= =>",
    "<= =<",
    "-> =>",
    "&& and &",
    "|| or |",
    "! not",
    "elif elsif elseif",
    "null nil None",
    "fn fun func function def",
    "let var local",
];

const SIGNS: &str = "!&/:<=>|~-";

/// A misspelt sign fails within this many tokens.
const SIGN_REACH: usize = 3;

/// Each costs a parse from the last error on.
const MOST_DISTANT: usize = 3;

/// The keywords that the word at `index` is a slip for.
pub(super) fn keywords<'w>(scene: &Scene<'w>, engine: &Engine, index: usize) -> Vec<Proposal<'w>> {
    let Some(word) = engine.word_at(&scene.window[index].lexeme) else { return Vec::new() };
    let kinds = engine.job.tables.terminal_ids().filter(|&kind| engine.is_misspelt(&word, kind));
    kinds.map(|kind| scene.propose(index, word, Change::Replace(kind))).collect()
}

pub(super) fn synonyms<'w>(scene: &Scene<'w>, engine: &Engine, text: &str) -> Vec<Proposal<'w>> {
    let (tables, mut proposals) = (engine.job.tables, Vec::new());
    let sites = || scene.window.iter().enumerate().rev().take(SIGN_REACH);
    // A sign that the grammar does not have is read as several.
    let runs = sites().filter_map(|(index, site)| {
        let after = text.get(site.lexeme.span.end..)?.trim_start_matches(|c| SIGNS.contains(c));
        let run = engine.part(&site.lexeme, text.len() - after.len())?;
        Some((index, run)).filter(|_| run.span != site.lexeme.span)
    });
    let words = sites().map(|(at, site)| (at, engine.word_at(&site.lexeme).unwrap_or(site.lexeme)));
    for (index, found) in runs.chain(words) {
        let typed = engine.slice(found.span).unwrap_or("");
        let lines = SYNONYMS.iter().filter(|line| line.split(' ').any(|it| it == typed));
        let others = lines.flat_map(|line| line.split(' ')).filter(|&other| other != typed);
        let kinds = others.filter_map(|other| tables.terminal_named(other));
        proposals.extend(kinds.map(|kind| scene.propose(index, found, Change::Replace(kind))));
    }
    proposals
}

/// `whiel (a) b; end` reads as a call and a statement, so it fails only at a closer, however far on.
pub(super) fn distant_openers<'w>(scene: &Scene<'w>, engine: &mut Engine) -> Vec<Proposal<'w>> {
    let (tables, mut proposals) = (engine.job.tables, Vec::new());
    let is_long_opener =
        |&id: &_| tables[id].closer.is_some() && tables.terminal(id).name().len() > 3;
    let openers: Vec<TerminalId> = tables.terminal_ids().filter(is_long_opener).collect();
    if openers.is_empty() || !tables[scene.window[scene.last()].lexeme.kind].structural {
        return proposals;
    }
    scene.replay(engine, scene.resumed, &mut |engine, state, lexeme| {
        let is_meant = |&&kind: &&_| {
            tables[lexeme.kind].pattern.is_some()
                && engine.is_misspelt(&lexeme, kind)
                && state.stack.expects(tables, kind)
        };
        for &kind in openers.iter().filter(is_meant) {
            proposals.insert(0, Proposal::new(scene.resumed, state, lexeme, Change::Replace(kind)));
            proposals.truncate(MOST_DISTANT);
        }
    });
    proposals
}
