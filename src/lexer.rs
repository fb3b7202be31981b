//! The type parameter of a [`Grammar`](crate::Grammar), which says where its tokens come from.
//!
//! You need these names only to write the type of a grammar, or a function that takes several kinds.
//!
//! | Value | Type | Bound for generic code |
//! |---|---|---|
//! | `GRAMMAR` | `Grammar`, which is <code>Grammar<[Text]></code> | <code>L: [OwnLexer]</code> |
//! | `GRAMMAR.define(..)` | `GrammarWithNames`, which is <code>Grammar<[WithNames]></code> | <code>L: [OwnLexer]</code> |
//! | `GRAMMAR` with `extern token` | <code>Grammar<[Extern]\<ParserOptions>></code> | <code>C: [Classify]<T, E> + Copy</code> |

use alloc::boxed::Box;
use core::marker::PhantomData;

use ll1_engine::{ContextSource, Tokens};
use ll1_grammar::{Layout, Scanner};
use ll1_runtime::internal::{Embedded, Lexer, TextSource};

pub use crate::grammar::{OwnLexer, WithNames};
#[doc(inline)]
pub use ll1_runtime::Classify;

/// The lexer that the macro generates. It is the default parameter of [`Grammar`](crate::Grammar), so all
/// grammars without `extern token` have the same type.
///
/// ```
/// mod one { ll1::grammar!("S -> a"); }
/// mod many { ll1::grammar!("S -> a S | ε"); }
///
/// let grammars: [ll1::Grammar<ll1::lexer::Text>; 2] = [one::GRAMMAR, many::GRAMMAR];
/// assert_eq!(grammars.map(|grammar| grammar.check("a a").is_empty()), [false, true]);
/// ```
#[derive(Clone, Copy)]
pub struct Text {
    scanner: &'static Embedded<Scanner>,
    /// Erases the type of a generated lexer, so that all such grammars have one type.
    make: for<'src> fn(Self, (&'src str, usize)) -> Box<dyn Tokens + 'src>,
}

/// Stands for your own lexer, in the type of a grammar with `extern token`.
///
/// `C` is the `ParserOptions` that the macro generates beside that `GRAMMAR`. Through [`Classify`], it
/// determines which type of token the grammar's methods take.
///
/// ```
/// ll1::grammar! { extern token char { "a" = 'a' } S -> "a"+ ; }
///
/// let grammar: &ll1::Grammar<ll1::lexer::Extern<ParserOptions>> = &GRAMMAR;
/// assert!(grammar.check("a", [(Ok::<_, ()>('a'), 0..1)]).is_empty());
/// ```
#[derive(Clone, Copy)]
pub struct Extern<C>(#[doc(hidden)] pub PhantomData<C>);

#[doc(hidden)]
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
