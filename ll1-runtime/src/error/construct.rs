//! How the parsers and recovery put an [`Error`] together. None of this is for users: it is public
//! only because those callers are in other crates.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use ll1_grammar::Escaped;

use super::{Details, Error, ErrorKind, Locator, Note, Repair};
use crate::{Complaint, Span, Terminal};

#[doc(hidden)]
impl Error {
    /// An error that is not located yet. The message may quote the input, so it is escaped here.
    pub fn new(kind: ErrorKind, span: Span, message: &dyn fmt::Display) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            position: None,
            last_character: None,
            message: Escaped(&message.to_string()).to_string(),
            expected: Vec::new(),
            is_incomplete: false,
            opener: None,
            advice: None,
            repair: None,
            replacement: None,
        }))
    }

    /// The error for a complaint that the user's code made about `span`. A complaint may bring a
    /// span of its own, which is then clamped to `text`. Pass an empty `text` if it is not known.
    pub fn complained(kind: ErrorKind, span: Span, complaint: Complaint, text: &str) -> Self {
        let span = match complaint.0.span {
            Some(own) if text.is_empty() => own,
            Some(own) => own.within(text),
            None => span,
        };
        Self::new(kind, span, &complaint.0.message).incomplete(complaint.0.is_incomplete)
    }

    /// The error for input that passes a `limit` on nesting, such as "512 levels".
    pub fn too_deep(span: Span, limit: fmt::Arguments) -> Self {
        let message = format!("nested too deeply: the limit is {limit}");
        Self::new(ErrorKind::TooDeep, span, &message)
    }

    /// Sets what [`expected`](Self::expected) returns.
    pub fn expecting(mut self, expected: Vec<Terminal>) -> Self {
        self.0.expected = expected;
        self
    }

    /// Sets what [`is_incomplete`](Self::is_incomplete) returns.
    pub fn incomplete(mut self, is_incomplete: bool) -> Self {
        self.0.is_incomplete = is_incomplete;
        self
    }

    /// Blames the opener at `span`. Its position is shown between the two texts, as in
    /// "the `{`" and " is never closed".
    pub fn opened(mut self, span: Span, opener: String, state: &'static str) -> Self {
        self.0.opener = Some(Note::new(span, opener, state));
        self
    }

    /// Adds advice about `span`. Its position is shown between the advice and the `punctuation`.
    pub fn advised(mut self, span: Span, advice: String, punctuation: &'static str) -> Self {
        self.0.advice = Some(Note::new(span, advice, punctuation));
        self
    }

    /// Records the repair, its `wording`, and the `text` that would carry it out. Recovery has tried
    /// the repair, whereas an opener or earlier advice was only a guess, so those are removed.
    pub fn repaired(mut self, repair: Repair, wording: String, text: Option<String>) -> Self {
        self.0.repair = Some(repair);
        self.0.replacement = text;
        self.0.opener = None;
        self.advised(repair.span(), wording, "")
    }

    /// The remark on the opener, without its position.
    pub fn opener_label(&self) -> Option<(Span, String)> {
        self.0.opener.as_ref().map(|note| (note.span, note.label()))
    }

    /// The repair in words, or else a guess at the cause, without its position.
    pub fn advice_label(&self) -> Option<(Span, String)> {
        self.0.advice.as_ref().map(|note| (note.span, note.label()))
    }

    /// Like [`locate`](Self::locate). Errors that share a `locator` read the text only once.
    pub fn locate_with(&mut self, locator: &mut Locator) {
        for note in [&mut self.0.opener, &mut self.0.advice].into_iter().flatten() {
            note.position = Some(locator.position(note.span.start));
        }
        self.0.position = Some(locator.position(self.0.span.start));
        self.0.last_character = locator.last_character();
    }
}
