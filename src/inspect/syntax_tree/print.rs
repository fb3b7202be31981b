//! Shows the lossless tree as indented text, and in Graphviz's DOT language.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::{SyntaxKind, SyntaxNode, SyntaxTree};
use crate::inspect::Symbol;
use ll1_grammar::Excerpt;

/// Past this, a line gives its depth as a number, or a chain would print in quadratic space.
const MOST_INDENTS: usize = 40;

impl SyntaxNode<'_, '_> {
    fn caption(&self) -> String {
        let text = Excerpt(self.text());
        match self.kind() {
            SyntaxKind::Rule(name) => format!("{}", Symbol::Rule(name)),
            SyntaxKind::Token(terminal) if terminal.literal().is_some() => format!("\"{text}\""),
            SyntaxKind::Token(terminal) => format!("{} \"{text}\"", Symbol::Terminal(terminal)),
            SyntaxKind::Trivia => format!("trivia \"{text}\""),
            SyntaxKind::Error => format!("error \"{text}\""),
            SyntaxKind::Missing(symbol) => format!("missing {symbol}"),
        }
    }
}

impl fmt::Debug for SyntaxNode<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.caption(), self.span())
    }
}

impl fmt::Display for SyntaxTree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Where each ancestor ends.
        let mut ends = Vec::new();
        for node in self.nodes() {
            while ends.pop_if(|end| *end <= node.index).is_some() {}
            let depth = ends.len();
            ends.push(node.element().end);
            let newline = if node.index == 0 { "" } else { "\n" };
            write!(f, "{newline}{:1$}", "", 2 * depth.min(MOST_INDENTS))?;
            if depth > MOST_INDENTS {
                write!(f, "({depth}) ")?;
            }
            write!(f, "{node:?}")?;
        }
        Ok(())
    }
}

impl fmt::Debug for SyntaxTree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Displays a [`SyntaxTree`] for Graphviz, with errors in red. Pipe the text to `dot -Tsvg`.
///
/// ```
/// ll1::grammar!("S -> ( S ) | x");
///
/// let dot = GRAMMAR.syntax_tree("(x").dot().to_string();
/// let missing = dot.lines().find(|line| line.contains("missing )")).unwrap();
/// assert!(missing.contains("color=red"));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Dot<'tree, 'src>(pub(super) &'tree SyntaxTree<'src>);

impl fmt::Display for Dot<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("digraph tree {\n  ordering=out;\n  edge [arrowhead=none];\n")?;
        f.write_str("  node [fontname=\"Helvetica\", height=0.35, width=0.45];\n")?;
        // The nodes are numbered without the groups, which are not drawn.
        let indices: Vec<_> = self.0.nodes().map(|node| node.index).collect();
        for (id, node) in self.0.nodes().enumerate() {
            let style = match node.kind() {
                SyntaxKind::Rule(_) => "shape=ellipse",
                SyntaxKind::Token(_) => "shape=box, style=filled, fillcolor=lightyellow",
                SyntaxKind::Trivia => "shape=box, color=gray, fontcolor=gray",
                SyntaxKind::Error => "shape=box, color=red, fontcolor=red",
                SyntaxKind::Missing(_) => "shape=box, style=dashed, color=red, fontcolor=red",
            };
            write!(f, "  n{id} [{style}, label=\"")?;
            for c in node.caption().chars() {
                match c {
                    '"' | '\\' => write!(f, "\\{c}")?,
                    '&' => f.write_str("&amp;")?,
                    _ => f.write_char(c)?,
                }
            }
            f.write_str("\"];\n")?;
            for child in node.children() {
                writeln!(f, "  n{id} -> n{};", indices.partition_point(|&it| it < child.index))?;
            }
            if matches!(node.kind(), SyntaxKind::Rule(_)) && node.children().next().is_none() {
                writeln!(f, "  e{id} [shape=plaintext, label=\"ε\"];\n  n{id} -> e{id};")?;
            }
        }
        f.write_str("}")
    }
}
