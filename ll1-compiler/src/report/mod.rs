//! Collects the errors and warnings of all passes.
//!
//! A pass never returns an error. It adds a [`Diagnostic`] to the one [`Report`], and goes on with
//! its best guess. At the end, [`Report::finish`] drops what is not worth showing. A diagnostic
//! names places by [`Loc`] alone, and `source` turns those into spans or excerpts.

mod lint;
mod suggestion;
mod text;

use crate::loc::Loc;
pub use lint::{Allowance, Lint};
pub use suggestion::{Placement, Suggestion};
pub use text::{did_you_mean, is_combining, listed, nearest, padded, readable, width};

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
    /// Other places that play a part, each with a few words that say which.
    pub related: Vec<(Loc, String)>,
    /// The kind of a warning. An error has none.
    pub lint: Option<Lint>,
    /// The attributes that its advice names, for an editor to add.
    pub suggestions: Vec<Suggestion>,
}

impl Report {
    pub fn error(&mut self, loc: Loc, message: impl Into<String>) -> &mut Diagnostic {
        self.errors.push(Diagnostic::new(loc, message.into()));
        self.errors.last_mut().expect("one was just pushed")
    }

    pub fn warn(&mut self, lint: Lint, loc: Loc, message: impl Into<String>) -> &mut Diagnostic {
        self.warnings.push(Diagnostic { lint: Some(lint), ..Diagnostic::new(loc, message.into()) });
        self.warnings.last_mut().expect("one was just pushed")
    }

    /// Cuts a long list of errors short, and drops the warnings that an attribute allows. Beside
    /// errors, it keeps only the warnings that may name their cause.
    pub fn finish(&mut self) {
        if self.errors.len() > MOST_ERRORS {
            let cut = self.errors.split_off(MOST_ERRORS - 1);
            self.error(cut[0].loc, format!("there are {} more errors, from here on", cut.len()));
        }
        for mut warning in std::mem::take(&mut self.warnings) {
            let lint = warning.lint.expect("`warn` gives every warning a kind");
            let is_allowed = self.allows(lint, warning.loc)
                || warning.related.iter().any(|(loc, _)| self.allows(lint, *loc));
            if !is_allowed && (lint.may_explain_errors() || !self.has_errors()) {
                let name = lint.name();
                warning
                    .line(format!("note: if it is meant, mark the statement `#[allow({name})]`"));
                self.warnings.push(warning);
            }
        }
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
        Self { loc, message, related: Vec::new(), lint: None, suggestions: Vec::new() }
    }

    pub fn headline_and_notes(&self) -> (&str, std::str::Lines<'_>) {
        let (headline, notes) = self.message.split_once('\n').unwrap_or((&self.message, ""));
        (headline, notes.lines())
    }

    /// Adds a line of explanation.
    pub fn line(&mut self, line: impl AsRef<str>) -> &mut Self {
        self.message.extend(["\n", line.as_ref()]);
        self
    }

    /// Adds a line of advice.
    pub fn help(&mut self, help: impl AsRef<str>) -> &mut Self {
        self.line(format!("help: {}", help.as_ref()))
    }

    /// Points at another place too.
    pub fn also(&mut self, loc: Loc, message: impl Into<String>) -> &mut Self {
        self.related.push((loc, message.into()));
        self
    }
}
