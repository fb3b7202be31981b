//! The tokens of a user's own lexer.

use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::marker::PhantomData;
use core::ops::Range;

use ll1_grammar::TerminalId;

use super::{Failed, Parsed, Source};
use crate::Span;

/// Says that a grammar with `extern token` reads tokens of the type `T` and lexer errors of the type `E`.
///
/// The macro implements it for the grammar's `ParserOptions`, and its methods are private to generated
/// code. Use it as a bound, in a function that takes any such grammar with its tokens.
///
/// ```
/// use ll1::lexer::{Classify, Extern};
/// ll1::grammar! { extern token char { "a" = 'a' } S -> "a"+ ; }
///
/// fn accepts<C: Classify<char, ()> + Copy>(grammar: &ll1::Grammar<Extern<C>>, text: &str) -> bool {
///     grammar.check(text, text.char_indices().map(|(at, c)| (Ok(c), at..at + 1))).is_empty()
/// }
/// assert!(accepts(&GRAMMAR, "aa") && !accepts(&GRAMMAR, "ab"));
/// ```
pub trait Classify<T, E> {
    #[doc(hidden)]
    fn kind(token: &T) -> TerminalId;
    #[doc(hidden)]
    fn message(error: &E) -> Option<String>;
}

/// Words a lexer's error that is only known to be `Debug`. The `()` of logos says nothing.
pub fn debug_message(error: &dyn Debug) -> Option<String> {
    let text = format!("{error:?}");
    let unquoted = text.strip_prefix('"').and_then(|t| t.strip_suffix('"'));
    (text != "()").then(|| unquoted.unwrap_or(&text).into())
}

/// Why a token of the user's lexer is invalid.
pub enum Refusal {
    /// The lexer gave an error, with this message.
    Error(String),
    /// The lexer gave a good token, which the grammar does not list.
    Unlisted,
}

/// The tokens of an iterator, each known by its index in the input.
///
/// After a failure the engine reads the input again. An iterator that owns nothing is cloned for
/// that. One that does, such as a `Vec`'s, would clone its tokens, so their kinds are noted instead.
///
/// A `LAZY` source pulls a token only when the parser looks at it, so a finished match does not wait
/// for a stream to go on. That costs a test on each look, which a parse of a whole input does without.
pub struct ExternSource<C, I, T, const LAZY: bool> {
    rest: I,
    again: Option<I>,
    /// The lookahead, and its index in the input.
    next: Pulled<T>,
    index: usize,
    /// Whether `next` is still the token before the lookahead.
    is_pull_due: bool,
    /// The tokens before the lookahead, unless they can be had `again`.
    passed: Vec<(TerminalId, Span)>,
    /// The index in the input of the first of them.
    oldest: usize,
    /// The tokens after it that have been looked at.
    ahead: VecDeque<Pulled<T>>,
    /// The invalid tokens of which something is known, by index.
    refusals: Vec<(usize, Refusal)>,
    /// Where the end of input is, if not after the last token.
    text_len: Option<usize>,
    classify: PhantomData<C>,
}

struct Pulled<T> {
    kind: TerminalId,
    span: Span,
    token: Option<T>,
}

