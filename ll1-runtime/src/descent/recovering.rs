//! A typed tree from broken input: the engine mends the input, and the generated functions parse
//! the result. Reading an invented token fails, and the nearest `#[recover]` rule catches that.

use alloc::vec::Vec;
use core::ops::Range;

use super::plan::{Extent, Mended, Origin, Plan};
use super::{Failed, Input, Parsed, Source};
use crate::engine::{Job, Log};
use crate::lex::Lexeme;
use crate::tables::{RuleId, TerminalId};
use crate::{Error, Errors, Span};

/// All the errors of an input, and as much of its tree as could be kept.
///
/// ```
/// ll1::grammar! {
///     token Name = r"[a-z]+";
///     File -> lines:Line* ;
///     #[recover]
///     Line -> "let" name:Name ";" => Let ;
/// }
///
/// let recovered = parser().recover("let ; let b;");
/// assert_eq!(recovered.errors.len(), 1);
/// let lines = recovered.tree.unwrap().lines;
/// assert!(matches!(lines[..], [Line::Error(_), Line::Let { .. }]));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Recovered<T> {
    /// The tree, unless there is damage outside every `#[recover]` rule.
    pub tree: Option<T>,
    /// The errors, in order. It is empty exactly when `parse` succeeds.
    pub errors: Vec<Error>,
}

/// One match of a `#[recover]` rule in mended input.
pub struct Region {
    extent: Extent,
    room: usize,
}

struct MendedSource<S> {
    real: S,
    /// The index of the real source's lookahead.
    real_index: usize,
    tokens: Vec<Mended>,
    position: usize,
}

impl<S: Source> Input<S> {
    /// Runs recovery, and gives the mended input to parse.
    pub fn mended(self) -> Input<impl Source<Token = S::Token>> {
        let (errors, (plan, tokens)) = self.with_engine(&mut |engine| {
            let run = engine.recover(Log::ON);
            (run.errors, Plan::of_recovery(engine, &run.steps))
        });
        let source = MendedSource { real: self.source, real_index: 0, tokens, position: 0 };
        let Job { tables, start, options } = self.job;
        let mut input = Input::new(source, tables, start, options);
        (input.plan, input.errors) = (Some(plan), errors);
        input
    }

    /// The region of the `#[recover]` rule that starts here. Input that is not mended has none.
    #[inline]
    pub fn region(&mut self, rule: RuleId) -> Option<Region> {
        if !S::MENDED {
            return None;
        }
        let extent = self.plan.as_mut()?.region(rule, self.source.position())?;
        let room = self.room;
        Some(Region { extent, room })
    }

    /// Goes on after a region in which parsing failed, and gives its span.
    pub fn abandon(&mut self, region: Region) -> Span {
        let span = self.source.pass_over(region.extent.tokens);
        if let Some(plan) = &mut self.plan {
            plan.go_to(region.extent.after);
        }
        (self.room, self.last_end) = (region.room, span.end);
        span
    }

    pub fn finish_mended<T>(&mut self, parsed: Parsed<T>) -> Recovered<T> {
        let tree = parsed.ok().filter(|_| self.peek() == TerminalId::END);
        let errors = core::mem::take(&mut self.errors);
        let errors = Errors::finish(errors, self.source.reread().0).into();
        Recovered { tree, errors }
    }
}

impl<S: Source> Source for MendedSource<S> {
    type Token = S::Token;
    const MENDED: bool = true;

    fn kind(&self) -> TerminalId {
        let token = self.tokens.get(self.position);
        token.map_or(TerminalId::END, |token| token.kind)
    }

    fn span(&self) -> Span {
        let token = self.tokens.get(self.position);
        token.map_or(Span::default(), |token| token.span)
    }

    fn advance(&mut self) -> Parsed<()> {
        match self.tokens.get(self.position).ok_or(Failed)?.origin {
            Origin::Invented => return Err(Failed),
            Origin::Real(_) | Origin::Supplied => self.position += 1,
        }
        Ok(())
    }

    fn token(&mut self) -> Parsed<S::Token> {
        let Mended { span, origin, .. } = *self.tokens.get(self.position).ok_or(Failed)?;
        let index = match origin {
            Origin::Real(index) => index,
            Origin::Supplied => return S::blank(span.start),
            Origin::Invented => return Err(Failed),
        };
        for _ in self.real_index..index {
            self.real.advance()?;
        }
        self.real_index = index;
        self.real.token()
    }

    fn reread(&self) -> (Option<&str>, impl Iterator<Item = Lexeme>) {
        self.real.reread()
    }

    fn position(&self) -> usize {
        self.position
    }

    fn pass_over(&mut self, range: Range<usize>) -> Span {
        self.position = self.position.max(range.end);
        let spans = || self.tokens[range.clone()].iter().map(|token| token.span);
        let first = spans().find(|span| !span.is_empty());
        let last = spans().rfind(|span| !span.is_empty());
        let before = self.tokens[..range.start].last();
        let nothing = before.map_or(0, |token| token.span.end);
        first.zip(last).map_or(Span::new(nothing, nothing), |(first, last)| first.to(last))
    }
}
