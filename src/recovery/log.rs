//! The moves of a parse. Played back against the productions, they tell where rules and nodes end.
//!
//! For that it is enough to count the symbols still to be read. If that is 4 once `F -> ( E )` has
//! been expanded, `F` ends when it is down to 1.

use alloc::vec::Vec;

use ll1_runtime::internal::{
    Goal, Item, Job, Journal, Lexeme, Production, ProductionId, Reduction, RuleId, TerminalId,
};

const BYTES_IN_A_TOKEN: usize = 4;
const MOST_RESERVED: usize = 1 << 20;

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
    /// Gives up the token on top of the stack.
    PopToken(TerminalId),
    /// Gives up the rule on top of the stack.
    PopRule(RuleId),
    /// Reports the next error.
    Error,
}

impl Move {
    /// To give up a check is no move.
    pub fn pop(goal: Goal) -> Option<Self> {
        match goal {
            Goal::Token(kind) => Some(Self::PopToken(kind)),
            Goal::Call(call) => Some(Self::PopRule(call.rule)),
            Goal::Unchained(_) => None,
        }
    }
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

    /// On, with room for what a text of this length usually takes.
    pub fn for_text(bytes: usize) -> Self {
        let tokens = bytes.min(MOST_RESERVED) / BYTES_IN_A_TOKEN;
        Self {
            is_on: true,
            moves: Vec::with_capacity(4 * tokens),
            lexemes: Vec::with_capacity(tokens),
        }
    }

    /// The tokens of the input that were matched or passed over.
    pub fn lexemes(&self) -> &[Lexeme] {
        &self.lexemes
    }

    /// Shows `each` the events in order.
    #[inline]
    pub fn replay<'a>(&'a self, job: &Job, mut each: impl FnMut(Event<'a>)) {
        let (bnf, mut lexemes) = (job.tables.bnf, self.lexemes.iter());
        let has_checks = !job.tables.chain_checks.is_empty();
        let symbols = |items: &[Item]| match has_checks {
            true => items.iter().filter(|item| !matches!(item, Item::Unchained(_))).count(),
            false => items.len(),
        };
        // The start rule and the end of input.
        let (mut left, mut waiting) = (2, Vec::<Due>::new());
        for &made in &self.moves {
            left -= usize::from(!matches!(made, Move::Error | Move::Skip));
            match made {
                Move::Expand(id) => {
                    let &Production { rule, items, reductions, .. } = &bnf[id];
                    if bnf[rule].recovers {
                        waiting.push(Due { left, reduction: None });
                    }
                    for reduction in reductions.iter().rev() {
                        let after = symbols(&items[items.len() - reduction.before as usize..]);
                        waiting.push(Due { left: left + after, reduction: Some(reduction) });
                    }
                    left += symbols(items);
                    each(Event::Expand(id));
                }
                Move::Match => lexemes.next().into_iter().for_each(|it| each(Event::Match(it))),
                Move::Skip => lexemes.next().into_iter().for_each(|it| each(Event::Skip(it))),
                Move::Insert(kind) => each(Event::Insert(kind)),
                Move::PopToken(kind) => each(Event::PopToken(kind)),
                Move::PopRule(rule) => each(Event::PopRule(rule)),
                Move::Error => each(Event::Error),
            }
            while let Some(due) = waiting.pop_if(|due| due.left == left) {
                match due.reduction {
                    Some(reduction) => each(Event::Reduce(reduction)),
                    None => each(Event::CloseRegion),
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

/// What needs no move, and happens when so many symbols are `left` to read.
struct Due {
    left: usize,
    /// Without one, it is the end of a `#[recover]` rule.
    reduction: Option<&'static Reduction>,
}
