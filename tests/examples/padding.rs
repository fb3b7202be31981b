//! Puts comments and line breaks into the gaps of a sentence.

use fastrand::Rng;
use ll1::Grammar;
use ll1::inspect::SyntaxKind;

/// The comments of all the examples, and white space.
const TRIVIA: [&str; 11] = [
    "\n",
    "\n\n\n ",
    "  ",
    "\r\n",
    " -- a\n",
    "--[[ b\n ]]",
    "/* c */",
    " # d\n",
    " # e",
    "\n  # f\n",
    "{ g }",
];

fn tokens(grammar: Grammar, text: &str) -> Option<Vec<(&'static str, String)>> {
    let tree = grammar.syntax_tree(text);
    let tokens = tree.leaves().filter_map(|leaf| match leaf.kind() {
        SyntaxKind::Token(terminal) => Some((terminal.name(), leaf.text().trim().into())),
        _ => None,
    });
    tree.errors().is_empty().then(|| tokens.collect())
}

/// Each gap gets some of the trivia that leave the tokens as they are, if there is any.
pub fn padded(grammar: Grammar, sentence: &str, rng: &mut Rng) -> String {
    let (tree, wanted) = (grammar.syntax_tree(sentence), tokens(grammar, sentence));
    let starts = tree
        .leaves()
        .filter(|leaf| leaf.kind() != SyntaxKind::Trivia)
        .map(|leaf| leaf.span().start);
    let (mut text, mut trivia) = (sentence.to_string(), TRIVIA);
    for gap in Vec::from_iter(starts.chain([sentence.len()])).into_iter().rev() {
        rng.shuffle(&mut trivia);
        let mut texts =
            trivia[..6].iter().map(|trivia| [&text[..gap], trivia, &text[gap..]].concat());
        text = texts.find(|text| tokens(grammar, text) == wanted).unwrap_or(text);
    }
    text
}
