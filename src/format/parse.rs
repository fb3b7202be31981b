//! A parsed text as the formatter and the printer see it: words, the gaps between them, and the
//! derivation without its trivia.
//!
//! The tokens of `layout` are no words. They are white space, so they lie in the gaps, and such a gap
//! knows how many blocks are open after it.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use ll1_engine::{Engine, Tokens};
use ll1_grammar::ebnf::{AlternativeId, Site};
use ll1_grammar::{Layout, TerminalId};
use ll1_runtime::Span;
use ll1_runtime::internal::after_byte_order_mark;

use super::Language;
use crate::errors::Errors;
use crate::inspect::{NodeKind, SyntaxTree};

pub(crate) struct Parse {
    pub text: String,
    pub words: Vec<Word>,
    /// The gap before each word, and then the one before the end of the text.
    pub gaps: Vec<Gap>,
    /// Without the white space around each.
    pub comments: Vec<Span>,
    /// The derivation in preorder.
    pub parts: Vec<Part>,
    pub errors: Errors,
}

#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub kind: TerminalId,
    pub span: Span,
}

pub(crate) struct Gap {
    pub span: Span,
    /// Indices into [`Parse::comments`].
    pub comments: Range<usize>,
    /// Under `layout`, if a line of the language starts after it, how many blocks are open there.
    pub level: Option<usize>,
}

/// A token, or a match of a rule or a group.
#[derive(Clone)]
pub(crate) struct Part {
    pub kind: PartKind,
    /// `None` for the root.
    pub site: Option<Site>,
    pub words: Range<usize>,
    /// The index just after its last descendant.
    pub end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PartKind {
    Token(TerminalId),
    Match(AlternativeId),
    /// What recovery skipped or made up.
    Broken,
}

/// The indices of the children of a part.
pub(crate) fn children(parts: &[Part], parent: usize) -> impl Iterator<Item = usize> {
    let inside = move |index| Some(index).filter(|&index| index < parts[parent].end);
    core::iter::successors(inside(parent + 1), move |&child| inside(parts[child].end))
}

impl Parse {
    pub fn new(language: &Language, text: String) -> Self {
        let (words, gaps, comments, parts, errors) = Default::default();
        let mut parse = Self { text: String::new(), words, gaps, comments, parts, errors };
        {
            let (mut tokens, mut memory) = (language.lexer.tokens(&text), language.new_memory());
            let engine = &mut Engine::new(language.job, (Some(&text), &mut *tokens), &mut memory);
            let tree = SyntaxTree::new(&text, engine, language.ebnf);
            parse.read(&tree, &*tokens, language.lexer.layout());
        }
        Self { text, ..parse }
    }

    fn read(&mut self, tree: &SyntaxTree, lexer: &dyn Tokens, layout: Option<&Layout>) {
        let (text, mut level) = (tree.root().text(), 0usize);
        let after = |start, comments| Gap { span: Span::new(start, start), comments, level: None };
        let mut gap = Gap { level: layout.map(|_| 0), ..after(after_byte_order_mark(text), 0..0) };
        // The index of each open part, and where it ends among the nodes of the tree.
        let mut open: Vec<(usize, usize)> = Vec::new();
        for (index, node) in tree.nodes_and_groups().enumerate() {
            while let Some((part, _)) = open.pop_if(|(_, end)| *end <= index) {
                self.close(part);
            }
            let kind = match node.node_kind() {
                NodeKind::Trivia => {
                    self.add_comments(
                        text,
                        node.span().start.max(gap.span.start)..node.span().end,
                        lexer,
                    );
                    continue;
                }
                NodeKind::Token(terminal) => PartKind::Token(terminal),
                _ => node.alternative().map_or(PartKind::Broken, PartKind::Match),
            };
            open.push((self.parts.len(), index + node.size()));
            let words = self.words.len()..self.words.len();
            self.parts.push(Part { kind, site: node.site(), words, end: 0 });
            let PartKind::Token(kind) = kind else { continue };
            match layout {
                Some(layout) if kind == layout.indent => level += 1,
                Some(layout) if kind == layout.dedent => level = level.saturating_sub(1),
                Some(layout) if kind == layout.newline => {}
                _ => {
                    let (span, count) = (node.span(), self.comments.len());
                    (gap.span.end, gap.comments.end) = (span.start, count);
                    self.gaps.push(core::mem::replace(&mut gap, after(span.end, count..count)));
                    self.words.push(Word { kind, span });
                    continue;
                }
            }
            gap.level = Some(level);
        }
        open.into_iter().for_each(|(part, _)| self.close(part));
        (gap.span.end, gap.comments.end) = (text.len(), self.comments.len());
        self.gaps.push(gap);
        self.errors = tree.errors().clone();
    }

