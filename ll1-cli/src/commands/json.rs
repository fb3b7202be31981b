//! The JSON of `parse --json`.
//!
//! It is written by hand, in one pass over the nodes, because a serializer would recurse and a long
//! chain of operators makes a tree of any depth.

use std::fmt::{self, Display, Formatter, Write};

use ll1::inspect::{Symbol, SyntaxKind, SyntaxNode, SyntaxTree};
use ll1::{Error, Span};

/// What came of one file. It displays as one line.
pub struct Outcome<'a> {
    pub file: &'a str,
    pub errors: &'a [Error],
    pub tree: &'a SyntaxTree<'a>,
}

/// A JSON string. Beyond what JSON demands, it escapes what a terminal would obey.
pub struct Quoted<'a>(pub &'a str);

impl Display for Outcome<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, r#"{{"file":{},"errors":"#, Quoted(self.file))?;
        array(f, self.errors, error)?;
        f.write_str(r#","tree":"#)?;
        tree(f, self.tree)?;
        f.write_char('}')
    }
}

fn array<T>(
    f: &mut Formatter,
    items: &[T],
    write_item: impl Fn(&mut Formatter, &T) -> fmt::Result,
) -> fmt::Result {
    f.write_char('[')?;
    for (index, item) in items.iter().enumerate() {
        f.write_str(if index == 0 { "" } else { "," })?;
        write_item(f, item)?;
    }
    f.write_char(']')
}

fn span(f: &mut Formatter, key: &str, Span { start, end }: Span) -> fmt::Result {
    write!(f, r#","{key}":[{start},{end}]"#)
}

fn field(f: &mut Formatter, key: &str, value: Option<&str>) -> fmt::Result {
    value.map_or(Ok(()), |value| write!(f, r#","{key}":{}"#, Quoted(value)))
}

fn error(f: &mut Formatter, error: &Error) -> fmt::Result {
    write!(f, r#"{{"kind":"{:?}","message":{}"#, error.kind(), Quoted(error.message()))?;
    span(f, "span", error.span())?;
    write!(f, r#","line":{},"column":{},"expected":"#, error.line(), error.column())?;
    array(f, error.expected(), |f, terminal| Quoted(terminal.name()).fmt(f))?;
    error.opener().map_or(Ok(()), |opener| span(f, "opener", opener))?;
    field(f, "advice", error.advice_label().as_ref().map(|(_, advice)| advice.as_str()))?;
    if let Some((repair, text)) = error.repair().zip(error.replacement()) {
        write!(f, r#","repair":{{"text":{}"#, Quoted(text))?;
        span(f, "span", repair.span())?;
        f.write_char('}')?;
    }
    f.write_char('}')
}

fn tree(f: &mut Formatter, tree: &SyntaxTree) -> fmt::Result {
    let (mut open, mut is_first_child) = (Vec::new(), true);
    for node in tree.nodes() {
        while open.pop_if(|rule| node.parent() != Some(*rule)).is_some() {
            f.write_str("]}")?;
            is_first_child = false;
        }
        f.write_str(if is_first_child { "" } else { "," })?;
        fields(f, node)?;
        is_first_child = matches!(node.kind(), SyntaxKind::Rule(_));
        if is_first_child {
            f.write_str(r#","children":["#)?;
            open.push(node);
        } else {
            write!(f, r#","text":{}}}"#, Quoted(node.text()))?;
        }
    }
    open.iter().try_for_each(|_| f.write_str("]}"))
}

/// The start of a node's object, with what rules and leaves have in common.
fn fields(f: &mut Formatter, node: SyntaxNode) -> fmt::Result {
    let (kind, name) = match node.kind() {
        SyntaxKind::Rule(name) => ("rule", Some(name)),
        SyntaxKind::Token(terminal) => ("token", Some(terminal.name())),
        SyntaxKind::Missing(Symbol::Rule(name)) => ("missing", Some(name)),
        SyntaxKind::Missing(Symbol::Terminal(terminal)) => ("missing", Some(terminal.name())),
        SyntaxKind::Trivia => ("trivia", None),
        _ => ("error", None),
    };
    write!(f, r#"{{"kind":"{kind}""#)?;
    field(f, "name", name)?;
    field(f, "variant", node.variant())?;
    field(f, "label", node.label())?;
    span(f, "span", node.span())
}

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '"' | '\\' => write!(f, "\\{c}")?,
                '\n' => f.write_str("\\n")?,
                '\t' => f.write_str("\\t")?,
                // After the controls come the line separators and the marks that reorder text.
                '\0'..' '
                | '\x7f'..='\u{9f}'
                | '\u{2028}'..='\u{202e}'
                | '\u{2066}'..='\u{2069}' => write!(f, "\\u{:04x}", u32::from(c))?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}
