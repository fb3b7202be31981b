//! Semantic tokens. A grammar does not say what a token is, so that is judged by how it looks,
//! and for a name by the kind of its definition.

use gen_lsp_types::{SemanticToken, SemanticTokens};
use ll1::Span;
use ll1::inspect::{Definition, SyntaxKind, SyntaxNode, SyntaxTree};
use serde_json::{Value, json};

use super::kinds::NameKind;
use crate::lsp::document::Document;

/// In the order of [`TOKEN_TYPES`].
#[derive(Clone, Copy)]
enum Class {
    Keyword,
    Operator,
    Comment,
    String,
    Number,
    Variable,
    Parameter,
    Property,
    Function,
    Type,
    Namespace,
}

const TOKEN_TYPES: [&str; 11] = [
    "keyword",
    "operator",
    "comment",
    "string",
    "number",
    "variable",
    "parameter",
    "property",
    "function",
    "type",
    "namespace",
];

/// The bits of the modifiers, in the order of the legend.
const DECLARATION: u32 = 1;
const READONLY: u32 = 2;

pub fn legend() -> Value {
    json!({ "tokenTypes": TOKEN_TYPES, "tokenModifiers": ["declaration", "readonly"] })
}

pub fn tokens(document: &Document, tree: &SyntaxTree) -> SemanticTokens {
    let (mut data, mut previous) = (Vec::new(), document.position(0));
    let names = tree.names();
    for leaf in tree.leaves() {
        let of_name = names.resolve(leaf).map(|definition| classify_name(leaf, definition));
        let Some((class, modifiers)) = of_name.or_else(|| Some((classify(leaf)?, 0))) else {
            continue;
        };
        // Few clients take a token that spans lines.
        for range in lines(leaf).map(|line| document.range(line)) {
            let delta_line = range.start.line - previous.line;
            let origin = if delta_line == 0 { previous.character } else { 0 };
            data.push(SemanticToken {
                delta_line,
                delta_start: range.start.character - origin,
                length: range.end.character - range.start.character,
                token_type: class as u32,
                token_modifiers_bitset: modifiers,
            });
            previous = range.start;
        }
    }
    SemanticTokens { result_id: None, data }
}

/// The part of a leaf on each of its lines, without the blanks around it.
fn lines(leaf: SyntaxNode) -> impl Iterator<Item = Span> {
    let mut end = leaf.span().start;
    leaf.text().split_inclusive(['\r', '\n']).filter_map(move |line| {
        end += line.len();
        let start = end - line.trim_start().len();
        Some(Span::new(start, start + line.trim().len())).filter(|span| !span.is_empty())
    })
}

fn classify_name(leaf: SyntaxNode, definition: Definition) -> (Class, u32) {
    let (class, modifiers) = match NameKind::of(definition.kind()) {
        NameKind::Variable => (Class::Variable, 0),
        NameKind::Constant => (Class::Variable, READONLY),
        NameKind::Parameter => (Class::Parameter, 0),
        NameKind::Field => (Class::Property, 0),
        NameKind::Function => (Class::Function, 0),
        NameKind::Type => (Class::Type, 0),
        NameKind::Module => (Class::Namespace, 0),
    };
    let is_declaration = definition.node().span() == leaf.span();
    (class, modifiers | if is_declaration { DECLARATION } else { 0 })
}

fn classify(leaf: SyntaxNode) -> Option<Class> {
    let text = leaf.text().trim();
    let SyntaxKind::Token(terminal) = leaf.kind() else {
        return is_comment(leaf).then_some(Class::Comment);
    };
    let is_literal = terminal.literal().is_some();
    let unsigned = text.trim_start_matches(['+', '-', '.']);
    match text {
        _ if is_literal && text.contains(char::is_alphabetic) => Some(Class::Keyword),
        "(" | ")" | "[" | "]" | "{" | "}" | "," | ";" => None,
        _ if !is_literal && is_quoted(text) => Some(Class::String),
        _ if unsigned.starts_with(|c: char| c.is_ascii_digit()) => Some(Class::Number),
        _ if is_literal => Some(Class::Operator),
        // Running text, as in a template, keeps the editor's plain colour.
        _ if text.contains(char::is_whitespace) => None,
        _ if text.contains(char::is_alphabetic) => Some(Class::Variable),
        _ => Some(Class::Operator),
    }
}

/// Whether a token is in quotes or long brackets, perhaps after a prefix such as `r#`.
pub fn is_quoted(text: &str) -> bool {
    let inner = text.trim_start_matches(|c: char| c.is_ascii_alphabetic() || "#@$".contains(c));
    inner.len() >= 2
        && (inner.starts_with(['"', '\'', '`']) || inner.starts_with('[') && inner.ends_with("]"))
}

/// Trivia is also white space, a byte-order mark, and a separator that the grammar skips.
pub fn is_comment(leaf: SyntaxNode) -> bool {
    let text = leaf.text().trim_matches(|c: char| c.is_whitespace() || "\u{feff},\\".contains(c));
    leaf.kind() == SyntaxKind::Trivia && !text.is_empty()
}
