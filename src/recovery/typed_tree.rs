//! A typed tree from broken input. Recovery first turns the input into a sequence of tokens that
//! parses, and the ordinary generated functions then build the tree from that. Reading a name or
//! number that recovery invented fails, and the nearest `#[recover]` rule catches the failure.

use alloc::vec::Vec;

use ll1_engine::{Cursor, Driver, Engine, Lexeme, RegionId, Seekable, Tokens};
use ll1_grammar::{Bnf, RuleId, TerminalId};
use ll1_runtime::internal::{Failed, Parsed, Source};
use ll1_runtime::{Error, Span};

use super::log::Log;
use super::plan::{Origin, Plan, RepairedToken};
use crate::errors::Errors;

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
    /// The tree. It is `None` if, outside every `#[recover]` rule, something such as a name or an operand
    /// is missing, or a converter or an action fails.
    pub tree: Option<T>,
    /// The errors, in order. It is empty exactly when `parse` succeeds.
    pub errors: Vec<Error>,
}

/// The repaired tokens, as the generated functions read them.
struct RepairedSource<S> {
    real: S,
    bnf: &'static Bnf,
    log: Log,
    plan: Plan,
    tokens: Vec<RepairedToken>,
    position: usize,
    /// The offset at which the input starts.
    start: usize,
    /// The tokens before this position have been given out, even if their converter refused them.
    unread: usize,
}

/// Runs recovery, and gives the repaired input to parse.
pub fn repaired_input<S: Seekable>(
    mut driver: Driver<S>,
) -> Driver<impl Seekable<Token = S::Token>> {
    let job = driver.job();
    let found = driver.with_names(|driver, memory| {
        super::recover(&mut Engine::new(job, driver.input.source.tokens(), memory), Log::ON)
    });
    let ((plan, tokens), bnf, log) = (Plan::of(&job, &found.log), &job.tables.bnf, found.log);
    let start = job.origin.offset;
    let mut driver = driver.with_source(|real| RepairedSource {
        real,
        bnf,
        log,
        plan,
        tokens,
        position: 0,
        start,
        unread: 0,
    });
    driver.input.errors = found.errors;
    driver
}

/// The tree, if all of the repaired input was read, and every error.
pub fn finish_recovery<T>(driver: &mut Driver<impl Seekable>, parsed: Parsed<T>) -> Recovered<T> {
    let input = &mut driver.input;
    let tree = parsed.ok().filter(|_| input.peek() == TerminalId::END);
    let errors = core::mem::take(&mut input.errors);
    Recovered { tree, errors: Errors::finish(errors, input.source.text()).into() }
}

impl<S: Seekable> Source for RepairedSource<S> {
    type Token = S::Token;

    fn kind(&mut self) -> TerminalId {
        let token = self.tokens.get(self.position);
        token.map_or(TerminalId::END, |token| token.kind)
    }

    fn span(&mut self) -> Span {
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
        let RepairedToken { span, origin, .. } = *self.tokens.get(self.position).ok_or(Failed)?;
        self.unread = self.position + 1;
        match origin {
            Origin::Real(index) => self.real.token_of(&self.log.lexemes()[index]),
            Origin::Supplied => S::blank(span.start),
            Origin::Invented => Err(Failed),
        }
    }

    fn text(&self) -> Option<&str> {
        self.real.text()
    }
}

impl<S: Seekable> Seekable for RepairedSource<S> {
    const REPAIRED: bool = true;

    // The plan holds every decision that needs more than one token, so the next three methods are
    // not used for decisions, and only defer to the real source.

    fn cursor(&self, last_end: usize) -> Cursor {
        self.real.cursor(last_end)
    }

    fn after_lookahead(&mut self) -> Cursor {
        self.real.after_lookahead()
    }

    fn tokens(&mut self) -> (Option<&str>, &mut dyn Tokens) {
        self.real.tokens()
    }

    fn token_of(&mut self, lexeme: &Lexeme) -> Parsed<S::Token> {
        self.real.token_of(lexeme)
    }

    fn planned(&mut self, rule: RuleId) -> Option<u32> {
        self.plan.decision(self.bnf, rule, self.position)
    }

    fn region(&mut self, rule: RuleId) -> Option<RegionId> {
        self.plan.region(rule, self.position)
    }

    fn next_unread(&mut self, region: RegionId) -> Option<TerminalId> {
        let mut rest = self.position.max(self.unread)..self.plan.end_of(region);
        self.position = rest.find(|&at| matches!(self.tokens[at].origin, Origin::Real(_)))?;
        self.unread = self.position + 1;
        Some(self.kind())
    }

    fn pass_over(&mut self, region: RegionId) -> Span {
        let range = self.plan.abandon(region);
        self.position = self.position.max(range.end);
        let spans = || self.tokens[range.clone()].iter().map(|token| token.span);
        let first = spans().find(|span| !span.is_empty());
        let last = spans().rfind(|span| !span.is_empty());
        let before = self.tokens[..range.start].last();
        let nothing = before.map_or(self.start, |token| token.span.end);
        first.zip(last).map_or(Span::new(nothing, nothing), |(first, last)| first.to(last))
    }
}
