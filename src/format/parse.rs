//! A parsed text as the formatter and the printer see it: words, the gaps between them, and the
//! derivation without its trivia.
//!
//! The tokens of `layout` are no words. They are white space, so they lie in the gaps, and such a gap
//! knows how many blocks are open after it. The line breaks that the tree drops lie in the gaps too.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use ll1_engine::{Engine, Tokens};
use ll1_grammar::ebnf::{AlternativeId, Site};
use ll1_grammar::{Layout, TerminalId};
use ll1_runtime::Span;
use ll1_runtime::internal::after_byte_order_mark;

use super::{Breaks, Language, Room};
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
    pub breaks: Breaks,
    /// For each gap, how many dropped breaks it needs and allows.
    pub rooms: Vec<Room>,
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
    /// How many dropped breaks it has.
    pub breaks: usize,
}

/// A token, or a match of a rule or a group.
#[derive(Clone, PartialEq, Eq)]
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

/// The items that are not `dropped`. Those beyond its end stay.
fn without<T>(mut items: Vec<T>, dropped: &[bool]) -> Vec<T> {
    let mut dropped = dropped.iter();
    items.retain(|_| dropped.next() != Some(&true));
    items
}

/// What each index, and that of the end, becomes once the `dropped` items are gone.
fn indices_without(dropped: &[bool]) -> Vec<usize> {
    let counts = dropped.iter().scan(0, |count, &is_dropped| {
        *count += usize::from(!is_dropped);
        Some(*count)
    });
    [0].into_iter().chain(counts).collect()
}

impl Parse {
    pub fn new(language: &Language, text: String) -> Self {
        let (words, gaps, comments, parts, errors, rooms) = Default::default();
        let breaks = Breaks::of(language);
        let mut parse =
            Self { text: String::new(), words, gaps, comments, parts, errors, breaks, rooms };
        {
            let (mut tokens, mut memory) = (language.lexer.tokens(&text), language.new_memory());
            let engine = &mut Engine::new(language.job, (Some(&text), &mut *tokens), &mut memory);
            let tree = SyntaxTree::new(&text, engine, language.ebnf);
            parse.read(&tree, &*tokens, language.lexer.layout());
        }
        parse.text = text;
        let is_blank = |word| parse.word(word).trim().is_empty();
        if let Some(dropped) = parse.breaks.dropped(&parse.parts, is_blank) {
            parse.move_into_gaps(&dropped);
        }
        parse.rooms = parse.breaks.rooms(&parse.parts, parse.words.len());
        parse
    }

    fn read(&mut self, tree: &SyntaxTree, lexer: &dyn Tokens, layout: Option<&Layout>) {
        let (text, mut level) = (tree.root().text(), 0usize);
        let after = |start, comments| Gap {
            span: Span::new(start, start),
            comments,
            level: None,
            breaks: 0,
        };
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

    /// Takes the `dropped` parts out of the derivation, and joins the gaps around each of their words.
    fn move_into_gaps(&mut self, dropped: &[bool]) {
        let parts = self.parts.iter().zip(dropped);
        let tokens = parts.filter(|(part, _)| matches!(part.kind, PartKind::Token(_)));
        let dropped_words = Vec::from_iter(tokens.map(|(_, &is_dropped)| is_dropped));
        let [new_part, new_word] = [dropped, &dropped_words].map(indices_without);
        self.parts = without(core::mem::take(&mut self.parts), dropped);
        for Part { words, end, .. } in &mut self.parts {
            (*words, *end) = (new_word[words.start]..new_word[words.end], new_part[*end]);
        }
        for word in (0..self.words.len()).filter(|&word| dropped_words[word]) {
            let Gap { span, ref comments, breaks, .. } = self.gaps[word];
            let (first_comment, next) = (comments.start, &mut self.gaps[word + 1]);
            (next.span.start, next.comments.start) = (span.start, first_comment);
            next.breaks = breaks + 1;
        }
        self.words = without(core::mem::take(&mut self.words), &dropped_words);
        self.gaps = without(core::mem::take(&mut self.gaps), &dropped_words);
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
        self.breaks.line_end(match first.or_else(|| self.text.find('\n')) {
            Some(offset) if self.text[..offset].ends_with('\r') => "\r\n",
            _ => "\n",
        })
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
            let part = pairs.find(|(own, other)| own != other);
            let error = (!other.errors.is_empty()).then_some(self.words.len());
            part.map(|(own, _)| own.words.start).or(error)
        })
    }
}
