//! The moves of a parse. Played back against the productions, they tell where rules and nodes end.

use alloc::vec;
use alloc::vec::Vec;

use ll1_runtime::internal::{
    Item, Job, Journal, Lexeme, Production, ProductionId, Reduction, RuleId, TerminalId,
};

pub struct Log {
    is_on: bool,
    moves: Vec<Move>,
    /// One for each `Match` and `Skip`.
    lexemes: Vec<Lexeme>,
}

#[derive(Clone, Copy)]
pub(super) enum Move {
    Expand(ProductionId),
    /// Matches the next token of the input.
    Match,
    /// Matches a token that a repair made up.
    Insert(TerminalId),
    /// Passes over the next token of the input.
    Skip,
    /// Gives up the symbol on top of the stack.
    Pop,
    /// Reports the next error.
    Error,
}

#[derive(Clone, Copy)]
pub enum Event<'a> {
    Expand(ProductionId),
    Match(&'a Lexeme),
    Insert(TerminalId),
    Skip(&'a Lexeme),
    PopToken(TerminalId),
    PopRule(RuleId),
    Error,
    Reduce(&'static Reduction),
    /// The innermost open `#[recover]` rule ends.
    CloseRegion,
}

impl Log {
    pub const OFF: Self = Self { is_on: false, moves: Vec::new(), lexemes: Vec::new() };
    pub const ON: Self = Self { is_on: true, moves: Vec::new(), lexemes: Vec::new() };

    /// The tokens of the input that were matched or passed over.
    pub fn lexemes(&self) -> &[Lexeme] {
        &self.lexemes
    }

    /// Shows `each` the events in order.
    #[inline]
    pub fn replay<'a>(&'a self, job: &Job, mut each: impl FnMut(Event<'a>)) {
        let (bnf, mut lexemes) = (job.tables.bnf, self.lexemes.iter());
        let root = |items| Open { items, reductions: &[], recovers: false };
        let mut below = vec![root(&[Item::Token(TerminalId::END)])];
        let mut top = root(bnf.start(job.start));
        for &made in &self.moves {
            if let Move::Error | Move::Skip = made {
                let skipped = matches!(made, Move::Skip).then(|| lexemes.next()).flatten();
                each(skipped.map_or(Event::Error, Event::Skip));
                continue;
            }
            let Some(&item) = top.items.split_off_first() else { return };
            match (made, item) {
                (Move::Expand(id), _) => {
                    let &Production { rule, items, reductions, .. } = &bnf[id];
                    let open = Open { items, reductions, recovers: bnf[rule].recovers };
                    let caller = core::mem::replace(&mut top, open);
                    if !caller.is_spent() {
                        below.push(caller);
                    }
                    each(Event::Expand(id));
                }
                (Move::Insert(terminal), _) => each(Event::Insert(terminal)),
                (Move::Pop, Item::Token(terminal)) => each(Event::PopToken(terminal)),
                (Move::Pop, item) => {
                    item.callee().into_iter().for_each(|it| each(Event::PopRule(it)))
                }
                _ => lexemes.next().into_iter().for_each(|lexeme| each(Event::Match(lexeme))),
            }
            // What needs no move: reductions, checks, and the ends of productions.
            loop {
                match (top.reductions, top.items) {
                    ([due, later @ ..], items) if due.before as usize == items.len() => {
                        top.reductions = later;
                        each(Event::Reduce(due));
                    }
                    (_, [Item::Unchained(_), rest @ ..]) => top.items = rest,
                    (_, [_, ..]) => break,
                    (_, []) => {
                        if top.recovers {
                            each(Event::CloseRegion);
                        }
                        let Some(caller) = below.pop() else { return };
                        top = caller;
                    }
                }
            }
        }
    }

    #[inline]
    pub(super) fn push(&mut self, made: Move) {
        if self.is_on {
            self.moves.push(made);
        }
    }

    #[inline]
    fn push_with(&mut self, made: Move, lexeme: &Lexeme) {
        if self.is_on {
            self.moves.push(made);
            self.lexemes.push(*lexeme);
        }
    }

    pub(super) fn skipped(&mut self, lexeme: &Lexeme) {
        self.push_with(Move::Skip, lexeme);
    }

    /// The token just matched was not the input's.
    pub(super) fn last_was_inserted(&mut self) {
        if let Some((last, lexeme)) = self.moves.last_mut().zip(self.lexemes.pop()) {
            *last = Move::Insert(lexeme.kind);
        }
    }
}

impl Journal for Log {
    #[inline]
    fn expand(&mut self, production: ProductionId) {
        self.push(Move::Expand(production));
    }

    #[inline]
    fn matched(&mut self, lexeme: &Lexeme) {
        self.push_with(Move::Match, lexeme);
    }

    fn rewind(&mut self, logged: usize) {
        let undone = self.moves.drain(logged..);
        let read = undone.filter(|made| matches!(made, Move::Match | Move::Skip)).count();
        self.lexemes.truncate(self.lexemes.len() - read);
    }

    #[inline]
    fn logged(&self) -> usize {
        self.moves.len()
    }
}

/// What is left of a production.
struct Open {
    items: &'static [Item],
    reductions: &'static [Reduction],
    recovers: bool,
}

impl Open {
    #[inline]
    fn is_spent(&self) -> bool {
        self.items.is_empty() && self.reductions.is_empty() && !self.recovers
    }
}
