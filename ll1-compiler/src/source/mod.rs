//! Turns each form of a grammar into one flat list of words, and points diagnostics back at it.
//!
//! A grammar comes as Rust tokens in braces, as string literals, or as files. A [`Word`] is a token
//! of the grammar's own notation, such as a name, a quoted terminal or a bracket. It is not called
//! a token, since that term is kept for the tokens of the user's language. All later passes see only
//! words and their indices, so they treat the three forms alike.
//!
//! `braces` makes words from Rust tokens, and `scan` makes them from text. On the way back, `render`
//! words a diagnostic with excerpts of the text, and `emit` hands it to rustc. `splice` puts the words
//! of an included file after the statement that includes it, so one grammar may mix the forms.

mod braces;
mod emit;
mod file;
pub mod host;
mod quoted;
mod render;
#[cfg(feature = "tools")]
pub mod rust_file;
mod scan;
mod splice;
mod text;

use std::ops::Range;

use proc_macro2::{Group, Span, TokenStream, TokenTree};

pub use crate::loc::Loc;
use crate::report::{Report, readable};
pub use file::{FileSystem, Includes, SourceFile};
pub use splice::Inclusion;
use text::Text;
pub use text::{Location, Position};

pub struct Source {
    pub words: Vec<Word>,
    /// The grammar's own text, unless it is in braces, and then that of each included file.
    texts: Vec<Text>,
    is_text: bool,
    /// In the order of their statements, which may be in included files themselves.
    pub inclusions: Vec<Inclusion>,
    /// In the order written.
    doc_comments: Vec<DocComment>,
}

/// A `//!`, `/*! */` or `/** */` comment in text. It is kept beside the words and not among them,
/// because it counts as an ordinary comment wherever it has nothing to document.
struct DocComment {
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
    /// In text, this is the span of the whole string literal or path.
    pub span: Span,
    /// Always `false` in braces, where line breaks have no meaning.
    pub starts_line: bool,
    /// Whether the next word follows with no space. In braces this is known only beside punctuation.
    pub touches_next: bool,
    /// For an opening bracket that is closed, the index of its closing bracket.
    pub closer: Option<usize>,
    origin: WordOrigin,
}

enum WordOrigin {
    /// A Rust token. For an opening bracket this is the whole group.
    Tree(TokenTree),
    /// The closing bracket of a group of Rust tokens.
    EndOfGroup,
    /// The index of a text, and a range of its [content](Text::content).
    Bytes(usize, Range<usize>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Name(String),
    /// A number, or another Rust literal that is not text.
    Number(String),
    /// The value of a string or character literal.
    Quoted(String),
    Punct(char),
    Open(char),
    Close(char),
    /// A `///` line in text. In braces, rustc has already made it an attribute.
    Doc(String),
    /// An arrow as a book prints it, such as `→`. The arrow `->` is two `Punct`s.
    Arrow,
    /// Text that is no word. The scanner has reported it.
    Bad,
}

impl Source {
    /// Reads the input of `grammar!`: string literals alone, or else a grammar in braces.
    pub fn of_tokens(tokens: TokenStream, report: &mut Report) -> Self {
        let words = braces::lex(tokens);
        match braces::string_literals(&words) {
            Some(literals) => Self::of_text(Text::of_literals(&literals), report),
            None => Self::new(words, None, Vec::new()),
        }
    }

    /// Reads the file that the input of `grammar_file!` names.
    pub fn of_path(
        tokens: TokenStream,
        files: &mut FileSystem,
        report: &mut Report,
    ) -> syn::Result<Self> {
        let path = file::path_argument(&braces::lex(tokens))?;
        let file =
            files.read(None, &path.value()).map_err(|it| syn::Error::new(path.span(), it))?;
        Ok(Self::of_file(&file, path.span(), report))
    }

    /// All the words get the given span, which is that of the path in the Rust source.
    pub fn of_file(file: &SourceFile, span: Span, report: &mut Report) -> Self {
        Self::of_text(Text::of_files(std::slice::from_ref(file), span), report)
    }

    pub fn of_files(files: &[SourceFile], report: &mut Report) -> Self {
        Self::of_text(Text::of_files(files, Span::call_site()), report)
    }

    fn of_text(text: Text, report: &mut Report) -> Self {
        let (words, doc_comments) = scan::lex(&text, report);
        Self::new(words, Some(text), doc_comments)
    }

