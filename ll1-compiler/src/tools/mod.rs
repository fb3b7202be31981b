//! What the `ll1` command needs beyond [`compile`](crate::compile()). It may change in any release.
//!
//! [`study`] and [`study_rust`] run the same passes as the macro, and keep more of what those found:
//! `symbols` has the names of rules and tokens, and `fixes` turns advice into edits.

mod fixes;
mod symbols;

use std::path::{Path, PathBuf};

use ll1_grammar::Compiled;

use crate::analysed::Analysed;
use crate::analysis::Flow;
use crate::compile::FileDiagnostic;
use crate::compiled::{assemble, assemble_undecided};
use crate::include;
use crate::pipeline::analyse;
use crate::report::{Report, listed, readable};
use crate::source::rust_file::{MacroCall, RustFile};
use crate::source::{FileSystem, Includes, Source, SourceFile};
pub use fixes::QuickFix;
pub use symbols::{Symbol, SymbolKind};

/// All that a tool can know of a grammar.
pub struct Study {
    /// The errors and then the warnings, each with the fixes that its advice names.
    pub diagnostics: Vec<(FileDiagnostic, Vec<QuickFix>)>,
    /// The grammar, unless one of the diagnostics is an error.
    pub grammar: Option<Compiled>,
    /// A grammar that is well formed but not LL(1), for its sets and table. It must not be run.
    pub undecided: Option<Compiled>,
    /// The part of the lexer that is written in Rust, if there is one.
    pub rust_lexer: Option<RustLexer>,
    /// The rules and the tokens.
    pub symbols: Vec<Symbol>,
}

/// A reason why only a compiled parser can read a grammar's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RustLexer {
    /// A pattern has a `scan` function.
    Scan,
    /// The grammar has `extern token`.
    Extern,
}

/// Studies a grammar file.
pub fn study(file: &SourceFile, includes: &mut dyn Includes) -> Study {
    let mut report = Report::default();
    let mut source = Source::of_files(std::slice::from_ref(file), &mut report);
    include::follow(&mut source, includes, &mut report);
    let analysed = analyse(&source, &mut report);
    Study::new(&analysed, &source, &report)
}

/// Studies the grammar in a Rust file, whose name is its path. `module` picks one of several.
/// It also gives the other files that were read. In a string literal, locations have no offsets.
///
/// # Errors
///
/// A message, if that does not lead to exactly one grammar.
pub fn study_rust(
    file: &SourceFile,
    module: Option<&str>,
) -> Result<(Study, Vec<PathBuf>), String> {
    let mut rust = RustFile::read(file)?;
    let (mut files, mut report) = (FileSystem::of_caller(Path::new(&file.name)), Report::default());
    let mut source = choose(&rust.calls, module, &file.name)?.source(&mut files, &mut report)?;
    include::follow(&mut source, &mut files, &mut report);
    let analysed = analyse(&source, &mut report);
    rust.lend_text(&mut source);
    Ok((Study::new(&analysed, &source, &report), files.paths().map(PathBuf::from).collect()))
}

/// The call in the module with this path, or else with a path that ends so. `self` is the file's own.
fn choose<'a>(
    calls: &'a [MacroCall],
    module: Option<&str>,
    file: &str,
) -> Result<&'a MacroCall, String> {
    let path = |call: &MacroCall| match call.modules.is_empty() {
        true => "self".to_string(),
        false => call.modules.join("::"),
    };
    let matching = |fits: &dyn Fn(&str, &str) -> bool| {
        Vec::from_iter(calls.iter().filter(|call| module.is_none_or(|it| fits(&path(call), it))))
    };
    let mut chosen = matching(&|path, module| path == module);
    if chosen.is_empty() {
        chosen = matching(&|path, module| path.ends_with(&format!("::{module}")));
    }
    let file = readable(file);
    let problem = match (&chosen[..], module) {
        ([only], _) => return Ok(only),
        _ if calls.is_empty() => return Err(format!("`{file}` has no `grammar!` in it")),
        ([], Some(module)) => format!("`{file}` has no grammar in `{}`", readable(module)),
        (several, _) => format!("`{file}` has {} grammars", several.len()),
    };
    let choices = calls.iter().map(|call| format!("`{}` (line {})", path(call), call.line));
    Err(format!("{problem}\nhelp: pick one with `--module`: {}", listed(choices, "or")))
}

impl Study {
    fn new(analysed: &Analysed, source: &Source, report: &Report) -> Self {
        let grammar = &analysed.grammar;
        let has_scan = grammar.patterns().iter().any(|pattern| pattern.scan.is_some());
        let diagnostics = report.errors.iter().chain(&report.warnings).map(|diagnostic| {
            let fixes = diagnostic.suggestions.iter().map(|it| QuickFix::new(it, source));
            (FileDiagnostic::new(diagnostic, source), fixes.collect())
        });
        Self {
            diagnostics: diagnostics.collect(),
            grammar: (!report.has_errors())
                .then(|| assemble(analysed, &Flow::of(&analysed.table.bnf))),
            undecided: (analysed.is_well_formed && !analysed.table.verdict.is_clean())
                .then(|| assemble_undecided(analysed)),
            rust_lexer: match grammar.external() {
                Some(_) => Some(RustLexer::Extern),
                None => has_scan.then_some(RustLexer::Scan),
            },
            symbols: symbols::of(analysed, source),
        }
    }
}
