//! Folding ranges and selection ranges, which are both the spans of nodes.

use std::collections::BTreeMap;

use gen_lsp_types::{FoldingRange, FoldingRangeKind, Position, SelectionRange};
use ll1::Span;
use ll1::inspect::{SyntaxKind, SyntaxNode, SyntaxTree};

use super::highlighting::is_comment;
use crate::lsp::document::Document;

/// Selection ranges nest in JSON, and a client's parser may take only 128 levels.
const MOST_SELECTIONS: usize = 100;

pub fn selection(document: &Document, tree: &SyntaxTree, position: Position) -> SelectionRange {
    let offset = document.offset(position);
    let leaf = tree.node_at(offset);
    let nodes = leaf.into_iter().chain(leaf.iter().flat_map(SyntaxNode::ancestors));
    let mut spans = Vec::from_iter(nodes.map(|node| node.span()));
    spans.dedup();
    spans.truncate(MOST_SELECTIONS);
    let nested = spans.into_iter().rev().fold(None, |parent: Option<SelectionRange>, span| {
        Some(SelectionRange { range: document.range(span), parent: parent.map(Box::new) })
    });
    nested.unwrap_or(SelectionRange {
        range: document.range(Span::new(offset, offset)),
        parent: None,
    })
}

/// At most one fold for each line: the innermost construct that starts there, or a run of comments.
pub fn folds(document: &Document, tree: &SyntaxTree) -> Vec<FoldingRange> {
    let mut folds = BTreeMap::new();
    let mut add = |(start_line, end_line), kind| {
        if start_line < end_line {
            let fold = FoldingRange { start_line, end_line, kind, ..FoldingRange::default() };
            folds.insert(start_line, fold);
        }
    };
    for node in tree.nodes() {
        construct(document, node).into_iter().for_each(|lines| add(lines, None));
    }
    for lines in comment_runs(document, tree) {
        add(lines, Some(FoldingRangeKind::Comment));
    }
    folds.into_values().collect()
}

/// The first and last line to fold of a rule with a head, which a mere list of statements lacks.
fn construct(document: &Document, node: SyntaxNode) -> Option<(u32, u32)> {
    let is_token = |it: &SyntaxNode| matches!(it.kind(), SyntaxKind::Token(_));
    let parts = || {
        node.children().filter(|it| it.kind() != SyntaxKind::Trivia && !it.text().trim().is_empty())
    };
    let (first, last, token) = (parts().next()?, parts().last()?, parts().find(is_token)?);
    let start = document.line_of(content(first).start);
    let end = document.line_of(content(last).end);
    // A head that starts with a rule, as `name = {` may, shows by the indentation after it.
    let has_head = token == first
        || document.line_of(token.span().start) == start && opens_indentation(document, start, end);
    // A closer on a line of its own stays visible.
    let closer_shows = is_token(&last) && starts_line(document, last.span().start, end);
    has_head.then_some((start, end - u32::from(closer_shows && end > start)))
}

/// The span of a node without the white space at its ends.
fn content(node: SyntaxNode) -> Span {
    let start = node.span().end - node.text().trim_start().len();
    Span::new(start, start + node.text().trim().len())
}

fn opens_indentation(document: &Document, start: u32, end: u32) -> bool {
    let text = |line| &document.text()[document.line(line)];
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let next = (start + 1..=end).map(text).find(|line| !line.trim().is_empty());
    next.is_some_and(|next| indentation(next) > indentation(text(start)))
}

fn starts_line(document: &Document, offset: usize, line: u32) -> bool {
    let before = document.text().get(document.line(line).start..offset);
    before.is_some_and(|before| before.trim().is_empty())
}

/// The first and last line of each run of comments that start their lines.
fn comment_runs(document: &Document, tree: &SyntaxTree) -> Vec<(u32, u32)> {
    let mut runs: Vec<(u32, u32)> = Vec::new();
    for span in tree.leaves().filter(|leaf| is_comment(*leaf)).map(content) {
        let (start, end) = (document.line_of(span.start), document.line_of(span.end));
        match runs.last_mut() {
            _ if !starts_line(document, span.start, start) => {}
            Some((_, last)) if *last + 1 == start => *last = end,
            _ => runs.push((start, end)),
        }
    }
    runs
}
