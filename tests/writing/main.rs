//! From a tree back to text: `GRAMMAR.format`, `print` and `reprint`.

mod format;
mod hints;
mod lexing;
mod line_breaks;
mod print;
mod reprint;
mod wrapping;

/// Takes the first line break and the common indentation off a text that is written in a test.
fn lines(text: &str) -> String {
    let body = text.strip_prefix('\n').unwrap_or(text).trim_end_matches(' ');
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let margin = body.lines().filter(|line| !line.is_empty()).map(indentation).min().unwrap_or(0);
    body.split_inclusive('\n')
        .map(|line| line.get(margin..).filter(|_| line != "\n").unwrap_or(line))
        .collect()
}

/// The text is formatted as `expected`, which then stays as it is.
#[track_caller]
fn assert_formats(grammar: ll1::Grammar, text: &str, expected: &str) {
    let formatted = grammar.format(text).unwrap();
    assert!(formatted == expected, "{text:?} became\n{formatted}\nand not\n{expected}");
    assert_eq!(grammar.format(expected).unwrap(), expected);
}

/// A tidy text comes back from one that has the same line breaks, but other white space.
#[track_caller]
fn assert_restores(grammar: ll1::Grammar, tidy: &str) {
    let tidy = lines(tidy);
    let tree = grammar.syntax_tree(&tidy);
    assert_eq!(tree.errors().to_string(), "");
    let stretch = |leaf: ll1::inspect::SyntaxNode| match leaf.kind() {
        ll1::inspect::SyntaxKind::Trivia if leaf.text().trim().is_empty() => {
            leaf.text().replace(' ', "   ")
        }
        _ => leaf.text().into(),
    };
    assert_formats(grammar, &tree.leaves().map(stretch).collect::<String>(), &tidy);
    assert_formats(grammar, &tidy, &tidy);
}