    fn new(mut words: Vec<Word>, text: Option<Text>, doc_comments: Vec<DocComment>) -> Self {
        // Each kind is paired by itself, since in plain BNF brackets are terminals and need not nest.
        for (opener, closer) in [('(', ')'), ('[', ']'), ('{', '}')] {
            let mut open = Vec::new();
            for index in 0..words.len() {
                if words[index].kind == Kind::Open(opener) {
                    open.push(index);
                } else if words[index].kind == Kind::Close(closer)
                    && let Some(opened_at) = open.pop()
                {
                    words[opened_at].closer = Some(index);
                }
            }
        }
        let (is_text, texts) = (text.is_some(), Vec::from_iter(text));
        Self { words, texts, is_text, inclusions: Vec::new(), doc_comments }
    }

    /// The text of each [`DocComment`] of the given kind that stands right before word `index`.
    pub fn docs_before(&self, index: usize, documented: Documented) -> Vec<String> {
        let first = self.doc_comments.partition_point(|doc| doc.before < index);
        let here = self.doc_comments[first..].iter().take_while(|doc| doc.before == index);
        here.filter(|doc| doc.documents == documented).map(|doc| doc.text.clone()).collect()
    }

    /// Whether the grammar, apart from what it includes, is in strings or files and not in braces.
    pub fn is_text(&self) -> bool {
        self.is_text
    }

    /// Whether word `index` is in a string or a file.
    pub fn is_text_at(&self, index: usize) -> bool {
        self.words.get(index).is_some_and(|word| matches!(word.origin, WordOrigin::Bytes(..)))
    }

    /// The name of the grammar file that holds `loc`, or `None` if that is in Rust source.
    pub fn file(&self, loc: Loc) -> Option<&str> {
        self.bytes(loc).and_then(|(text, bytes)| text.grammar_file(bytes.start))
    }

    /// The span of the first word of `loc`, or that of the macro call if the grammar is empty.
    pub fn span(&self, loc: Loc) -> Span {
        self.words.get(loc.first as usize).map_or_else(Span::call_site, |word| word.span)
    }

    /// The line on which `loc` starts, in the grammar's file or the Rust file around it.
    pub fn line(&self, loc: Loc) -> usize {
        match self.bytes(loc) {
            Some((text, bytes)) => text.position(bytes.start).line,
            None => host::start_of(self.span(loc)).line,
        }
    }

    /// `line 3`, and in a grammar of several files `line 3 of expr.ll1`.
    pub fn line_in_words(&self, loc: Loc) -> String {
        let line = self.line(loc);
        if self.inclusions.is_empty() {
            return format!("line {line}");
        }
        let file = self.file(loc).map_or_else(|| host::file_of(self.span(loc)), String::from);
        format!("line {line} of {}", readable(&file))
    }

    /// Where `loc` is, in a grammar that is text. In an empty grammar, that is the very start.
    pub fn location(&self, loc: Loc) -> Location {
        let own = self.texts.first().expect("a grammar in braces has spans, not locations");
        let (text, bytes) = self.bytes(loc).unwrap_or((own, 0..0));
        text.location(bytes)
    }

    /// Whether there is known to be white space between word `index` and the next.
    pub fn is_spaced(&self, index: usize) -> bool {
        let Some([this, next]) = self.words.get(index..index + 2) else { return false };
        // A wider gap may lie between tokens that another macro has put together.
        let is_near = || matches!(host::gap(this.span, next.span), Some(1..=2));
        if self.is_text_at(index) { !this.touches_next } else { is_near() }
    }

    /// The words in `range` as Rust tokens, or `None` if a bracket or a literal in them is broken.
    pub fn rust(&self, range: Range<usize>) -> Option<TokenStream> {
        if range.is_empty() {
            return Some(TokenStream::new());
        }
        let loc = Loc::of(range.clone());
        if let Some((text, bytes)) = self.bytes(loc) {
            return Some(respan(text.content[bytes].parse().ok()?, self.span(loc)));
        }
        let (mut index, mut trees) = (range.start, Vec::new());
        while index < range.end {
            let word = &self.words[index];
            let WordOrigin::Tree(tree) = &word.origin else { return None };
            trees.push(tree.clone());
            index = word.closer.unwrap_or(index) + 1;
        }
        Some(trees.into_iter().collect())
    }

    /// The text in which `loc` starts, and its range there. It is `None` in braces, and in a grammar
    /// without words.
    fn bytes(&self, loc: Loc) -> Option<(&Text, Range<usize>)> {
        let of = |index: u32| match &self.words.get(index as usize)?.origin {
            WordOrigin::Bytes(text, bytes) => Some((*text, bytes)),
            WordOrigin::Tree(_) | WordOrigin::EndOfGroup => None,
        };
        let (text, first) = of(loc.first)?;
        let last = of(loc.last).filter(|last| last.0 == text).map_or(first, |last| last.1);
        Some((&self.texts[text], first.start..last.end))
    }
}

/// The same tokens, each with the given span.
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
