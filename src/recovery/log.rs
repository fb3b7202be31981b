//! The moves of a parse. Played back against the productions, they tell where rules and nodes end.

use alloc::vec;
use alloc::vec::Vec;
use core::slice;

use ll1_runtime::internal::{
    Bnf, Item, Job, Journal, Lexeme, ProductionId, Reduction, RuleId, TerminalId,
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

    pub fn events(&self, job: &Job) -> impl Iterator<Item = Event<'_>> + use<'_> {
        let bnf = job.tables.bnf;
        let open = |items| Open { items, reductions: &[], recovers: false };
        let open = vec![open(&[Item::Token(TerminalId::END)]), open(bnf.start(job.start))];
        Events { bnf, moves: self.moves.iter(), lexemes: self.lexemes.iter(), open }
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

struct Events<'a> {
    bnf: &'static Bnf,
    moves: slice::Iter<'a, Move>,
    lexemes: slice::Iter<'a, Lexeme>,
    open: Vec<Open>,
}

impl<'a> Events<'a> {
    #[inline]
    fn apply(&mut self, made: Move) -> Option<Event<'a>> {
        let item = match made {
            Move::Error => return Some(Event::Error),
            Move::Skip => return self.lexemes.next().map(Event::Skip),
            _ => *self.open.last_mut()?.items.split_off_first()?,
        };
        Some(match (made, item) {
            (Move::Expand(id), _) => {
                let (production, bnf) = (&self.bnf[id], self.bnf);
                let (items, reductions) = (production.items, production.reductions);
                self.open.push(Open { items, reductions, recovers: bnf[production.rule].recovers });
                Event::Expand(id)
            }
            (Move::Insert(terminal), _) => Event::Insert(terminal),
            (Move::Pop, Item::Token(terminal)) => Event::PopToken(terminal),
            (Move::Pop, item) => Event::PopRule(item.callee()?),
            _ => Event::Match(self.lexemes.next()?),
        })
    }
}

impl<'a> Iterator for Events<'a> {
    type Item = Event<'a>;

    #[inline]
    fn next(&mut self) -> Option<Event<'a>> {
        while let Some(top) = self.open.last_mut() {
            match (top.reductions, top.items) {
                ([due, later @ ..], items) if due.before as usize == items.len() => {
                    top.reductions = later;
                    return Some(Event::Reduce(due));
                }
                (_, [Item::Unchained(_), rest @ ..]) => top.items = rest,
                (_, []) => {
                    if self.open.pop()?.recovers {
                        return Some(Event::CloseRegion);
                    }
                }
                _ => break,
            }
        }
        let made = *self.moves.next()?;
        self.apply(made)
    }
}
