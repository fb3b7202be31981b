//! Completion of keywords, and of the names that are in scope.

use gen_lsp_types::{CompletionItem, CompletionItemKind, CompletionItemTextEdit, TextEdit};
use ll1::inspect::{CursorContext, SyntaxKind, SyntaxNode, SyntaxTree};
use ll1::{Error, ErrorKind, Repair, Span};
use ll1_grammar::text::is_in_word;

use super::highlighting::is_quoted;
use super::kinds::NameKind;
use crate::language::Language;
use crate::lsp::document::Document;

pub fn at(language: &Language, document: &Document, offset: usize) -> Vec<CompletionItem> {
    let text = document.text();
    let (context, tree) = (language.syntax.context_at(text, offset), language.syntax.tree(text));
    let word = &text[text[..offset].trim_end_matches(is_in_word).len()..offset];
    if context.is_in_comment()
        || is_in_string(&tree, offset)
        || tree.errors().iter().any(|error| is_in_unclosed(error, text, offset))
        || word.starts_with(char::is_numeric)
    {
        return Vec::new();
    }
    let literals = context.candidates().iter().filter_map(|it| it.terminal().literal());
    let mut keywords = Vec::from_iter(literals.filter(|it| it.contains(char::is_alphabetic)));
    keywords.dedup();
    let item = |label: &str, kind| {
        let range = document.range(typed_part(&text[..offset], label));
        let edit = TextEdit { range, new_text: label.into() };
        CompletionItem {
            label: label.into(),
            kind: Some(kind),
            text_edit: Some(CompletionItemTextEdit::TextEdit(edit)),
            ..CompletionItem::default()
        }
    };
    let names = names(language, &tree, &context, offset).into_iter().map(|(name, kind)| {
        CompletionItem { detail: Some(kind.into()), ..item(&name, NameKind::of(kind).completion()) }
    });
    let keywords = keywords.into_iter().map(|keyword| item(keyword, CompletionItemKind::Keyword));
    names.chain(keywords).collect()
}

/// Each name that can stand at the cursor, with its kind.
///
/// To learn whether a reference can stand there, and to which kinds, the text is parsed once more
/// with a name in place of the word that is being typed.
fn names(
    language: &Language,
    tree: &SyntaxTree,
    context: &CursorContext,
    offset: usize,
) -> Vec<(String, &'static str)> {
    let can_come = |name: &SyntaxNode| {
        context.candidates().iter().any(|it| name.kind() == SyntaxKind::Token(it.terminal()))
    };
    let as_typed = tree.names();
    let defined = Vec::from_iter(as_typed.definitions().map(|it| it.node()));
    let Some(sample) = defined.iter().find(|name| can_come(name)).or(defined.first()) else {
        return Vec::new();
    };
    let (before, after) = tree.root().text().split_at(offset);
    let start = typed_part(before, sample.text()).start;
    let text = [&before[..start], sample.text(), after.trim_start_matches(is_in_word)].concat();
    let trial = language.syntax.tree(&text);
    let (names, Some(leaf)) = (trial.names(), trial.node_at(start)) else { return Vec::new() };
    let wanted = Vec::from_iter(names.kinds_wanted(leaf));
    // Recovery may pass over a name that starts an unfinished statement.
    let wants_any = leaf.kind() == SyntaxKind::Error && can_come(sample);
    // Recovery may also join the name to the statement before, whose definitions are then not yet
    // visible. The text as it is shows those.
    let is_repaired_before =
        trial.errors().iter().filter_map(Error::repair).any(|it| it.span().start <= start);
    let mut found = Vec::new();
    for names in [Some(&names), is_repaired_before.then_some(&as_typed)].into_iter().flatten() {
        let visible = names.visible_at(start).filter_map(|name| names.resolve(name));
        let fitting = visible.filter(|it| wants_any || wanted.contains(&it.kind()));
        let named = fitting.map(|it| (it.node().text().to_string(), it.kind()));
        let new = Vec::from_iter(named.filter(|name| !found.contains(name)));
        found.extend(new);
    }
    found
}

fn is_in_string(tree: &SyntaxTree, offset: usize) -> bool {
    tree.node_at(offset).is_some_and(|leaf| {
        matches!(leaf.kind(), SyntaxKind::Token(terminal) if terminal.literal().is_none())
            && is_quoted(leaf.text())
            && (leaf.span().start + 1..leaf.span().end).contains(&offset)
    })
}

/// Whether the cursor is in a string or comment that `error` finds no end of.
fn is_in_unclosed(error: &Error, text: &str, offset: usize) -> bool {
    let start = error.span().start;
    let is_unclosed = error.is_incomplete() || matches!(error.repair(), Some(Repair::Close(_)));
    error.kind() == ErrorKind::InvalidToken
        && start < offset
        && (is_unclosed || text[start..].starts_with(['"', '\'']))
        && (offset <= error.span().end || !text[start..offset].contains('\n'))
}

/// The end of `before` that `label` is to replace. That is the word at the cursor, or more where the
/// label has signs in it, as `@media` and `font-size` do.
fn typed_part(before: &str, label: &str) -> Span {
    let word_start = before.trim_end_matches(is_in_word).len();
    let prefixes = label.char_indices().map(|(at, c)| &label[..at + c.len_utf8()]);
    let typed = prefixes.filter_map(|prefix| before.strip_suffix(prefix));
    let starts = typed.filter(|rest| !rest.ends_with(is_in_word)).map(str::len);
    Span::new(starts.fold(word_start, usize::min), before.len())
}
