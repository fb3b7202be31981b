//! Renames a rule or a token.
//!
//! What may be a name depends on the notation, and in plain BNF any other word is a terminal. So the
//! grammar is compiled with the new name, which must then stand at just the same places.

use gen_lsp_types::{TextDocumentPositionParams, WorkspaceEdit};
use ll1_compiler::tools::{Study, Symbol};
use ll1_compiler::{Severity, SourceFile};

use super::analysis::{Analysis, compile, places};
use crate::lsp::call::{Answer, Refusal};
use crate::lsp::results::workspace_edit;

/// A file may be a part of several `grammars`, and the name changes in all of them.
pub fn rename(
    grammars: &[&Analysis],
    at: &TextDocumentPositionParams,
    new_name: &str,
) -> Answer<WorkspaceEdit> {
    let mut edits = Vec::new();
    for grammar in grammars {
        let Some((symbol, _)) = grammar.symbol_at(at) else { continue };
        verify(grammar, symbol, new_name).map_err(Refusal::failed)?;
        for edit in places(symbol).map(|place| (grammar.location(place), new_name.to_string())) {
            if !edits.contains(&edit) {
                edits.push(edit);
            }
        }
    }
    if edits.is_empty() {
        return Err(Refusal::failed("there is no rule or token here"));
    }
    Ok(workspace_edit(edits))
}

fn verify(grammar: &Analysis, symbol: &Symbol, new_name: &str) -> Result<(), String> {
    if new_name != symbol.name && grammar.study.symbols.iter().any(|it| it.name == new_name) {
        return Err(format!("the grammar has a `{new_name}` already"));
    }
    let files = Vec::from_iter(grammar.sources().map(|file| renamed(file, symbol, new_name)));
    let (study, _) = compile(&files[0], &files)?;
    let errors = |study: &Study| {
        study.diagnostics.iter().filter(|(it, _)| it.severity == Severity::Error).count()
    };
    match study.symbols.iter().find(|it| it.name == new_name) {
        None => Err(format!("`{new_name}` cannot be a name in this grammar")),
        Some(new) if places(new).count() != places(symbol).count() => {
            Err(format!("`{new_name}` means something else in this grammar already"))
        }
        Some(_) if errors(&study) > errors(&grammar.study) => {
            Err(format!("that would be an error: {}", study.diagnostics[0].0.message))
        }
        Some(_) => Ok(()),
    }
}

fn renamed(mut file: SourceFile, symbol: &Symbol, new_name: &str) -> SourceFile {
    let here = places(symbol).filter(|place| place.file == file.name);
    let mut ranges = Vec::from_iter(here.map(|place| place.range()));
    ranges.sort_by_key(|range| range.start);
    ranges.into_iter().rev().for_each(|range| file.text.replace_range(range, new_name));
    file
}
