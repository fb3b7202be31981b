//! The nodes and tokens of a parse, without the text between them.
//!
//! Each value on the parser's stack is a linked list of things that have no parent yet. A reduction
//! joins the lists of its values, and if it makes a node, they become that node's children.

use alloc::vec::Vec;
use core::ops::Range;

use ll1_engine::{Context, Cursor, Engine, Lexeme};
use ll1_grammar::{Reduction, RuleId, TerminalId};
use ll1_runtime::Span;

use crate::recovery::{Event, Log};

/// A [`SyntaxKind`](super::SyntaxKind), in a fifth of the space.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Rule(RuleId),
    Token(TerminalId),
    Trivia,
    Error,
    MissingToken(TerminalId),
    MissingRule(RuleId),
}

/// An index into `Shape::parts`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Link(usize);

impl Link {
    const NONE: Self = Self(usize::MAX);
}

/// A node or a token.
pub(super) struct Part {
    pub kind: Kind,
    /// Where its first token starts, or else `NOWHERE`.
    start: usize,
    /// Where a token ends.
    pub end: usize,
    pub first_child: Link,
    pub next: Link,
}

const NOWHERE: usize = usize::MAX;

impl Part {
    #[inline]
    pub fn start(&self) -> Option<usize> {
        Some(self.start).filter(|&start| start != NOWHERE)
    }
}

#[derive(Clone, Copy)]
struct Value {
    first: Link,
    last: Link,
    start: usize,
}

impl Value {
    const EMPTY: Self = Self { first: Link::NONE, last: Link::NONE, start: NOWHERE };

    #[inline]
    fn join(self, next: &Self, parts: &mut [Part]) -> Self {
        match parts.get_mut(self.last.0) {
            None => *next,
            Some(_) if next.first == Link::NONE => self,
            Some(last) => {
                last.next = next.first;
                Self { first: self.first, last: next.last, start: self.start.min(next.start) }
            }
        }
    }
}

pub(super) struct Shape {
    parts: Vec<Part>,
    values: Vec<Value>,
    pub skipped: Vec<Span>,
}

impl Shape {
    pub fn of(text: &str, engine: &mut Engine, log: &Log) -> Self {
        let parts = Vec::with_capacity(3 * log.lexemes().len());
        let mut shape = Self { parts, values: Vec::new(), skipped: Vec::new() };
        let (job, bnf, mut read) = (engine.job, &engine.job.tables.bnf, 0);
        // A user's lexer may give spans that overlap.
        let mut span_of = |lexeme: &Lexeme| {
            let span = Span::new(lexeme.span.start.max(read), lexeme.span.end);
            let span = if text.get(span.range()).is_some() { span } else { span.within(text) };
            read = span.end;
            span
        };
        log.replay(
            &job,
            #[inline(always)]
            |event| {
                match event {
                    Event::Match(Lexeme { kind: TerminalId::END, .. }) => {}
                    Event::Match(lexeme) => {
                        shape.leaf(Kind::Token(lexeme.kind), Some(span_of(lexeme)))
                    }
                    Event::Skip(lexeme) => shape.skipped.push(span_of(lexeme)),
                    // The engine gives up the end of input only when it stops early.
                    Event::PopToken(TerminalId::END) => {
                        let at = log.lexemes().last().map_or(Cursor::default(), |last| last.next);
                        let unread = span_of(&engine.read_in(at, Context::Anything));
                        shape.skipped.push(Span::new(unread.start, text.len()));
                    }
                    Event::Insert(kind) | Event::PopToken(kind) => {
                        shape.leaf(Kind::MissingToken(kind), None);
                    }
                    Event::PopRule(rule) => {
                        match bnf[rule].empty {
                            Some(_) => shape.values.push(Value::EMPTY),
                            None => shape.leaf(Kind::MissingRule(rule), None),
                        }
                        shape.reduce(None, bnf[rule].inputs as usize + 1, 0);
                    }
                    Event::Reduce(&Reduction { node, arity, skip, .. }) => {
                        shape.reduce(node, arity as usize, skip as usize);
                    }
                    Event::Expand(_) | Event::Error | Event::CloseRegion => {}
                }
            },
        );
        shape.reduce(None, shape.values.len(), 0);
        shape
    }

    pub fn len(&self) -> usize {
        self.parts.len()
    }

    #[inline]
    pub fn get(&self, link: Link) -> Option<&Part> {
        self.parts.get(link.0)
    }

    /// The first child of the root, which is a node of the `start` rule.
    pub fn top_level(&self, start: RuleId) -> Link {
        let first = self.values[0].first;
        let is_root = |only: &&Part| only.kind == Kind::Rule(start) && only.next == Link::NONE;
        self.get(first).filter(is_root).map_or(first, |root| root.first_child)
    }

    #[inline]
    fn add(&mut self, kind: Kind, start: usize, end: usize, first_child: Link) -> Value {
        let link = Link(self.parts.len());
        self.parts.push(Part { kind, start, end, first_child, next: Link::NONE });
        Value { first: link, last: link, start }
    }

    #[inline]
    fn leaf(&mut self, kind: Kind, span: Option<Span>) {
        let (start, end) = span.map_or((NOWHERE, 0), |it| (it.start, it.end));
        let value = self.add(kind, start, end, Link::NONE);
        self.values.push(value);
    }

    #[inline(always)]
    fn reduce(&mut self, node: Option<RuleId>, arity: usize, skip: usize) {
        let bottom = self.values.len() - skip - arity;
        let mut joined = match self.values[bottom..][..arity] {
            [] => Value::EMPTY,
            [only] => only,
            [first, ref rest @ ..] => {
                rest.iter().fold(first, |all, next| all.join(next, &mut self.parts))
            }
        };
        if let Some(rule) = node {
            joined = self.add(Kind::Rule(rule), joined.start, 0, joined.first);
        }
        match (arity, skip) {
            (0, 0) => self.values.push(joined),
            (_, 0) => {
                self.values[bottom] = joined;
                self.values.truncate(bottom + 1);
            }
            _ => self.replace(bottom..bottom + arity, joined),
        }
    }

    #[inline(never)]
    fn replace(&mut self, values: Range<usize>, with: Value) {
        self.values.splice(values, [with]);
    }
}
