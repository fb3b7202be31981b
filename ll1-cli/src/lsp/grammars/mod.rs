//! The server for `.ll1` files. It runs the compiler on each change, and never loads a grammar.
//!
//! A file that is made to be included is seldom a grammar by itself. So while a grammar that includes
//! it is open, it is seen as a part of that one.

mod analysis;
mod files;
mod rename;

use std::collections::BTreeMap;

use gen_lsp_types::{
    CodeActionParams, DefinitionParams, Diagnostic, DocumentSymbolParams, HoverParams,
    PrepareRenameParams, ReferenceParams, RenameParams, TextDocumentPositionParams, Uri,
};
use serde_json::{Value, json};

use super::call::{Answer, Call, Refusal};
use super::document::Documents;
use super::{Change, Service};
use analysis::Analysis;

#[derive(Default)]
pub struct GrammarService {
    /// Of each open document as a grammar of its own, by its URI.
    analyses: BTreeMap<String, Analysis>,
}

impl GrammarService {
    /// Compiles each open document again if it, or a file that it includes, has changed.
    fn update(&mut self, documents: &Documents) -> Answer<()> {
        self.analyses.retain(|_, analysis| analysis.is_current(documents));
        for document in documents.iter() {
            if !self.analyses.contains_key(&document.uri.0) {
                let analysis = Analysis::new(document, documents).map_err(Refusal::failed)?;
                self.analyses.insert(document.uri.0.clone(), analysis);
            }
        }
        Ok(())
    }

    /// Every open grammar that a document is a part of, and that no other includes in turn.
    fn grammars_with(&self, uri: &Uri) -> Vec<&Analysis> {
        let with_it = Vec::from_iter(self.analyses.values().filter(|it| it.has(uri)));
        let is_outermost = |inner: &&Analysis| {
            !with_it.iter().any(|outer| outer.has(inner.root()) && !inner.has(outer.root()))
        };
        with_it.iter().copied().filter(is_outermost).collect()
    }

    fn grammar_with(&self, uri: &Uri) -> Answer<&Analysis> {
        let found = self.grammars_with(uri).first().copied();
        found.ok_or_else(|| Refusal::invalid(format!("`{}` is not open", uri.0)))
    }

    fn grammar_at(&self, at: &TextDocumentPositionParams) -> Answer<&Analysis> {
        self.grammar_with(&at.text_document.uri)
    }
}

impl Service for GrammarService {
    fn name(&self) -> &str {
        "ll1"
    }

    fn capabilities(&self) -> Value {
        json!({
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "definitionProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
        })
    }

    fn diagnose(&mut self, documents: &Documents, _: &[Uri]) -> Vec<(Uri, Vec<Diagnostic>)> {
        // If the compiler has crashed, it has said so on standard error, and requests fail likewise.
        _ = self.update(documents);
        let of = |uri: &Uri| Some((uri.clone(), self.grammar_with(uri).ok()?.diagnostics(uri)));
        documents.iter().filter_map(|document| of(&document.uri)).collect()
    }

    fn answer(&mut self, documents: &Documents, call: Call) -> Answer {
        self.update(documents)?;
        match call.method.as_str() {
            "textDocument/codeAction" => call.to(|params: CodeActionParams| {
                let uri = &params.text_document.uri;
                Ok(self.grammar_with(uri)?.fixes(uri, params.range))
            }),
            "textDocument/definition" => call.to(|params: DefinitionParams| {
                let at = &params.text_document_position_params;
                Ok(self.grammar_at(at)?.definitions(at))
            }),
            "textDocument/documentSymbol" => call.to(|params: DocumentSymbolParams| {
                let uri = &params.text_document.uri;
                Ok(self.grammar_with(uri)?.outline(uri))
            }),
            "textDocument/hover" => call.to(|params: HoverParams| {
                let at = &params.text_document_position_params;
                Ok(self.grammar_at(at)?.hover(at))
            }),
            "textDocument/references" => call.to(|params: ReferenceParams| {
                let at = &params.text_document_position_params;
                Ok(self.grammar_at(at)?.references(at, params.context.include_declaration))
            }),
            "textDocument/prepareRename" => call.to(|params: PrepareRenameParams| {
                let at = &params.text_document_position_params;
                Ok(self.grammar_at(at)?.symbol_at(at).map(|(_, range)| range))
            }),
            "textDocument/rename" => call.to(|params: RenameParams| {
                let at = &params.text_document_position_params;
                rename::rename(&self.grammars_with(&at.text_document.uri), at, &params.new_name)
            }),
            _ => call.unknown(),
        }
    }

    fn poll(&mut self) -> Option<Change> {
        let before = self.analyses.len();
        self.analyses.retain(|_, analysis| !analysis.has_changed_on_disk());
        (self.analyses.len() < before).then_some(Change::Reloaded)
    }
}
