//! Plays a log of moves back against the productions, which tells where rules and nodes end.

use alloc::vec;
use alloc::vec::Vec;

use super::{Job, Step};
use crate::tables::{Bnf, Item, Min, ProductionId, RuleId, TerminalId};

#[derive(Clone, Copy)]
pub(crate) enum Event {
    Expand {
        production: ProductionId,
        asked: bool,
    },
    /// The token with this index is matched.
    Match(usize),
    Insert(TerminalId),
    /// The token with this index is passed over.
    Skip(usize),
    PopToken(TerminalId),
    PopRule(RuleId),
    Error,
    Reduce {
        node: Option<RuleId>,
        arity: u32,
        skip: u32,
    },
    /// The innermost open `#[recover]` rule ends.
    CloseRegion,
}

#[derive(Clone, Copy)]
enum Entry {
    Item(Item),
    CloseRegion,
}

pub(crate) struct Events<'a> {
    bnf: &'static Bnf,
    steps: core::slice::Iter<'a, Step>,
    stack: Vec<Entry>,
    next_token: usize,
}

impl<'a> Events<'a> {
    pub fn new(job: &Job, steps: &'a [Step]) -> Self {
        let start = Item::Call(job.start, Min::ANY);
        Self {
            bnf: job.tables.bnf,
            steps: steps.iter(),
            stack: vec![Entry::Item(Item::Token(TerminalId::END)), Entry::Item(start)],
            next_token: 0,
        }
    }

    fn apply(&mut self, step: Step) -> Option<Event> {
        Some(match step {
            Step::Error => Event::Error,
            Step::Skip => Event::Skip(self.take_token()),
            Step::Match => {
                self.stack.pop();
                Event::Match(self.take_token())
            }
            Step::Insert(terminal) => {
                self.stack.pop();
                Event::Insert(terminal)
            }
            Step::Pop => match self.stack.pop()? {
                Entry::Item(Item::Token(terminal)) => Event::PopToken(terminal),
                Entry::Item(item) => Event::PopRule(item.callee()?),
                Entry::CloseRegion => return None,
            },
            Step::Expand { production, asked } => {
                let expanded = &self.bnf[production];
                self.stack.pop();
                if self.bnf[expanded.rule].recovers {
                    self.stack.push(Entry::CloseRegion);
                }
                let items = expanded.items.iter().rev();
                self.stack.extend(items.map(|&item| Entry::Item(item)));
                Event::Expand { production, asked }
            }
        })
    }

    fn take_token(&mut self) -> usize {
        self.next_token += 1;
        self.next_token - 1
    }
}

impl Iterator for Events<'_> {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        loop {
            let marker = match self.stack.last() {
                Some(Entry::CloseRegion) => Some(Event::CloseRegion),
                Some(&Entry::Item(Item::Reduce { node, arity, skip })) => {
                    Some(Event::Reduce { node, arity, skip })
                }
                Some(Entry::Item(Item::Unchained(..))) => None,
                _ => break,
            };
            self.stack.pop();
            if marker.is_some() {
                return marker;
            }
        }
        let step = *self.steps.next()?;
        self.apply(step)
    }
}
