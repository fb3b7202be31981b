//! The text of a grammar in strings or files, and where each part of it was written.
//!
//! The scanner reads one string, in which all literals or files follow each other, escapes are
//! replaced and every line ends in LF. Offsets in that string are therefore not those of any real
//! file. Each [`Piece`] keeps a table that maps them back.

use std::ops::Range;

use proc_macro2::Span;
use syn::LitStr;

use super::quoted::character;
use super::{SourceFile, host};

/// A range of a grammar file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The [name](SourceFile::name) of the file.
    pub file: String,
    /// The place of its first character.
    pub start: Position,
    /// The place just after its last character.
    pub end: Position,
}

impl Location {
    /// Its bytes in the file's [text](SourceFile::text).
    pub fn range(&self) -> Range<usize> {
        self.start.offset..self.end.offset
    }
}

/// A place in a grammar file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// How many bytes of the text come before it.
    pub offset: usize,
    /// The line, counted from 1. A line ends in LF, CRLF or CR.
    pub line: usize,
    /// The column, counted in characters from 1.
    pub column: usize,
}

impl Position {
    pub(super) const START: Self = Self { offset: 0, line: 1, column: 1 };
}

#[derive(Default)]
pub struct Text {
    pub content: String,
    /// There is always at least one.
    pieces: Vec<Piece>,
    /// A string or comment may run on from one literal into the next, but not out of a file.
    is_from_files: bool,
}

/// One string literal or one file. In the content, each is followed by a line break.
pub struct Piece {
    /// Its place in the content, without that line break.
    range: Range<usize>,
    /// The span of the literal, or of the path that names the file.
    pub span: Span,
    file: String,
    /// The position of each offset in the piece at which a line starts or an escape ends. From one
    /// of these to the next, the content is the same as what was written.
    positions: Vec<(usize, Position)>,
}

impl Text {
    pub fn of_files(files: &[SourceFile], span: Span) -> Self {
        let mut text = Self { is_from_files: true, ..Self::default() };
        let empty = [SourceFile::new("", "")];
        for file in if files.is_empty() { &empty } else { files } {
            let (content, positions) = normalize_lines(&file.text);
            text.push(&content, span, file.name.clone(), positions);
        }
        text
    }

    pub fn of_literals(literals: &[LitStr]) -> Self {
        let mut text = Self::default();
        for literal in literals {
            let (span, value) = (literal.span(), literal.value());
            let positions = positions(&literal.token().to_string(), &value, host::start_of(span));
            text.push(&value, span, host::file_of(span), positions);
        }
        text
    }

    fn push(&mut self, content: &str, span: Span, file: String, positions: Vec<(usize, Position)>) {
        let range = self.content.len()..self.content.len() + content.len();
        self.pieces.push(Piece { range, span, file, positions });
        self.content.extend([content, "\n"]);
    }

    pub fn piece(&self, offset: usize) -> &Piece {
        &self.pieces[self.pieces.partition_point(|piece| piece.range.start <= offset) - 1]
    }

    /// The name of the file that holds `offset`, unless the text is that of string literals.
    pub fn grammar_file(&self, offset: usize) -> Option<&str> {
        self.is_from_files.then(|| self.piece(offset).file.as_str())
    }

    /// The content from `offset` on, as far as a word that starts there may reach.
    pub fn rest(&self, offset: usize) -> &str {
        match self.is_from_files {
            // The line break after a file is read by itself, so the next file starts a line.
            true => &self.content[offset..self.piece(offset).range.end.max(offset + 1)],
            false => &self.content[offset..],
        }
    }

    /// Whether the positions are right. An editor may not tell where a string literal is.
    pub fn knows_lines(&self) -> bool {
        self.is_from_files || host::knows_lines(self.pieces[0].span)
    }

    pub fn position(&self, offset: usize) -> Position {
        let piece = self.piece(offset);
        let known = piece.positions.partition_point(|(at, _)| piece.range.start + at <= offset);
        let (at, mut position) = piece.positions[known - 1];
        let passed = &self.content[piece.range.start + at..offset];
        position.offset += passed.len();
        position.column += passed.chars().count();
        position
    }

    /// Where `bytes` of the content were written, as far as they lie in one piece.
    pub fn location(&self, bytes: Range<usize>) -> Location {
        let piece = self.piece(bytes.start);
        let end = self.position(bytes.end.min(piece.range.end));
        Location { file: piece.file.clone(), start: self.position(bytes.start), end }
    }
}

/// A file's text without a byte-order mark and with LF for every line end, and its line starts.
fn normalize_lines(text: &str) -> (String, Vec<(usize, Position)>) {
    let (mut content, mut positions) = (String::new(), Vec::new());
    let mut rest = text.trim_start_matches('\u{feff}');
    loop {
        let (offset, line) = (text.len() - rest.len(), positions.len() + 1);
        positions.push((content.len(), Position { offset, line, column: 1 }));
        let Some(end) = rest.find(['\r', '\n']) else { return (content + rest, positions) };
        content.extend([&rest[..end], "\n"]);
        rest = rest[end..].strip_prefix("\r\n").unwrap_or(&rest[end + 1..]);
    }
}

/// The positions for a string literal that is `written` from `at` on and has the given `value`. A
/// macro cannot learn byte offsets in a Rust file, so only their lines and columns mean anything.
fn positions(written: &str, value: &str, mut at: Position) -> Vec<(usize, Position)> {
    let (raw_prefix, mut rest) = written.split_once('"').expect("a string literal has a quote");
    at.column += raw_prefix.len() + 1;
    let (mut offset, mut positions) = (0, vec![(0, at)]);
    while offset < value.len() {
        let plain = rest.chars().next().map(|c| (c.len_utf8(), Some(c)));
        let Some((len, c)) = (if raw_prefix.is_empty() { character(rest) } else { plain }) else {
            break;
        };
        for passed in rest[..len].chars() {
            at = match passed {
                '\n' => Position { line: at.line + 1, column: 1, ..at },
                _ => Position { column: at.column + 1, ..at },
            };
        }
        offset += c.map_or(0, char::len_utf8);
        if rest.starts_with(['\\', '\n']) && value.is_char_boundary(offset) {
            positions.push((offset, at));
        }
        rest = &rest[len..];
    }
    positions
}
