//! What the compiler makes of one grammar, in the terms of the protocol.

use std::path::Path;

use gen_lsp_types::{
    Code, CodeAction, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DocumentSymbol,
    Hover, Location, Message, Range, SymbolKind, TextDocumentPositionParams, Uri,
};
use ll1::Span;
use ll1_compiler::tools::{self, QuickFix, Study, Symbol};
use ll1_compiler::{self as compiler, FileDiagnostic, Severity, SourceFile};

use super::files::{Overlay, is_same_file, name_of, uri_of};
use crate::grammar_file::on_compiler_thread;
use crate::lsp::document::{Document, Documents};
use crate::lsp::results::{self, outline_entry, quick_fix, share_a_line, workspace_edit};
use crate::lsp::stamps::Stamps;

pub struct Analysis {
    pub study: Study,
    /// The grammar's own file, and then those that it includes, as the compiler read them.
    files: Vec<File>,
    /// Of the files that are not open.
    stamps: Stamps,
}

struct File {
    name: String,
    document: Document,
    was_open: bool,
}

/// Compiles `root`. It also gives the files that were read, `root` first.
pub fn compile(
    root: &SourceFile,
    overrides: &[SourceFile],
) -> Result<(Study, Vec<SourceFile>), String> {
    on_compiler_thread(|| {
        let mut overlay = Overlay::new(overrides);
        overlay.read.push(root.clone());
        (tools::study(root, &mut overlay), overlay.read)
    })
}

impl Analysis {
    pub fn new(root: &Document, documents: &Documents) -> Result<Self, String> {
        let source = |document: &Document| SourceFile::new(name_of(&document.uri), document.text());
        let (study, read) = compile(&source(root), &Vec::from_iter(documents.iter().map(source)))?;
        let (mut files, mut stamps) = (Vec::<File>::new(), Stamps::default());
        for SourceFile { name, text, .. } in read {
            if files.iter().any(|file| file.name == name) {
                continue;
            }
            let open =
                [root].into_iter().chain(documents.iter()).find(|it| name_of(&it.uri) == name);
            if open.is_none() {
                stamps.add(name.as_ref());
            }
            let uri = open.map_or_else(|| uri_of(&name), |document| document.uri.clone());
            let document = Document::new(uri, text, documents.encoding);
            files.push(File { name, document, was_open: open.is_some() });
        }
        if study.grammar.is_none() {
            // An error may be that an included file is missing.
            let folders = files.iter().filter_map(|file| Path::new(&file.name).parent());
            folders.for_each(|folder| stamps.add(folder));
        }
        Ok(Self { study, files, stamps })
    }

    /// Whether no file of it has been edited, opened or closed in the editor.
    pub fn is_current(&self, documents: &Documents) -> bool {
        self.files.iter().all(|File { name, document, was_open }| match was_open {
            true => documents.get(&document.uri).is_ok_and(|now| now.text() == document.text()),
            false => {
                !documents.iter().any(|it| is_same_file(name_of(&it.uri).as_ref(), name.as_ref()))
            }
        })
    }

    pub fn has_changed_on_disk(&self) -> bool {
        self.stamps.are_stale()
    }

    pub fn root(&self) -> &Uri {
        &self.files[0].document.uri
    }

    pub fn has(&self, uri: &Uri) -> bool {
        self.files.iter().any(|file| file.document.uri == *uri)
    }

    pub fn sources(&self) -> impl Iterator<Item = SourceFile> {
        self.files.iter().map(|file| SourceFile::new(&file.name, file.document.text()))
    }

    pub fn location(&self, location: &compiler::Location) -> Location {
        let file = self.files.iter().find(|file| file.name == location.file);
        let span = Span::new(location.start.offset, location.end.offset);
        file.expect("the compiler names only files that it has read").document.location(span)
    }

    /// Those of one file. The grammar's own file also shows, at its start, the errors in included
    /// files that are not open, which would otherwise be seen nowhere.
    pub fn diagnostics(&self, uri: &Uri) -> Vec<Diagnostic> {
        let show = |(found, _): &(FileDiagnostic, _)| {
            let (place, mut diagnostic) = (self.location(&found.location), self.diagnostic(found));
            if place.uri == *uri {
                return Some(diagnostic);
            }
            let is_closed =
                self.files.iter().any(|it| it.document.uri == place.uri && !it.was_open);
            (is_closed && uri == self.root() && found.severity == Severity::Error).then_some(())?;
            let message = "the error is here, in an included file".into();
            let related = diagnostic.related_information.get_or_insert_default();
            related.insert(0, DiagnosticRelatedInformation { location: place, message });
            Some(Diagnostic { range: Range::default(), ..diagnostic })
        };
        self.study.diagnostics.iter().filter_map(show).collect()
    }

