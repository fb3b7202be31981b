//! The three forms of a grammar, as one flat list of words that know where they came from.

mod braces;
mod emit;
mod file;
pub mod host;
mod quoted;
mod scan;
mod text;

use std::ops::Range;

use proc_macro2::{Group, Span, TokenStream, TokenTree};

pub use crate::loc::Loc;
use crate::report::Report;
use text::{Text, start_of};

pub struct Source {
    pub words: Vec<Word>,
    /// Absent for a grammar in braces.
    text: Option<Text>,
    /// In the order written.
    side_docs: Vec<SideDoc>,
}

/// A `//!`, `/*! */` or `/** */` comment in text. Where it documents nothing, it is a comment.
struct SideDoc {
    /// The index of the next word.
    before: usize,
    documents: Documented,
    text: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Documented {
    Grammar,
    NextItem,
}

pub struct Word {
    pub kind: Kind,
    pub span: Span,
    pub starts_line: bool,
    /// Whether the next word follows with no space. In braces it is known only beside punctuation.
    pub touches_next: bool,
    /// The index of the bracket that this one opens to, if it is closed.
    pub closer: Option<usize>,
    origin: WordOrigin,
}

enum WordOrigin {
    /// A closing bracket has no tree: it is a part of its group's.
    Tree(Option<TokenTree>),
    Bytes(Range<usize>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Name(String),
    /// A number, or another Rust literal that is not text.
    Number(String),
    Quoted(String),
    Punct(char),
    Open(char),
    Close(char),
    /// A `///` line in text. In braces rustc has made it an attribute.
    Doc(String),
    /// An arrow that is one character, or is misspelt beyond `->`.
    Arrow,
    /// A character that means nothing here. It has been reported.
    Bad,
}

impl Source {
    /// The input of `grammar!`: string literals alone, or else a grammar in braces.
    pub fn of_tokens(tokens: TokenStream, report: &mut Report) -> Self {
        let words = braces::lex(tokens);
        match braces::string_literals(&words) {
            Some(literals) => Self::of_text(Text::of_literals(&literals), report),
            None => Self::new(words, None, Vec::new()),
        }
    }

    /// The input of `grammar_file!`, and the file's full path.
    pub fn of_file(tokens: TokenStream, report: &mut Report) -> syn::Result<(Self, String)> {
        let words = braces::lex(tokens);
        let path = match braces::string_literals(&words).as_deref() {
            Some([path]) => path.clone(),
            _ => {
                let usage = "expected one path in quotes: `grammar_file!(\"src/lang.ll1\")`";
                let note = match words.iter().any(|word| word.kind == Kind::Punct('!')) {
                    true => "\nmacros are not expanded here; the path starts at the package root",
                    false => "",
                };
                return Err(syn::Error::new(Span::call_site(), format!("{usage}{note}")));
            }
        };
        let (content, full_path) = file::read(&path)?;
        let text = Text::of_file(content, path.value(), path.span());
        Ok((Self::of_text(text, report), full_path))
    }

    fn of_text(text: Text, report: &mut Report) -> Self {
        let (words, side_docs) = scan::lex(&text, report);
        Self::new(words, Some(text), side_docs)
    }

    fn new(mut words: Vec<Word>, text: Option<Text>, side_docs: Vec<SideDoc>) -> Self {
        // One stack for each kind, since in plain BNF brackets are terminals and need not nest.
        let mut open: [Vec<usize>; 3] = Default::default();
        let kind = |bracket| "()[]{}".find(bracket).unwrap_or(0) / 2;
        for index in 0..words.len() {
            match words[index].kind {
                Kind::Open(bracket) => open[kind(bracket)].push(index),
                Kind::Close(bracket) => {
                    if let Some(opener) = open[kind(bracket)].pop() {
                        words[opener].closer = Some(index);
                    }
                }
                _ => {}
            }
        }
        Self { words, text, side_docs }
    }

    /// The doc comments right before word `index` that are no words themselves.
    pub fn docs_before(&self, index: usize, documented: Documented) -> Vec<String> {
        let later = &self.side_docs[self.side_docs.partition_point(|doc| doc.before < index)..];
        let here = later.iter().take_while(|doc| doc.before == index);
        here.filter(|doc| doc.documents == documented).map(|doc| doc.text.clone()).collect()
    }

    pub fn is_text(&self) -> bool {
        self.text.is_some()
    }

    pub fn span(&self, loc: Loc) -> Span {
        let first = self.words.get(loc.first as usize);
        first.map_or_else(Span::call_site, |word| word.span)
    }

    /// The line of the real file on which `loc` starts.
    pub fn line(&self, loc: Loc) -> usize {
        match (&self.text, self.bytes(loc)) {
            (Some(text), Some(bytes)) => text.locate(bytes.start).1.line,
            _ => start_of(self.span(loc)).line,
        }
    }

    /// Whether there is known to be white space between word `index` and the next.
    pub fn is_spaced(&self, index: usize) -> bool {
        let Some([this, next]) = self.words.get(index..index + 2) else { return false };
        // Tokens that another macro has put together say nothing of how they were spaced.
        let is_near = || matches!(host::gap(this.span, next.span), Some(1..=2));
        if self.is_text() { !this.touches_next } else { is_near() }
    }

    /// Whether [`line`](Self::line) is right. An editor may know it only for a file.
    fn knows_lines(&self) -> bool {
        let is_file = self.text.as_ref().is_some_and(|text| !text.piece(0).file.is_empty());
        is_file || host::knows_lines(self.span(Loc::at(0)))
    }

    /// Some words as the Rust code that they are, if they are any.
    pub fn rust(&self, range: Range<usize>) -> Option<TokenStream> {
        if range.is_empty() {
            return Some(TokenStream::new());
        }
        if let Some(text) = &self.text {
            let loc = Loc::of(range);
            let tokens = text.content[self.bytes(loc)?].parse().ok()?;
            return Some(respan(tokens, self.span(loc)));
        }
        let (mut index, mut trees) = (range.start, Vec::new());
        while index < range.end {
            let word = &self.words[index];
            let WordOrigin::Tree(Some(tree)) = &word.origin else {
                return None;
            };
            trees.push(tree.clone());
            index = word.closer.unwrap_or(index) + 1;
        }
        Some(trees.into_iter().collect())
    }

    fn bytes(&self, loc: Loc) -> Option<Range<usize>> {
        let of = |index: u32| match &self.words.get(index as usize)?.origin {
            WordOrigin::Bytes(bytes) => Some(bytes.clone()),
            WordOrigin::Tree(_) => None,
        };
        Some(of(loc.first)?.start..of(loc.last)?.end)
    }
}

pub fn respan(tokens: TokenStream, span: Span) -> TokenStream {
    let one = |mut tree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), respan(group.stream(), span)).into();
        }
        tree.set_span(span);
        tree
    };
    tokens.into_iter().map(one).collect()
}
