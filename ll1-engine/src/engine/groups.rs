//! Decisions that look past bracket groups, on input that may be cut short or edited.
//!
//! A scan only counts brackets, so on invalid input it may choose a production that fails inside the
//! group, although another would have got further. `furthest` then finds the real error by cutting
//! the input short. Where the cut lies inside a group, no scan can decide, and [`Branches`] tries each
//! production that the group could lead to.
//!
//! [`Branches`]: super::Branches

use ll1_grammar::{BracketPair, Decision, TerminalId};

use super::{Engine, Purpose, Question};
use crate::closers::GroupEnd;
use crate::{Context, Cursor, Lexeme, Place};

impl Engine<'_> {
    /// Follows `decision` from just after the first token down to a leaf.
    pub(super) fn decide_by_groups(
        &mut self,
        question: &Question,
        mut decision: &'static Decision,
    ) -> &'static Decision {
        let (tables, (mut token, mut at)) = (self.job.tables, question.next);
        let (here, mut beyond_cut) = (at.place(), 0);
        loop {
            match decision {
                Decision::ByToken(fork) => {
                    let context = Context::after(fork.gap(), tables);
                    token = self.peek(&mut at, &mut beyond_cut, context, Some(fork));
                }
                Decision::PastGroup(group) => {
                    let end = self.end_of_group(&group.brackets, here, at);
                    self.scanned = self.scanned.max(end.at.place().min(self.cut));
                    self.peeked = self.peeked.max(self.scanned);
                    let is_cut = self.is_cut(at)
                        || if end.is_closed {
                            end.at.place() > self.cut
                        } else {
                            self.is_cut(end.at)
                        };
                    if is_cut && matches!(self.purpose, Purpose::Expect(_) | Purpose::Steer) {
                        decision = self.branches.choose(question, group, self.guesses.len());
                    } else if is_cut || !end.is_closed || end.at.place() > self.job.end {
                        decision = &group.unclosed;
                    } else {
                        (decision, at) = (&group.then, end.at);
                        continue;
                    }
                }
                leaf => return leaf,
            }
            decision = question.step(tables, decision, token);
        }
    }

    /// The end of the group that starts `at` a cursor, for a decision that is made `here`.
    ///
    /// What is remembered is about the text as it is. So a group that holds the edit is counted
    /// anew, but the groups inside it that do not are still passed at once.
    fn end_of_group(&mut self, brackets: &BracketPair, here: Place, mut at: Cursor) -> GroupEnd {
        let is_opener = |kind| brackets.openers.contains(kind);
        let (mut depth, mut has_opened) = (1usize, true);
        loop {
            if has_opened {
                let read = |at| self.tokens.read(at, Context::Anything);
                let scanned = self.memory.closers.of(brackets.closer, here);
                let end = scanned.end_of_group(at, is_opener, read);
                if !self.is_edited(at, end) {
                    if !end.is_closed || depth == 1 {
                        return end;
                    }
                    (at, depth) = (end.at, depth - 1);
                }
            }
            let Lexeme { kind, next, .. } = self.read_in(at, Context::Anything);
            if kind == TerminalId::END || kind == TerminalId::INVALID {
                return GroupEnd { at, is_closed: false };
            }
            (at, has_opened) = (next, is_opener(kind));
            depth = depth + usize::from(has_opened) - usize::from(kind == brackets.closer);
            if depth == 0 {
                return GroupEnd { at, is_closed: true };
            }
        }
    }

    /// Whether the edit may change what a scan from `start` to `end` has read.
    fn is_edited(&self, start: Cursor, end: GroupEnd) -> bool {
        let offsets = start.offset..=end.at.offset;
        self.edit.as_ref().is_some_and(|edit| offsets.contains(&edit.at.offset))
    }
}