impl<C, I, T, E, const LAZY: bool> ExternSource<C, I, T, LAZY>
where
    C: Classify<T, E>,
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
{
    pub fn new(tokens: I) -> Self
    where
        I: Clone,
    {
        let again = (!core::mem::needs_drop::<I>()).then(|| tokens.clone());
        Self { again, ..Self::once(tokens, None) }
    }

    /// A source that goes through the iterator only once.
    pub fn once(rest: I, text_len: Option<usize>) -> Self {
        let mut source = Self {
            rest,
            again: None,
            next: Pulled { kind: TerminalId::INVALID, span: Span::default(), token: None },
            index: 0,
            is_pull_due: true,
            passed: Vec::new(),
            oldest: 0,
            ahead: VecDeque::new(),
            refusals: Vec::new(),
            text_len,
            classify: PhantomData,
        };
        if !LAZY {
            source.pull_next();
        }
        source
    }

    #[inline]
    fn pull(&mut self, index: usize, last_end: usize) -> Pulled<T> {
        let Some((token, range)) = self.rest.next() else {
            let end = self.text_len.unwrap_or(last_end);
            return Pulled { kind: TerminalId::END, span: Span::new(end, end), token: None };
        };
        let kind = token.as_ref().map_or(TerminalId::INVALID, C::kind);
        if kind == TerminalId::INVALID {
            self.note_refusal(index, token.as_ref().err());
        }
        Pulled { kind, span: range.into(), token: token.ok() }
    }

    #[cold]
    fn note_refusal(&mut self, index: usize, error: Option<&E>) {
        let refusal =
            error.map_or(Some(Refusal::Unlisted), |it| C::message(it).map(Refusal::Error));
        self.refusals.extend(refusal.map(|refusal| (index, refusal)));
    }

    #[inline]
    fn pull_next(&mut self) {
        let last_end = self.next.span.end;
        self.next = self.ahead.pop_front().unwrap_or_else(|| self.pull(self.index, last_end));
        self.is_pull_due = false;
    }

    #[inline]
    fn lookahead(&mut self) -> &mut Pulled<T> {
        if LAZY && self.is_pull_due {
            self.pull_next();
        }
        &mut self.next
    }

    /// The token that is `distance` after the lookahead, or the end of input if there are fewer.
    fn pulled(&mut self, distance: usize) -> &mut Pulled<T> {
        self.lookahead();
        while self.ahead.len() < distance {
            let &Pulled { kind, span, .. } = self.ahead.back().unwrap_or(&self.next);
            if kind == TerminalId::END {
                break;
            }
            let pulled = self.pull(self.index + self.ahead.len() + 1, span.end);
            self.ahead.push_back(pulled);
        }
        match distance.min(self.ahead.len()) {
            0 => &mut self.next,
            distance => &mut self.ahead[distance - 1],
        }
    }

    /// The index of the lookahead.
    #[inline]
    pub fn index(&self) -> usize {
        self.index
    }

    /// The kind and span of the token with any index. The iterator starts again if it has to.
    pub fn token_at(&mut self, index: usize) -> (TerminalId, Span) {
        if index < self.index
            && let Some(tokens) = self.again.take()
        {
            *self = Self::once(tokens, self.text_len);
        }
        self.passed.get(index.saturating_sub(self.oldest)).copied().unwrap_or_else(|| {
            let pulled = self.pulled(index.saturating_sub(self.index));
            (pulled.kind, pulled.span)
        })
    }

    /// Takes the value of the lookahead or of a later token.
    pub fn take_at(&mut self, index: usize) -> Option<T> {
        self.pulled(index.checked_sub(self.index)?).token.take()
    }

    pub fn refusal_at(&self, index: usize) -> Option<&Refusal> {
        let found = self.refusals.binary_search_by_key(&index, |&(index, _)| index);
        found.ok().map(|at| &self.refusals[at].1)
    }

    /// Drops what it has noted of the tokens before `index`, which will not be read again.
    #[inline]
    pub fn forget_before(&mut self, index: usize) {
        if self.again.is_none() {
            self.passed.drain(..index - self.oldest);
            self.oldest = index;
        }
    }
}

impl<C, I, T, E, const LAZY: bool> Source for ExternSource<C, I, T, LAZY>
where
    C: Classify<T, E>,
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
{
    type Token = T;

    #[inline]
    fn kind(&mut self) -> TerminalId {
        self.lookahead().kind
    }

    #[inline]
    fn span(&mut self) -> Span {
        self.lookahead().span
    }

    #[inline]
    fn advance(&mut self) -> Parsed<()> {
        let Pulled { kind, span, .. } = *self.lookahead();
        if self.again.is_none() {
            self.passed.push((kind, span));
        }
        self.index += 1;
        if LAZY {
            self.is_pull_due = true;
        } else {
            self.pull_next();
        }
        Ok(())
    }

    #[inline]
    fn token(&mut self) -> Parsed<T> {
        self.lookahead().token.take().ok_or(Failed)
    }

    fn text(&self) -> Option<&str> {
        None
    }
}
