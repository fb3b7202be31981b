//! Where tokens come from. The generated functions take them in order from a [`Source`]. The engine
//! asks [`Tokens`] for the one at any place, and says what can come there.

mod byte_walk;
mod contextual;
mod external;
mod lexer;
mod text;

use crate::stack::Stack;
use crate::tables::{Bits, RuleId, Tables, TerminalId};
use crate::{Complaint, Span};
pub use byte_walk::ByteWalk;
pub use contextual::{
    Blocks, ContextLexer, ContextSource, Layout, Lexicon, Matcher, Reindentation, Rival, Rivals,
    Role,
};
pub use external::{Classify, ExternSource, debug_message};
pub use lexer::{Lexer, Scan, scanned};
pub use text::TextSource;

/// A failure of the generated functions. It carries nothing: the engine finds the error afterwards.
pub struct Failed;

pub type Parsed<T> = Result<T, Failed>;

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
    Among(Bits<'a>),
    Before(&'a Stack, &'a Tables),
    /// At an error: what any way that gets there expects, and the stack of one of those ways.
    Stuck(Bits<'a>, &'a Stack, &'a Tables),
}

impl Context<'_> {
    pub fn allows(self, terminal: TerminalId) -> bool {
        match self {
            Context::Anything => true,
            Context::Among(terminals) | Context::Stuck(terminals, ..) => {
                terminals.contains(terminal)
            }
            Context::Before(stack, tables) => stack.expects(tables, terminal),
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

/// A stream of tokens with one of lookahead.
pub trait Source {
    type Token;
    /// Whether this is input that recovery has repaired.
    const REPAIRED: bool = false;
    /// Whether it has no lookahead, at first and after `advance`, until it is told to `lex`.
    const NEEDS_CONTEXT: bool = false;

    fn kind(&self) -> TerminalId;
    fn span(&self) -> Span;
    fn advance(&mut self) -> Parsed<()>;
    fn lex(&mut self, _context: Context) {}
    /// The lookahead, which must be a declared token. It can be had once.
    fn token(&mut self) -> Parsed<Self::Token>;

    /// The cursor before the lookahead, given the end of the last token.
    fn cursor(&self, last_end: usize) -> Cursor;
    /// The token after the lookahead.
    fn second(&mut self, context: Context) -> Lexeme;
    /// The text, if it is known, and the tokens for the engine.
    fn tokens(&mut self) -> (Option<&str>, &mut dyn Tokens);

    /// Gets ready for the start rule again. Nothing before `oldest` will be read any more.
    #[inline]
    fn begin_match(&mut self, _last_end: usize, _oldest: Cursor) {}

    /// The value of a token that the engine has read. It can be had once.
    fn token_of(&mut self, lexeme: &Lexeme) -> Parsed<Self::Token>;
    /// A token without text, for a separator that recovery supplied.
    fn blank(_offset: usize) -> Parsed<Self::Token> {
        Err(Failed)
    }

    /// In repaired input, which of its productions recovery took for the `rule` that starts here.
    fn planned(&mut self, _rule: RuleId) -> Option<u32> {
        None
    }

    /// In repaired input, the match of the `#[recover]` rule that starts here.
    fn region(&mut self, _rule: RuleId) -> Option<RegionId> {
        None
    }

    /// Jumps to the end of a region, and gives its span.
    fn pass_over(&mut self, _region: RegionId) -> Span {
        Span::default()
    }
}

#[derive(Clone, Copy)]
pub struct RegionId(pub usize);

/// The offset at which lexing starts.
#[inline]
pub fn after_byte_order_mark(text: &str) -> usize {
    if text.starts_with('\u{feff}') { 3 } else { 0 }
}
