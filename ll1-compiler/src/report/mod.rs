//! The one sink for errors and warnings. Each pass adds to it and goes on as far as it can.

mod lint;
mod text;

use crate::loc::Loc;
pub use lint::{Allowance, Lint};
pub use text::{is_combining, listed, nearest, padded, readable, width};

/// More than this many errors bury the first, which is usually the cause.
pub const MOST_ERRORS: usize = 25;

#[derive(Default)]
pub struct Report {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub allowances: Vec<Allowance>,
}

pub struct Diagnostic {
    pub loc: Loc,
    /// A headline, then any further lines.
    pub message: String,
    /// Other places that it is about.
    pub related: Vec<(Loc, String)>,
    /// For a warning, its kind.
    pub lint: Option<Lint>,
}

impl Report {
    pub fn error(&mut self, loc: Loc, message: impl Into<String>) -> &mut Diagnostic {
        self.errors.push(Diagnostic::new(loc, message.into()));
        let last = self.errors.len() - 1;
        &mut self.errors[last]
    }

    pub fn warn(&mut self, lint: Lint, loc: Loc, message: impl Into<String>) -> &mut Diagnostic {
        self.warnings.push(Diagnostic { lint: Some(lint), ..Diagnostic::new(loc, message.into()) });
        let last = self.warnings.len() - 1;
        &mut self.warnings[last]
    }

    /// Keeps the warnings to show. Beside errors, those are only the ones that may be their cause.
    pub fn settle_warnings(&mut self) {
        let has_errors = self.has_errors();
        self.warnings.retain_mut(|warning| {
            let Some(lint) = warning.lint else { return true };
            let name = lint.name();
            warning.line(format!("note: if it is meant, mark the statement `#[allow({name})]`"));
            let is_allowed = |it: &Allowance| it.lint == lint && warning.is_about(it.scope);
            (matches!(lint, Lint::ForeignNotation | Lint::MisleadingPattern) || !has_errors)
                && !self.allowances.iter().any(is_allowed)
        });
    }

    pub fn allows(&self, lint: Lint, loc: Loc) -> bool {
        self.allowances.iter().any(|it| it.lint == lint && it.scope.contains(loc))
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }
}

impl Diagnostic {
    pub fn new(loc: Loc, message: String) -> Self {
        let related = Vec::new();
        Self { loc, message, related, lint: None }
    }

    fn is_about(&self, scope: Loc) -> bool {
        scope.contains(self.loc) || self.related.iter().any(|(loc, _)| scope.contains(*loc))
    }

    pub fn line(&mut self, line: impl AsRef<str>) -> &mut Self {
        self.message.extend(["\n", line.as_ref()]);
        self
    }

    pub fn help(&mut self, help: impl AsRef<str>) -> &mut Self {
        self.line(format!("help: {}", help.as_ref()))
    }

    pub fn also(&mut self, loc: Loc, message: impl Into<String>) -> &mut Self {
        self.related.push((loc, message.into()));
        self
    }
}
