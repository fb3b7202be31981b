//! Renames a definition and its references, unless the text would then mean something else.

use gen_lsp_types::WorkspaceEdit;
use ll1::Span;
use ll1::inspect::{Definition, SyntaxKind, SyntaxTree};

use super::navigation::Cursor;
use crate::language::Language;
use crate::lsp::results::workspace_edit;

/// The edit, or the reason for the user why there is none.
pub fn rename(
    language: &Language,
    Cursor { document, tree, offset }: &Cursor,
    new_name: &str,
) -> Result<WorkspaceEdit, String> {
    // Recovery may have made up a definition, or passed over a reference.
    if let Some(error) = tree.errors().first() {
        let line = document.line_of(error.span().start) + 1;
        return Err(format!("mend the syntax error on line {line} first"));
    }
    let names = tree.names();
    let definition = tree.node_at(*offset).and_then(|leaf| names.resolve(leaf));
    let definition = definition.ok_or("there is no name here that this file defines")?;
    let old = definition.node();
    let mut spans = Vec::from_iter(names.references_to(old).chain([old]).map(|it| it.span()));
    spans.sort_by_key(|span| span.start);
    spans.dedup();

    let line = |span: Span| document.line_of(span.start) + 1;
    if language.syntax.rules().table().terminals().any(|it| it.literal() == Some(new_name)) {
        return Err(format!("`{new_name}` is a keyword"));
    }
    let is_twin = |other: &Definition| {
        (other.scope(), other.kind()) == (definition.scope(), definition.kind())
            && other.node().text() == new_name
            && old.text() != new_name
    };
    if let Some(twin) = names.definitions().find(is_twin) {
        let line = line(twin.node().span());
        return Err(format!("`{new_name}` is defined in the same scope, on line {line}"));
    }
    if let Some(captured) = names.captured_by_rename(old, new_name).first() {
        let (name, line) = (captured.text(), line(captured.span()));
        return Err(format!("the `{name}` on line {line} would then refer to another definition"));
    }
    let (renamed, new_spans) = replaced(document.text(), &spans, new_name);
    if !reads_alike(tree, &language.syntax.tree(&renamed), &new_spans) {
        return Err(format!("`{new_name}` cannot be a name here"));
    }
    Ok(workspace_edit(spans.into_iter().map(|span| (document.location(span), new_name.into()))))
}

/// The text with `name` in place of each of the `spans`, and where the names are in it.
fn replaced(text: &str, spans: &[Span], name: &str) -> (String, Vec<Span>) {
    let (mut renamed, mut places, mut copied) = (String::new(), Vec::new(), 0);
    for span in spans {
        renamed += &text[copied..span.start];
        places.push(Span::new(renamed.len(), renamed.len() + name.len()));
        renamed += name;
        copied = span.end;
    }
    (renamed + &text[copied..], places)
}

/// Whether both trees have the same rules and terminals, and each of the new `names` is one token.
fn reads_alike(old: &SyntaxTree, new: &SyntaxTree, names: &[Span]) -> bool {
    let tokens = new.leaves().filter(|leaf| matches!(leaf.kind(), SyntaxKind::Token(_)));
    let is_name = |span: &Span| {
        names.binary_search_by_key(&(span.start, span.end), |it| (it.start, it.end)).is_ok()
    };
    old.nodes().map(|node| node.kind()).eq(new.nodes().map(|node| node.kind()))
        && tokens.map(|token| token.span()).filter(is_name).count() == names.len()
}
