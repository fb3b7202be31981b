//! Makes [`Error`] a diagnostic that `miette` can draw.

use alloc::boxed::Box;
use alloc::vec;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};

use super::{Error, ErrorKind};
use crate::Span;

/// It needs the feature `miette`. Attach the text with `miette::Report::new(error).with_source_code(text)`.
///
/// A report starts with the error as it displays, advice included, so the labels only mark places.
impl Diagnostic for Error {
    /// An error with a repair gets a help text, which says that the repair is a guess.
    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        self.repair()?;
        Some(Box::new("the repair is a guess, and any later error assumes it"))
    }

    /// The primary label has the error's span. miette draws no label at the very end of the text, so
    /// that place is marked on the last character as well.
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let (span, label) = (self.span(), |span: Span, text| LabeledSpan::at(span.range(), text));
        let mut labels =
            vec![LabeledSpan::new_primary_with_span(Some("here".into()), span.range())];
        labels.extend(self.opener().map(|opener| label(opener, "opened here")));
        if let Some(advice) = self.0.advice.as_ref().filter(|it| it.span.start != span.start) {
            labels.push(match (self.repair(), self.last_character_before(advice.span)) {
                (Some(_), Some(last)) => label(last, "the repair goes after this"),
                (Some(_), None) => label(advice.span, "the repair goes here"),
                (None, last) => label(last.unwrap_or(advice.span), "likely cause"),
            });
        }
        let last = self.last_character_before(span);
        labels.extend(last.map(|last| label(last, "the input ends after this")));
        Some(Box::new(labels.into_iter()))
    }
}

impl Error {
    /// The last character of the input, if `span` lies after it.
    fn last_character_before(&self, span: Span) -> Option<Span> {
        let last = match self.0.position {
            Some(_) => self.0.last_character?,
            // Without the text, the last byte stands in. miette widens it to a whole character.
            None if self.kind() == ErrorKind::UnexpectedEnd => {
                Span::new(self.span().start.checked_sub(1)?, self.span().start)
            }
            None => return None,
        };
        (span.start >= last.end).then_some(last)
    }
}