    fn diagnostic(&self, found: &FileDiagnostic) -> Diagnostic {
        let lines = [&found.message].into_iter().chain(&found.notes).map(String::as_str);
        let related =
            found.related.iter().map(|(location, message)| DiagnosticRelatedInformation {
                location: self.location(location),
                message: message.clone(),
            });
        Diagnostic {
            range: self.location(&found.location).range,
            severity: Some(match found.severity {
                Severity::Error => DiagnosticSeverity::Error,
                _ => DiagnosticSeverity::Warning,
            }),
            code: found.lint.map(|lint| Code::String(lint.into())),
            source: Some("ll1".into()),
            message: Message::String(Vec::from_iter(lines).join("\n")),
            related_information: Some(Vec::from_iter(related)).filter(|it| !it.is_empty()),
            ..Diagnostic::default()
        }
    }

    pub fn fixes(&self, uri: &Uri, range: Range) -> Vec<CodeAction> {
        let mut actions: Vec<CodeAction> = Vec::new();
        for (found, fixes) in &self.study.diagnostics {
            let place = self.location(&found.location);
            if place.uri != *uri || !share_a_line(place.range, range) {
                continue;
            }
            for QuickFix { title, edits } in fixes {
                let edits = edits.iter().map(|(at, text)| (self.location(at), text.clone()));
                let action =
                    quick_fix(title.clone(), self.diagnostic(found), workspace_edit(edits));
                // One attribute may be the advice for several conflicts.
                if actions.iter().all(|earlier| earlier.edit != action.edit) {
                    actions.push(action);
                }
            }
        }
        actions
    }

    /// The rule or token that is named at a cursor, and the range of the name there.
    pub fn symbol_at(&self, at: &TextDocumentPositionParams) -> Option<(&Symbol, Range)> {
        let File { name, document, .. } =
            self.files.iter().find(|file| file.document.uri == at.text_document.uri)?;
        let offset = document.offset(at.position);
        self.study.symbols.iter().find_map(|symbol| {
            let place = places(symbol).find(|it| {
                it.file == *name && (it.start.offset..=it.end.offset).contains(&offset)
            })?;
            Some((symbol, self.location(place).range))
        })
    }

    pub fn definitions(&self, at: &TextDocumentPositionParams) -> Option<Vec<Location>> {
        Some(self.symbol_at(at)?.0.definitions.iter().map(|it| self.location(it)).collect())
    }

    pub fn references(
        &self,
        at: &TextDocumentPositionParams,
        with_definitions: bool,
    ) -> Option<Vec<Location>> {
        let (symbol, _) = self.symbol_at(at)?;
        let skipped = if with_definitions { 0 } else { symbol.definitions.len() };
        Some(places(symbol).skip(skipped).map(|it| self.location(it)).collect())
    }

    pub fn hover(&self, at: &TextDocumentPositionParams) -> Option<Hover> {
        let (Symbol { name, facts, docs, .. }, range) = self.symbol_at(at)?;
        // A rule with parameters has no sets until it is applied.
        let code = if facts.is_empty() { name.clone() } else { facts.join("\n") };
        Some(results::hover(&code, &docs.join("\n"), range))
    }

    pub fn outline(&self, uri: &Uri) -> Vec<DocumentSymbol> {
        let mut outline = Vec::new();
        for symbol in &self.study.symbols {
            let kind = match symbol.kind {
                tools::SymbolKind::Rule => SymbolKind::Struct,
                tools::SymbolKind::Token => SymbolKind::Constant,
            };
            let places = symbol.definitions.iter().map(|it| self.location(it));
            let entry = |Location { range, .. }| outline_entry(&symbol.name, kind, range, range);
            outline.extend(places.filter(|place| place.uri == *uri).map(entry));
        }
        outline.sort_by_key(|entry| entry.range);
        outline
    }
}

/// The definitions of a symbol, and then its uses.
pub fn places(symbol: &Symbol) -> impl Iterator<Item = &compiler::Location> {
    symbol.definitions.iter().chain(&symbol.uses)
}
