//! A grammar's source as a tree, with its EBNF, parameters, labels, variants and doc comments, and
//! without its Rust code. Diagrams are drawn from it.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

#[derive(Debug, Default, PartialEq)]
pub struct Document {
    /// Doc comments are Markdown, and are empty if there are none.
    pub docs: String,
    pub ignores_case: bool,
    pub rules: Vec<Rule>,
    pub tokens: Vec<Token>,
    pub skips: Vec<Pattern>,
}

#[derive(Debug, PartialEq)]
pub struct Rule {
    pub name: String,
    pub docs: String,
    pub parameters: Vec<String>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Debug, PartialEq)]
pub struct Token {
    pub name: String,
    pub docs: String,
    /// The text of its `#[name]` attribute.
    pub display: Option<String>,
    pub origin: Origin,
    pub samples: Vec<String>,
    pub soft_keywords: Vec<String>,
}

/// What makes a token.
#[derive(Debug, PartialEq)]
pub enum Origin {
    Pattern(Pattern),
    Extern,
    Newline,
    Indent,
    Dedent,
}

#[derive(Debug, PartialEq)]
pub struct Pattern {
    pub regex: String,
    /// Whether the regex only opens the token, and a `scan` function reads the rest.
    pub is_scanned: bool,
}

#[derive(Debug, PartialEq)]
pub struct Alternative {
    pub docs: String,
    /// An operator's attribute, such as `left`, and its level.
    pub operator: Option<(String, u32)>,
    /// Each term with its label.
    pub elements: Vec<(Option<String>, Term)>,
    /// The variant that it makes in the typed tree, if its type is a generated enum.
    pub variant: Option<String>,
}

#[derive(Debug, PartialEq)]
pub enum Term {
    Literal(String),
    /// A rule, a token or a parameter. In plain BNF, it is a literal if it is none of those.
    Name {
        name: String,
        level: Option<u32>,
        arguments: Vec<Term>,
    },
    Group(Vec<Alternative>),
    Optional(Box<Term>),
    /// One item or more. `A*` is an optional list.
    List {
        item: Box<Term>,
        separator: Option<Box<Term>>,
        may_trail: bool,
    },
}
