//! Finds where a bracket group ends, by counting its openers and closers.
//!
//! In `((((a))))` each of the four groups may need a decision, and a scan for each would take
//! quadratic time. So a scan notes the end of every group inside its own, and the later decisions
//! look theirs up. Each token is then scanned at most once for each pair of brackets.

use alloc::vec::Vec;

use ll1_grammar::TerminalId;

use crate::{Cursor, Lexeme, Place};

/// Where the count of a group's brackets stopped.
#[derive(Clone, Copy)]
pub struct GroupEnd {
    /// The cursor after the closer, or else before the end of input or before text that is no token.
    pub at: Cursor,
    pub is_closed: bool,
}

/// What has been scanned, for each closing bracket.
#[derive(Default)]
pub struct Closers(Vec<Scanned>);

/// The groups of one pair of brackets, in the stretch of the input that the parser is in.
pub struct Scanned {
    closer: TerminalId,
    /// In order, by the cursor after the opener.
    groups: Vec<(Cursor, GroupEnd)>,
    /// The stretch, from the decision that began it to the furthest end of a group.
    from: Place,
    to: Place,
    /// The indices of the groups that are open in a scan. It is kept only for its capacity.
    open: Vec<usize>,
}

impl Closers {
    /// What is known of one pair for a decision at `here`. Groups in other stretches are forgotten,
    /// so that memory does not grow with the length of the input.
    #[inline]
    pub fn of(&mut self, closer: TerminalId, here: Place) -> &mut Scanned {
        let index = self.0.iter().position(|it| it.closer == closer).unwrap_or_else(|| {
            let (groups, open) = Default::default();
            self.0.push(Scanned { closer, groups, from: here, to: here, open });
            self.0.len() - 1
        });
        let scanned = &mut self.0[index];
        if here < scanned.from || here > scanned.to {
            scanned.groups.clear();
            (scanned.from, scanned.to) = (here, here);
        }
        scanned
    }
}

impl Scanned {
    /// The end of the group whose opener stands just before `start`.
    #[inline]
    pub fn end_of_group(
        &mut self,
        start: Cursor,
        is_opener: impl Fn(TerminalId) -> bool,
        read: impl FnMut(Cursor) -> Lexeme,
    ) -> GroupEnd {
        let index = match self.groups.binary_search_by_key(&start, |group| group.0) {
            Ok(known) => return self.groups[known].1,
            Err(index) => index,
        };
        let later = self.groups.len() - index;
        let end = self.scan(start, is_opener, read);
        if later > 0 {
            // The scan has appended its groups. They replace those that were known inside it.
            let inside = self.groups[index..][..later].partition_point(|it| it.0 <= end.at);
            self.groups[index..].rotate_left(later);
            let first_later = self.groups.len() - later;
            self.groups.drain(first_later..first_later + inside);
        }
        self.to = self.to.max(end.at.place());
        end
    }

    #[inline]
    fn scan(
        &mut self,
        mut at: Cursor,
        is_opener: impl Fn(TerminalId) -> bool,
        mut read: impl FnMut(Cursor) -> Lexeme,
    ) -> GroupEnd {
        let mut innermost = self.groups.len();
        self.groups.push((at, GroupEnd { at, is_closed: false }));
        loop {
            let Lexeme { kind, next, .. } = read(at);
            if kind == self.closer {
                let end = GroupEnd { at: next, is_closed: true };
                self.groups[innermost].1 = end;
                let Some(outer) = self.open.pop() else { return end };
                innermost = outer;
            } else if is_opener(kind) {
                self.open.push(core::mem::replace(&mut innermost, self.groups.len()));
                self.groups.push((next, GroupEnd { at: next, is_closed: false }));
            } else if kind == TerminalId::END || kind == TerminalId::INVALID {
                for index in self.open.drain(..).chain([innermost]) {
                    self.groups[index].1.at = at;
                }
                return GroupEnd { at, is_closed: false };
            }
            at = next;
        }
    }
}
