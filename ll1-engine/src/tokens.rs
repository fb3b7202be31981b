//! The input as the engine reads it.
//!
//! The generated functions take tokens strictly in order. The engine instead asks [`Tokens`] for the
//! token at any [`Cursor`], and says what can come there. That is what lets it run a trial parse, try
//! a repair, or read the input again after a failure.

use ll1_grammar::{Gap, Prediction, Stack, Tables, TerminalId, TerminalSet};
use ll1_runtime::{Complaint, Span};

use crate::Blocks;

/// Where the lexer stands, just after a token. The default is the start of the input.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cursor {
    /// In bytes, or in tokens if they come from the user's lexer.
    pub offset: usize,
    /// How many tokens without text have come at this offset.
    pub empties: u32,
    /// What else the lexer must remember here, in its own numbering.
    pub state: u32,
}

/// How far into the input a cursor is.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(usize, u32);

impl Place {
    pub const PAST_THE_END: Self = Self(usize::MAX, 0);
}

impl Cursor {
    #[inline]
    pub const fn at(offset: usize) -> Self {
        Self { offset, empties: 0, state: 0 }
    }

    #[inline]
    pub fn place(self) -> Place {
        Place(self.offset, self.empties)
    }

    /// The cursor after a token without text that comes here.
    pub fn after_empty(self) -> Self {
        Self { empties: self.empties.saturating_add(1), ..self }
    }
}

/// A token as the engine sees it.
#[derive(Clone, Copy)]
pub struct Lexeme {
    pub kind: TerminalId,
    pub span: Span,
    pub next: Cursor,
}

/// What can come at a place. Asking costs time, so a lexer asks only where terminals overlap.
#[derive(Clone, Copy)]
pub enum Context<'a> {
    Anything,
    /// Anything, in a gap that skips these tokens.
    Skipping(&'a TerminalSet),
    Among(&'a TerminalSet),
    /// Before the next token of a parser that has this stack.
    Before(&'a Stack, &'static Tables),
    /// Further ahead than the next token.
    Ahead(&'a Prediction<'a>),
    /// At an error: what any way that gets there expects, and the stack of one of those ways.
    Stuck(&'a TerminalSet, &'a Stack, &'static Tables),
}

impl Context<'_> {
    /// For lookahead that knows the gap before a token, but does not need to know what can come.
    #[inline]
    pub fn after(gap: Gap, tables: &'static Tables) -> Self {
        match &tables.regions {
            Some(regions) => Context::Skipping(regions.skipped_in(gap)),
            None => Context::Anything,
        }
    }

    /// Whether the lexer is to look for this terminal, as the next token or as one to be skipped.
    pub fn allows(self, terminal: TerminalId) -> bool {
        let is_expected = match self {
            Context::Anything | Context::Skipping(_) => true,
            Context::Among(terminals) | Context::Stuck(terminals, ..) => {
                terminals.contains(terminal)
            }
            Context::Before(stack, tables) => stack.expects(tables, terminal),
            Context::Ahead(prediction) => prediction.expects(terminal),
        };
        is_expected || self.skips(terminal)
    }

    /// Whether `#[skip]` makes such a token trivia here. A reader without a stack sees every token.
    #[inline]
    pub fn skips(self, token: TerminalId) -> bool {
        match self {
            Context::Anything | Context::Among(_) => false,
            Context::Skipping(skipped) => skipped.contains(token),
            Context::Before(stack, tables) | Context::Stuck(_, stack, tables) => {
                stack.skips(tables, token)
            }
            Context::Ahead(prediction) => prediction.skips(token),
        }
    }
}

pub trait Tokens {
    /// The token that comes at a cursor that this lexer gave. If nothing that the context allows
    /// fits, it is one that the context does not allow, or an invalid one.
    fn read(&mut self, at: Cursor, context: Context) -> Lexeme;

    /// What the user's code said of an invalid token.
    fn complaint(&mut self, invalid: &Lexeme) -> Option<Complaint>;

    /// Whether an invalid token is a good one of the user's lexer, which the grammar does not list.
    fn is_unlisted(&self, _invalid: &Lexeme) -> bool {
        false
    }

    /// How any text would start if anything could come: the kind, which for trivia is past the last
    /// terminal, and the length unless a `scan` function refuses it. A user's lexer cannot say.
    fn probe(&self, _text: &str) -> Option<(TerminalId, Option<usize>)> {
        None
    }

    /// Runs `work` with the same lexer on another text. A user's lexer cannot, and does nothing.
    fn with_text(&self, _text: &str, _work: &mut dyn FnMut(&mut dyn Tokens)) {}

    /// Where the piece of trivia at a byte offset ends, if the lexer knows.
    fn trivia_end(&mut self, _offset: usize) -> Option<usize> {
        None
    }

    /// Whether the token at an offset is the same whatever came before it and can come there.
    fn is_fixed(&self) -> bool {
        true
    }

    /// `None` without `layout`.
    fn blocks(&mut self) -> Option<&mut dyn Blocks> {
        None
    }
}

/// What recovery does with a token. A lexer that counts brackets or blocks has to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Amendment {
    Inserted,
    /// The input is read as if the token at this cursor were not there.
    Deleted(Cursor),
    /// The parser goes on without a token that it wanted.
    GivenUp,
    /// The parser passes over a token of the input.
    Skipped,
}
