//! The lossless tree: every byte of the input, under the rules of the grammar as written.
//!
//! `shape` replays a parse into nodes and tokens, and `build` lays those out in one list, in
//! preorder, with the text between them. That list also has a node for each match of a group, which
//! users never see. With those, `written` can tell for any node which element of which alternative
//! it matched. `navigation` moves through the tree, and `comments` finds the comments of a node.

mod build;
mod comments;
mod navigation;
mod print;
mod shape;
mod written;

use alloc::vec::Vec;

use super::Symbol;
use crate::errors::Errors;
use crate::recovery::{Log, recover};
use build::Element;
use comments::Comment;
use ll1_engine::{Engine, Predefined};
use ll1_grammar::Tables;
use ll1_grammar::ebnf::Ebnf;
use ll1_runtime::internal::{Embedded, Once};
use ll1_runtime::{Span, Terminal};
pub use print::Dot;
pub(crate) use shape::Kind;

/// An untyped tree of the grammar as written, for any input at all. Its leaves, put together,
/// are the input byte for byte. It displays as an indented tree.
///
/// ```
/// ll1::grammar!("S -> ( S ) | x");
///
/// let tree = GRAMMAR.syntax_tree("( x");
/// assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), "( x");
/// assert_eq!(tree.to_string(), r#"S 0..3
///   "(" 0..1
///   trivia " " 1..2
///   S 2..3
///     "x" 2..3
///   missing ) 3..3"#);
/// ```
#[derive(Clone)]
pub struct SyntaxTree<'src> {
    text: &'src str,
    tables: &'static Tables,
    ebnf: &'static Embedded<Ebnf>,
    /// In preorder, so that no operation on it recurses.
    elements: Vec<Element>,
    comments: Once<Vec<Comment>>,
    errors: Errors,
    pub(super) predefined: Vec<Predefined>,
}

/// What a [`SyntaxNode`] stands for.
///
/// ```
/// use ll1::inspect::SyntaxKind;
/// ll1::grammar!("S -> ( S ) | x");
///
/// let tree = GRAMMAR.syntax_tree("(x");
/// assert_eq!(tree.root().kind(), SyntaxKind::Rule("S"));
/// let SyntaxKind::Missing(symbol) = tree.leaves().last().unwrap().kind() else { unreachable!() };
/// assert_eq!(symbol.to_string(), ")");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SyntaxKind {
    /// A match of the rule with this name.
    Rule(&'static str),
    /// A token.
    Token(Terminal),
    /// White space, a comment or a byte-order mark.
    Trivia,
    /// Text that recovery passed over.
    Error,
    /// A symbol that should be here and is not. It has no text.
    Missing(Symbol),
}

/// A node or leaf of a [`SyntaxTree`]. Two are equal if they are the same node of the same tree.
///
/// ```
/// ll1::grammar! { Nest -> "(" inner:Nest ")" => Round | "x" ; }
///
/// let tree = GRAMMAR.syntax_tree("((x))");
/// let inner = tree.root().field("inner").next().unwrap();
/// assert_eq!((inner.text(), inner.variant()), ("(x)", Some("Round")));
/// assert_eq!(inner.parent(), Some(tree.root()));
/// ```
#[derive(Clone, Copy)]
pub struct SyntaxNode<'tree, 'src> {
    tree: &'tree SyntaxTree<'src>,
    index: usize,
}

impl<'src> SyntaxTree<'src> {
    pub(crate) fn new(text: &'src str, engine: &mut Engine, ebnf: &'static Embedded<Ebnf>) -> Self {
        let found = recover(engine, Log::for_text(text.len()));
        Self {
            text,
            tables: engine.job.tables,
            ebnf,
            elements: build::elements(text, engine, found.log),
            comments: Once::new(),
            predefined: Vec::new(),
            errors: Errors::finish(found.errors, Some(text)),
        }
    }

    pub(crate) fn defining(self, names: &[Predefined]) -> Self {
        Self { predefined: names.to_vec(), ..self }
    }

