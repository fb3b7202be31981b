//! Tests of the passes together. They read the messages as a user does, as text.

mod advice;
mod attributes;
mod compile;
mod expansion;
mod explanations;
mod includes;
mod lexing;
mod lookahead;
mod lost_names;
mod notation;
mod oracle;
mod parser;
mod random;
mod rewriting;
mod snapshots;
mod warnings;

use proc_macro2::TokenStream;
use quote::quote;

use crate::analysed::Analysed;
use crate::pipeline;
use crate::report::{Diagnostic, Report};
use crate::source::Source;

fn expand_text(text: &str) -> TokenStream {
    pipeline::expand_inline(quote!([::ll1] #text), logos_codegen::generate)
}

/// What the macro makes of a grammar.
struct Outcome {
    analysed: Analysed,
    errors: Vec<String>,
    warnings: Vec<String>,
}

impl Outcome {
    fn of_text(text: &str) -> Self {
        Self::of(|report| Source::of_tokens(quote!(#text), report))
    }

    fn of(read: impl FnOnce(&mut Report) -> Source) -> Self {
        let mut report = Report::default();
        let source = read(&mut report);
        let analysed = pipeline::analyse(&source, &mut report);
        let messages = |all: Vec<Diagnostic>| all.into_iter().map(|one| one.message).collect();
        Self { analysed, errors: messages(report.errors), warnings: messages(report.warnings) }
    }
}
