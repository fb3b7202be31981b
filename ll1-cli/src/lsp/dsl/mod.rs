//! The server for the language of a grammar. All that it knows comes from the lossless tree and from
//! completion, so it needs nothing but that grammar.

mod completion;
mod diagnostics;
mod formatting;
mod highlighting;
mod kinds;
mod navigation;
mod ranges;
mod reloading;
mod rename;

use gen_lsp_types::{
    CodeActionParams, CompletionParams, DefinitionParams, Diagnostic, DocumentFormattingParams,
    DocumentSymbolParams, FoldingRangeParams, HoverParams, PrepareRenameParams, ReferenceParams,
    RenameParams, SelectionRangeParams, SemanticTokensParams, TextDocumentPositionParams, Uri,
};
use serde_json::{Value, json};

use super::call::{Answer, Call, Refusal};
use super::document::Documents;
use super::{Change, Service};
use crate::grammar_file::GrammarFile;
use crate::language::Language;
use navigation::Cursor;
use reloading::WatchedGrammar;

pub struct DslService {
    name: String,
    source: Source,
}

enum Source {
    Linked(Language),
    Watched(Box<WatchedGrammar>),
}

impl DslService {
    pub fn linked(name: String, language: Language) -> Self {
        Self { name, source: Source::Linked(language) }
    }

    /// It fails if the file cannot be read or its lexer needs Rust, but not for errors in it.
    pub fn watching(file: GrammarFile) -> Result<Self, String> {
        let source = Source::Watched(Box::new(WatchedGrammar::new(file)?));
        Ok(Self { name: "ll1".into(), source })
    }

    fn language(&self) -> Answer<&Language> {
        match &self.source {
            Source::Linked(language) => Ok(language),
            Source::Watched(grammar) => {
                grammar.language().ok_or_else(|| Refusal::failed("the grammar has errors"))
            }
        }
    }
}

impl Service for DslService {
    fn name(&self) -> &str {
        &self.name
    }

    fn capabilities(&self) -> Value {
        let formats = self.language().map_or(true, |it| it.syntax.formatter().is_some());
        json!({
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": {},
            "definitionProvider": true,
            "documentFormattingProvider": formats,
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
            "selectionRangeProvider": true,
            "semanticTokensProvider": { "legend": highlighting::legend(), "full": true },
        })
    }

    fn diagnose(&mut self, documents: &Documents, changed: &[Uri]) -> Vec<(Uri, Vec<Diagnostic>)> {
        let Ok(language) = self.language() else { return Vec::new() };
        let open = changed.iter().filter_map(|uri| documents.get(uri).ok());
        open.map(|it| (it.uri.clone(), diagnostics::of(language, it, &self.name))).collect()
    }

    fn answer(&mut self, documents: &Documents, call: Call) -> Answer {
        let language = || self.language();
        let parsed = |uri: &Uri| {
            let document = documents.get(uri)?;
            Ok((document, language()?.syntax.tree(document.text())))
        };
        let cursor = |at: &TextDocumentPositionParams| {
            let (document, tree) = parsed(&at.text_document.uri)?;
            Ok(Cursor { document, tree, offset: document.offset(at.position) })
        };
        match call.method.as_str() {
            "textDocument/codeAction" => call.to(|params: CodeActionParams| {
                let document = documents.get(&params.text_document.uri)?;
                Ok(diagnostics::fixes(language()?, document, params.range, &self.name))
            }),
            "textDocument/completion" => call.to(|params: CompletionParams| {
                let (document, offset) = documents.cursor(&params.text_document_position_params)?;
                Ok(completion::at(language()?, document, offset))
            }),
            "textDocument/foldingRange" => call.to(|params: FoldingRangeParams| {
                let (document, tree) = parsed(&params.text_document.uri)?;
                Ok(ranges::folds(document, &tree))
            }),
            "textDocument/formatting" => call.to(|params: DocumentFormattingParams| {
                formatting::edits(language()?, documents.get(&params.text_document.uri)?)
            }),
            "textDocument/selectionRange" => call.to(|params: SelectionRangeParams| {
                let (document, tree) = parsed(&params.text_document.uri)?;
                let at = |position| ranges::selection(document, &tree, position);
                Ok(Vec::from_iter(params.positions.into_iter().map(at)))
            }),
            "textDocument/semanticTokens/full" => call.to(|params: SemanticTokensParams| {
                let (document, tree) = parsed(&params.text_document.uri)?;
                Ok(highlighting::tokens(document, &tree))
            }),
            "textDocument/documentSymbol" => call.to(|params: DocumentSymbolParams| {
                let (document, tree) = parsed(&params.text_document.uri)?;
                Ok(navigation::outline(document, &tree))
            }),
            "textDocument/definition" => call.to(|params: DefinitionParams| {
                Ok(cursor(&params.text_document_position_params)?.definition())
            }),
            "textDocument/references" => call.to(|params: ReferenceParams| {
                let cursor = cursor(&params.text_document_position_params)?;
                Ok(cursor.references(params.context.include_declaration))
            }),
            "textDocument/hover" => call.to(|params: HoverParams| {
                Ok(cursor(&params.text_document_position_params)?.hover())
            }),
            "textDocument/prepareRename" => call.to(|params: PrepareRenameParams| {
                Ok(cursor(&params.text_document_position_params)?.name_range())
            }),
            "textDocument/rename" => call.to(|params: RenameParams| {
                let cursor = cursor(&params.text_document_position_params)?;
                rename::rename(language()?, &cursor, &params.new_name).map_err(Refusal::failed)
            }),
            _ => call.unknown(),
        }
    }

    fn poll(&mut self) -> Option<Change> {
        match &mut self.source {
            Source::Linked(_) => None,
            Source::Watched(grammar) => grammar.poll(),
        }
    }
}
