//! The outline, definitions, references and hovers. In a grammar without names, they find nothing.

use gen_lsp_types::{DocumentSymbol, Hover, Location, Range};
use ll1::Span;
use ll1::inspect::{Definition, SyntaxTree};

use super::kinds::NameKind;
use crate::lsp::document::Document;
use crate::lsp::results::{self, outline_entry};

/// The outline nests in JSON, two levels for each of its own, and a client may take only 128.
const DEEPEST_OUTLINE: usize = 50;
/// A hover shows this many characters of a definition's line.
const LONGEST_LINE: usize = 200;

pub struct Cursor<'a> {
    pub document: &'a Document,
    pub tree: SyntaxTree<'a>,
    pub offset: usize,
}

impl Cursor<'_> {
    pub fn definition(&self) -> Option<Location> {
        let definition = self.tree.names().definition_of(self.tree.node_at(self.offset)?)?;
        Some(self.document.location(definition.span()))
    }

    pub fn references(&self, with_definition: bool) -> Option<Vec<Location>> {
        let (names, leaf) = (self.tree.names(), self.tree.node_at(self.offset)?);
        let definition = Some(names.definition_of(leaf)?).filter(|_| with_definition);
        let all = definition.into_iter().chain(names.references_to(leaf));
        Some(all.map(|name| self.document.location(name.span())).collect())
    }

    /// The range of the name at the cursor, if the text defines it.
    pub fn name_range(&self) -> Option<Range> {
        let leaf = self.tree.node_at(self.offset)?;
        self.tree.names().definition_of(leaf).map(|_| self.document.range(leaf.span()))
    }

    /// The line of the definition, and the comment before it or else after it.
    pub fn hover(&self) -> Option<Hover> {
        let leaf = self.tree.node_at(self.offset)?;
        let definition = self.tree.names().resolve(leaf)?;
        let line = self.document.line(self.document.line_of(definition.node().span().start));
        let code = self.document.text()[line].trim().chars().take(LONGEST_LINE);
        let range = self.document.range(leaf.span());
        Some(results::hover(&String::from_iter(code), &self.comment(definition, line), range))
    }

    fn comment(&self, definition: Definition, line: Span) -> String {
        let (name, declaration) = (definition.node(), definition.declaration());
        let is_own = owns_declaration(definition);
        // The rule with the `#[defines]` may be only the part after a keyword such as `local`.
        let around = [declaration].into_iter().chain(declaration.ancestors().take(1));
        let around = around.filter(|it| it == &declaration || it.span().start >= line.start);
        let around = around.filter(|it| is_own && it.span().start >= definition.scope().start);
        let spans = Vec::from_iter([name].into_iter().chain(around).map(|node| node.span()));
        let before = spans.iter().map(|&span| self.tree.comments_before(span));
        let after = spans.iter().map(|&span| self.tree.comments_after(span));
        let comments = before.chain(after).find(|it| !it.is_empty()).unwrap_or_default();
        let lines = comments.iter().flat_map(|comment| comment.text().lines());
        Vec::from_iter(lines.map(without_markers)).join("\n").trim().into()
    }
}

/// Whether the rule that defines a name lies inside the name's scope. That of a parameter does not:
/// it is the function's, and so are its comment and the definitions in it.
fn owns_declaration(definition: Definition) -> bool {
    let (declaration, scope) = (definition.declaration(), definition.scope());
    let is_inside = |span: Span| scope.start <= span.start && span.end <= scope.end;
    match declaration.span() {
        _ if definition.depth() == 0 => true,
        // Either the rule is the scope itself, or it is the only statement of a block.
        span if span == scope => declaration.parent().is_some_and(|it| it.span() == scope),
        span => is_inside(span),
    }
}

/// A line of a comment without the signs that make it one.
fn without_markers(line: &str) -> &str {
    let line = line.trim();
    let unclosed = ["*/", "*)", "-}", "]]"].iter().find_map(|closer| line.strip_suffix(closer));
    let line = unclosed.unwrap_or(line);
    let unopened = ["(*", "{-", "--[["].iter().find_map(|opener| line.strip_prefix(opener));
    unopened.unwrap_or(line).trim_start_matches(['/', '*', '#', '-', ';', '%', '!']).trim()
}

/// Every definition. One is the child of another if it is in a scope inside that one's declaration.
pub fn outline(document: &Document, tree: &SyntaxTree) -> Vec<DocumentSymbol> {
    let mut open: Vec<(Definition, DocumentSymbol)> = Vec::new();
    let mut outline = Vec::new();
    let mut close = |open: &mut Vec<(Definition, DocumentSymbol)>| {
        let (_, entry) = open.pop().expect("an entry is open");
        match open.last_mut() {
            Some((_, parent)) => parent.children.get_or_insert_default().push(entry),
            None => outline.push(entry),
        }
    };
    for definition in tree.names().definitions() {
        let (name, whole) = (definition.node(), definition.declaration().span());
        let is_parent = |(outer, _): &(Definition, _)| {
            owns_declaration(*outer)
                && outer.depth() < definition.depth()
                && name.span().end <= outer.declaration().span().end
        };
        while open.len() >= DEEPEST_OUTLINE || open.last().is_some_and(|last| !is_parent(last)) {
            close(&mut open);
        }
        let whole = if owns_declaration(definition) { whole } else { name.span() };
        let (range, name_range) = (document.range(whole), document.range(name.span()));
        let entry =
            outline_entry(name.text(), NameKind::of(definition.kind()).symbol(), range, name_range);
        open.push((definition, DocumentSymbol { detail: Some(definition.kind().into()), ..entry }));
    }
    while !open.is_empty() {
        close(&mut open);
    }
    outline
}
