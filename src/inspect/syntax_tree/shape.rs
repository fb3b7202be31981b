//! The nodes and tokens of a parse, without the text between them.
//!
//! Each value on the parser's stack is a linked list of things that have no parent yet. A reduction
//! joins the lists of its values, and if it makes a node, they become that node's children.
//! Each child then learns its slot, which is the position of its value among those of the reduction.

use alloc::vec::Vec;
use core::ops::Range;

use ll1_engine::{Context, Cursor, Engine, Lexeme};
use ll1_grammar::ebnf::Slot;
use ll1_grammar::{Makes, Reduction, RuleId, TerminalId};
use ll1_runtime::Span;

use crate::recovery::{Event, Log};

/// A [`SyntaxKind`](super::SyntaxKind), in a fifth of the space.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Rule(RuleId),
    /// A match of a group. Only the crate sees it: for users, its children are those of its parent.
    Group,
    Token(TerminalId),
    Trivia,
    Error,
    MissingToken(TerminalId),
    MissingRule(RuleId),
}

/// How a node or token relates to the grammar as written. A part of a match that recovery gave up
/// may lack either number.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    /// For a rule or a group, the index of the alternative that it matched.
    alternative: u32,
    /// Twice the position of its element in the parent's alternative, plus 1 for a separator.
    slot: u32,
}

impl Origin {
    /// It is even, so that a separator can be marked before its position is known.
    const UNKNOWN: u32 = u32::MAX - 1;
    pub const NONE: Self = Self { alternative: Self::UNKNOWN, slot: Self::UNKNOWN };

    #[inline]
    pub fn alternative(self) -> Option<u32> {
        Some(self.alternative).filter(|&index| index < Self::UNKNOWN)
    }

    #[inline]
    pub fn slot(self) -> Option<Slot> {
        let slot = Slot { position: self.slot / 2, is_separator: self.slot % 2 == 1 };
        (self.slot < Self::UNKNOWN).then_some(slot)
    }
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
    pub origin: Origin,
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

    #[inline(always)]
    fn set_origins(&self, parts: &mut [Part], set: impl Fn(&mut Origin)) {
        let mut next = self.first;
        while let Some(part) = parts.get_mut(next.0) {
            set(&mut part.origin);
            next = part.next;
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
                        shape.reduce(Makes::Sequence, bnf[rule].inputs as usize + 1, 0);
                    }
                    Event::Reduce(&Reduction { makes, arity, skip, .. }) => {
                        shape.reduce(makes, arity as usize, skip as usize);
                    }
                    Event::Expand(_) | Event::Error | Event::CloseRegion => {}
                }
            },
        );
        shape.reduce(Makes::Sequence, shape.values.len(), 0);
        shape
    }

    pub fn len(&self) -> usize {
        self.parts.len()
    }

    #[inline]
    pub fn get(&self, link: Link) -> Option<&Part> {
        self.parts.get(link.0)
    }

    /// The origin and the first child of the root, which is a node of the `start` rule.
    pub fn root(&self, start: RuleId) -> (Origin, Link) {
        let first = self.values[0].first;
        let is_root = |only: &&Part| only.kind == Kind::Rule(start) && only.next == Link::NONE;
        self.get(first)
            .filter(is_root)
            .map_or((Origin::NONE, first), |root| (root.origin, root.first_child))
    }

    #[inline]
    fn add(
        &mut self,
        kind: Kind,
        origin: Origin,
        start: usize,
        end: usize,
        first_child: Link,
    ) -> Value {
        let link = Link(self.parts.len());
        self.parts.push(Part { kind, origin, start, end, first_child, next: Link::NONE });
        Value { first: link, last: link, start }
    }

    #[inline]
    fn leaf(&mut self, kind: Kind, span: Option<Span>) {
        let (start, end) = span.map_or((NOWHERE, 0), |it| (it.start, it.end));
        let value = self.add(kind, Origin::NONE, start, end, Link::NONE);
        self.values.push(value);
    }

    #[inline(always)]
    fn reduce(&mut self, makes: Makes, arity: usize, skip: usize) {
        let bottom = self.values.len() - skip - arity;
        let joined = match makes {
            Makes::Node(rule, index) => self.node(Kind::Rule(rule), index, bottom..bottom + arity),
            Makes::Group(index) => self.node(Kind::Group, index, bottom..bottom + arity),
            Makes::Sequence | Makes::Separator => {
                let values = &self.values[bottom..bottom + arity];
                if makes == Makes::Separator {
                    values[1].set_origins(&mut self.parts, |origin| origin.slot |= 1);
                }
                values.iter().fold(Value::EMPTY, |all, next| all.join(next, &mut self.parts))
            }
        };
        match (arity, skip) {
            (0, 0) => self.values.push(joined),
            (_, 0) => {
                self.values[bottom] = joined;
                self.values.truncate(bottom + 1);
            }
            _ => self.replace(bottom..bottom + arity, joined),
        }
    }

    /// Makes a node whose children are the parts of these values.
    #[inline(always)]
    fn node(&mut self, kind: Kind, alternative: u32, values: Range<usize>) -> Value {
        let mut children = Value::EMPTY;
        for (position, value) in (0..).zip(&self.values[values]) {
            let place = |origin: &mut Origin| origin.slot = 2 * position + origin.slot % 2;
            value.set_origins(&mut self.parts, place);
            children = children.join(value, &mut self.parts);
        }
        self.add(kind, Origin { alternative, ..Origin::NONE }, children.start, 0, children.first)
    }

    #[inline(never)]
    fn replace(&mut self, values: Range<usize>, with: Value) {
        self.values.splice(values, [with]);
    }
}