    fn close(&mut self, part: usize) {
        (self.parts[part].end, self.parts[part].words.end) = (self.parts.len(), self.words.len());
    }

    /// A `skip` such as `(\s|#.*)+` takes several comments at once. They are told from one long
    /// comment by the lexer skipping each line on its own.
    fn add_comments(&mut self, text: &str, trivia: Range<usize>, lexer: &dyn Tokens) {
        let trimmed = |piece: &str, start: usize| {
            let start = start + piece.len() - piece.trim_start().len();
            Some(Span::new(start, start + piece.trim().len())).filter(|span| !span.is_empty())
        };
        let Some(whole) = trimmed(&text[trivia.clone()], trivia.start) else { return };
        let lines = text[whole].split_inclusive('\n').scan(whole.start, |start, line| {
            *start += line.len();
            Some(trimmed(line, *start - line.len()))
        });
        let kind = lexer.probe(&text[trivia]).map(|(kind, _)| kind);
        let stands_alone =
            |line: Span| lexer.probe(&text[line]) == kind.zip(Some(Some(line.len())));
        if text[whole].contains('\n') && lines.clone().flatten().all(stands_alone) {
            self.comments.extend(lines.flatten());
        } else {
            self.comments.push(whole);
        }
    }

    pub fn word(&self, index: usize) -> &str {
        &self.text[self.words[index].span]
    }

    pub fn comments_in(&self, gap: usize) -> &[Span] {
        &self.comments[self.gaps[gap].comments.clone()]
    }

    /// Whether the word after a gap is not on the line where the word before it ends.
    pub fn has_break(&self, gap: usize) -> bool {
        self.text[self.gaps[gap].span].contains(['\n', '\r'])
    }

    /// The same, or the word before the gap ends its line, or there is none.
    pub fn starts_line(&self, gap: usize) -> bool {
        gap == 0 || self.has_break(gap) || self.word(gap - 1).ends_with('\n')
    }

    /// The indentation of the line that has this offset.
    pub fn indentation_at(&self, offset: usize) -> &str {
        let text = &self.text[..offset];
        let line = &text[text.rfind('\n').map_or(self.gaps[0].span.start, |at| at + 1)..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// The kind and the text of each token. Those of `layout` have no text here.
    pub fn tokens(&self) -> impl Iterator<Item = (TerminalId, &str)> {
        self.parts.iter().filter_map(|part| match part.kind {
            PartKind::Token(kind) if part.words.is_empty() => Some((kind, "")),
            PartKind::Token(kind) => Some((kind, self.word(part.words.start))),
            PartKind::Match(_) | PartKind::Broken => None,
        })
    }

    /// CRLF or LF, whichever ends the first line. Line ends inside words count only if there is no other.
    pub fn line_end(&self) -> &'static str {
        let first_in = |span: Span| Some(span.start + self.text[span].find('\n')?);
        let first = self.gaps.iter().find_map(|gap| first_in(gap.span));
        match first.or_else(|| self.text.find('\n')) {
            Some(offset) if self.text[..offset].ends_with('\r') => "\r\n",
            _ => "\n",
        }
    }

    /// The index of the first word at or before which `other` differs in more than white space.
    pub fn first_difference(&self, other: &Self) -> Option<usize> {
        fn comments(parse: &Parse, gap: usize) -> impl Iterator<Item = &str> {
            parse.comments_in(gap).iter().map(|&span| &parse.text[span])
        }
        fn word(parse: &Parse, index: usize) -> Option<(TerminalId, &str)> {
            parse.words.get(index).map(|word| (word.kind, &parse.text[word.span]))
        }
        let differs = |&at: &usize| {
            word(self, at) != word(other, at)
                || self.gaps[at].level != other.gaps[at].level
                || !comments(self, at).eq(comments(other, at))
        };
        (0..self.gaps.len()).find(differs).or_else(|| {
            let mut pairs = self.parts.iter().zip(&other.parts);
            let part = pairs.find(|(own, other)| (own.kind, own.end) != (other.kind, other.end));
            let error = (!other.errors.is_empty()).then_some(self.words.len());
            part.map(|(own, _)| own.words.start).or(error)
        })
    }
}
