//! Repairs for a keyword or operator that is misspelt, or spelt as in another language. The engine
//! decides what counts as a misspelling, since the errors of `parse` give the same hints.

use alloc::vec::Vec;

use ll1_engine::{Engine, ends_in_word};
use ll1_grammar::TerminalId;

use crate::recovery::candidate::{Candidate, Change};
use crate::recovery::line::Line;
use crate::recovery::window::Window;

/// How many words before the window are tried. Each costs a parse from there to the error.
const MOST_DISTANT: usize = 3;

/// The literals that may have been meant at `index`: near spellings first, then synonyms.
pub(super) fn literals(engine: &Engine, window: &Window, index: usize) -> Vec<Candidate> {
    let meant = engine.meant_by(&window.sites[index].lexeme, window.last() - index).into_iter();
    meant
        .map(|(typed, kind)| Candidate::at(&window.sites[index], typed, Change::Replace(kind)))
        .collect()
}

/// The same for each token before the one at fault, nearest first. A sign at the end of a line that
/// stands alone more likely lacks what should follow it.
pub(super) fn before_error(engine: &Engine, window: &Window, text: &str) -> Vec<Candidate> {
    let is_unfinished = |Candidate { found, .. }: &Candidate| {
        let line = Line::at(text, found.span.end).filter(|line| line.end == found.span.end);
        line.is_some_and(|line| line.stands_alone() && !ends_in_word(line.content()))
    };
    let all = (0..window.last()).rev().flat_map(|index| literals(engine, window, index));
    all.filter(|candidate| !is_unfinished(candidate)).collect()
}

/// Misspelt keywords that open a block. `whiel (a) b; end` reads as a call and a statement, so it
/// fails only at the `end`, however far on that is.
pub(super) fn distant_openers(engine: &mut Engine, window: &Window) -> Vec<Candidate> {
    let (tables, mut candidates) = (engine.job.tables, Vec::new());
    let is_long_opener =
        |&id: &TerminalId| tables[id].closer.is_some() && tables.terminal(id).name().len() > 3;
    let openers: Vec<TerminalId> = tables.terminal_ids().filter(is_long_opener).collect();
    if openers.is_empty() || !tables[window.culprit().kind].structural {
        return candidates;
    }
    window.replay(engine, 0, |engine, base, state, lexeme| {
        let is_meant = |&&kind: &&_| {
            tables[lexeme.kind].pattern.is_some()
                && engine.is_misspelt(&lexeme, kind)
                && state.stack.expects(tables, kind)
        };
        for &kind in openers.iter().filter(is_meant) {
            candidates.insert(0, Candidate::new(base, state, lexeme, Change::Replace(kind)));
            candidates.truncate(MOST_DISTANT);
        }
    });
    candidates
}
