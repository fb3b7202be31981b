//! Writes the shape of a parse in preorder, with the text between its tokens.

use alloc::vec::Vec;

use ll1_engine::{Engine, Tokens};
use ll1_grammar::RuleId;
use ll1_runtime::Span;
use ll1_runtime::internal::after_byte_order_mark;

use super::shape::{Kind, Shape};
use crate::recovery::Log;

#[derive(Clone)]
pub(super) struct Element {
    pub kind: Kind,
    pub span: Span,
    /// The index just after its last descendant.
    pub end: usize,
}

pub(super) fn elements(text: &str, engine: &mut Engine, log: Log) -> Vec<Element> {
    let shape = Shape::of(text, engine, &log);
    // With a piece of trivia for each token.
    let count = shape.len() + log.lexemes().len();
    drop(log);
    let (elements, skipped) = (Vec::with_capacity(count), &shape.skipped[..]);
    Writer { text, elements, written: engine.job.origin.offset, skipped, tokens: engine.tokens }
        .write(&shape, engine.job.start)
}

struct Writer<'a> {
    text: &'a str,
    elements: Vec<Element>,
    /// How much of the text is in leaves already.
    written: usize,
    skipped: &'a [Span],
    /// Tells where one piece of trivia ends.
    tokens: &'a mut dyn Tokens,
}

impl Writer<'_> {
    /// Text between two tokens goes to the lowest node that has both.
    fn write(mut self, shape: &Shape, start: RuleId) -> Vec<Element> {
        self.push(Kind::Rule(start), self.written);
        // Each open node below the root, with the part that comes after it.
        let (mut open, mut next) = (Vec::new(), shape.top_level(start));
        loop {
            let Some(part) = shape.get(next) else {
                let Some((index, after)) = open.pop() else { break };
                self.close(index);
                next = after;
                continue;
            };
            if let Some(start) = part.start() {
                self.fill(start);
            }
            next = part.next;
            if let Kind::Rule(_) = part.kind {
                open.push((self.elements.len(), next));
                next = part.first_child;
            }
            self.push(part.kind, part.end.max(self.written));
        }
        self.fill(self.text.len());
        self.close(0);
        self.elements
    }

    #[inline]
    fn close(&mut self, index: usize) {
        let end = self.elements.len();
        (self.elements[index].span.end, self.elements[index].end) = (self.written, end);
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
        let span = Span::new(self.written, end);
        self.elements.push(Element { kind, span, end: self.elements.len() + 1 });
        self.written = end;
    }
}
