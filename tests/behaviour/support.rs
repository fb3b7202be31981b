//! Short ways to look at trees and errors.

use std::fmt::Display;

use ll1::inspect::{SyntaxKind, SyntaxNode};

/// The error of a parse that must fail, as it displays.
#[track_caller]
pub fn refusal<T>(result: Result<T, ll1::Error>) -> String {
    result.err().expect("the input is refused").to_string()
}

pub fn spaced(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}

pub fn names(terminals: &[ll1::Terminal]) -> String {
    spaced(terminals.iter().map(ll1::Terminal::name))
}

/// The lossless tree of valid input, with `<` and `>` around each node of several parts.
#[track_caller]
pub fn shape(grammar: ll1::Grammar, text: &str) -> String {
    fn write(node: SyntaxNode) -> Option<String> {
        let parts: Vec<String> = node.children().filter_map(write).collect();
        match node.kind() {
            SyntaxKind::Token(_) => Some(node.text().into()),
            _ if parts.len() > 1 => Some(format!("<{}>", parts.join(" "))),
            _ => parts.into_iter().next(),
        }
    }
    let tree = grammar.syntax_tree(text);
    assert_eq!(tree.errors().to_string(), "");
    write(tree.root()).unwrap_or_default()
}

/// The first `count` sentences all pass `check`, and their traces use every production.
#[track_caller]
pub fn assert_sentences_cover(grammar: ll1::Grammar, count: usize) {
    let listing = grammar.to_string();
    let mut unused: Vec<Option<&str>> = listing.lines().map(Some).collect();
    for text in grammar.sentences(1).take(count) {
        assert_eq!(grammar.check(&text).to_string(), "", "{text}");
        if unused.iter().any(Option::is_some) {
            grammar.trace(&text).productions().for_each(|it| unused[it.number() - 1] = None);
        }
    }
    assert_eq!(unused.into_iter().flatten().collect::<Vec<_>>().join("\n"), "", "never used");
}