    /// The node of the start rule. It spans the whole input, with any trivia at its ends.
    ///
    /// ```
    /// ll1::grammar!("S -> ( S ) | x");
    ///
    /// let tree = GRAMMAR.syntax_tree(" (x) ");
    /// assert_eq!(tree.root().text(), " (x) ");
    /// ```
    pub fn root(&self) -> SyntaxNode<'_, 'src> {
        self.node(0)
    }

    /// Every node and leaf, in preorder.
    ///
    /// ```
    /// ll1::grammar!("S -> ( S ) | x");
    ///
    /// let tree = GRAMMAR.syntax_tree("(x)");
    /// let nodes: Vec<_> = tree.nodes().map(|node| format!("{node:?}")).collect();
    /// assert_eq!(nodes, ["S 0..3", r#""(" 0..1"#, "S 1..2", r#""x" 1..2"#, r#"")" 2..3"#]);
    /// ```
    pub fn nodes(&self) -> impl Iterator<Item = SyntaxNode<'_, 'src>> {
        (0..self.elements.len()).map(|index| self.node(index)).filter(|node| !node.is_group())
    }

    /// The tokens, trivia, skipped text and missing symbols, in the order of the input.
    ///
    /// ```
    /// ll1::grammar!("S -> ( S ) | x");
    ///
    /// let tree = GRAMMAR.syntax_tree("( x");
    /// let texts: Vec<_> = tree.leaves().map(|leaf| leaf.text()).collect();
    /// assert_eq!(texts, ["(", " ", "x", ""]); // The last is the missing `)`.
    /// ```
    pub fn leaves(&self) -> impl Iterator<Item = SyntaxNode<'_, 'src>> {
        self.nodes().filter(|node| !matches!(node.kind(), SyntaxKind::Rule(_)))
    }

    /// The syntax errors of the input.
    ///
    /// ```
    /// ll1::grammar!("S -> ( S ) | x");
    ///
    /// assert!(GRAMMAR.syntax_tree("(x)").errors().is_empty());
    /// assert_eq!(GRAMMAR.syntax_tree("(x").errors()[0].kind(), ll1::ErrorKind::UnexpectedEnd);
    /// ```
    pub fn errors(&self) -> &Errors {
        &self.errors
    }

    /// A value that displays the tree in Graphviz's DOT language.
    ///
    /// ```
    /// ll1::grammar!("S -> x");
    ///
    /// let dot = GRAMMAR.syntax_tree("x").dot().to_string();
    /// assert!(dot.starts_with("digraph tree {") && dot.contains("n0 -> n1;"));
    /// ```
    pub fn dot(&self) -> Dot<'_, 'src> {
        Dot(self)
    }

    fn node(&self, index: usize) -> SyntaxNode<'_, 'src> {
        SyntaxNode { tree: self, index }
    }
}

impl<'tree, 'src> SyntaxNode<'tree, 'src> {
    /// What it stands for.
    pub fn kind(&self) -> SyntaxKind {
        let tables = self.tree.tables;
        match self.element().kind {
            Kind::Rule(rule) => SyntaxKind::Rule(&tables.bnf[rule].name),
            Kind::Group => unreachable!("no method gives users the node of a group"),
            Kind::Token(id) => SyntaxKind::Token(tables.terminal(id)),
            Kind::Trivia => SyntaxKind::Trivia,
            Kind::Error => SyntaxKind::Error,
            Kind::MissingToken(id) => SyntaxKind::Missing(Symbol::Terminal(tables.terminal(id))),
            Kind::MissingRule(rule) => SyntaxKind::Missing(Symbol::Rule(&tables.bnf[rule].name)),
        }
    }

    /// Where it stands in the input.
    pub fn span(&self) -> Span {
        self.element().span
    }

    /// The text that it covers.
    pub fn text(&self) -> &'src str {
        &self.tree.text[self.span()]
    }

    fn is_group(&self) -> bool {
        self.element().kind == Kind::Group
    }

    fn element(&self) -> &'tree Element {
        &self.tree.elements[self.index]
    }
}
