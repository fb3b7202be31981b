//! Panic mode as the textbooks give it, with `skip` and `pop` in the table's empty cells.

use core::ops::ControlFlow;

use super::machine::{Fed, Goal, Stuck};
use super::recover::Progress;
use super::tokens::Place;
use super::{Engine, Step};
use crate::tables::TerminalId;

impl Engine<'_> {
    /// Skips and pops until a token is matched. All of that counts as one error.
    pub(super) fn panic_mode(&mut self, at: &mut Progress) {
        let tables = self.job.tables;
        while !self.tokens.is_cut(at.index) {
            let place = Place::of(at.index);
            let kind = self.tokens.kind(place);
            let top = at.machine.goals().last().copied();
            let skips = match top {
                _ if kind == TerminalId::END => false,
                Some(Goal::Token(wanted)) => {
                    wanted == TerminalId::END || kind == TerminalId::INVALID
                }
                Some(Goal::Call(call)) => {
                    let rule = &tables.bnf[call.rule];
                    !tables.is_in(kind, rule.first) && !tables.is_in(kind, rule.follow)
                }
                _ => false,
            };
            if skips {
                at.skip();
                continue;
            }
            let decided = |call| self.trials.choice(call, place);
            match at.machine.step(tables, kind, &decided, &mut at.log) {
                ControlFlow::Continue(()) => {}
                ControlFlow::Break(Fed::Undecided(call)) => self.decide(call, place),
                ControlFlow::Break(Fed::Stuck(Stuck::TooDeep) | Fed::Finished) => return,
                ControlFlow::Break(Fed::Stuck(_)) => at.machine.pop(&mut at.log),
                ControlFlow::Break(Fed::Matched | Fed::Jumped(_)) => {
                    at.log.push(Step::Match);
                    at.index += 1;
                    return;
                }
            }
        }
    }
}
