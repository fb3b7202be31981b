//! The three forms of a grammar, as one flat list of lexemes that know where they came from.

mod braces;
mod emit;
mod file;
mod text;

use std::ops::Range;

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use syn::LitStr;

use crate::report::Report;

pub struct Source {
    pub lexemes: Vec<Lexeme>,
    /// Absent for a grammar in braces.
    text: Option<Text>,
}

/// The text of a string or file grammar.
struct Text {
    content: String,
    /// One for each string literal, or one for the file.
    pieces: Vec<Piece>,
}

struct Piece {
    offset: usize,
    /// The literal that holds the text, or the path.
    span: Span,
    file: String,
    /// Offsets in the piece, with their places in the real file. Between two, text runs on plainly.
    positions: Vec<(usize, Position)>,
}

#[derive(Clone, Copy)]
struct Position {
    line: usize,
    column: usize,
}

pub struct Lexeme {
    pub kind: Kind,
    pub span: Span,
    pub starts_line: bool,
    /// Whether the next lexeme follows with no space. In braces only punctuation knows.
    pub touches_next: bool,
    /// The index of the bracket that this one opens to, if it is closed.
    pub closer: Option<usize>,
    origin: Origin,
}

enum Origin {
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

/// A run of lexemes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Loc {
    first: u32,
    last: u32,
}

impl Loc {
    pub fn at(index: usize) -> Self {
        Self::of(index..index + 1)
    }

    /// An empty range stands for the lexeme before it.
    pub fn of(range: Range<usize>) -> Self {
        let last = range.end.saturating_sub(1) as u32;
        let first = (range.start as u32).min(last);
        Self { first, last }
    }
}

impl Source {
    /// The input of `grammar!`: string literals alone, or else a grammar in braces.
    pub fn of_tokens(tokens: TokenStream, report: &mut Report) -> Self {
        let lexemes = braces::lex(tokens);
        match braces::string_literals(&lexemes) {
            Some(literals) => Self::of_text(Text::of_literals(&literals), report),
            None => Self::new(lexemes, None),
        }
    }

    /// The input of `grammar_file!`, and the file's full path.
    pub fn of_file(tokens: TokenStream, report: &mut Report) -> syn::Result<(Self, String)> {
        let path = match braces::string_literals(&braces::lex(tokens)).as_deref() {
            Some([path]) => path.clone(),
            _ => {
                let usage = "expected one path in quotes: `grammar_file!(\"src/lang.ll1\")`";
                return Err(syn::Error::new(Span::call_site(), usage));
            }
        };
        let (content, full_path) = file::read(&path)?;
        let text = Text::of_file(content, path.value(), path.span());
        Ok((Self::of_text(text, report), full_path))
    }

    fn of_text(text: Text, report: &mut Report) -> Self {
        Self::new(text::lex(&text, report), Some(text))
    }

    fn new(mut lexemes: Vec<Lexeme>, text: Option<Text>) -> Self {
        // One stack for each kind, since in plain BNF brackets are terminals and need not nest.
        let mut open: [Vec<usize>; 3] = Default::default();
        let kind = |bracket| "()[]{}".find(bracket).unwrap_or(0) / 2;
        for index in 0..lexemes.len() {
            match lexemes[index].kind {
                Kind::Open(bracket) => open[kind(bracket)].push(index),
                Kind::Close(bracket) => {
                    if let Some(opener) = open[kind(bracket)].pop() {
                        lexemes[opener].closer = Some(index);
                    }
                }
                _ => {}
            }
        }
        Self { lexemes, text }
    }

    pub fn is_text(&self) -> bool {
        self.text.is_some()
    }

    pub fn span(&self, loc: Loc) -> Span {
        let first = self.lexemes.get(loc.first as usize);
        first.map_or_else(Span::call_site, |lexeme| lexeme.span)
    }

    /// The line of the real file on which `loc` starts.
    pub fn line(&self, loc: Loc) -> usize {
        match (&self.text, self.bytes(loc)) {
            (Some(text), Some(bytes)) => text.locate(bytes.start).1.line,
            _ => start_of(self.span(loc)).line,
        }
    }

    /// Whether there is known to be white space between lexeme `index` and the next.
    pub fn is_spaced(&self, index: usize) -> bool {
        let [this, next] = [index, index + 1].map(|at| &self.lexemes[at]);
        if self.is_text() || !proc_macro::is_available() {
            return self.is_text() && !this.touches_next;
        }
        // Tokens that another macro has put together say nothing of how they were spaced.
        let (end, start) = (this.span.unwrap().end(), next.span.unwrap().start());
        end.line() == start.line() && (1..=2).contains(&start.column().saturating_sub(end.column()))
    }

    /// Some lexemes as the Rust code that they are, if they are any.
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
            let lexeme = &self.lexemes[index];
            let Origin::Tree(Some(tree)) = &lexeme.origin else {
                return None;
            };
            trees.push(tree.clone());
            index = lexeme.closer.unwrap_or(index) + 1;
        }
        Some(trees.into_iter().collect())
    }

    fn bytes(&self, loc: Loc) -> Option<Range<usize>> {
        let of = |index: u32| match &self.lexemes.get(index as usize)?.origin {
            Origin::Bytes(bytes) => Some(bytes.clone()),
            Origin::Tree(_) => None,
        };
        Some(of(loc.first)?.start..of(loc.last)?.end)
    }
}

impl Text {
    fn of_file(content: String, file: String, span: Span) -> Self {
        let content =
            content.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let line_starts = [0].into_iter().chain(content.match_indices('\n').map(|(at, _)| at + 1));
        let positions = line_starts.zip(1..).map(|(at, line)| (at, Position { line, column: 1 }));
        let piece = Piece { offset: 0, span, file, positions: positions.collect() };
        Self { content, pieces: vec![piece] }
    }

    fn of_literals(literals: &[LitStr]) -> Self {
        let (mut content, mut pieces) = (String::new(), Vec::new());
        for literal in literals {
            let (span, value) = (literal.span(), literal.value());
            pieces.push(Piece {
                offset: content.len(),
                span,
                file: if proc_macro::is_available() { span.unwrap().file() } else { String::new() },
                positions: text::positions(&literal.token().to_string(), &value, start_of(span)),
            });
            content.extend([&value, "\n"]);
        }
        Self { content, pieces }
    }

    fn piece(&self, offset: usize) -> &Piece {
        &self.pieces[self.pieces.partition_point(|piece| piece.offset <= offset) - 1]
    }

    fn locate(&self, offset: usize) -> (&Piece, Position) {
        let piece = self.piece(offset);
        let known = piece.positions.partition_point(|(at, _)| piece.offset + at <= offset);
        let (at, mut position) = piece.positions[known - 1];
        position.column += self.content[piece.offset + at..offset].chars().count();
        (piece, position)
    }
}

fn start_of(span: Span) -> Position {
    if !proc_macro::is_available() {
        return Position { line: 1, column: 1 };
    }
    let span = span.unwrap();
    Position { line: span.line(), column: span.column() }
}

fn respan(tokens: TokenStream, span: Span) -> TokenStream {
    let one = |mut tree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), respan(group.stream(), span)).into();
        }
        tree.set_span(span);
        tree
    };
    tokens.into_iter().map(one).collect()
}
