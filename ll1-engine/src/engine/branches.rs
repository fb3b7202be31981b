//! A depth-first search over the decisions whose bracket group is still open at the cut.
//!
//! With the cut after `((a`, each `(` may start parameters or a tuple, and what can come next is the
//! union over all four ways. Each such decision is a branch. One run of the parser takes one
//! production at each, and the next run takes another at the latest branch that has one left.
//!
//! Where two productions can both hold the next group, the number of ways doubles with each level.
//! But a run that ends inside a group never looks at the frames below that group's closer. So once a
//! branch is exhausted, the frames that its runs did look at are remembered, and a run that comes to
//! the same decision with the same frames on top ends there. That keeps the number of runs linear in
//! the depth.

use alloc::vec::Vec;
use core::ptr;

use ll1_grammar::{Decision, Frame, Group, Level};

use super::{Question, State, Subject};
use crate::Place;

#[derive(Default)]
pub(super) struct Branches {
    /// Those of the way in hand, in the order that the parser meets them.
    open: Vec<Branch>,
    exhausted: Vec<Exhausted>,
    /// How many tokens the run in hand has matched.
    count: usize,
    /// What a trial goes on to do is not on the stack, so its branches are never taken for exhausted.
    pub is_in_trial: bool,
}

/// One decision at one place.
#[derive(Clone, Copy)]
struct Site {
    place: Place,
    group: &'static Group,
}

struct Branch {
    site: Site,
    /// The leaves that are left to try. The last is the one in hand.
    leaves: Vec<&'static Decision>,
    /// How many tokens beyond the cut had been guessed when it was met.
    guesses: usize,
    /// How many tokens had been matched.
    count: usize,
    /// The parse before its token, so that later runs need not start from the beginning.
    state: Option<State>,
    /// The level and the stack of its call, if nothing else affects its runs.
    call: Option<(Level, Vec<Frame>)>,
    /// How many frames at the bottom of that stack none of its runs has looked at.
    unseen: usize,
}

struct Exhausted {
    site: Site,
    min: Level,
    top_frames: Vec<Frame>,
}

impl PartialEq for Site {
    fn eq(&self, other: &Self) -> bool {
        self.place == other.place && ptr::eq(self.group, other.group)
    }
}

impl Branches {
    /// The leaf that this run takes for a group that is open at the cut.
    pub fn choose(
        &mut self,
        question: &Question,
        group: &'static Group,
        guesses: usize,
    ) -> &'static Decision {
        let (site, frames) =
            (Site { place: question.next.1.place(), group }, question.below.frames());
        if let Some(branch) = self.open.iter().rfind(|branch| branch.site == site) {
            return branch.leaves[branch.leaves.len() - 1];
        }
        let min = match question.subject {
            Subject::Call(call) if guesses == 0 && !self.is_in_trial => Some(call.min),
            _ => None,
        };
        let is_same = |it: &&Exhausted| it.site == site && Some(it.min) == min && it.tops(frames);
        if let Some(exhausted) = self.exhausted.iter().rfind(is_same) {
            self.note_unseen(frames.len() - exhausted.top_frames.len());
            return &Decision::Fail;
        }
        let mut leaves = Vec::from([&group.unclosed]);
        add_leaves(&group.then, &mut leaves);
        leaves.reverse();
        let call = min.map(|min| (min, frames.to_vec()));
        let (count, unseen) = (self.count, frames.len());
        self.open.push(Branch { site, leaves, guesses, count, state: None, call, unseen });
        &group.unclosed
    }

    /// Moves on to the next leaf of the latest branch that has one, and says if there was one. It
    /// leaves the branches that were met before the last of the `guesses` was made.
    pub fn take_next(&mut self, guesses: usize) -> bool {
        while let Some(mut branch) = self.open.pop_if(|branch| branch.guesses >= guesses) {
            branch.leaves.pop();
            if !branch.leaves.is_empty() {
                self.open.push(branch);
                return true;
            }
            self.note_unseen(branch.unseen);
            if let Some((min, mut frames)) = branch.call {
                let top_frames = frames.split_off(branch.unseen);
                self.exhausted.push(Exhausted { site: branch.site, min, top_frames });
            }
        }
        false
    }

    /// The latest state that the next run has in common with the earlier ones.
    pub fn latest_state(&self) -> Option<&State> {
        self.open.iter().rev().find_map(|branch| branch.state.as_ref())
    }

    /// Is shown the parse before each token of a run.
    pub fn before_token(&mut self, state: &State) {
        self.count = state.count;
        let first = self.open.partition_point(|branch| branch.count < state.count);
        if let Some(branch) = self.open.get_mut(first).filter(|branch| branch.count == state.count)
        {
            branch.state.get_or_insert_with(|| state.clone());
        }
    }

    /// Notes that the run has looked at all frames but this many at the bottom.
    pub fn note_unseen(&mut self, frames: usize) {
        if let Some(latest) = self.open.last_mut().filter(|branch| branch.count <= self.count) {
            latest.unseen = latest.unseen.min(frames);
        }
    }

    /// Keeps the way in hand, and lets any later run be completed.
    pub fn stop_pruning(&mut self) {
        self.exhausted.clear();
    }

    pub fn len(&self) -> usize {
        self.open.len()
    }
}

impl Exhausted {
    /// Whether these frames end in its own. How deeply they are nested does not matter.
    fn tops(&self, frames: &[Frame]) -> bool {
        let mut pairs = self.top_frames.iter().rev().zip(frames.iter().rev());
        frames.len() >= self.top_frames.len()
            && pairs.all(|(own, other)| (own.items, own.min) == (other.items, other.min))
    }
}

/// Adds each decision below this one that reads no more input, once.
fn add_leaves(decision: &'static Decision, leaves: &mut Vec<&'static Decision>) {
    match decision {
        Decision::ByToken(fork) => {
            let arms = fork.arms().iter().map(|(_, arm)| arm);
            arms.chain([fork.otherwise()]).for_each(|arm| add_leaves(arm, leaves));
        }
        Decision::PastGroup(group) => {
            [&group.then, &group.unclosed].into_iter().for_each(|it| add_leaves(it, leaves));
        }
        leaf if !leaves.contains(&leaf) => leaves.push(leaf),
        _ => {}
    }
}
