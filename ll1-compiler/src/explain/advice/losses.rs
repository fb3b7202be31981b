//! Looks for sentences that a fix makes the parser refuse.
//!
//! `#[greedy]` and `#[backtrack]` always end a conflict, but they do so by preferring one side, and
//! a sentence that needs the other side may be lost. Only two kinds of sentence are at risk: one
//! that stops where a greedy rule goes on, and one that takes a side of a conflict that trials now
//! settle. This derives such sentences and simulates the parser on them, before and after the fix.

use crate::analysis::Conflict;
use crate::explain::examples::{Deriver, Sentence, Sentences};
use crate::explain::simulator::Simulator;
use crate::grammar::{Grammar, RuleId};
use crate::table::Table;

const MOST_SIDES: usize = 12;
const MOST_SENTENCES_FOR_A_SIDE: usize = 60;

#[derive(Clone, Default)]
pub struct Losses {
    /// The shortest sentence found that is refused after the fix and was not before.
    pub refused: Option<Sentence>,
    /// Whether some side loses even its shortest sentence, so that the side is as good as lost.
    pub loses_a_side: bool,
    /// Whether any sentence at risk is accepted. Under `#[greedy]` it then has a second tree.
    pub keeps_some: bool,
}

impl Losses {
    /// The losses from the conflicts of `rule` that `after` settles by force.
    pub fn of(grammar: &Grammar, before: &Table, after: &Table, rule: RuleId) -> Self {
        let is_in_rule = |table: &Table, it: &Conflict| table.bnf.owner(it.rule()) == rule;
        let stops = after.verdict.greedy.iter().filter(|it| is_in_rule(after, it));
        let backtracks = after.verdict.backtracking.iter().any(|&it| after.bnf.owner(it) == rule);
        let tried =
            before.verdict.conflicts.iter().filter(|it| backtracks && is_in_rule(before, it));
        let sides = (stops.map(|it| (after, it, 1)))
            .chain(tried.flat_map(|it| [(before, it, 0), (before, it, 1)]));

        let (mut old, mut new) = (Simulator::new(grammar, before), Simulator::new(grammar, after));
        let mut losses = Self::default();
        for (table, conflict, side) in sides.take(MOST_SIDES) {
            let deriver = Deriver::new(grammar, table);
            let sentences = Sentences::new(&deriver, conflict, side, &[]);
            for (index, sentence) in sentences.take(MOST_SENTENCES_FOR_A_SIDE).enumerate() {
                match new.accepts(&sentence) {
                    Some(true) => losses.keeps_some = true,
                    Some(false) if old.accepts(&sentence) != Some(false) => {
                        if losses.refused.as_ref().is_none_or(|it| it.len() > sentence.len()) {
                            losses.refused = Some(sentence);
                        }
                        if index == 0 {
                            return Self { loses_a_side: true, ..losses };
                        } else if losses.keeps_some {
                            break;
                        }
                    }
                    _ => {}
                }
            }
        }
        losses
    }
}
