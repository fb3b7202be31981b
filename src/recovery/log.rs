//! The log of a recovering parse: each production expanded, and each token matched, skipped or made
//! up. The trace and both kinds of tree are built by replaying it.
//!
//! The log does not record where a rule ends. The replay finds that out by counting the symbols on
//! the stack: if there are 4 once `F -> ( E )` has been expanded, `F` ends when only 1 is left.

use alloc::rc::Rc;
use alloc::vec::Vec;

use ll1_engine::{Job, Journal, Lexeme, State};
use ll1_grammar::{Goal, Item, Production, ProductionId, Reduction, RuleId, TerminalId};

const BYTES_IN_A_TOKEN: usize = 4;
const MOST_RESERVED: usize = 1 << 20;

/// The least number of tokens between two checkpoints.
const CHECKPOINT_SPACING: usize = 256;

pub struct Log {
    is_on: bool,
    moves: Vec<Move>,
    /// One for each `Match` and `Skip`.
    lexemes: Vec<Lexeme>,
    /// States from which the parse can be run again, kept even if the log is off. The first is the
    /// state after the last recovery.
    pub(super) checkpoints: Vec<Rc<State>>,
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
    /// Stands where an error was reported and then taken back.
    Retracted,
}

impl Move {
    /// The move that gives up a goal. A check or an effect is no symbol, so it has none.
    pub fn pop(goal: Goal) -> Option<Self> {
        match goal {
            Goal::Token(kind) => Some(Self::PopToken(kind)),
            Goal::Call(call) => Some(Self::PopRule(call.rule)),
            Goal::Unchained(_) | Goal::Effect(_) => None,
        }
    }
}

/// A move with its token, or the end of something that the replay has worked out.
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
    pub const OFF: Self = Self::new(false);
    pub const ON: Self = Self::new(true);

    const fn new(is_on: bool) -> Self {
        Self { is_on, moves: Vec::new(), lexemes: Vec::new(), checkpoints: Vec::new() }
    }

    /// A log that is on, with room for the moves that a text of this length usually takes.
    pub fn for_text(bytes: usize) -> Self {
        let tokens = bytes.min(MOST_RESERVED) / BYTES_IN_A_TOKEN;
        let (moves, lexemes) = (Vec::with_capacity(4 * tokens), Vec::with_capacity(tokens));
        Self { moves, lexemes, ..Self::ON }
    }

    /// The tokens of the input that were matched or passed over.
    pub fn lexemes(&self) -> &[Lexeme] {
        &self.lexemes
    }

    /// Shows `each` the events in order.
    #[inline]
    pub fn replay<'a>(&'a self, job: &Job, mut each: impl FnMut(Event<'a>)) {
        let (bnf, mut lexemes) = (&job.tables.bnf, self.lexemes.iter());
        let mut next_lexeme = || lexemes.next().expect("each match and skip has logged its token");
        let has_checks = !job.tables.chain_checks.is_empty() || job.tables.classes.is_some();
        let symbols = |items: &[Item]| match has_checks {
            true => items
                .iter()
                .filter(|item| !matches!(item, Item::Unchained(_) | Item::Effect(_)))
                .count(),
            false => items.len(),
        };
        // At first the stack holds the start rule and the end of input.
        let (mut left, mut waiting) = (2, Vec::<Due>::new());
        for &made in &self.moves {
            left -= usize::from(!matches!(made, Move::Error | Move::Retracted | Move::Skip));
            match made {
                Move::Expand(id) => {
                    let &Production { rule, ref items, ref reductions, .. } = &bnf[id];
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
                Move::Match => each(Event::Match(next_lexeme())),
                Move::Skip => each(Event::Skip(next_lexeme())),
                Move::Insert(kind) => each(Event::Insert(kind)),
                Move::PopToken(kind) => each(Event::PopToken(kind)),
                Move::PopRule(rule) => each(Event::PopRule(rule)),
                Move::Error => each(Event::Error),
                Move::Retracted => {}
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

    /// Starts a new run of the engine. No repair can lie before this state.
    pub(super) fn restart_checkpoints(&mut self, state: &State) {
        self.checkpoints.clear();
        self.checkpoints.push(Rc::new(state.clone()));
    }

    /// Takes back the last error. The log keeps its length, to which states refer.
    pub(super) fn retract_error(&mut self) {
        if let Some(last) = self.moves.iter_mut().rfind(|made| matches!(made, Move::Error)) {
            *last = Move::Retracted;
        }
    }

    /// Records that the token just matched was made up by a repair.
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

    /// A deeper stack is kept less often, so that the copies take less room than the text.
    fn checkpoint(&mut self, state: &State) {
        let spacing = CHECKPOINT_SPACING.max(16 * state.stack.frames().len());
        if self.checkpoints.last().is_some_and(|last| state.count >= last.count + spacing) {
            self.checkpoints.push(Rc::new(state.clone()));
        }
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

/// An event that has no move of its own, and is due when this many symbols are `left` on the stack.
struct Due {
    left: usize,
    /// `None` stands for the end of a `#[recover]` rule.
    reduction: Option<&'static Reduction>,
}
