use alloc::boxed::Box;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};

use super::Error;
use crate::Span;

/// Attach the text with `miette::Report::new(error).with_source_code(text)`.
///
/// A report starts with the error as it displays, advice included, so its labels only show places.
impl Diagnostic for Error {
    /// Programs count on a help wherever there is a repair.
    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        self.repair()?;
        Some(Box::new("the repair is a guess, and any later error assumes it"))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let primary = LabeledSpan::new_primary_with_span(Some("here".into()), self.span().range());
        let opener = self.opener().map(|span| (span, "opened here"));
        let cause = if self.repair().is_some() { "the repair goes here" } else { "likely cause" };
        let advice = self.0.advice.as_ref().map(|advice| (advice.span, cause));
        let advice = advice.filter(|(span, _)| span.start != self.span().start);
        let label = |(span, text): (Span, &str)| LabeledSpan::at(span.range(), text);
        Some(Box::new([primary].into_iter().chain(opener.into_iter().chain(advice).map(label))))
    }
}
