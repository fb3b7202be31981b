//! Where the generated functions take their tokens from: a text with a generated lexer, or the
//! user's own lexer. The engine has a third source, for lexing by context and layout.

mod byte_walk;
mod external;
mod lexer;
mod text;

use ll1_grammar::TerminalId;

use crate::Span;
pub use byte_walk::ByteWalk;
pub use external::{Classify, ExternSource, Refusal, debug_message};
pub use lexer::{FailedScans, Lexer, Scan, scanned};
pub use text::TextSource;

/// A failure of the generated functions. It carries nothing: the engine finds the error afterwards.
pub struct Failed;

pub type Parsed<T> = Result<T, Failed>;

/// A stream of tokens. Its methods are about the lookahead, which is the next token.
pub trait Source {
    type Token;

    fn kind(&mut self) -> TerminalId;
    fn span(&mut self) -> Span;
    fn advance(&mut self) -> Parsed<()>;
    /// Takes the value of the lookahead, which must be a declared token. It can be taken only once.
    fn token(&mut self) -> Parsed<Self::Token>;
    /// The whole input, unless the user's own lexer keeps that to itself.
    fn text(&self) -> Option<&str>;
}

/// The offset at which lexing starts.
#[inline]
pub fn after_byte_order_mark(text: &str) -> usize {
    if text.starts_with('\u{feff}') { 3 } else { 0 }
}
