//! Compiles a grammar from plain text, for tools that are not the macro.
//!
//! [`compile`] runs the same passes as the macro, so it gives the same verdict in the same words.
//! It needs no procedural-macro context and generates no Rust. Actions and other Rust code in the
//! grammar are read, but only rustc can check their types.

use std::fmt;

use ll1_grammar::Compiled;

use crate::analysis::Flow;
use crate::compiled::assemble;
use crate::include;
use crate::pipeline::analyse;
use crate::report::{Diagnostic, Report};
use crate::source::{FileSystem, Includes, Location, Source, SourceFile};

/// Compiles the grammar whose statements are those of `files`, in that order.
///
/// The first may `include` others. They are read from the [`FileSystem`], where its name is its path.
///
/// ```
/// use ll1_compiler::{SourceFile, compile};
///
/// let file = SourceFile::new("list.ll1", r#"List -> "[" Item* "]" ;"#);
/// let compilation = compile(&[file]);
/// assert!(compilation.grammar.is_none());
///
/// let error = &compilation.diagnostics[0];
/// assert_eq!(error.message, "there is no rule or token named `Item`");
/// assert_eq!((error.location.start.line, error.location.start.column), (1, 13));
/// assert_eq!(error.location.range(), 12..16);
/// ```
pub fn compile(files: &[SourceFile]) -> Compilation {
    compile_with(files, &mut FileSystem::default())
}

/// Like [`compile`], with the included files from elsewhere, such as an editor's buffers.
pub fn compile_with(files: &[SourceFile], includes: &mut dyn Includes) -> Compilation {
    let mut report = Report::default();
    let mut source = Source::of_files(files, &mut report);
    include::follow(&mut source, includes, &mut report);
    let analysed = analyse(&source, &mut report);
    let all = report.errors.iter().chain(&report.warnings);
    Compilation {
        diagnostics: all.map(|it| FileDiagnostic::new(it, &source)).collect(),
        grammar: (!report.has_errors())
            .then(|| assemble(&analysed, &Flow::of(&analysed.table.bnf))),
    }
}

/// The result of [`compile`].
#[non_exhaustive]
pub struct Compilation {
    /// The errors, and then the warnings that are not allowed by an attribute.
    pub diagnostics: Vec<FileDiagnostic>,
    /// The grammar, unless one of the diagnostics is an error.
    pub grammar: Option<Compiled>,
}

/// An error or a warning about a place in a grammar file.
///
/// It displays as the macro words it, with an excerpt of the file for each place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileDiagnostic {
    /// Whether it stops the grammar from compiling.
    pub severity: Severity,
    /// What is wrong, in one line.
    pub message: String,
    /// Where it is wrong.
    pub location: Location,
    /// The further lines: examples, reasons, and advice that starts with `help:`.
    pub notes: Vec<String>,
    /// Other places that play a part, each with a few words that say which.
    pub related: Vec<(Location, String)>,
    /// For a warning, the name that `#[allow(...)]` takes to silence it.
    pub lint: Option<&'static str>,
    rendered: String,
}

/// How serious a [`FileDiagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The grammar is refused.
    Error,
    /// The grammar compiles, but probably not to what its author meant.
    Warning,
}

impl FileDiagnostic {
    pub(crate) fn new(diagnostic: &Diagnostic, source: &Source) -> Self {
        let (message, notes) = diagnostic.headline_and_notes();
        let related = diagnostic.related.iter();
        Self {
            severity: diagnostic.lint.map_or(Severity::Error, |_| Severity::Warning),
            message: message.into(),
            location: source.location(diagnostic.loc),
            notes: notes.map(String::from).collect(),
            related: related.map(|(loc, note)| (source.location(*loc), note.clone())).collect(),
            lint: diagnostic.lint.map(|lint| lint.name()),
            rendered: source.render(diagnostic),
        }
    }
}

impl fmt::Display for FileDiagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.severity {
            Severity::Error => write!(f, "error: {}", self.rendered),
            Severity::Warning => write!(f, "warning: {}", self.rendered),
        }
    }
}
