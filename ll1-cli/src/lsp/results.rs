//! Builds the results that both servers give.

use gen_lsp_types::{
    CodeAction, CodeActionKind, Contents, Diagnostic, DocumentSymbol, Hover, Location,
    MarkupContent, MarkupKind, Range, SymbolKind, TextEdit, WorkspaceEdit,
};

/// An edit that puts each text in place of its location.
pub fn workspace_edit(edits: impl IntoIterator<Item = (Location, String)>) -> WorkspaceEdit {
    let mut edit = WorkspaceEdit::default();
    for (Location { uri, range }, new_text) in edits {
        let changes = edit.changes.get_or_insert_default();
        changes.entry(uri).or_default().push(TextEdit { range, new_text });
    }
    edit
}

pub fn quick_fix(title: String, diagnostic: Diagnostic, edit: WorkspaceEdit) -> CodeAction {
    CodeAction {
        title,
        kind: Some(CodeActionKind::QuickFix),
        diagnostics: Some(vec![diagnostic]),
        edit: Some(edit),
        ..CodeAction::default()
    }
}

/// Whether two ranges have a line in common. A fix is offered anywhere on the line of its error.
pub fn share_a_line(one: Range, other: Range) -> bool {
    one.start.line <= other.end.line && other.start.line <= one.end.line
}

/// A block of code, and then a comment. Both stay text, and never become a link or an image.
pub fn hover(code: &str, comment: &str, range: Range) -> Hover {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest_run + 1));
    let mut value = format!("{fence}\n{code}\n{fence}\n");
    for line in comment.lines() {
        value.push('\n');
        for c in line.trim().chars() {
            value.extend("\\`*_[]<>#&|~".contains(c).then_some('\\'));
            value.push(c);
        }
    }
    let content = MarkupContent { kind: MarkupKind::Markdown, value: value.trim_end().into() };
    Hover { contents: Contents::MarkupContent(content), range: Some(range) }
}

/// `range` is all of the definition, and `selection_range` is its name.
#[expect(deprecated, reason = "the struct has no default that could fill its old field")]
pub fn outline_entry(
    name: &str,
    kind: SymbolKind,
    range: Range,
    selection_range: Range,
) -> DocumentSymbol {
    let (detail, tags, deprecated, children) = Default::default();
    DocumentSymbol {
        name: name.into(),
        detail,
        kind,
        tags,
        deprecated,
        range,
        selection_range,
        children,
    }
}
