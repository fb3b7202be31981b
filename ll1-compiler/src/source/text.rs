//! The text of a string or file grammar, and where each part of it stands in the real file.

use proc_macro2::Span;
use syn::LitStr;

use super::quoted::character;

/// The text of a string or file grammar.
pub struct Text {
    pub content: String,
    /// One for each string literal, or one for the file.
    pieces: Vec<Piece>,
}

pub struct Piece {
    offset: usize,
    /// The literal that holds the text, or the path.
    pub span: Span,
    pub file: String,
    /// Offsets in the piece, with their places in the real file. Between two, text runs on plainly.
    positions: Vec<(usize, Position)>,
}

#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Text {
    pub fn of_file(content: String, file: String, span: Span) -> Self {
        let content =
            content.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let line_starts = [0].into_iter().chain(content.match_indices('\n').map(|(at, _)| at + 1));
        let positions = line_starts.zip(1..).map(|(at, line)| (at, Position { line, column: 1 }));
        let piece = Piece { offset: 0, span, file, positions: positions.collect() };
        Self { content, pieces: vec![piece] }
    }

    pub fn of_literals(literals: &[LitStr]) -> Self {
        let (mut content, mut pieces) = (String::new(), Vec::new());
        for literal in literals {
            let (span, value) = (literal.span(), literal.value());
            pieces.push(Piece {
                offset: content.len(),
                span,
                file: if proc_macro::is_available() { span.unwrap().file() } else { String::new() },
                positions: positions(&literal.token().to_string(), &value, start_of(span)),
            });
            content.extend([&value, "\n"]);
        }
        Self { content, pieces }
    }

    pub fn piece(&self, offset: usize) -> &Piece {
        &self.pieces[self.pieces.partition_point(|piece| piece.offset <= offset) - 1]
    }

    pub fn locate(&self, offset: usize) -> (&Piece, Position) {
        let piece = self.piece(offset);
        let known = piece.positions.partition_point(|(at, _)| piece.offset + at <= offset);
        let (at, mut position) = piece.positions[known - 1];
        position.column += self.content[piece.offset + at..offset].chars().count();
        (piece, position)
    }
}

pub fn start_of(span: Span) -> Position {
    if !proc_macro::is_available() {
        return Position { line: 1, column: 1 };
    }
    let span = span.unwrap();
    Position { line: span.line(), column: span.column() }
}

/// Where in the real file the `value` of a string literal stands, given how it is `written`.
fn positions(written: &str, value: &str, mut at: Position) -> Vec<(usize, Position)> {
    let (opening, mut rest) = written.split_once('"').unwrap_or(("", ""));
    at.column += opening.len() + 1;
    let (mut offset, mut positions) = (0, vec![(0, at)]);
    while offset < value.len() {
        let plain = rest.chars().next().map(|c| (c.len_utf8(), Some(c)));
        let Some((len, c)) = (if opening.is_empty() { character(rest) } else { plain }) else {
            break;
        };
        for passed in rest[..len].chars() {
            at = match passed {
                '\n' => Position { line: at.line + 1, column: 1 },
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
