//! Errors as diagnostics, and their repairs as quick fixes.

use gen_lsp_types::{
    CodeAction, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Message, Range,
};
use ll1::Error;

use crate::language::Language;
use crate::lsp::document::Document;
use crate::lsp::results::{quick_fix, share_a_line, workspace_edit};

pub fn of(language: &Language, document: &Document, source: &str) -> Vec<Diagnostic> {
    let errors = language.errors(document.text());
    errors.iter().map(|error| diagnostic(error, document, source)).collect()
}

/// The repair of each error that lies in `range`, or whose repair does.
pub fn fixes(
    language: &Language,
    document: &Document,
    range: Range,
    source: &str,
) -> Vec<CodeAction> {
    let fix = |error: &Error| {
        let (place, text) = (document.location(error.repair()?.span()), error.replacement()?);
        let diagnostic = diagnostic(error, document, source);
        (share_a_line(range, diagnostic.range) || share_a_line(range, place.range)).then_some(())?;
        let action = quick_fix(
            title(&error.advice_label()?.1),
            diagnostic,
            workspace_edit([(place, text.into())]),
        );
        Some(CodeAction { is_preferred: Some(true), ..action })
    };
    language.syntax.check(document.text()).iter().filter_map(fix).collect()
}

fn diagnostic(error: &Error, document: &Document, source: &str) -> Diagnostic {
    let (mut message, mut related) = (error.message().to_string(), Vec::new());
    for (span, remark) in [error.opener_label(), error.advice_label()].into_iter().flatten() {
        if span.start == error.span().start {
            message += &format!("\n{remark}");
        } else {
            let location = document.location(span);
            related.push(DiagnosticRelatedInformation { location, message: remark });
        }
    }
    Diagnostic {
        range: document.range(error.span()),
        severity: Some(DiagnosticSeverity::Error),
        source: Some(source.into()),
        message: Message::String(message),
        related_information: (!related.is_empty()).then_some(related),
        ..Diagnostic::default()
    }
}

/// Editors start the title of an action with a capital.
fn title(advice: &str) -> String {
    let mut characters = advice.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
