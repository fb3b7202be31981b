//! A keyword or sign that is misspelt, or spelt as another language has it.

use alloc::vec::Vec;

use ll1_runtime::internal::{Engine, TerminalId};

use super::Scene;
use crate::recovery::proposal::{Change, Proposal};

/// Each costs a parse from the last error on.
const MOST_DISTANT: usize = 3;

/// The literals that may have been meant at `index`: those of which it is a slip, or else a synonym.
pub(super) fn literals<'w>(scene: &Scene<'w>, engine: &Engine, index: usize) -> Vec<Proposal<'w>> {
    let meant = engine.meant_by(&scene.window[index].lexeme, scene.last() - index).into_iter();
    meant.map(|(typed, kind)| scene.propose(index, typed, Change::Replace(kind))).collect()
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
