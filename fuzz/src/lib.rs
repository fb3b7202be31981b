//! What must hold of a grammar's parsers and its formatter, on any input.

pub mod recipes;

use ll1::inspect::{SyntaxKind, SyntaxTree};
use ll1::{Error, ErrorKind, Grammar, MAX_ERRORS, Recovered, Recovery};

/// Panics unless all that `grammar` says of `text` agrees with what its parser made of it.
pub fn compare_engines<T: PartialEq>(
    grammar: Grammar,
    text: &str,
    parsed: Result<T, Error>,
    recovered: Recovered<T>,
) {
    for recovery in [Recovery::Repair, Recovery::Panic] {
        let tree = grammar.recovery(recovery).syntax_tree(text);
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
        assert!(tree.errors().len() <= MAX_ERRORS);
        match &parsed {
            Ok(_) => assert_eq!(tree.errors().first(), None),
            // The engine runs no converters or actions, and does not use the thread's stack.
            Err(error) if matches!(error.kind(), ErrorKind::InvalidValue | ErrorKind::Action) => {}
            Err(error) if is_of_stack(error) => {}
            Err(error) => assert_eq!(tree.errors().first().map(facts), Some(facts(error))),
        }
    }
    match parsed {
        Ok(tree) => assert!(recovered.errors.is_empty() && recovered.tree == Some(tree)),
        Err(error) => {
            assert!(!recovered.errors.is_empty());
            assert!(error.render("input", text).starts_with("error"));
        }
    }
    // It must return, even for an offset inside a character.
    std::hint::black_box(grammar.expected_at(text, text.len() / 2));
}

fn is_of_stack(error: &Error) -> bool {
    error.kind() == ErrorKind::TooDeep && error.message().contains("stack")
}

/// All of an error but its repair, which only recovery gives.
fn facts(error: &Error) -> impl PartialEq + std::fmt::Debug {
    (error.kind(), error.span(), error.line(), error.column(), error.message(), error.expected())
}

/// Panics unless formatting refuses only invalid text, changes only white space, and is idempotent.
pub fn check_formatting(grammar: Grammar, text: &str) {
    let tree = grammar.syntax_tree(text);
    let Ok(formatted) = grammar.format(text) else { return assert!(!tree.errors().is_empty()) };
    let visible = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(visible(&formatted), visible(text));
    assert_eq!(shape(&grammar.syntax_tree(&formatted)), shape(&tree));
    assert_eq!(grammar.format(&formatted).ok(), Some(formatted));
}

fn shape(tree: &SyntaxTree) -> Vec<(SyntaxKind, Option<&'static str>)> {
    let nodes = tree.nodes().filter(|node| node.kind() != SyntaxKind::Trivia);
    nodes.map(|node| (node.kind(), node.variant())).collect()
}
