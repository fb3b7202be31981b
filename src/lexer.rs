//! The two kinds of lexer that a [`Grammar`](crate::Grammar) can have, as its type parameter.

use alloc::boxed::Box;
use core::marker::PhantomData;

use ll1_engine::{ContextSource, Tokens};
use ll1_grammar::{Layout, Scanner};
use ll1_runtime::internal::{Embedded, Lexer, TextSource};

/// A grammar that lexes text itself.
#[derive(Clone, Copy)]
pub struct Text {
    scanner: &'static Embedded<Scanner>,
    /// Erases the type of a generated lexer, so that all such grammars have one type.
    make: for<'src> fn(Self, (&'src str, usize)) -> Box<dyn Tokens + 'src>,
}

/// A grammar with `extern token`.
#[derive(Clone, Copy)]
pub struct Extern<C>(pub PhantomData<C>);

impl Text {
    /// The generated lexer `L`, which reads alike everywhere.
    pub const fn of<L: Lexer + Default>(scanner: &'static Embedded<Scanner>) -> Self {
        Self { scanner, make: |_, text| Box::new(TextSource::new(L::default(), text)) }
    }

    /// The generated lexer `L` of a grammar with `#![contextual]` or `layout`.
    pub const fn by_context<L: Lexer + Default>(scanner: &'static Embedded<Scanner>) -> Self {
        Self { scanner, make: |_, text| Box::new(ContextSource::new(L::default(), text)) }
    }

    /// A lexer without any generated code.
    pub(crate) fn of_scanner(scanner: &'static Embedded<Scanner>) -> Self {
        Self {
            scanner,
            make: |this, text| match this.scanner.get() {
                plain @ Scanner { rivals: None, layout: None, .. } => {
                    Box::new(TextSource::new(plain, text))
                }
                scanner => Box::new(ContextSource::new(scanner, text)),
            },
        }
    }

    pub(crate) fn tokens(self, text: &str) -> Box<dyn Tokens + '_> {
        self.tokens_from(text, 0)
    }

    pub(crate) fn tokens_from(self, text: &str, start: usize) -> Box<dyn Tokens + '_> {
        (self.make)(self, (text, start))
    }

    #[cfg(feature = "format")]
    pub(crate) fn raw_tokens(self) -> &'static [ll1_grammar::TerminalId] {
        self.scanner.get().rivals.as_ref().map_or(&[], |rivals| &rivals.raw_tokens)
    }

    pub(crate) fn layout(self) -> Option<&'static Layout> {
        self.scanner.get().layout.as_ref()
    }
}
