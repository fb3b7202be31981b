//! Writes the shape of a parse in preorder, with the text between its tokens.

use alloc::vec::Vec;

use ll1_engine::{Engine, Tokens};
use ll1_grammar::RuleId;
use ll1_runtime::Span;
use ll1_runtime::internal::after_byte_order_mark;

use super::shape::{Kind, Origin, Shape};
use crate::recovery::Log;

#[derive(Clone)]
pub(super) struct Element {
    pub kind: Kind,
    pub origin: Origin,
    pub span: Span,
    /// The index just after its last descendant.
    pub end: usize,
    /// The index of the rule or group around it. The root is its own parent.
    pub parent: usize,
}

pub(super) fn elements(text: &str, engine: &mut Engine, log: Log) -> Vec<Element> {
    let shape = Shape::of(text, engine, &log);
    // With a piece of trivia for each token.
    let count = shape.len() + log.lexemes().len();
    drop(log);
    let (elements, skipped) = (Vec::with_capacity(count), &shape.skipped[..]);
    let written = engine.job.origin.offset;
    Writer { text, elements, written, parent: 0, skipped, tokens: engine.tokens }
        .write(&shape, engine.job.start)
}

struct Writer<'a> {
    text: &'a str,
    elements: Vec<Element>,
    /// How much of the text is in leaves already.
    written: usize,
    /// The innermost open node.
    parent: usize,
    skipped: &'a [Span],
    /// Tells where one piece of trivia ends.
    tokens: &'a mut dyn Tokens,
}

impl Writer<'_> {
    /// Text between two tokens goes to the lowest node that has both.
    fn write(mut self, shape: &Shape, start: RuleId) -> Vec<Element> {
        let (origin, mut next) = shape.root(start);
        self.push_part(Kind::Rule(start), origin, self.written);
        // For each open node below the root, the part that comes after it.
        let mut open = Vec::new();
        loop {
            let Some(part) = shape.get(next) else {
                let Some(after) = open.pop() else { break };
                self.close();
                next = after;
                continue;
            };
            // Users do not see a group, so it must not change where the text before it goes.
            if let Some(start) = part.start().filter(|_| part.kind != Kind::Group) {
                self.fill(start);
            }
            next = part.next;
            self.push_part(part.kind, part.origin, part.end.max(self.written));
            if let Kind::Rule(_) | Kind::Group = part.kind {
                open.push(next);
                (self.parent, next) = (self.elements.len() - 1, part.first_child);
            }
        }
        self.fill(self.text.len());
        self.close();
        self.elements
    }

    #[inline]
    fn close(&mut self) {
        let (end, node) = (self.elements.len(), &mut self.elements[self.parent]);
        (node.span.end, node.end, self.parent) = (self.written, end, node.parent);
    }

    /// Writes the trivia and the skipped tokens that come before `offset`.
    #[inline(always)]
    fn fill(&mut self, offset: usize) {
        while self.written < offset {
            match self.skipped {
                [skipped, rest @ ..] if skipped.start <= self.written => {
                    self.skipped = rest;
                    self.push(Kind::Error, skipped.end.max(self.written));
                }
                _ if offset - self.written == 1 => self.push(Kind::Trivia, offset),
                _ => self.trivia(offset),
            }
        }
    }

    fn trivia(&mut self, limit: usize) {
        let limit = self.skipped.first().map_or(limit, |skipped| skipped.start.min(limit));
        let mark = after_byte_order_mark(self.text);
        let end =
            if self.written < mark { Some(mark) } else { self.tokens.trivia_end(self.written) };
        self.push(Kind::Trivia, end.map_or(limit, |end| end.min(limit)));
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, end: usize) {
        self.push_part(kind, Origin::NONE, end);
    }

    #[inline(always)]
    fn push_part(&mut self, kind: Kind, origin: Origin, end: usize) {
        let (span, parent) = (Span::new(self.written, end), self.parent);
        self.elements.push(Element { kind, origin, span, end: self.elements.len() + 1, parent });
        self.written = end;
    }
}
