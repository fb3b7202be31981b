//! Builds the tree in two passes: the shape from the parser's moves, then the text between.

use alloc::vec::Vec;
use core::iter::Peekable;
use core::ops::Range;

use super::{Element, SyntaxKind};
use crate::inspect::Symbol;
use crate::recovery::{Event, Log};
use ll1_runtime::Span;
use ll1_runtime::internal::{
    Context, Cursor, Engine, Lexeme, Reduction, TerminalId, Tokens, after_byte_order_mark,
};

pub(super) fn elements(text: &str, engine: &mut Engine, log: &Log) -> Vec<Element> {
    let mut shape = Shape::default();
    shape.follow(text, engine, log);
    let root = SyntaxKind::Rule(engine.job.tables.bnf[engine.job.start].name);
    let writer = Writer {
        text,
        elements: Vec::new(),
        written: 0,
        skipped: shape.skipped.iter().copied().peekable(),
        tokens: engine.tokens,
    };
    writer.write(&shape, root)
}

/// A node or a token, before trivia is put in.
#[derive(Clone)]
struct Bare {
    kind: SyntaxKind,
    /// Where its first token starts and its last ends, if it has any.
    span: Option<Span>,
    children: Range<usize>,
}

#[derive(Default)]
struct Shape {
    /// The children of finished nodes.
    finished: Vec<Bare>,
    /// What has no parent yet.
    loose: Vec<Bare>,
    /// How many loose things each value of the parser's stack stands for.
    values: Vec<usize>,
    skipped: Vec<Span>,
}

impl Shape {
    fn follow(&mut self, text: &str, engine: &mut Engine, log: &Log) {
        let tables = engine.job.tables;
        let missing = |kind| SyntaxKind::Missing(Symbol::Terminal(tables.terminal(kind)));
        let mut read = 0;
        let mut token = |&Lexeme { kind, span, .. }: &Lexeme| {
            // A user's lexer may give spans that overlap.
            let span = Span::new(span.start.max(read), span.end).within(text);
            read = span.end;
            (kind, span)
        };
        for event in log.events(&engine.job) {
            match event {
                Event::Match(lexeme) => {
                    let (kind, span) = token(lexeme);
                    if kind != TerminalId::END {
                        self.leaf(SyntaxKind::Token(tables.terminal(kind)), Some(span));
                    }
                }
                Event::Skip(lexeme) => self.skipped.push(token(lexeme).1),
                // The engine gives up the end of input only when it stops early.
                Event::PopToken(TerminalId::END) => {
                    let at = log.lexemes().last().map_or(Cursor::default(), |last| last.next);
                    let unread = engine.read_in(at, Context::Anything);
                    self.skipped.push(Span::new(token(&unread).1.start, text.len()));
                }
                Event::Insert(kind) | Event::PopToken(kind) => self.leaf(missing(kind), None),
                Event::PopRule(rule) => {
                    let rule = &tables.bnf[rule];
                    match rule.empty {
                        Some(_) => self.values.push(0),
                        None => self.leaf(SyntaxKind::Missing(Symbol::Rule(rule.name)), None),
                    }
                    self.reduce(None, rule.inputs as usize + 1, 0);
                }
                Event::Reduce(&Reduction { node, arity, skip, .. }) => {
                    let node = node.map(|rule| SyntaxKind::Rule(tables.bnf[rule].name));
                    self.reduce(node, arity as usize, skip as usize);
                }
                Event::Expand(_) | Event::Error | Event::CloseRegion => {}
            }
        }
    }

    fn leaf(&mut self, kind: SyntaxKind, span: Option<Span>) {
        let children = 0..0;
        self.loose.push(Bare { kind, span, children });
        self.values.push(1);
    }

    fn reduce(&mut self, node: Option<SyntaxKind>, arity: usize, skip: usize) {
        let top = self.values.len() - skip;
        let mut count: usize = self.values[top - arity..top].iter().sum();
        if let Some(kind) = node {
            let end = self.loose.len() - self.values[top..].iter().sum::<usize>();
            let members = end - count..end;
            let spans = self.loose[members.clone()].iter().filter_map(|bare| bare.span);
            let node = Bare {
                kind,
                span: spans.reduce(Span::to),
                children: self.finished.len()..self.finished.len() + count,
            };
            self.finished.extend(self.loose.splice(members, [node]));
            count = 1;
        }
        self.values.splice(top - arity..top, [count]);
    }
}

struct Writer<'a, S: Iterator<Item = Span>> {
    text: &'a str,
    elements: Vec<Element>,
    /// How much of the text is in leaves already.
    written: usize,
    skipped: Peekable<S>,
    /// Tells where one piece of trivia ends.
    tokens: &'a mut dyn Tokens,
}

impl<S: Iterator<Item = Span>> Writer<'_, S> {
    /// Text between two tokens goes to the lowest node that has both.
    fn write(mut self, shape: &Shape, root: SyntaxKind) -> Vec<Element> {
        let top_level = match &shape.loose[..] {
            [only] if only.kind == root => &shape.finished[only.children.clone()],
            all => all,
        };
        self.push(root, 0, 0);
        let mut open = alloc::vec![(0, top_level.iter())];
        while let Some((index, children)) = open.last_mut() {
            let (index, child) = (*index, children.next());
            let depth = open.len();
            let Some(child) = child else {
                if depth == 1 {
                    self.fill(self.text.len(), depth);
                }
                self.elements[index].span.end = self.written;
                self.elements[index].end = self.elements.len();
                open.pop();
                continue;
            };
            if let Some(span) = child.span {
                self.fill(span.start, depth);
            }
            if let SyntaxKind::Rule(_) = child.kind {
                open.push((self.elements.len(), shape.finished[child.children.clone()].iter()));
                self.push(child.kind, self.written, depth);
            } else {
                self.push(child.kind, child.span.map_or(self.written, |span| span.end), depth);
            }
        }
        self.elements
    }

    /// Writes the trivia and the skipped tokens that come before `offset`.
    fn fill(&mut self, offset: usize, depth: usize) {
        while self.written < offset {
            let written = self.written;
            if let Some(skipped) = self.skipped.next_if(|skipped| skipped.start <= written) {
                self.push(SyntaxKind::Error, skipped.end.max(written), depth);
                continue;
            }
            let mark = after_byte_order_mark(self.text);
            let ends = [
                if written < mark { Some(mark) } else { self.tokens.trivia_end(written) },
                self.skipped.peek().map(|skipped| skipped.start),
            ];
            let end = ends.into_iter().flatten().fold(offset, usize::min);
            self.push(SyntaxKind::Trivia, end, depth);
        }
    }

    fn push(&mut self, kind: SyntaxKind, end: usize, depth: usize) {
        self.elements.push(Element {
            kind,
            span: Span::new(self.written, end),
            depth,
            end: self.elements.len() + 1,
        });
        self.written = end;
    }
}
