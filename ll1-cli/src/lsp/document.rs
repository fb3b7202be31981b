//! The open documents, and the conversion between byte offsets and the protocol's positions.

use std::cell::{Cell, OnceCell};
use std::collections::BTreeMap;

use gen_lsp_types::{
    Location, Position, Range, TextDocumentContentChangeEvent as Event, TextDocumentItem,
    TextDocumentPositionParams, Uri,
};
use line_index::{LineCol, LineIndex, TextSize};
use ll1::Span;

use super::call::{Answer, Refusal};

/// The unit in which columns are counted.
#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16,
}

pub struct Documents {
    pub encoding: Encoding,
    by_uri: BTreeMap<String, Document>,
}

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    text: String,
    encoding: Encoding,
    /// A text without errors may change again before any position in it is needed.
    index: OnceCell<LineIndex>,
    /// The offset that was last converted, and its position. Columns on that line are counted from
    /// there, so that a file of one long line does not take quadratic time.
    last: Cell<(usize, Position)>,
}

impl Documents {
    pub fn new(encoding: Encoding) -> Self {
        Self { encoding, by_uri: BTreeMap::new() }
    }

    pub fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        let document = Document { version, ..Document::new(uri, text, self.encoding) };
        self.by_uri.insert(document.uri.0.clone(), document);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.by_uri.remove(&uri.0);
    }

    pub fn get(&self, uri: &Uri) -> Answer<&Document> {
        self.by_uri.get(&uri.0).ok_or_else(|| not_open(uri))
    }

    pub fn get_mut(&mut self, uri: &Uri) -> Answer<&mut Document> {
        self.by_uri.get_mut(&uri.0).ok_or_else(|| not_open(uri))
    }

    /// The document that a cursor is in, and its offset there.
    pub fn cursor(&self, at: &TextDocumentPositionParams) -> Answer<(&Document, usize)> {
        let document = self.get(&at.text_document.uri)?;
        Ok((document, document.offset(at.position)))
    }

    pub fn iter(&self) -> impl Iterator<Item = &Document> {
        self.by_uri.values()
    }
}

fn not_open(uri: &Uri) -> Refusal {
    Refusal::invalid(format!("`{}` is not open", uri.0))
}

impl Document {
    pub fn new(uri: Uri, text: String, encoding: Encoding) -> Self {
        Self { uri, version: 0, text, encoding, index: OnceCell::new(), last: Cell::default() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn change(&mut self, version: i32, events: Vec<Event>) {
        self.version = version;
        for event in events {
            match event {
                Event::TextDocumentContentChangePartial(change) => {
                    self.text.replace_range(self.span(change.range).range(), &change.text);
                }
                Event::TextDocumentContentChangeWholeDocument(change) => self.text = change.text,
            }
            self.index.take();
            self.last.take();
        }
    }

    fn index(&self) -> &LineIndex {
        // The protocol also ends a line at a CR that stands alone, and `LineIndex` does not.
        self.index.get_or_init(|| {
            let is_alone = |at: usize| !self.text[at..].starts_with("\r\n");
            if !self.text.match_indices('\r').any(|(at, _)| is_alone(at)) {
                return LineIndex::new(&self.text);
            }
            let breaks = |(at, c)| if c == '\r' && is_alone(at) { '\n' } else { c };
            LineIndex::new(&String::from_iter(self.text.char_indices().map(breaks)))
        })
    }

    /// The line with this number, without its line break. Past the last, it is the end of the text.
    pub fn line(&self, number: u32) -> Span {
        let Some(line) = self.index().line(number) else {
            return Span::new(self.text.len(), self.text.len());
        };
        let start = usize::from(line.start());
        Span::new(start, start + self.text[line].trim_end_matches(['\r', '\n']).len())
    }

    pub fn line_of(&self, offset: usize) -> u32 {
        self.index().line_col(self.boundary(offset)).line
    }

    /// A position past the end of its line, or inside a character, is rounded down.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let (line, mut column) = (self.line(line), 0);
        let reaches_past = |&(_, c): &(usize, char)| {
            column += match self.encoding {
                Encoding::Utf8 => c.len_utf8(),
                Encoding::Utf16 => c.len_utf16(),
            };
            column > character as usize
        };
        self.text[line].char_indices().find(reaches_past).map_or(line.end, |it| line.start + it.0)
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.boundary(offset);
        let (LineCol { line, col }, offset) = (self.index().line_col(offset), usize::from(offset));
        let units = |start, end| self.text[start..end].encode_utf16().count() as u32;
        let character = match (self.encoding, self.last.get()) {
            (Encoding::Utf8, _) => col,
            (_, (_, last)) if last.line != line => units(offset - col as usize, offset),
            (_, (known, last)) if known <= offset => last.character + units(known, offset),
            (_, (known, last)) => last.character - units(offset, known),
        };
        self.last.set((offset, Position { line, character }));
        Position { line, character }
    }

    /// An author's error may have any span, and no position lies between a CR and its LF.
    fn boundary(&self, offset: usize) -> TextSize {
        let offset = Span::new(offset, offset).within(&self.text).start;
        let (before, after) = self.text.split_at(offset);
        let splits_break = before.ends_with('\r') && after.starts_with('\n');
        TextSize::try_from(offset - usize::from(splits_break)).expect("a text is below 4 GiB")
    }

    pub fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.start), end: self.position(span.end.max(span.start)) }
    }

    pub fn location(&self, span: Span) -> Location {
        Location { uri: self.uri.clone(), range: self.range(span) }
    }
}
