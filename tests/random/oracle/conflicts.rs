//! Which rules have a choice that one token cannot make.
//!
//! It takes no account of the levels on uses, so it may see a conflict where there is none, but
//! it misses none.

use super::goals::{Choice, Frame, Goal, Goals};
use super::sets::Sets;
use crate::grammar::{Grammar, Position};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Conflict {
    /// A token can start one option and follow an empty one, which `greedy` settles.
    GoOnOrStop,
    Other,
}

/// The worst conflict of each rule.
pub fn conflicts(grammar: &Grammar) -> Vec<Option<Conflict>> {
    let goals = Goals { grammar, sets: &Sets::new(grammar) };
    (0..grammar.rules.len()).map(|id| worst(goals, id)).collect()
}

fn worst(goals: Goals, id: usize) -> Option<Conflict> {
    let mut pending =
        goals.pushed(Vec::new(), &goals.call(id, Position::alone(0)), &goals.first_stack()[0]);
    let (mut seen, mut worst) = (Vec::new(), None);
    while let Some(frame) = pending.pop() {
        let Goal::Choose(choice) = frame.goal else { continue };
        if seen.contains(&(choice, frame.follow)) {
            continue;
        }
        seen.push((choice, frame.follow));
        let options = goals.options(choice);
        // Precedence settles whether an operator belongs to this operand or to a larger one.
        let is_operator = matches!(choice, Choice::Operator(..));
        let follow = if is_operator { goals.sets.outer_follow[id] } else { frame.follow };
        let starts: Vec<_> = options.iter().map(|option| goals.start(option)).collect();
        for (a, b) in (0..starts.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let (a, b) = (starts[a], starts[b]);
            if a.first & b.first != 0 || a.is_nullable && b.is_nullable {
                return Some(Conflict::Other);
            }
            if a.before(follow) & b.before(follow) != 0 {
                worst = Some(Conflict::GoOnOrStop);
            }
        }
        let is_call = |it: &Frame| {
            matches!(it.goal, Goal::Choose(Choice::Operand(..) | Choice::Operator(..)))
        };
        let inner = options.iter().flat_map(|option| goals.pushed(Vec::new(), option, &frame));
        pending.extend(inner.filter(|it| !is_call(it)));
    }
    worst
}
