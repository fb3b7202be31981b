//! Which brackets and blocks are open, and which of them has lost its closer.
//!
//! ```text
//! a {
//!     b {
//!         c;
//! }
//! ```
//!
//! To the parser the `}` closes `b`, and `a` stays open. But that `}` stands left of the line of `b`,
//! so `a` remembers `b` as its suspect. If `a` is closed in its turn, nothing was wrong.

use alloc::vec::Vec;

use ll1_grammar::{Item, Tables, TerminalId};
use ll1_runtime::Span;

use super::Failure;
use crate::Lexeme;
use crate::words::{indentation, leading_column};

/// A token that waits for its closer.
#[derive(Clone, Copy, PartialEq)]
pub struct Opening {
    /// Empty if recovery made it up.
    pub span: Span,
    pub kind: TerminalId,
    pub closer: TerminalId,
}

#[derive(Clone, Copy)]
pub struct Open {
    pub opening: Opening,
    /// The height of the stack with the frame that read it on top. It ends with that frame.
    height: usize,
    /// An opener inside it, which by the indentation has taken its closer.
    pub suspect: Option<Opening>,
}

/// Outermost first. A terminal that opens only in some rules, like `<`, is here for a while anyway.
#[derive(Clone, Default)]
pub struct Nesting(Vec<Open>);

impl Nesting {
    /// Takes note of an opener or closer, after which the stack has this `height`.
    #[inline(never)]
    pub(super) fn note(&mut self, tables: &Tables, text: &str, lexeme: &Lexeme, height: usize) {
        let Lexeme { kind, span, .. } = *lexeme;
        let closed = self.take(kind, height);
        while self.0.last().is_some_and(|open| open.height > height) {
            self.0.pop();
        }
        if let Some(Open { opening, suspect, .. }) = closed {
            if let Some(outer) = self.0.last_mut()
                && (outer.opening.closer == kind && outer.suspect.is_none() && !span.is_empty())
                && let column @ Some(_) = leading_column(text, span.start)
                && column <= indentation(text, outer.opening.span.start)
                && column < indentation(text, opening.span.start)
            {
                outer.suspect = suspect.or(Some(opening));
            }
        } else if let Some(closer) = tables[kind].closer {
            // Of `while` and `do`, which share an `end`, the second stays.
            self.take(closer, height);
            self.0.push(Open { opening: Opening { span, kind, closer }, height, suspect: None });
        }
    }

    #[inline]
    fn take(&mut self, closer: TerminalId, height: usize) -> Option<Open> {
        let mut near = self.0.iter().enumerate().rev().take_while(|(_, it)| it.height >= height);
        let (index, _) = near.find(|(_, open)| open.opening.closer == closer)?;
        Some(self.0.remove(index))
    }

    pub fn innermost(&self) -> Option<Opening> {
        self.0.last().map(|open| open.opening)
    }

    pub fn openings(&self) -> impl DoubleEndedIterator<Item = Opening> {
        self.0.iter().map(|open| open.opening)
    }

    /// The opener that this closer would close.
    pub fn waiting_for(&self, closer: TerminalId) -> Option<Opening> {
        self.0.iter().map(|open| open.opening).rfind(|opening| opening.closer == closer)
    }
}

impl Failure {
    /// The innermost opener whose closer is still to come.
    pub fn innermost(&self) -> Option<Open> {
        let frames = self.state.stack.frames();
        self.state.nesting.0.iter().copied().rfind(|open| {
            let (closer, frame) = (open.opening.closer, frames.get(open.height.wrapping_sub(1)));
            let is_due = |items: &[Item]| {
                items.iter().any(|&item| matches!(item, Item::Token(it, _) if it == closer))
            };
            frame.is_some_and(|frame| self.expected.contains(closer) || is_due(frame.items))
        })
    }
}
