use alloc::boxed::Box;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};

use super::Error;

/// Attach the text with `miette::Report::new(error).with_source_code(text)`.
impl Diagnostic for Error {
    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.advice()?))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let span = (self.span().start, self.span().len());
        let label = LabeledSpan::new_primary_with_span(Some("here".into()), span);
        Some(Box::new(core::iter::once(label)))
    }
}
